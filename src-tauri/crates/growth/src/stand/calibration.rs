//! How a plant of a given size and production grows in the module model, as tables measured on a plot of its species.
//!
//! *Production* is here that of a square metre of leaf, from 0 to 1: the plant's productivity times the light response.

use std::sync::Arc;

use ecotone_world::habitat::{LEAF_UPKEEP, light_response};
use ecotone_world::{Plant, Species, World};
use glam::Vec4;
use tracing::debug_span;

use super::calibration_plot::{self, Observation};
use super::lookup_table::{LookupTable, TablePoint};
use crate::params::GrowthParams;
use crate::species_cache;

/// A trunk's bark area over its diameter x height, between a cone's 1.6 and a cylinder's 3.1. The rest of the bark is
/// taken to be in proportion to the leaves.
const STEM_BARK: f32 = 2.2;

/// Each year a crown goes part of the way to the usual shape of its like. These parts add up to this much in the time
/// that its full height would take at the full rate. A crown thus keeps its shape for years when its light changes.
const RESHAPINGS_PER_GENERATION: f32 = 3.0;
/// The further part that it goes if it has twice their leaves, since shedding is quicker than growing.
const RESHAPING_PER_EXCESS_LEAF: f32 = 0.1;
/// Bounds on a year's change, which keep small, quick plants steady: the most of the way that a crown goes, and the
/// least that is left of each part of its shape.
const MAX_RESHAPING: f32 = 0.6;
const MIN_SHAPE_KEPT: f32 = 0.5;
/// The highest crown base over height, so that a crown keeps some depth.
const MAX_CROWN_BASE_SHARE: f32 = 0.9;
/// Only crowded plants grow past this size, so the shapes beyond it say nothing of size itself.
const MAX_SHAPE_SIZE: f32 = 0.85;

/// The tables' size axis mixes the square root and the cube of a plant's share of its height, with these weights. It is
/// then finest at both ends, where the growth rate changes most.
const SIZE_ROOT_WEIGHT: f32 = 0.65;
const SIZE_CUBE_WEIGHT: f32 = 0.35;
/// Their production axis is SCALE x sqrt(production) - OFFSET. It runs from 0.08, well under the upkeep, to 1, and is
/// finest where plants starve.
const PRODUCTION_SCALE: f32 = 1.4;
const PRODUCTION_OFFSET: f32 = 0.4;

// Ratios are wild for a tiny or a starved plant. These keep them finite, and keep one such plant from ruling a mean.
const MIN_HEIGHT_M: f32 = 0.01;
const MIN_DIAMETER_M: f32 = 1e-4;
const MIN_LEAF_AREA_M2: f32 = 1e-6;
const MIN_MEAN_LEAF_AREA_M2: f32 = 1e-9;
const MIN_LEAF_SHAPE: f32 = 1e-3;
const MIN_COARSE_LIGHT: f32 = 1e-6;
const MIN_LIGHT_GAIN: f32 = 1e-3;
const MIN_THICKENING_M2: f32 = 1e-12;
const MAX_THICKENING_RATIO: f32 = 10.0;
const MAX_SHAPE: f32 = 50.0;

/// What a square metre of a plant's leaves produces and costs, with the plant's place on the size axis.
#[derive(Clone, Copy)]
pub struct CarbonBudget {
    size: f32,
    production: f32,
    upkeep: f32,
}

/// A plant's growth in one year.
#[derive(Clone, Copy)]
pub struct Increment {
    /// Production over upkeep, as at the root of a plant with a graph.
    pub balance: f32,
    vigour: f32,
    height_gain_m: f32,
    /// The growth of its diameter's square.
    thickening_m2: f32,
    /// Its new [`shape_of`].
    shape: Vec4,
}

