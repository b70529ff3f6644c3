//! Which branches a living plant drops.

use ecotone_world::{Module, Obstacle, Plant};

use super::pruning::prune;
use crate::constants::SHED_YEARS;
use crate::context::YearContext;
use crate::params::GrowthParams;

/// A mature plant has its species' whole `clear_share` from this share of its full height on, and less before. One that
/// flowers while small thus keeps enough crown to grow on.
const FULL_BOLE_SIZE: f32 = 0.7;
/// Only obstacles within so many crown radii of a plant, and this far beyond, are tried against its branches. That
/// leaves room for a lopsided crown and for the year's growth.
const OBSTACLE_RANGE_RADII: f32 = 2.0;
const OBSTACLE_RANGE_M: f32 = 1.0;

/// Drops the branches that have starved, that stand on the clear bole, or that end in an obstacle. The plant keeps the
/// first `module_count` of `modules`. `scratch` only saves allocations.
#[inline]
pub fn shed(
    context: &YearContext,
    plant: &mut Plant,
    params: &GrowthParams,
    modules: &mut [Module],
    scratch: &mut Vec<u16>,
) {
    let bole_m = clear_bole_m(context, plant, params);
    let range_m = OBSTACLE_RANGE_RADII * plant.crown_radius_m + OBSTACLE_RANGE_M;
    let is_near = |obstacle: &&Obstacle| obstacle.covers(plant.position_m.truncate(), range_m);
    let obstacles: Vec<&Obstacle> = context.world.obstacles.iter().filter(is_near).collect();
    plant.module_count = prune(modules, scratch, |module| {
        let is_fed = f32::from(module.starved_years) < SHED_YEARS;
        let is_on_bole = module.is_lateral() & (module.order == 1) & (module.base_m.z < bole_m);
        let holds_tip = |obstacle: &&Obstacle| {
            obstacle.contains(plant.position_m + module.base_m + module.axis() * module.grown_length_m(), 0.0)
        };
        is_fed & !is_on_bole && !obstacles.iter().any(holds_tip)
    });
    if bole_m > 0.0 {
        // The bole loses its shoots too, and with them its leaves and its buds.
        let is_in_bole = |module: &&mut Module| (module.base_m.z + module.length_m < bole_m) & (module.order == 0);
        for module in modules[..usize::from(plant.module_count)].iter_mut().filter(is_in_bole) {
            (module.tips, module.mature_years, module.development) = (0, u8::MAX, Module::FULL_DEVELOPMENT);
        }
    }
}

/// The height up to which a plant clears its trunk of branches, however well lit they are.
#[inline]
fn clear_bole_m(context: &YearContext, plant: &Plant, params: &GrowthParams) -> f32 {
    let grown_share = (plant.height_m / (FULL_BOLE_SIZE * params.max_path_m)).min(1.0);
    if plant.is_mature() { context.species(plant).form.clear_share * plant.height_m * grown_share } else { 0.0 }
}
