//! Finds the place on the ground from which a landscape shows best, as a photographer would: many kinds of plant, whole
//! and large, in side light, across a sunny foreground.
//!
//! Each view gets a score, a product of factors. The constants are set by eye. "Subjects" is a length in units of the
//! height of the plants that make the picture.

use std::f32::consts::TAU;

use ecotone_world::{Plant, World};
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use crate::Camera;
use crate::camera::EYE_HEIGHT_M;

/// About 50 degrees, as a moderate wide-angle lens has.
const FIELD_OF_VIEW_RAD: f32 = 0.88;
/// The view is composed for plants at least this tall, since the eye stays at its height.
const MIN_SUBJECT_M: f32 = 3.0;
const SPOTS_PER_SIDE: usize = 56;
const HEADINGS: usize = 12;
/// A view is judged in upright strips, each by the nearest plant in it.
const STRIPS: usize = 32;
/// The share of the picture's height that a plant should fill.
const BEST_FILL: f32 = 0.6;
/// A forest's outer edge is often its best side, so the search reaches this far beyond the region.
const MARGIN_SUBJECTS: f32 = 1.8;
/// Plants further off than this are too small to be judged.
const SIGHT_SUBJECTS: f32 = 3.5;

pub fn best(world: &World, sun: Vec3, aspect: f32) -> Camera {
    let _span = tracing::debug_span!("find ground view").entered();
    // A mean in which the plants that make the picture count for most.
    let moment = |power: i32| world.plants.living().map(|plant| f64::from(plant.height_m).powi(power)).sum::<f64>();
    let subject_m = ((moment(5) / moment(4)) as f32).max(MIN_SUBJECT_M);
    let (region, margin_m) = (world.settings.region, MARGIN_SUBJECTS * subject_m);
    let views = (0..SPOTS_PER_SIDE * SPOTS_PER_SIDE).into_par_iter().filter_map(|index| {
        let share =
            Vec2::new((index % SPOTS_PER_SIDE) as f32, (index / SPOTS_PER_SIDE) as f32) / (SPOTS_PER_SIDE - 1) as f32;
        let spot = Spot::at(world, region.origin_m - margin_m + (region.size_m + 2.0 * margin_m) * share, subject_m)?;
        let views =
            (0..HEADINGS).map(|turn| spot.view(Vec2::from_angle(TAU * turn as f32 / HEADINGS as f32), sun, aspect));
        views.max_by(|a, b| a.0.total_cmp(&b.0))
    });
    views.filter(|(score, _)| *score > 0.0).max_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(
        || {
            // With nothing to show, it looks north from the middle.
            let eye_m = region.centre_m().extend(world.terrain.surface_m(region.centre_m()) + EYE_HEIGHT_M);
            Camera::looking(eye_m, eye_m + Vec3::new(0.0, 12.0, 0.5), FIELD_OF_VIEW_RAD)
        },
        |(_, camera)| camera,
    )
}

struct Spot<'a> {
    world: &'a World,
    eye_m: Vec3,
    subject_m: f32,
    near: Vec<&'a Plant>,
}

impl<'a> Spot<'a> {
    /// `None` if the eye would be in or under a crown.
    fn at(world: &'a World, foot_m: Vec2, subject_m: f32) -> Option<Self> {
        /// A plant that nearly reaches the eye must stand off by this many crown radii and this much more.
        const BLOCKING_HEIGHT: f32 = 0.8;
        const CLEARANCE_RADII: f32 = 1.4;
        const CLEARANCE_M: f32 = 1.5;
        /// How far to look for such a plant, and the least plant that is judged at all.
        const CLEARANCE_SUBJECTS: f32 = 0.5;
        const MIN_HEIGHT_SUBJECTS: f32 = 0.1;
        let is_in_the_way = |plant: &Plant| {
            plant.height_m > BLOCKING_HEIGHT * EYE_HEIGHT_M
                && plant.position_m.truncate().distance(foot_m) < CLEARANCE_RADII * plant.crown_radius_m + CLEARANCE_M
        };
        if world.is_water(foot_m) || world.plants.around(foot_m, CLEARANCE_SUBJECTS * subject_m).any(is_in_the_way) {
            return None;
        }
        let shows = |plant: &&Plant| {
            plant.height_m > EYE_HEIGHT_M.min(MIN_HEIGHT_SUBJECTS * subject_m)
                && !plant.is_fallen()
                && plant.position_m.truncate().distance(foot_m) < SIGHT_SUBJECTS * subject_m
        };
        let near = world.plants.around(foot_m, SIGHT_SUBJECTS * subject_m).filter(shows).collect();
        Some(Self { world, eye_m: foot_m.extend(world.terrain.surface_m(foot_m) + EYE_HEIGHT_M), subject_m, near })
    }

