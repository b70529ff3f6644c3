//! Fitting the sun's shadow maps to what the camera sees.

use glam::camera::rh::{proj::directx, view};
use glam::{Vec2, Vec3};

use crate::Camera;
use crate::bounds::{Bounds, Viewpoint};

pub const MAX_CASCADES: usize = 3;
/// The finest cascade reaches at least this far, and each next one at least this many times further.
const FIRST_REACH_M: f32 = 26.0;
const MIN_STEP: f32 = 4.0;
/// It also reaches this multiple of the way to the nearest caster, and this share of the way to the camera's target.
const REACH_PAST_NEAREST: f32 = 2.5;
const REACH_TO_TARGET: f32 = 0.8;
/// The maps' origin moves in such steps, so that shadows do not crawl as plants grow.
const ORIGIN_STEP_M: f32 = 64.0;
/// Margins, so that no caster is clipped: in depth, and as the last cascade's radius over the casters' width.
const DEPTH_MARGIN_M: f32 = 5.0;
const WHOLE_RADIUS: f32 = 0.51;
/// A cascade is a sphere that holds all but the far corners of the view out to its reach. These are the place of its
/// centre along the reach, its radius over the view's half diagonal there, and the least half diagonal that counts.
const CENTRE_SHARE: f32 = 0.6;
const RADIUS_SHARE: f32 = 0.85;
const MIN_HALF_DIAGONAL: f32 = 0.6;
/// A cascade that is not this much smaller than the last is not worth its pass.
const MAX_SHARE_OF_WHOLE: f32 = 0.6;

/// The sun's views of `casters`, finest first. They move in whole texels, and not at all once one holds everything.
pub fn fit(camera: &Camera, aspect: f32, sun: Vec3, casters: &Bounds, texels: u32) -> Vec<Viewpoint> {
    if casters.is_empty() || sun.z <= 0.0 {
        return Vec::new();
    }
    let view = view::look_to_mat4(Vec3::ZERO, -sun, sun.any_orthonormal_vector());
    let origin_m = (casters.min_m / ORIGIN_STEP_M).round() * ORIGIN_STEP_M;
    let from_sun = |point_m: Vec3| view.transform_point3(point_m - origin_m);
    let all = casters
        .corners()
        .map(from_sun)
        .into_iter()
        .fold(Bounds::EMPTY, |all, corner_m| all.union(Bounds { min_m: corner_m, max_m: corner_m }));
    let square = |centre_m: Vec2, radius_m: f32| {
        let pixel_m = 2.0 * radius_m / texels as f32;
        let centre_m = (centre_m / pixel_m).round() * pixel_m;
        let (low_m, high_m) = (centre_m - radius_m, centre_m + radius_m);
        let projection = directx::orthographic(
            low_m.x,
            high_m.x,
            low_m.y,
            high_m.y,
            -all.max_m.z - DEPTH_MARGIN_M,
            -all.min_m.z + DEPTH_MARGIN_M,
        );
        Viewpoint { eye_m: origin_m, forward: -sun, view_projection: projection * view, pixel_m, pixel_rad: 0.0 }
    };
    let whole_radius_m = WHOLE_RADIUS * (all.max_m - all.min_m).truncate().max_element();
    let whole = square((all.min_m + all.max_m).truncate() / 2.0, whole_radius_m);

    let eye_m = camera.eye_m();
    let first_m =
        (REACH_PAST_NEAREST * casters.nearest_m(eye_m)).max(FIRST_REACH_M).max(REACH_TO_TARGET * camera.distance_m);
    let step = (casters.furthest_m(eye_m) / first_m).sqrt().clamp(MIN_STEP, 2.0 * MIN_STEP);
    let mut cascades = Vec::new();
    for reach_m in [first_m, first_m * step] {
        let radius_m = reach_m * camera.half_extent(aspect).length().max(MIN_HALF_DIAGONAL) * RADIUS_SHARE;
        if radius_m < MAX_SHARE_OF_WHOLE * whole_radius_m {
            cascades.push(square(from_sun(eye_m + camera.forward() * CENTRE_SHARE * reach_m).truncate(), radius_m));
        }
    }
    cascades.push(whole);
    cascades
}
