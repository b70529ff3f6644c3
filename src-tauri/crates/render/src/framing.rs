//! Where the camera stands for each named view.

use std::f32::consts::{FRAC_PI_2, TAU};

use ecotone_world::{Plant, World};
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use crate::Camera;
use crate::camera::EYE_HEIGHT_M;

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
}

/// The view is composed for plants at least this tall, since the eye stays at its height.
const MIN_SUBJECT_M: f32 = 3.0;
const GROUND_FIELD_OF_VIEW_RAD: f32 = 0.92;

impl View {
    /// `aspect` is the picture's width over its height.
    pub fn camera(self, world: &World, aspect: f32) -> Camera {
        let region = world.settings.region;
        // Side light models the crowns best.
        let sun = world.settings.moment.sun(world.climate.latitude_deg);
        let heading_rad = if sun.x < 0.0 { -0.35 } else { 0.35 };
        match self {
            Self::Overview => fitted(world, region.origin_m, region.size_m, heading_rad, 0.6, aspect),
            Self::Terrain => fitted(world, Vec2::ZERO, world.terrain.size_m(), heading_rad, 0.6, aspect),
            Self::Top => fitted(world, region.origin_m, region.size_m, 0.0, FRAC_PI_2, aspect),
            Self::Ground => on_the_ground(world, sun, aspect),
        }
    }
}

/// The nearest camera that sees all of a rectangle of ground, steep enough to look over the hills before it.
fn fitted(world: &World, origin_m: Vec2, size_m: Vec2, heading_rad: f32, pitch_rad: f32, aspect: f32) -> Camera {
    let terrain = &world.terrain;
    let headroom_m = world.species.iter().fold(0.0, |most, species| species.height_m.max(most)).min(size_m.x) * 0.7;
    let ground = (0..81).map(|i| origin_m + size_m * Vec2::new((i % 9) as f32, (i / 9) as f32) / 8.0);
    let ground: Vec<Vec3> = ground.map(|point_m| point_m.extend(terrain.surface_m(point_m))).collect();
    let field_of_view_rad = if pitch_rad < FRAC_PI_2 { 0.6 } else { 0.25 };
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
            camera.distance_m = camera.distance_m.max(1.02 * (high_m + low_m) / (2.0 * tangent));
        }
        camera.target_m = target_m + shift_m;
        let hidden = ground.iter().filter(|&&point_m| !in_sight(world, camera.eye_m(), point_m + Vec3::Z * headroom_m));
        if camera.pitch_rad > 1.2 || hidden.count() * 10 < ground.len() {
            return camera;
        }
        camera.pitch_rad += 0.1;
    }
}

fn in_sight(world: &World, eye_m: Vec3, point_m: Vec3) -> bool {
    (0..16).map(|step| eye_m.lerp(point_m, step as f32 / 16.0)).all(|on_the_way_m| {
        world.terrain.ground_m(on_the_way_m.truncate()).is_none_or(|ground_m| ground_m < on_the_way_m.z)
    })
}

