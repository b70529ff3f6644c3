//! A year in the life of a module: its accounts, its physiological age, its wood and its leaves (Eq. 7 to 11).

use std::ops::{Add, Mul};

use ecotone_world::Module;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

use super::lanes::{self, LANES};
use super::vigour::{Flows, is_lateral};
use crate::constants::{
    GROWTH_UNIT, LEAF_UPKEEP, MATURE, MIN_DEMAND, OWN_PRIORITY, ROOTED_REACH, SEEDLING_PACE, SHED_YEARS, SHOOT_WIDTH,
    STEM_BREAK_EVEN,
};
use crate::year::Traits;

/// Ages one batch of a patch, from its module `first` on. Of a dead or locked plant only the light changes.
#[inline(always)]
pub fn age<S: Simd>(simd: S, batch: &mut [Module; LANES], first: usize, plants: &[Traits], flows: &Flows, sky: &[f32]) {
    let lanes = first..first + LANES;
    let (owners, sums) = (&flows.owners[lanes.clone()], &flows.sums[lanes.clone()]);
    let [.., length_m] = lanes::quad(simd, batch, 0);
    let [old_development, path_m, resistance, old_diameter_m] = lanes::quad(simd, batch, 2);
    let [_, old_vigour, old_leaf_m2, old_balance] = lanes::quad(simd, batch, 3);
    let [links, kind, years, history] = lanes::quad(simd, batch, 4);
    let plant = |lane: usize| &plants[owners[lane] as usize];
    let [alive, condition, shade_tolerance, used] = lanes::load(simd, |lane| {
        [
            f32::from_bits(plant(lane).alive),
            plant(lane).condition,
            plant(lane).shade_tolerance,
            flows.used[owners[lane] as usize],
        ]
    });
    let [wood_upkeep, pipe_m2_per_m2, leaf_density, leaf_years] = lanes::load(simd, |lane| {
        [plant(lane).wood_upkeep, plant(lane).pipe_m2_per_m2, plant(lane).leaf_density, plant(lane).leaf_years]
    });
    let [growth_m_per_year, max_path_m, ..] =
        lanes::load(simd, |lane| [plant(lane).growth_m_per_year, plant(lane).max_path_m, 0.0, 0.0]);
    let [caught_m2, carried_m2, bark_m2, demand] = lanes::load(simd, |lane| sums[lane].into());
    let exposure = f32x16::from_slice(simd, &flows.exposures[lanes.clone()]);

    let vigour = exposure * OWN_PRIORITY * f32x16::from_slice(simd, &flows.vigours_m2[lanes.clone()]) / demand;
    let balance = condition * caught_m2 / (carried_m2 * LEAF_UPKEEP + wood_upkeep * bark_m2 + MIN_DEMAND);
    let break_even = is_lateral(kind).select(f32x16::splat(simd, 1.0), f32x16::splat(simd, STEM_BREAK_EVEN));
    let shaded_years = count_years(lanes::bits(years, 0, 8), (condition * exposure).simd_lt(LEAF_UPKEEP));
    let starved_years = count_years(lanes::bits(years, 8, 8), balance.simd_lt(break_even));
    let mature_years = count_years(lanes::bits(years, 16, 8), old_development.simd_ge(MATURE));

    // Eq. 7 and 8. The pace is concave in vigour (its power 3/4), and falls to nothing at the species' height.
    let reach = (path_m + resistance * (length_m * old_development.min(1.0))) / max_path_m;
    let room = (1.0 - reach * reach * reach).max(0.0);
    let rooted = ((1.0 - shade_tolerance * 0.9) * SEEDLING_PACE + reach * (1.0 / ROOTED_REACH)).min(1.0);
    let root_of_vigour = vigour.max(MIN_DEMAND).min(1.0).sqrt();
    let step = growth_m_per_year * (root_of_vigour * root_of_vigour.sqrt() * room * rooted) / (resistance * length_m);
    let growth: u32x16<S> = (step.min(MATURE - old_development).max(0.0) * (1.0 / GROWTH_UNIT)).to_int();
    let development = (old_development + step).min(MATURE);

    // Eq. 10 with memory: each year's leaves add pipes all the way down, and old pipes stay.
    let diameter_m = (old_diameter_m * old_diameter_m + pipe_m2_per_m2 * used * caught_m2).sqrt();

    // An inner module gives up its own shoots in the shade. An outer one keeps them until it is shed whole.
    let is_bared = shaded_years.simd_ge(SHED_YEARS as u32) & carried_m2.simd_gt(old_leaf_m2) & development.simd_ge(1.0);
    let tips = is_bared.select(u32x16::splat(simd, 0), lanes::bits(links, 16, 16));
    let development = is_bared.select(f32x16::splat(simd, MATURE), development);
    let mature_years = is_bared.select(u32x16::splat(simd, u8::MAX.into()), mature_years);

    // Leaves stand on the free tips, and on every shoot while the module is young.
    let terminals = lanes::bits(years, 24, 8);
    let free = tips.count_ones().to_float::<f32x16<S>>() / terminals.to_float::<f32x16<S>>();
    let leafy = free.max(1.0 - mature_years.to_float::<f32x16<S>>() / leaf_years);
    let leaf_m2 = full_leaf_area_m2(length_m, development, leaf_density) * leafy;

    let new_links = (lanes::bits(links, 0, 16) | tips << 16).bitcast();
    let new_years = (shaded_years | starved_years << 8 | mature_years << 16 | terminals << 24).bitcast();
    let new_history = (lanes::bits(history, 0, 16) | growth << 16).bitcast();
    let (is, light) = (lanes::bits(alive, 0, 1).simd_eq(1), f32x16::from_slice(simd, &sky[lanes]));
    lanes::store(
        batch,
        2,
        [is.select(development, old_development), path_m, resistance, is.select(diameter_m, old_diameter_m)],
    );
    lanes::store(
        batch,
        3,
        [light, is.select(vigour, old_vigour), is.select(leaf_m2, old_leaf_m2), is.select(balance, old_balance)],
    );
    lanes::store(
        batch,
        4,
        [is.select(new_links, links), kind, is.select(new_years, years), is.select(new_history, history)],
    );
}

#[inline(always)]
fn count_years<S: Simd>(years: u32x16<S>, goes_on: mask32x16<S>) -> u32x16<S> {
    goes_on.select((years + 1).min(u32::from(u8::MAX)), u32x16::splat(years.simd, 0))
}

/// With leaves on every shoot, for one module or a batch.
#[inline(always)]
pub fn full_leaf_area_m2<T: Copy + Add<Output = T> + Mul<Output = T> + Mul<f32, Output = T>>(
    length_m: T,
    development: T,
    leaf_density: T,
) -> T {
    let leafy_m = length_m * development * (1.0 / MATURE);
    leaf_density * leafy_m * (leafy_m + length_m * SHOOT_WIDTH)
}
