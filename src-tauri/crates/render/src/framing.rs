//! Where the camera stands for each named view.

use std::f32::consts::FRAC_PI_2;

use ecotone_world::World;
use glam::{Vec2, Vec3};

use crate::{Camera, ground_view};

/// Oblique views turn 20 degrees from north, to the side that gives side light, and look down by 34.
const HEADING_RAD: f32 = 0.35;
const OBLIQUE_PITCH_RAD: f32 = 0.6;
/// The view from straight above is narrow, so that it is nearly a map.
const OBLIQUE_FIELD_OF_VIEW_RAD: f32 = 0.6;
const TOP_FIELD_OF_VIEW_RAD: f32 = 0.25;
/// Room is left above the ground for this share of the tallest species, and a thin margin round the picture.
const HEADROOM_SHARE: f32 = 0.7;
const MARGIN: f32 = 1.02;
/// The camera rises in such steps, up to this pitch, while hills hide a tenth of the ground.
const PITCH_STEP_RAD: f32 = 0.1;
const MAX_PITCH_RAD: f32 = 1.2;

/// A camera that is worked out from the world.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum View {
    /// The detail region, obliquely from above.
    Overview,
    /// The detail region from straight above, north up.
    Top,
    /// The whole terrain, obliquely from above.
    Terrain,
    /// From a walker's height, at the place that shows the most kinds of plant in good light.
    Ground,
    /// From low over the terrain's edge, across it to the horizon and the clouds.
    Sky,
}

impl View {
    /// `aspect` is the picture's width over its height.
    pub fn camera(self, world: &World, aspect: f32) -> Camera {
        let region = world.settings.region;
        // Side light models the crowns best.
        let sun = world.settings.moment.sun(world.climate.latitude_deg);
        let heading_rad = if sun.x < 0.0 { -HEADING_RAD } else { HEADING_RAD };
        match self {
            Self::Overview => fitted(world, region.origin_m, region.size_m, heading_rad, OBLIQUE_PITCH_RAD, aspect),
            Self::Terrain => fitted(world, Vec2::ZERO, world.terrain.size_m(), heading_rad, OBLIQUE_PITCH_RAD, aspect),
            Self::Top => fitted(world, region.origin_m, region.size_m, 0.0, FRAC_PI_2, aspect),
            Self::Ground => ground_view::best(world, sun, aspect),
            Self::Sky => skyward(world, heading_rad),
        }
    }
}

fn skyward(world: &World, heading_rad: f32) -> Camera {
    const FIELD_OF_VIEW_RAD: f32 = 0.85;
    /// The eye stands just inside the southern edge, and off the middle so that it looks across it, in terrain sides.
    const INSET: f32 = 0.02;
    const SIDESTEP: f32 = 0.6;
    /// It clears the trees, and rises with the terrain's size.
    const CLEARANCE_M: f32 = 30.0;
    const HEIGHT_PER_SIDE: f32 = 0.06;
    /// It looks slightly up, so that the sky fills more than half the picture, at a target short of the middle.
    const RISE: f32 = 0.06;
    const TARGET_SIDES: f32 = 0.4;
    let (terrain, size_m) = (&world.terrain, world.terrain.size_m());
    let foot_m = size_m * Vec2::new(0.5 - SIDESTEP * heading_rad.sin(), INSET);
    let eye_m = foot_m.extend(
        terrain.surface_m(foot_m).max(terrain.median_m()) + CLEARANCE_M + HEIGHT_PER_SIDE * size_m.min_element(),
    );
    let direction = Vec2::from(heading_rad.sin_cos()).extend(RISE);
    Camera::looking(eye_m, eye_m + TARGET_SIDES * size_m.min_element() * direction, FIELD_OF_VIEW_RAD)
}

/// The nearest camera that sees all of a rectangle of ground, steep enough to look over the hills before it.
fn fitted(world: &World, origin_m: Vec2, size_m: Vec2, heading_rad: f32, pitch_rad: f32, aspect: f32) -> Camera {
    let terrain = &world.terrain;
    let headroom_m =
        world.species.iter().fold(0.0, |most, species| species.height_m.max(most)).min(size_m.x) * HEADROOM_SHARE;
    let ground = (0..81).map(|i| origin_m + size_m * Vec2::new((i % 9) as f32, (i / 9) as f32) / 8.0);
    let ground: Vec<Vec3> = ground.map(|point_m| point_m.extend(terrain.surface_m(point_m))).collect();
    let field_of_view_rad = if pitch_rad < FRAC_PI_2 { OBLIQUE_FIELD_OF_VIEW_RAD } else { TOP_FIELD_OF_VIEW_RAD };
    let target_m = ground.iter().sum::<Vec3>() / ground.len() as f32;
    let mut camera = Camera { target_m, distance_m: 0.0, heading_rad, pitch_rad, field_of_view_rad };
    loop {
        let (axes, half_extent) = ([camera.right(), camera.up()], camera.half_extent(aspect));
        let points = || ground.iter().flat_map(|&point_m| [point_m, point_m + Vec3::Z * headroom_m]);
        // For each axis of the picture, the eye lies where the two planes that graze the outermost points meet.
        let mut shift_m = Vec3::ZERO;
        camera.distance_m = 0.0;
        for (axis, tangent) in axes.into_iter().zip(half_extent.to_array()) {
            let graze = |side: f32| {
                let reach = |point_m: Vec3| (point_m - target_m).dot(side * axis - tangent * camera.forward());
                points().map(reach).fold(f32::NEG_INFINITY, f32::max)
            };
            let (high_m, low_m) = (graze(1.0), graze(-1.0));
            shift_m += axis * (high_m - low_m) / 2.0;
            camera.distance_m = camera.distance_m.max(MARGIN * (high_m + low_m) / (2.0 * tangent));
        }
        camera.target_m = target_m + shift_m;
        let hidden = ground
            .iter()
            .filter(|&&point_m| !ground_view::in_sight(world, camera.eye_m(), point_m + Vec3::Z * headroom_m));
        if camera.pitch_rad > MAX_PITCH_RAD || hidden.count() * 10 < ground.len() {
            return camera;
        }
        camera.pitch_rad += PITCH_STEP_RAD;
    }
}
