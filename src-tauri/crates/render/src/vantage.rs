//! Finds the place on the ground from which a landscape shows best, as a photographer would: many kinds of plant, whole
//! and large, in side light, across a sunny foreground.

use std::f32::consts::TAU;

use ecotone_world::{Plant, World};
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use crate::Camera;
use crate::camera::EYE_HEIGHT_M;

const FIELD_OF_VIEW_RAD: f32 = 0.88;
/// The view is composed for plants at least this tall, since the eye stays at its height.
const MIN_SUBJECT_M: f32 = 3.0;
const SPOTS_PER_SIDE: usize = 56;
const HEADINGS: usize = 12;
/// A view is judged in upright strips, each by the nearest plant in it.
const STRIPS: usize = 32;
/// The share of the picture's height that a plant should fill.
const BEST_FILL: f32 = 0.6;

pub fn best(world: &World, sun: Vec3, aspect: f32) -> Camera {
    // A mean in which the plants that make the picture count for most.
    let moment = |power: i32| world.plants.living().map(|plant| f64::from(plant.height_m).powi(power)).sum::<f64>();
    let tall_m = ((moment(5) / moment(4)) as f32).max(MIN_SUBJECT_M);
    // A forest's outer edge is often its best side, so the search reaches a little beyond the region.
    let (region, margin_m) = (world.settings.region, 1.8 * tall_m);
    let views = (0..SPOTS_PER_SIDE * SPOTS_PER_SIDE).into_par_iter().filter_map(|index| {
        let share =
            Vec2::new((index % SPOTS_PER_SIDE) as f32, (index / SPOTS_PER_SIDE) as f32) / (SPOTS_PER_SIDE - 1) as f32;
        let spot = Spot::at(world, region.origin_m - margin_m + (region.size_m + 2.0 * margin_m) * share, tall_m)?;
        let views =
            (0..HEADINGS).map(|turn| spot.view(Vec2::from_angle(TAU * turn as f32 / HEADINGS as f32), sun, aspect));
        views.max_by(|a, b| a.0.total_cmp(&b.0))
    });
    views.filter(|(worth, _)| *worth > 0.0).max_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(
        || {
            let eye_m = region.centre_m().extend(world.terrain.surface_m(region.centre_m()) + EYE_HEIGHT_M);
            Camera::looking(eye_m, eye_m + Vec3::new(0.0, 12.0, 0.5), FIELD_OF_VIEW_RAD)
        },
        |(_, camera)| camera,
    )
}

struct Spot<'a> {
    world: &'a World,
    eye_m: Vec3,
    tall_m: f32,
    near: Vec<&'a Plant>,
}

impl<'a> Spot<'a> {
    /// `None` if the eye would be in or under a crown.
    fn at(world: &'a World, foot_m: Vec2, tall_m: f32) -> Option<Self> {
        let is_in_the_way = |plant: &Plant| {
            plant.height_m > 0.8 * EYE_HEIGHT_M
                && plant.position_m.truncate().distance(foot_m) < 1.4 * plant.crown_radius_m + 1.5
        };
        if world.is_water(foot_m) || world.plants.around(foot_m, 0.5 * tall_m).any(is_in_the_way) {
            return None;
        }
        let shows = |plant: &&Plant| {
            plant.height_m > EYE_HEIGHT_M.min(0.1 * tall_m)
                && !plant.is_fallen()
                && plant.position_m.truncate().distance(foot_m) < 3.5 * tall_m
        };
        let near = world.plants.around(foot_m, 3.5 * tall_m).filter(shows).collect();
        Some(Self { world, eye_m: foot_m.extend(world.terrain.surface_m(foot_m) + EYE_HEIGHT_M), tall_m, near })
    }

