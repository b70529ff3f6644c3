//! [`age_module`](super::ageing::age_module) for sixteen modules at a time. It has the same steps under the same names,
//! with a `select` for each `if`.

use ecotone_world::Module;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, mask32x16, u32x16};
use tracing::debug_span;

use super::ageing::full_leaf_area_m2;
use super::lanes::{self, LANES};
use super::module_words::{
    GROWTH, INTEGERS, KEY, MATURE_YEARS, PARENT, PHYSIOLOGY, PLACEMENT, SHADED_YEARS, SIZE, STARVED_YEARS,
    TERMINAL_COUNT, TIPS, is_lateral,
};
use super::vigour::Flows;
use crate::constants::{
    BRANCH_BREAK_EVEN, ESTABLISHED_SIZE, FULL_DEVELOPMENT, GROWTH_UNIT, LEAF_PRIORITY, LEAF_UPKEEP, MIN_DEMAND,
    SEEDLING_RATE, SEEDLING_TOLERANCE_COST, SHED_YEARS, STEM_BREAK_EVEN, VIGOUR_EXPONENT,
};
use crate::params::GrowthParams;

/// Ages a patch's modules by a year. `sky_light` is padded to whole batches.
pub fn age_modules(plants: &[GrowthParams], modules: &mut [Module], flows: &Flows, sky_light: &[f32]) {
    let _span = debug_span!("ageing").entered();
    dispatch!(Level::new(), simd => lanes::for_each_batch_mut(
        modules,
        #[inline(always)]
        |first, batch| age_batch(simd, batch, first, plants, flows, sky_light),
    ));
}