    /// The score of the view in one direction, and its camera.
    fn view(&self, ahead: Vec2, sun: Vec3, aspect: f32) -> (f32, Camera) {
        /// One species counts up to this many perfect strips, so that a second adds more than more of the first.
        const MAX_SPECIES_SCORE: f32 = 5.0;
        /// The picture is full once this share of the strips has a plant.
        const FULL_SHARE: f32 = 0.7;
        /// The best sun is behind one shoulder, at this cosine from straight behind. Other angles lose at this rate.
        const BEST_SUN_COSINE: f32 = 0.45;
        const SUN_ANGLE_LOSS: f32 = 0.6;
        /// Where the foreground is tried for sun. Each sunny place adds 1 to the factor of a view that has none.
        const FOREGROUND_SUBJECTS: [f32; 3] = [0.3, 0.7, 1.0];
        const SHADED_SCORE: f32 = 2.5;
        /// Where the view is tried for land, so that it shows no edge of the terrain.
        const BACKGROUND_SUBJECTS: [f32; 4] = [0.0, 2.5, 5.0, 10.0];
        /// Among low plants, the land is tried and the target is set no nearer than by this.
        const MIN_DISTANCE_M: f32 = 12.0;
        /// A spot off the terrain is a last resort. On it, the slope is taken over this distance.
        const OFF_TERRAIN_SCORE: f32 = 0.02;
        const SLOPE_SPAN_M: f32 = 4.0;
        /// A horizon that tilts by this sine leaves almost no score.
        const MAX_TILT: f32 = 0.7;
        const TILT_LOSS: f32 = 1.35;
        /// The camera aims this far off, at this share of the front plants' height and a little above. A plant nearer
        /// than this share of the way tips it up no further.
        const TARGET_SUBJECTS: f32 = 1.6;
        const AIM_HEIGHT: f32 = 0.45;
        const EXTRA_RISE: f32 = 0.07;
        const MIN_AIM_DEPTH: f32 = 0.6;

        let (terrain, foot_m) = (&self.world.terrain, self.eye_m.truncate());
        let front: Vec<(f32, &Plant)> = self.front_row(ahead, aspect).into_iter().flatten().collect();
        let mut by_species: Vec<(u16, f32)> = Vec::new();
        for &(depth_m, plant) in front.iter().filter(|(_, plant)| plant.is_alive()) {
            let score = self.score(plant, depth_m);
            match by_species.iter_mut().find(|(species, _)| *species == plant.species) {
                Some((_, total)) => *total += score,
                None => by_species.push((plant.species, score)),
            }
        }
        let variety: f32 = by_species.iter().map(|(_, total)| total.min(MAX_SPECIES_SCORE).sqrt()).sum();
        let filled = (front.len() as f32 / STRIPS as f32 / FULL_SHARE).min(1.0).powi(2);
        let side_lit = 1.0 - SUN_ANGLE_LOSS * (ahead.dot(sun.truncate().normalize_or_zero()) + BEST_SUN_COSINE).abs();
        let sunny = FOREGROUND_SUBJECTS
            .into_iter()
            .filter(|reach| self.is_sunny(foot_m + ahead * *reach * self.subject_m, sun))
            .count();
        let on_land = BACKGROUND_SUBJECTS
            .into_iter()
            .filter(|reach| terrain.ground_m(foot_m + ahead * *reach * self.subject_m.max(MIN_DISTANCE_M)).is_some())
            .count();
        let level_ground = if terrain.ground_m(foot_m).is_some() {
            terrain.normal(foot_m, SLOPE_SPAN_M).z.powi(6)
        } else {
            OFF_TERRAIN_SCORE
        };
        let levelness = 1.0
            - TILT_LOSS
                * terrain
                    .normal(foot_m + ahead * self.subject_m, self.subject_m)
                    .truncate()
                    .dot(ahead.perp())
                    .abs()
                    .min(MAX_TILT);
        let score = variety
            * filled
            * side_lit
            * (SHADED_SCORE + sunny as f32)
            * (1.0 + on_land as f32)
            * level_ground
            * levelness;

        let distance_m = (TARGET_SUBJECTS * self.subject_m).max(MIN_DISTANCE_M);
        let rises = front.iter().map(|(depth_m, plant)| {
            (plant.position_m.z + AIM_HEIGHT * plant.height_m - self.eye_m.z) / depth_m.max(MIN_AIM_DEPTH * distance_m)
        });
        let rise = rises.sum::<f32>() / front.len().max(1) as f32;
        (
            score,
            Camera::looking(self.eye_m, self.eye_m + ahead.extend(rise + EXTRA_RISE) * distance_m, FIELD_OF_VIEW_RAD),
        )
    }

