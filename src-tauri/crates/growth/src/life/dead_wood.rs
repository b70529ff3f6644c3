//! A dead tree stands as a snag, loses its branches, falls, and rots.

use std::f32::consts::TAU;

use ecotone_world::{Module, Patch, Plant, Purpose, Random, Terrain};
use glam::{Quat, Vec2, Vec3};

use super::copy_kept;
use crate::year::Year;

/// Smaller plants vanish when they die.
const MIN_SNAG_HEIGHT_M: f32 = 5.0;
/// Thinner snags leave no log.
const MIN_LOG_DIAMETER_M: f32 = 0.15;
/// How long a snag stands, and a log then lies, on average, for each metre of diameter.
const SNAG_YEARS_PER_M: f32 = 25.0;
const LOG_YEARS_PER_M: f32 = 35.0;
/// The share of its branches that dead wood loses in a year, and in its fall.
const YEARLY_BREAKAGE: f32 = 0.18;
const FALL_BREAKAGE: f32 = 0.7;

/// Carries a plant that dies now, or has died, into next year's patch, unless it is gone by then.
pub fn decay(year: &Year, plant: Plant, modules: &[Module], next: &mut Patch) {
    let mut random = year.random(plant.id, Purpose::Decay);
    let years_per_m = if plant.is_fallen() { LOG_YEARS_PER_M } else { SNAG_YEARS_PER_M };
    let gives_way = !plant.is_alive() && random.chance(1.0 / (years_per_m * plant.trunk_diameter_m));
    match (gives_way, plant.is_fallen()) {
        (false, _) => leave_dead(plant, modules, YEARLY_BREAKAGE, &mut random, next),
        (true, false) => {
            fell(&year.world.terrain, plant, modules, Vec2::from_angle(TAU * random.unit()), &mut random, next)
        }
        (true, true) => {}
    }
}

/// [`decay`] for a plant with only a row, which leaves no log. Returns whether it stands for another year.
pub fn stands_on(year: &Year, plant: &mut Plant) -> bool {
    let gives_way = !plant.is_alive()
        && year.random(plant.id, Purpose::Decay).chance(1.0 / (SNAG_YEARS_PER_M * plant.trunk_diameter_m));
    (plant.dead_years, plant.leaf_area_m2, plant.vigour) = (plant.dead_years.saturating_add(1), 0.0, 0.0);
    plant.height_m >= MIN_SNAG_HEIGHT_M && !gives_way && plant.dead_years < u8::MAX
}

/// Adds a plant to a patch as dead wood, if it is large enough to leave any.
pub fn leave_dead(plant: Plant, modules: &[Module], breakage: f32, random: &mut Random, next: &mut Patch) {
    if plant.height_m < MIN_SNAG_HEIGHT_M || plant.dead_years == u8::MAX {
        return;
    }
    let (first, stream) = (next.modules.len(), random.bits());
    copy_kept(modules, &mut next.modules, |module| {
        // Thick wood breaks less.
        let fragility = if module.is_lateral() { 1.0 } else { (0.02 / module.diameter_m).min(1.0).powi(2) };
        !Random::new(stream, u64::from(module.key), 0, Purpose::Decay).chance(breakage * fragility)
    });
    for module in &mut next.modules[first..] {
        (module.leaf_area_m2, module.vigour, module.growth) = (0.0, 0.0, 0);
    }
    let (first_module, module_count) = (first as u32, (next.modules.len() - first) as u16);
    next.plants.push(Plant {
        first_module,
        module_count,
        dead_years: plant.dead_years + 1,
        leaf_area_m2: 0.0,
        vigour: 0.0,
        ..plant
    });
}

/// Adds a tree to a patch as a log that lies along the ground, if it is large enough to leave one.
pub fn fell(terrain: &Terrain, plant: Plant, modules: &[Module], toward: Vec2, random: &mut Random, next: &mut Patch) {
    let top_m = plant.position_m.truncate() + toward * 0.8 * plant.height_m;
    let Some(ground_m) =
        terrain.ground_m(top_m).filter(|_| plant.trunk_diameter_m >= MIN_LOG_DIAMETER_M && !modules.is_empty())
    else {
        return;
    };
    let turn = Quat::from_rotation_arc(Vec3::Z, (top_m.extend(ground_m) - plant.position_m).normalize());
    let first = next.modules.len();
    leave_dead(Plant { flags: plant.flags | Plant::FALLEN, ..plant }, modules, FALL_BREAKAGE, random, next);
    for module in &mut next.modules[first..] {
        module.base_m = turn * module.base_m + Vec3::Z * 0.4 * plant.trunk_diameter_m;
        module.rotation = (turn * module.rotation()).to_array();
    }
}
