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
const RADIUS_SHARE: f32 = 0.82;
const MIN_HALF_DIAGONAL: f32 = 0.6;
/// A cascade that is not this much smaller than the last is not worth its pass.
const MAX_SHARE_OF_WHOLE: f32 = 0.6;

/// The share of a cascade's reach at which its texels are held against the pixels.
const SERVED_SHARE: f32 = 0.5;
/// Its radius changes by steps of this factor, and its centre by this share of the radius, so that it is seldom drawn
/// again as the camera moves.
const RADIUS_STEP: f32 = 1.19;
const CENTRE_STEP: f32 = 0.2;
/// A texel need be no finer than this many pixels where its cascade begins to serve. Nor need it be finer than the
/// blur of the sun's disc in the shadow of the tallest plant's middle, as a share of its height.
const TEXEL_PX: f32 = 1.4;
const TEXEL_PER_HEIGHT: f32 = 0.001;
/// A map's side is a multiple of this, and of ten steps of its centre.
const SIDE_STEP_TEXELS: u32 = 80;

/// One shadow map.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cascade {
    pub sun: Viewpoint,
    /// Along its side. It fills that corner of its layer.
    pub texels: u32,
    /// From its near plane to its far one.
    pub depth_m: f32,
}

/// What casts shadows: the box about it all, and the tallest plant.
#[derive(Debug, Clone, Copy)]
pub struct Casters {
    pub bounds: Bounds,
    pub tallest_m: f32,
}

/// The sun's views of the casters for a picture of a size, finest first. They do not move once one holds everything.
pub fn fit(camera: &Camera, size_px: Vec2, sun: Vec3, casters: &Casters, max_texels: u32) -> Vec<Cascade> {
    let (Casters { bounds: casters, tallest_m }, aspect) = (casters, size_px.x / size_px.y);
    let pixel_rad = 2.0 * camera.half_extent(1.0).y / size_px.y;
    let stepped = |length_m: f32| RADIUS_STEP.powf(length_m.log(RADIUS_STEP).ceil());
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
    let square = |centre_m: Vec2, radius_m: f32, begins_m: f32| {
        let texel_m = stepped((TEXEL_PX * pixel_rad * begins_m).max(TEXEL_PER_HEIGHT * tallest_m).max(1e-3));
        let texels = ((2.0 * radius_m / texel_m).min(max_texels as f32) as u32).next_multiple_of(SIDE_STEP_TEXELS);
        let texels = if texels > max_texels { (texels - SIDE_STEP_TEXELS).max(1) } else { texels.max(1) };
        let pixel_m = 2.0 * radius_m / texels as f32;
        let (low_m, high_m) = (centre_m - radius_m, centre_m + radius_m);
        let projection = directx::orthographic(
            low_m.x,
            high_m.x,
            low_m.y,
            high_m.y,
            -all.max_m.z - DEPTH_MARGIN_M,
            -all.min_m.z + DEPTH_MARGIN_M,
        );
        let sun =
            Viewpoint { eye_m: origin_m, forward: -sun, view_projection: projection * view, pixel_m, pixel_rad: 0.0 };
        Cascade { sun, texels, depth_m: all.max_m.z - all.min_m.z + 2.0 * DEPTH_MARGIN_M }
    };
    let whole_radius_m = WHOLE_RADIUS * (all.max_m - all.min_m).truncate().max_element();

    let eye_m = camera.eye_m();
    let first_m =
        (REACH_PAST_NEAREST * casters.nearest_m(eye_m)).max(FIRST_REACH_M).max(REACH_TO_TARGET * camera.distance_m);
    let step = (casters.furthest_m(eye_m) / first_m).sqrt().clamp(MIN_STEP, 2.0 * MIN_STEP);
    let mut cascades = Vec::new();
    // Most of what a cascade serves lies well past the nearest of it.
    let mut begins_m = casters.nearest_m(eye_m).max(SERVED_SHARE * first_m);
    for reach_m in [first_m, first_m * step] {
        let radius_m = stepped(reach_m * camera.half_extent(aspect).length().max(MIN_HALF_DIAGONAL) * RADIUS_SHARE);
        if radius_m < MAX_SHARE_OF_WHOLE * whole_radius_m {
            let (centre_m, step_m) =
                (from_sun(eye_m + camera.forward() * CENTRE_SHARE * reach_m), CENTRE_STEP * radius_m);
            cascades.push(square((centre_m.truncate() / step_m).round() * step_m, radius_m, begins_m));
            begins_m = SERVED_SHARE * reach_m * step;
        }
    }
    cascades.push(square((all.min_m + all.max_m).truncate() / 2.0, whole_radius_m, begins_m));
    cascades
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walker_seldom_needs_a_new_map_and_never_a_new_one_of_the_whole() {
        let bounds = Bounds { min_m: Vec3::ZERO, max_m: Vec3::new(900.0, 900.0, 35.0) };
        let at = |step: u32| {
            let eye_m = Vec3::new(450.0, 400.0 + 0.1 * step as f32, 1.7);
            let camera = Camera::looking(eye_m, eye_m + 20.0 * Vec3::Y, 0.8);
            fit(&camera, Vec2::new(1280.0, 720.0), Vec3::new(0.6, 0.0, 0.8), &Casters { bounds, tallest_m: 35.0 }, 4096)
        };
        let redraws = |layer: usize| (0..200).filter(|&step| at(step)[layer] != at(step + 1)[layer]).count();
        assert!((1..15).contains(&redraws(0)) && redraws(1) < 4 && redraws(2) == 0, "{:?}", [0, 1, 2].map(redraws));
        assert!(at(0).iter().all(|cascade| cascade.texels <= 2048));
    }
}