    /// The nearest plant in each strip, with its depth.
    fn front_row(&self, ahead: Vec2, aspect: f32) -> [Option<(f32, &'a Plant)>; STRIPS] {
        const MIN_DEPTH_M: f32 = 0.2;
        /// What is low and far off hides nothing. A plant must have this share of its depth in height, within these
        /// bounds. The lower bound stops growing with the subject at this height.
        const HIDING_SLOPE: f32 = 0.25;
        const HIDING_SUBJECTS: [f32; 2] = [0.18, 0.3];
        const TALL_SUBJECT_M: f32 = 10.0;
        /// A crown's fringe hides nothing either.
        const OPAQUE_RADIUS: f32 = 0.9;
        let half_width = (FIELD_OF_VIEW_RAD / 2.0).tan() * aspect;
        let mut front = [None; STRIPS];
        for &plant in &self.near {
            let offset_m = (plant.position_m - self.eye_m).truncate();
            let depth_m = offset_m.dot(ahead);
            if depth_m < MIN_DEPTH_M
                || plant.height_m
                    < (HIDING_SLOPE * depth_m)
                        .min(HIDING_SUBJECTS[1] * self.subject_m)
                        .max(HIDING_SUBJECTS[0] * self.subject_m.min(TALL_SUBJECT_M))
            {
                continue;
            }
            let strip =
                |side_m: f32| ((0.5 + 0.5 * side_m / (depth_m * half_width)).clamp(0.0, 1.0) * STRIPS as f32) as usize;
            let (side_m, radius_m) = (offset_m.dot(ahead.perp()), OPAQUE_RADIUS * plant.crown_radius_m);
            for nearest in &mut front[strip(side_m - radius_m)..strip(side_m + radius_m)] {
                if nearest.is_none_or(|(front_m, _)| depth_m < front_m) {
                    *nearest = Some((depth_m, plant));
                }
            }
        }
        front
    }

    /// How well a plant in the front row shows its species.
    fn score(&self, plant: &Plant, depth_m: f32) -> f32 {
        /// A plant scores in full from these shares of its species' height and of the subject's.
        const GROWN_SHARE: f32 = 0.6;
        const TALL_SUBJECTS: f32 = 0.7;
        /// The factor of a crown that reaches the ground. A bare pole's is 1 less.
        const DEEP_CROWN_SCORE: f32 = 1.2;
        /// The score halves for a foot that is 1 in this above or below the eye.
        const HALVING_RUN: f32 = 3.0;
        let fill = plant.height_m / (2.0 * (FIELD_OF_VIEW_RAD / 2.0).tan() * depth_m) / BEST_FILL;
        // A plant that overflows the picture loses much faster than one that is too small.
        let framed = fill.min(fill.powi(-3));
        let grown = (plant.height_m / self.world.species[usize::from(plant.species)].height_m / GROWN_SHARE).min(1.0);
        let tall = (plant.height_m / self.subject_m / TALL_SUBJECTS).min(1.0);
        let deep_crowned = DEEP_CROWN_SCORE - plant.crown_base_m / plant.height_m;
        let levelness = 1.0 / (1.0 + (HALVING_RUN * (plant.position_m.z - self.eye_m.z) / depth_m).powi(2));
        framed
            * grown
            * tall
            * deep_crowned
            * levelness
            * f32::from(in_sight(self.world, self.eye_m, plant.position_m + Vec3::Z))
    }

    /// Whether the sun reaches a point of the ground past the hills and the crowns.
    fn is_sunny(&self, point_m: Vec2, sun: Vec3) -> bool {
        /// A crown is taken as a sphere of this many radii, at this share of the plant's height.
        const SHADE_RADII: f32 = 1.3;
        const CROWN_HEIGHT: f32 = 0.7;
        /// Hills further off than this are not tried.
        const HILL_REACH_M: f32 = 400.0;
        let point_m = point_m.extend(self.world.terrain.surface_m(point_m) + EYE_HEIGHT_M);
        let shades = |plant: &&Plant| {
            let to_crown_m = plant.position_m + Vec3::Z * CROWN_HEIGHT * plant.height_m - point_m;
            to_crown_m.dot(sun) > 0.0
                && to_crown_m.reject_from_normalized(sun).length() < SHADE_RADII * plant.crown_radius_m
        };
        in_sight(self.world, point_m, point_m + HILL_REACH_M * sun) && !self.near.iter().any(shades)
    }
}

/// Whether the terrain leaves the line between two points clear.
pub(crate) fn in_sight(world: &World, eye_m: Vec3, point_m: Vec3) -> bool {
    (0..16).map(|step| eye_m.lerp(point_m, step as f32 / 16.0)).all(|on_the_way_m| {
        world.terrain.ground_m(on_the_way_m.truncate()).is_none_or(|ground_m| ground_m < on_the_way_m.z)
    })
}
