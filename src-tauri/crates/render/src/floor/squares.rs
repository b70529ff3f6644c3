//! The squares of one kind's items about the eye.

use ecotone_meshing::floor::{Floor, Item, Kind};
use ecotone_meshing::land::Land;
use ecotone_world::World;
use glam::{IVec2, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::bounds::{Bounds, Viewpoint};

/// A square's box allows for slopes of 45 degrees, and this much more for the items' own size.
const MARGIN_M: f32 = 2.0;
/// Squares are kept to this multiple of the reach, so that a turn of the head rebuilds none.
const KEPT_REACH: f32 = 1.5;

#[derive(Default)]
pub struct Squares {
    built: FxHashMap<IVec2, Vec<Item>>,
    /// Those that the camera sees or may see the shadows of, nearest first.
    wanted: Vec<IVec2>,
}

impl Squares {
    /// Builds those that are wanted and missing, and drops those that are left far behind.
    pub fn gather(&mut self, floor: &Floor, world: &World, land: &Land, kind: &Kind, camera: &Viewpoint, zoom: f32) {
        let (side_m, reach_m, eye_m) = (kind.square_m(), kind.reach_m * zoom, camera.eye_m);
        let middle_m = |square: IVec2| (square.as_vec2() + 0.5) * side_m;
        let [low, high] = [-reach_m, reach_m].map(|way_m| ((eye_m.truncate() + way_m) / side_m).floor().as_ivec2());
        let squares = (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y)));
        let mut near: Vec<(f32, IVec2)> = squares
            .filter_map(|square| {
                let centre_m = middle_m(square).extend(land.surface_m(middle_m(square)));
                let half_m = Vec3::splat(side_m / 2.0 + MARGIN_M);
                let bounds = Bounds { min_m: centre_m - half_m, max_m: centre_m + half_m };
                let is_wanted = bounds.nearest_m(eye_m) < reach_m && camera.may_see(&bounds);
                is_wanted.then(|| (centre_m.distance(eye_m), square))
            })
            .collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.wanted = near.into_iter().map(|(_, square)| square).collect();
        self.built.retain(|square, _| {
            middle_m(*square).distance(eye_m.truncate()) < KEPT_REACH * (reach_m + side_m + MARGIN_M)
        });
        let missing = self.wanted.par_iter().filter(|square| !self.built.contains_key(square));
        let built: Vec<_> = missing.map(|&square| (square, floor.items(world, land, kind, square))).collect();
        self.built.extend(built);
    }

    fn items(&self) -> impl Iterator<Item = &Item> {
        self.wanted.iter().filter_map(|square| self.built.get(square)).flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.items().next().is_none()
    }

    /// The items that may be within the sides of a view, if their models have this radius.
    pub fn seen_from(&self, viewpoint: &Viewpoint, radius_m: f32) -> impl Iterator<Item = &Item> {
        let (rows, eye_m) = (viewpoint.view_projection.transpose(), viewpoint.eye_m);
        let sides = [rows.x_axis, -rows.x_axis, rows.y_axis, -rows.y_axis].map(|side| {
            let plane = rows.w_axis + side;
            plane / plane.truncate().length()
        });
        self.items().filter(move |item| {
            let (from_eye_m, size) = ((item.position_m - eye_m).extend(1.0), item.axis.length().max(item.height));
            sides.iter().all(|side| side.dot(from_eye_m) > -radius_m * size)
        })
    }
}
