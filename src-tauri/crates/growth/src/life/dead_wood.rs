//! A dead tree stands as a snag, loses its branches, falls, lies as a log, and rots.
//!
//! Each function changes a plant in place, and returns whether anything is left of it. The plant then keeps the first
//! `module_count` of its modules.

use std::f32::consts::TAU;

use ecotone_world::{Module, Plant, Purpose, Random, Terrain};
use glam::{Quat, Vec2, Vec3};

use super::pruning::prune;
use crate::context::YearContext;

/// Smaller plants vanish when they die, and thinner snags when they fall. They are many, and would hardly show.
const MIN_SNAG_HEIGHT_M: f32 = 5.0;
const MIN_LOG_DIAMETER_M: f32 = 0.15;
/// How long a snag stands, and a log then lies, on average, for each metre of diameter: 10 and 14 years for a trunk of
/// 40 cm. They set how much dead wood a forest shows.
const SNAG_YEARS_PER_M: f32 = 25.0;
const LOG_YEARS_PER_M: f32 = 35.0;
/// The share of its branches that dead wood loses in a year, so that half are gone in under four, and in its fall.
const YEARLY_BREAKAGE: f32 = 0.18;
const FALL_BREAKAGE: f32 = 0.7;
/// A stem up to this thick breaks as readily as a branch. A thicker one breaks less by its cross-section, so that a
/// snag loses its top and keeps its trunk.
const FRAGILE_DIAMETER_M: f32 = 0.02;
/// A log rests on the ground at its foot, and this share of its length away. Its top has mostly broken off.
const LOG_REST_SHARE: f32 = 0.8;
/// A log's axis lies this many diameters above the ground: a little under a half, so that it has sunk in.
const LOG_LIFT_DIAMETERS: f32 = 0.4;

/// A year of a plant that dies now, or has died.
pub fn decay(context: &YearContext, plant: &mut Plant, modules: &mut [Module]) -> bool {
    let mut random = context.random(plant.id, Purpose::Decay);
    let years_per_m = if plant.is_fallen() { LOG_YEARS_PER_M } else { SNAG_YEARS_PER_M };
    match (collapses(plant, years_per_m, &mut random), plant.is_fallen()) {
        (false, _) => wither(plant, modules, YEARLY_BREAKAGE, &mut random),
        (true, false) => {
            let toward = Vec2::from_angle(TAU * random.unit());
            topple(&context.world.terrain, plant, modules, toward, &mut random)
        }
        (true, true) => false,
    }
}

/// [`decay`] for a plant without a graph, which leaves no log.
pub fn decay_without_graph(context: &YearContext, plant: &mut Plant) -> bool {
    let falls = collapses(plant, SNAG_YEARS_PER_M, &mut context.random(plant.id, Purpose::Decay));
    (plant.dead_years, plant.leaf_area_m2, plant.vigour) = (plant.dead_years.saturating_add(1), 0.0, 0.0);
    plant.height_m >= MIN_SNAG_HEIGHT_M && !falls && plant.dead_years < u8::MAX
}

/// Whether a snag falls this year, or a log has rotted away. No tree falls in the year of its death.
#[inline]
fn collapses(plant: &Plant, years_per_m: f32, random: &mut Random) -> bool {
    !plant.is_alive() && random.chance(1.0 / (years_per_m * plant.trunk_diameter_m))
}

/// Takes a plant's leaves and a share of its branches, and counts a year of its death.
pub fn wither(plant: &mut Plant, modules: &mut [Module], breakage: f32, random: &mut Random) -> bool {
    if plant.height_m < MIN_SNAG_HEIGHT_M || plant.dead_years == u8::MAX {
        return false;
    }
    let seed = random.bits();
    plant.module_count = prune(modules, &mut Vec::new(), |module| {
        let fragility =
            if module.is_lateral() { 1.0 } else { (FRAGILE_DIAMETER_M / module.diameter_m).min(1.0).powi(2) };
        !Random::new(seed, u64::from(module.key), 0, Purpose::Decay).chance(breakage * fragility)
    });
    for module in &mut modules[..usize::from(plant.module_count)] {
        (module.leaf_area_m2, module.vigour, module.growth) = (0.0, 0.0, 0);
    }
    (plant.dead_years, plant.leaf_area_m2, plant.vigour) = (plant.dead_years + 1, 0.0, 0.0);
    true
}

/// Lays a tree along the ground as a log.
pub fn topple(terrain: &Terrain, plant: &mut Plant, modules: &mut [Module], toward: Vec2, random: &mut Random) -> bool {
    let rest_m = plant.position_m.truncate() + toward * LOG_REST_SHARE * plant.height_m;
    let leaves_log = plant.trunk_diameter_m >= MIN_LOG_DIAMETER_M && !modules.is_empty();
    let Some(ground_m) = terrain.ground_m(rest_m).filter(|_| leaves_log) else {
        return false;
    };
    plant.flags |= Plant::FALLEN;
    if !wither(plant, modules, FALL_BREAKAGE, random) {
        return false;
    }
    let turn = Quat::from_rotation_arc(Vec3::Z, (rest_m.extend(ground_m) - plant.position_m).normalize());
    for module in &mut modules[..usize::from(plant.module_count)] {
        module.base_m = turn * module.base_m + Vec3::Z * LOG_LIFT_DIAMETERS * plant.trunk_diameter_m;
        module.rotation = (turn * module.rotation()).to_array();
    }
    true
}