    /// The worth of the view in one direction, and its camera.
    fn view(&self, ahead: Vec2, sun: Vec3, aspect: f32) -> (f32, Camera) {
        let (terrain, foot_m) = (&self.world.terrain, self.eye_m.truncate());
        let front: Vec<(f32, &Plant)> = self.front_row(ahead, aspect).into_iter().flatten().collect();
        let mut by_species: Vec<(u16, f32)> = Vec::new();
        for &(depth_m, plant) in front.iter().filter(|(_, plant)| plant.is_alive()) {
            let worth = self.worth(plant, depth_m);
            match by_species.iter_mut().find(|(species, _)| *species == plant.species) {
                Some((_, total)) => *total += worth,
                None => by_species.push((plant.species, worth)),
            }
        }
        let variety: f32 = by_species.iter().map(|(_, total)| total.min(5.0).sqrt()).sum();
        let filled = (front.len() as f32 / STRIPS as f32 / 0.7).min(1.0).powi(2);
        let side_lit = 1.0 - 0.6 * (ahead.dot(sun.truncate().normalize_or_zero()) + 0.45).abs();
        let sunny = [0.3, 0.7, 1.0]
            .into_iter()
            .filter(|reach| self.is_sunny(foot_m + ahead * *reach * self.tall_m, sun))
            .count();
        // The view should start on land and end in land, and its horizon should not tilt.
        let on_land = [0.0, 2.5, 5.0, 10.0]
            .into_iter()
            .filter(|reach| terrain.ground_m(foot_m + ahead * *reach * self.tall_m.max(12.0)).is_some())
            .count();
        let footing = if terrain.ground_m(foot_m).is_some() { terrain.normal(foot_m, 4.0).z.powi(6) } else { 0.02 };
        let level = 1.0
            - 1.35
                * terrain.normal(foot_m + ahead * self.tall_m, self.tall_m).truncate().dot(ahead.perp()).abs().min(0.7);
        let worth = variety * filled * side_lit * (2.5 + sunny as f32) * (1.0 + on_land as f32) * footing * level;

        let distance_m = (1.6 * self.tall_m).max(12.0);
        let rises = front.iter().map(|(depth_m, plant)| {
            (plant.position_m.z + 0.45 * plant.height_m - self.eye_m.z) / depth_m.max(0.6 * distance_m)
        });
        let rise = rises.sum::<f32>() / front.len().max(1) as f32;
        (worth, Camera::looking(self.eye_m, self.eye_m + ahead.extend(rise + 0.07) * distance_m, FIELD_OF_VIEW_RAD))
    }

    /// The nearest plant in each strip, with its depth.
    fn front_row(&self, ahead: Vec2, aspect: f32) -> [Option<(f32, &'a Plant)>; STRIPS] {
        let half_width = (FIELD_OF_VIEW_RAD / 2.0).tan() * aspect;
        let mut front = [None; STRIPS];
        for &plant in &self.near {
            let offset_m = (plant.position_m - self.eye_m).truncate();
            let depth_m = offset_m.dot(ahead);
            // What is low and far off hides nothing.
            if depth_m < 0.2
                || plant.height_m < (0.25 * depth_m).min(0.3 * self.tall_m).max(0.18 * self.tall_m.min(10.0))
            {
                continue;
            }
            let strip =
                |side_m: f32| ((0.5 + 0.5 * side_m / (depth_m * half_width)).clamp(0.0, 1.0) * STRIPS as f32) as usize;
            let (side_m, radius_m) = (offset_m.dot(ahead.perp()), 0.9 * plant.crown_radius_m);
            for nearest in &mut front[strip(side_m - radius_m)..strip(side_m + radius_m)] {
                if nearest.is_none_or(|(front_m, _)| depth_m < front_m) {
                    *nearest = Some((depth_m, plant));
                }
            }
        }
        front
    }

    /// How well a plant in the front row shows its species.
    fn worth(&self, plant: &Plant, depth_m: f32) -> f32 {
        let fill = plant.height_m / (2.0 * (FIELD_OF_VIEW_RAD / 2.0).tan() * depth_m) / BEST_FILL;
        let framed = fill.min(fill.powi(-3));
        let grown = (plant.height_m / self.world.species[usize::from(plant.species)].height_m / 0.6).min(1.0);
        let tall = (plant.height_m / self.tall_m / 0.7).min(1.0);
        let deep_crowned = 1.2 - plant.crown_base_m / plant.height_m;
        let level = 1.0 / (1.0 + (3.0 * (plant.position_m.z - self.eye_m.z) / depth_m).powi(2));
        framed
            * grown
            * tall
            * deep_crowned
            * level
            * f32::from(in_sight(self.world, self.eye_m, plant.position_m + Vec3::Z))
    }

    /// Whether the sun reaches a point of the ground past the hills and the crowns.
    fn is_sunny(&self, point_m: Vec2, sun: Vec3) -> bool {
        let point_m = point_m.extend(self.world.terrain.surface_m(point_m) + EYE_HEIGHT_M);
        let shades = |plant: &&Plant| {
            let to_crown_m = plant.position_m + Vec3::Z * 0.7 * plant.height_m - point_m;
            to_crown_m.dot(sun) > 0.0 && to_crown_m.reject_from_normalized(sun).length() < 1.3 * plant.crown_radius_m
        };
        in_sight(self.world, point_m, point_m + 400.0 * sun) && !self.near.iter().any(shades)
    }
}

pub(crate) fn in_sight(world: &World, eye_m: Vec3, point_m: Vec3) -> bool {
    (0..16).map(|step| eye_m.lerp(point_m, step as f32 / 16.0)).all(|on_the_way_m| {
        world.terrain.ground_m(on_the_way_m.truncate()).is_none_or(|ground_m| ground_m < on_the_way_m.z)
    })
}