impl Increment {
    #[inline]
    pub fn apply(&self, plant: &mut Plant) {
        let height_m = plant.height_m + self.height_gain_m;
        let diameter_squared_m2 = plant.trunk_diameter_m.powi(2) + self.thickening_m2;
        [plant.crown_radius_m, plant.crown_base_m, plant.leaf_area_m2, plant.wood_m3] =
            (self.shape * height_m * Vec4::new(1.0, 1.0, height_m, diameter_squared_m2)).to_array();
        (plant.height_m, plant.trunk_diameter_m, plant.vigour) = (height_m, diameter_squared_m2.sqrt(), self.vigour);
    }
}

/// One species' tables.
pub struct Calibration {
    /// By size alone: the leaves' true light over the coarse light, and the branches' bark area over the leaf area.
    crown: LookupTable,
    /// By size and production: height growth over the full rate, vigour, and thickening over the pipe model's.
    growth: LookupTable,
    /// By size and production: a year's change of shape.
    shape_change: LookupTable,
    /// By production and by the share of the species' height, whatever the site allows.
    usual_shape: LookupTable,
    species_height_m: f32,
}

impl Calibration {
    /// From the world's cache, or else measured now.
    pub fn of(world: &World, species_index: u16) -> Arc<Self> {
        species_cache::get_or_compute(world, species_index, |species| {
            let _span = debug_span!("calibrate species", species = species.id).entered();
            Self::fit(species, &calibration_plot::observe(world, species))
        })
    }

    #[inline]
    pub fn budget(&self, plant: &Plant, params: &GrowthParams, coarse_light: f32) -> CarbonBudget {
        let size = size_of(plant, params.max_path_m);
        let [light_gain, branch_bark_per_leaf, ..] = self.crown.at(by_size(size)).to_array();
        let stem_bark_per_leaf = stem_bark_m2(plant) / plant.leaf_area_m2.max(MIN_LEAF_AREA_M2);
        CarbonBudget {
            size,
            production: production(params, light_gain * coarse_light),
            upkeep: LEAF_UPKEEP + params.wood_upkeep * (branch_bark_per_leaf + stem_bark_per_leaf).max(0.0),
        }
    }

    #[inline]
    pub fn increment(&self, plant: &Plant, params: &GrowthParams, budget: CarbonBudget) -> Increment {
        let CarbonBudget { size, production, upkeep } = budget;
        let point = by_size_and_production(size, production);
        let [rate, vigour, thickening_ratio, _] = self.growth.at(point).to_array();

        let shape = shape_of(plant);
        let usual = self.usual_shape.at(usual_shape_point(plant, self.species_height_m, production));
        let excess_leaf = (shape.z / usual.z.max(MIN_LEAF_SHAPE) - 1.0).max(0.0);
        let reshaping = RESHAPINGS_PER_GENERATION * params.growth_m_per_year / params.max_path_m
            + RESHAPING_PER_EXCESS_LEAF * excess_leaf;
        let shape =
            (shape.lerp(usual, reshaping.min(MAX_RESHAPING)) + self.shape_change.at(point)).max(MIN_SHAPE_KEPT * shape);
        let has_room = plant.height_m < params.max_path_m;
        Increment {
            balance: production / upkeep,
            vigour,
            height_gain_m: if has_room { rate.max(0.0) * params.growth_m_per_year } else { 0.0 },
            thickening_m2: thickening_ratio * pipe_model_thickening_m2(plant, params, production),
            shape: shape.with_y(shape.y.min(MAX_CROWN_BASE_SHARE)),
        }
    }