fn on_the_ground(world: &World, sun: Vec3, aspect: f32) -> Camera {
    const SPOTS_PER_SIDE: usize = 40;
    const HEADINGS: usize = 12;
    let region = world.settings.region;
    // A mean in which the plants that make the picture count for most.
    let moment = |power: i32| world.plants.living().map(|plant| f64::from(plant.height_m).powi(power)).sum::<f64>();
    let tall_m = ((moment(5) / moment(4)) as f32).max(MIN_SUBJECT_M);
    // The forest's outer edge is often its best side, so the search reaches a little beyond it.
    let margin_m = 1.6 * tall_m;
    let best = (0..SPOTS_PER_SIDE * SPOTS_PER_SIDE).into_par_iter().filter_map(|spot| {
        let share =
            Vec2::new((spot % SPOTS_PER_SIDE) as f32, (spot / SPOTS_PER_SIDE) as f32) / (SPOTS_PER_SIDE - 1) as f32;
        let foot_m = region.origin_m - margin_m + (region.size_m + 2.0 * margin_m) * share;
        let eye_m = foot_m.extend(world.terrain.surface_m(foot_m) + EYE_HEIGHT_M);
        let near: Vec<&Plant> =
            world.plants.around(foot_m, 3.0 * tall_m).filter(|plant| plant.height_m > 0.04 * tall_m).collect();
        let on_terrain = if world.terrain.ground_m(foot_m).is_some() { 1.0 } else { 0.05 };
        let judged = (0..HEADINGS).map(|turn| {
            let ahead = Vec2::from_angle(TAU * turn as f32 / HEADINGS as f32);
            let lit = 1.0 - 0.45 * (ahead.dot(sun.truncate().normalize_or_zero()) + 0.5).abs();
            // The view should end in land, and not at the terrain's edge.
            let backed = [2.5, 5.0, 10.0]
                .iter()
                .filter(|&&reach| world.terrain.ground_m(foot_m + ahead * reach * tall_m.max(12.0)).is_some())
                .count();
            (
                on_terrain * lit * (0.6 + 0.13 * backed as f32) * appeal(world, &near, eye_m, ahead, tall_m, aspect),
                eye_m,
                ahead,
            )
        });
        judged.max_by(|a, b| a.0.total_cmp(&b.0))
    });
    let centre_m = region.centre_m();
    let fallback = (0.0, centre_m.extend(world.terrain.surface_m(centre_m) + EYE_HEIGHT_M), Vec2::Y);
    let (_, eye_m, ahead) = best.filter(|best| best.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or(fallback);
    let target_m = eye_m.truncate() + ahead * 1.5 * tall_m;
    Camera::looking(eye_m, target_m.extend(world.terrain.surface_m(target_m) + 0.42 * tall_m), GROUND_FIELD_OF_VIEW_RAD)
}

/// Scores a view by the species that stand in front, whole and large. The picture is judged in upright strips.
fn appeal(world: &World, near: &[&Plant], eye_m: Vec3, ahead: Vec2, tall_m: f32, aspect: f32) -> f32 {
    const STRIPS: usize = 24;
    let half_height = (GROUND_FIELD_OF_VIEW_RAD / 2.0).tan();
    let mut front: [Option<(f32, &Plant)>; STRIPS] = [None; STRIPS];
    for &plant in near {
        let offset_m = (plant.position_m - eye_m).truncate();
        let depth_m = offset_m.dot(ahead);
        if offset_m.length() < 1.4 * plant.crown_radius_m + 1.5 && plant.height_m > 0.8 * EYE_HEIGHT_M {
            return 0.0;
        }
        // What is low and far off hides nothing.
        if depth_m < 0.2 || plant.height_m < 0.2 * depth_m.min(tall_m) {
            continue;
        }
        let strip = |side_m: f32| {
            ((0.5 + 0.5 * side_m / (depth_m * half_height * aspect)) * STRIPS as f32).clamp(0.0, STRIPS as f32) as usize
        };
        let (side_m, radius_m) = (offset_m.dot(ahead.perp()), 0.7 * plant.crown_radius_m);
        for strip in &mut front[strip(side_m - radius_m)..strip(side_m + radius_m)] {
            if strip.is_none_or(|(front_m, _)| depth_m < front_m) {
                *strip = Some((depth_m, plant));
            }
        }
    }
    let mut shown: Vec<(u16, f32)> = Vec::new();
    for (depth_m, plant) in front.into_iter().flatten().filter(|(_, plant)| plant.is_alive()) {
        let fill = plant.height_m / (2.0 * half_height * depth_m);
        let framed = if fill < 0.75 { fill / 0.75 } else { (0.75 / fill).powi(3) };
        let grown = (plant.height_m / world.species[usize::from(plant.species)].height_m / 0.6).min(1.0);
        let tall = (plant.height_m / tall_m / 0.7).min(1.0);
        let level = 1.0 / (1.0 + (5.0 * (plant.position_m.z - eye_m.z) / depth_m).powi(2));
        let worth = framed * grown * tall * level * f32::from(in_sight(world, eye_m, plant.position_m + Vec3::Z));
        match shown.iter_mut().find(|(species, _)| *species == plant.species) {
            Some((_, total)) => *total += worth,
            None => shown.push((plant.species, worth)),
        }
    }
    shown.iter().map(|(_, total)| total.powf(0.4)).sum()
}
