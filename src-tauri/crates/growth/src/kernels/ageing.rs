//! A year in the life of a module: its accounts, its physiological age, its wood and its leaves (Eq. 7 to 11).

use ecotone_world::Module;

use super::vigour::Flow;
use crate::constants::{
    GROWTH_UNIT, LEAF_UPKEEP, MATURE, MIN_DEMAND, OWN_PRIORITY, ROOTED_REACH, SEEDLING_PACE, SHED_YEARS, SHOOT_WIDTH,
    STEM_BREAK_EVEN,
};
use crate::year::Traits;

#[inline]
pub fn age(module: &mut Module, plant: &Traits, flow: &Flow, root: &Flow) {
    let count_years = |years: u8, goes_on: bool| years.saturating_add(1) * u8::from(goes_on);

    module.vigour = flow.exposure * OWN_PRIORITY * flow.vigour_m2 / flow.demand;
    let cost_m2 = LEAF_UPKEEP * flow.leaf_m2 + plant.wood_upkeep * flow.bark_m2;
    module.balance = plant.condition * flow.caught_m2 / (cost_m2 + MIN_DEMAND);
    let break_even = if module.is_lateral() { 1.0 } else { STEM_BREAK_EVEN };
    module.shaded_years = count_years(module.shaded_years, plant.condition * flow.exposure < LEAF_UPKEEP);
    module.starved_years = count_years(module.starved_years, module.balance < break_even);
    module.mature_years = count_years(module.mature_years, module.development >= MATURE);

    // Eq. 7 and 8. The pace is concave in vigour (its power 3/4), and falls to nothing at the species' height.
    let reach = (module.path_m + module.resistance * module.grown_length_m()) / plant.max_path_m;
    let room = (1.0 - reach * reach * reach).max(0.0);
    let rooted = (SEEDLING_PACE * (1.0 - 0.9 * plant.shade_tolerance) + reach * (1.0 / ROOTED_REACH)).min(1.0);
    let root_of_vigour = module.vigour.clamp(MIN_DEMAND, 1.0).sqrt();
    let pace = root_of_vigour * root_of_vigour.sqrt() * room * rooted;
    let step = plant.growth_m_per_year * pace / (module.resistance * module.length_m);
    module.growth = (step.min(MATURE - module.development) / GROWTH_UNIT) as u16;
    module.development = (module.development + step).min(MATURE);

    // Eq. 10 with memory: each year's leaves add pipes all the way down, and old pipes stay.
    let used = root.vigour_m2 / (root.caught_m2 + MIN_DEMAND);
    module.diameter_m = (module.diameter_m * module.diameter_m + plant.pipe_m2_per_m2 * used * flow.caught_m2).sqrt();

    // An inner module gives up its own shoots in the shade. An outer one keeps them until it is shed whole.
    let carries_leaves = flow.leaf_m2 > module.leaf_area_m2;
    if (f32::from(module.shaded_years) >= SHED_YEARS) & carries_leaves & (module.development >= 1.0) {
        module.tips = 0;
        module.development = MATURE;
        module.mature_years = u8::MAX;
    }
    module.leaf_area_m2 = leaf_area_m2(module, plant.leaf_density, plant.leaf_years);
}

/// Leaves stand on the free tips, and on every shoot while the module is young.
#[inline]
pub fn leaf_area_m2(module: &Module, leaf_density: f32, leaf_years: f32) -> f32 {
    let tips = module.tips.count_ones() as f32 / f32::from(module.terminal_count);
    let leafy = tips.max(1.0 - f32::from(module.mature_years) / leaf_years);
    let leafy_m = module.length_m * module.development * (1.0 / MATURE);
    leaf_density * leafy_m * (leafy_m + SHOOT_WIDTH * module.length_m) * leafy
}