    fn fit(species: &Species, observations: &[Observation]) -> Self {
        let size = |seen: &Observation| size_of(&seen.before, seen.params.max_path_m);
        // The light's gain is a geometric mean, and the bark's a ratio of means.
        let crown = LookupTable::of_means(observations.iter().map(|seen| {
            let log_gain = (seen.true_light / seen.coarse_light.max(MIN_COARSE_LIGHT)).max(MIN_LIGHT_GAIN).ln();
            let branch_bark_m2 = seen.bark_m2 - stem_bark_m2(&seen.before);
            (by_size(size(seen)), Vec4::new(log_gain, branch_bark_m2, seen.before.leaf_area_m2, 0.0))
        }))
        .map(|means| Vec4::new(means.x.exp(), means.y / means.z.max(MIN_MEAN_LEAF_AREA_M2), 0.0, 0.0));

        // By the production that the stand model would have estimated, and not the true one, which shedding keeps up.
        let samples = || {
            observations.iter().map(|seen| {
                let production = production(&seen.params, crown.at(by_size(size(seen))).x * seen.coarse_light);
                (seen, production, by_size_and_production(size(seen), production))
            })
        };
        let growth =
            LookupTable::of_means(samples().map(|(Observation { before, after, params, .. }, production, point)| {
                let thickening_m2 = after.trunk_diameter_m.powi(2) - before.trunk_diameter_m.powi(2);
                let expected_m2 = pipe_model_thickening_m2(before, params, production).max(MIN_THICKENING_M2);
                let thickening_ratio = (thickening_m2 / expected_m2).clamp(0.0, MAX_THICKENING_RATIO);
                let rate = (after.height_m - before.height_m) / params.growth_m_per_year;
                (point, Vec4::new(rate, after.vigour, thickening_ratio, 0.0))
            }));
        let shape_change = LookupTable::of_means(
            samples().map(|(seen, _, point)| (point, shape_of(&seen.after) - shape_of(&seen.before))),
        );
        let usual_shape = LookupTable::of_means(samples().map(|(seen, production, _)| {
            (usual_shape_point(&seen.before, species.height_m, production), shape_of(&seen.before))
        }));
        Self { crown, growth, shape_change, usual_shape, species_height_m: species.height_m }
    }
}

/// A plant's proportions. x and y are its crown's radius and base over its height, z its leaf area over height^2, and w
/// its wood over diameter^2 x height.
#[inline]
fn shape_of(plant: &Plant) -> Vec4 {
    let height_m = plant.height_m.max(MIN_HEIGHT_M);
    let box_m3 = plant.trunk_diameter_m.max(MIN_DIAMETER_M).powi(2) * height_m;
    let sizes = Vec4::new(plant.crown_radius_m, plant.crown_base_m, plant.leaf_area_m2, plant.wood_m3);
    (sizes / Vec4::new(height_m, height_m, height_m * height_m, box_m3)).min(Vec4::splat(MAX_SHAPE))
}

/// A plant's place on the size axis, from 0 to 1.
#[inline]
fn size_of(plant: &Plant, full_height_m: f32) -> f32 {
    let share = (plant.height_m / full_height_m).min(1.0);
    SIZE_ROOT_WEIGHT * share.sqrt() + SIZE_CUBE_WEIGHT * share * share * share
}

#[inline]
fn by_size(size: f32) -> TablePoint {
    TablePoint::at(size, 0.0)
}

#[inline]
fn by_size_and_production(size: f32, production: f32) -> TablePoint {
    TablePoint::at(size, PRODUCTION_SCALE * production.sqrt() - PRODUCTION_OFFSET)
}

#[inline]
fn usual_shape_point(plant: &Plant, species_height_m: f32, production: f32) -> TablePoint {
    by_size_and_production(size_of(plant, species_height_m).min(MAX_SHAPE_SIZE), production)
}

#[inline]
fn production(params: &GrowthParams, light: f32) -> f32 {
    params.productivity * light_response(light.min(1.0), params.shade_tolerance)
}

#[inline]
fn stem_bark_m2(plant: &Plant) -> f32 {
    STEM_BARK * plant.trunk_diameter_m * plant.height_m
}

/// A year's growth of the diameter's square by Eq. 10.
#[inline]
fn pipe_model_thickening_m2(plant: &Plant, params: &GrowthParams, production: f32) -> f32 {
    params.pipe_m2_per_m2 * (production * plant.leaf_area_m2).min(params.productivity * params.max_vigour_m2)
}