/// The batch starts at the patch's module `first`.
#[inline(always)]
fn age_batch<S: Simd>(
    simd: S,
    batch: &mut [Module; LANES],
    first: usize,
    plants: &[GrowthParams],
    flows: &Flows,
    sky_light: &[f32],
) {
    let range = first..first + LANES;
    let (plant_indices, sums) = (&flows.plant_indices[range.clone()], &flows.sums[range.clone()]);
    let [.., length_m] = lanes::load_group(simd, batch, PLACEMENT);
    let [old_development, path_m, resistance, old_diameter_m] = lanes::load_group(simd, batch, SIZE);
    let [_, old_vigour, old_leaf_area_m2, old_balance] = lanes::load_group(simd, batch, PHYSIOLOGY);
    let [links, kind, counters, key_and_growth] = lanes::load_group(simd, batch, INTEGERS);
    let plant = |lane: usize| &plants[plant_indices[lane] as usize];
    let [is_growing, productivity, shade_tolerance, usable_share] = lanes::transpose(simd, |lane| {
        let usable_share = flows.usable_shares[plant_indices[lane] as usize];
        [f32::from_bits(plant(lane).is_growing), plant(lane).productivity, plant(lane).shade_tolerance, usable_share]
    });
    let [wood_upkeep, pipe_m2_per_m2, leaf_density, leaf_years] = lanes::transpose(simd, |lane| {
        [plant(lane).wood_upkeep, plant(lane).pipe_m2_per_m2, plant(lane).leaf_density, plant(lane).leaf_years]
    });
    let [growth_m_per_year, max_path_m, ..] =
        lanes::transpose(simd, |lane| [plant(lane).growth_m_per_year, plant(lane).max_path_m, 0.0, 0.0]);
    let [lit_leaf_m2, leaf_m2, bark_m2, demand] = lanes::transpose(simd, |lane| sums[lane].into());
    let light_response = f32x16::from_slice(simd, &flows.light_responses[range.clone()]);
    let vigour_m2 = f32x16::from_slice(simd, &flows.vigours_m2[range.clone()]);

    // Vigour and carbon balance.
    let vigour = light_response * LEAF_PRIORITY * vigour_m2 / demand;
    let upkeep_m2 = leaf_m2 * LEAF_UPKEEP + wood_upkeep * bark_m2;
    let balance = productivity * lit_leaf_m2 / (upkeep_m2 + MIN_DEMAND);
    let break_even =
        is_lateral(kind).select(f32x16::splat(simd, BRANCH_BREAK_EVEN), f32x16::splat(simd, STEM_BREAK_EVEN));
    let shaded_years =
        years_in_a_row(SHADED_YEARS.unpack(counters), (productivity * light_response).simd_lt(LEAF_UPKEEP));
    let starved_years = years_in_a_row(STARVED_YEARS.unpack(counters), balance.simd_lt(break_even));
    let mature_years = years_in_a_row(MATURE_YEARS.unpack(counters), old_development.simd_ge(FULL_DEVELOPMENT));

    // Growth rate and physiological age.
    let relative_size = (path_m + resistance * (length_m * old_development.min(1.0))) / max_path_m;
    let size_limitation = (1.0 - relative_size * relative_size * relative_size).max(0.0);
    let seedling_rate = (1.0 - shade_tolerance * SEEDLING_TOLERANCE_COST) * SEEDLING_RATE;
    let juvenile_rate = (seedling_rate + relative_size * (1.0 / ESTABLISHED_SIZE)).min(1.0);
    const { assert!(VIGOUR_EXPONENT == 0.5 + 0.25, "the power is taken as a square root times a fourth root") };
    let sqrt_vigour = vigour.max(MIN_DEMAND).min(1.0).sqrt();
    let rate = sqrt_vigour * sqrt_vigour.sqrt() * size_limitation * juvenile_rate;
    let development_gain = growth_m_per_year * rate / (resistance * length_m);
    let growth: u32x16<S> =
        (development_gain.min(FULL_DEVELOPMENT - old_development).max(0.0) * (1.0 / GROWTH_UNIT)).to_int();
    let development = (old_development + development_gain).min(FULL_DEVELOPMENT);

    // Wood.
    let thickening_m2 = pipe_m2_per_m2 * usable_share * lit_leaf_m2;
    let diameter_m = (old_diameter_m * old_diameter_m + thickening_m2).sqrt();

    // Shoots and leaves.
    let is_inner = leaf_m2.simd_gt(old_leaf_area_m2);
    let loses_shoots = shaded_years.simd_ge(SHED_YEARS as u32) & is_inner & development.simd_ge(1.0);
    let tips = loses_shoots.select(u32x16::splat(simd, 0), TIPS.unpack(links));
    let development = loses_shoots.select(f32x16::splat(simd, FULL_DEVELOPMENT), development);
    let mature_years = loses_shoots.select(u32x16::splat(simd, u8::MAX.into()), mature_years);
    let terminal_count = TERMINAL_COUNT.unpack(counters);
    let free_tip_share = tips.count_ones().to_float::<f32x16<S>>() / terminal_count.to_float::<f32x16<S>>();
    let leafy_share = free_tip_share.max(1.0 - mature_years.to_float::<f32x16<S>>() / leaf_years);
    let leaf_area_m2 = full_leaf_area_m2(length_m, development, leaf_density) * leafy_share;

    // A plant that is not growing keeps all but its light.
    let grows = is_growing.bitcast::<u32x16<S>>().simd_eq(1);
    let new_links = PARENT.pack(PARENT.unpack(links)) | TIPS.pack(tips);
    let new_counters = SHADED_YEARS.pack(shaded_years)
        | STARVED_YEARS.pack(starved_years)
        | MATURE_YEARS.pack(mature_years)
        | TERMINAL_COUNT.pack(terminal_count);
    let new_key_and_growth = KEY.pack(KEY.unpack(key_and_growth)) | GROWTH.pack(growth);
    lanes::store_group(
        batch,
        SIZE,
        [grows.select(development, old_development), path_m, resistance, grows.select(diameter_m, old_diameter_m)],
    );
    lanes::store_group(
        batch,
        PHYSIOLOGY,
        [
            f32x16::from_slice(simd, &sky_light[range]),
            grows.select(vigour, old_vigour),
            grows.select(leaf_area_m2, old_leaf_area_m2),
            grows.select(balance, old_balance),
        ],
    );
    lanes::store_group(
        batch,
        INTEGERS,
        [
            grows.select(new_links.bitcast(), links),
            kind,
            grows.select(new_counters.bitcast(), counters),
            grows.select(new_key_and_growth.bitcast(), key_and_growth),
        ],
    );
}

#[inline(always)]
fn years_in_a_row<S: Simd>(years: u32x16<S>, holds: mask32x16<S>) -> u32x16<S> {
    holds.select((years + 1).min(u32::from(u8::MAX)), u32x16::splat(years.simd, 0))
}
