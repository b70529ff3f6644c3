//! A year in the life of a module: its carbon balance, its physiological age, its wood and its leaves (Eq. 7 to 11).
//!
//! This is the form to read, and to change first. The CPU runs the same in `ageing_simd.rs`, which is tested against
//! it, and the GPU in `ageing.wgsl`.

use std::ops::{Add, Mul};

use ecotone_world::Module;

use super::vigour::Flow;
use crate::constants::{
    BRANCH_BREAK_EVEN, ESTABLISHED_SIZE, FULL_DEVELOPMENT, GROWTH_UNIT, LEAF_PRIORITY, LEAF_UPKEEP, MIN_DEMAND,
    SEEDLING_RATE, SEEDLING_TOLERANCE_COST, SHED_YEARS, SHOOT_WIDTH, STEM_BREAK_EVEN, VIGOUR_EXPONENT,
};
use crate::params::GrowthParams;

/// Ages a module by a year. `flow` is what the vigour kernel found at its base, and `root` at its plant's.
///
/// Of a dead or locked plant only the light changes.
#[cfg_attr(not(test), expect(dead_code, reason = "it is the reference for the vector form, which runs in its place"))]
pub fn age_module(module: &mut Module, params: &GrowthParams, flow: &Flow, root: &Flow, sky_light: f32) {
    module.light = sky_light;
    if params.is_growing == 0 {
        return;
    }

    // Eq. 2: of the vigour that reaches the module, its leaves keep their share of the demand. This is per leaf area.
    module.vigour = flow.light_response * LEAF_PRIORITY * flow.vigour_m2 / flow.demand;

    // Carbon balance = production / upkeep, of the whole branch from here outward.
    let upkeep_m2 = LEAF_UPKEEP * flow.leaf_m2 + params.wood_upkeep * flow.bark_m2;
    module.balance = params.productivity * flow.lit_leaf_m2 / (upkeep_m2 + MIN_DEMAND);
    let break_even = if module.is_lateral() { BRANCH_BREAK_EVEN } else { STEM_BREAK_EVEN };
    module.shaded_years = years_in_a_row(module.shaded_years, params.productivity * flow.light_response < LEAF_UPKEEP);
    module.starved_years = years_in_a_row(module.starved_years, module.balance < break_even);
    module.mature_years = years_in_a_row(module.mature_years, module.development >= FULL_DEVELOPMENT);

    // Eq. 7: growth rate = g_p x vigour^(3/4) x (1 - size^3) x juvenile rate, where size = path to the tip / its limit.
    let relative_size = (module.path_m + module.resistance * module.grown_length_m()) / params.max_path_m;
    let size_limitation = (1.0 - relative_size * relative_size * relative_size).max(0.0);
    let seedling_rate = SEEDLING_RATE * (1.0 - SEEDLING_TOLERANCE_COST * params.shade_tolerance);
    let juvenile_rate = (seedling_rate + relative_size / ESTABLISHED_SIZE).min(1.0);
    let rate = module.vigour.clamp(MIN_DEMAND, 1.0).powf(VIGOUR_EXPONENT) * size_limitation * juvenile_rate;

    // Eq. 8: physiological age is the sum of the growth, here in module lengths. The length follows from it (Eq. 11).
    let development_gain = params.growth_m_per_year * rate / (module.resistance * module.length_m);
    module.growth = (development_gain.min(FULL_DEVELOPMENT - module.development) / GROWTH_UNIT) as u16;
    module.development = (module.development + development_gain).min(FULL_DEVELOPMENT);

    // Eq. 10, the pipe model, with memory: diameter^2 grows with the lit leaf above, and old pipes stay.
    let usable_share = root.vigour_m2 / (root.lit_leaf_m2 + MIN_DEMAND);
    let thickening_m2 = params.pipe_m2_per_m2 * usable_share * flow.lit_leaf_m2;
    module.diameter_m = (module.diameter_m * module.diameter_m + thickening_m2).sqrt();

    // An inner module gives up its shoots in the shade. An outer one keeps them until it is shed whole.
    let is_inner = flow.leaf_m2 > module.leaf_area_m2;
    if f32::from(module.shaded_years) >= SHED_YEARS && is_inner && module.development >= 1.0 {
        (module.tips, module.development, module.mature_years) = (0, FULL_DEVELOPMENT, u8::MAX);
    }

    // Leaves stand on the free tips, and on every shoot while the module is young.
    let free_tip_share = module.tips.count_ones() as f32 / f32::from(module.terminal_count);
    let leafy_share = free_tip_share.max(1.0 - f32::from(module.mature_years) / params.leaf_years);
    module.leaf_area_m2 = full_leaf_area_m2(module.length_m, module.development, params.leaf_density) * leafy_share;
}

/// Counts the years for which a condition has held without a break.
fn years_in_a_row(years: u8, holds: bool) -> u8 {
    if holds { years.saturating_add(1) } else { 0 }
}

/// The leaf area with leaves on every shoot: density x length x width of the foliage. For one module, or a vector.
#[inline(always)]
pub fn full_leaf_area_m2<T: Copy + Add<Output = T> + Mul<Output = T> + Mul<f32, Output = T>>(
    length_m: T,
    development: T,
    leaf_density: T,
) -> T {
    let leafy_m = length_m * development * (1.0 / FULL_DEVELOPMENT);
    leaf_density * leafy_m * (leafy_m + length_m * SHOOT_WIDTH)
}
