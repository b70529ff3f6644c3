//! Counting the living plants for the timeline.

use std::sync::Arc;

use glam::{DVec4, Vec4};
use rayon::prelude::*;

use crate::{Census, Patch, World};

/// The dry mass of a cubic metre of wood, and of a square metre of leaf: round figures, used for all species.
const WOOD_T_PER_M3: f32 = 0.5;
const LEAF_T_PER_M2: f32 = 1.2e-4;
/// Past this, every other census of the older half is dropped, so that a long run's timeline stays small.
const MAX_CENSUSES: usize = 1_000;
/// The patches in one parallel task. It fixes the order of the sums, and so their last digits.
const PATCHES_IN_A_PART: usize = 64;

impl World {
    /// Counts the living plants, in the order of the species.
    pub fn census(&self) -> Vec<Census> {
        let zero = || vec![DVec4::ZERO; self.species.len()];
        let add_up = |patches: &[&Arc<Patch>]| {
            let mut sums = zero();
            for plant in patches.iter().flat_map(|patch| &patch.plants).filter(|plant| plant.is_alive()) {
                let biomass_t = WOOD_T_PER_M3 * plant.wood_m3 + LEAF_T_PER_M2 * plant.leaf_area_m2;
                sums[usize::from(plant.species)] +=
                    Vec4::new(1.0, biomass_t, plant.age_years.into(), plant.height_m).as_dvec4();
            }
            sums
        };
        // The parts and their order are fixed, so that the sums do not depend on the threads.
        let (patches, mut sums): (Vec<_>, _) = (self.plants.patches.values().collect(), zero());
        for part in patches.par_chunks(PATCHES_IN_A_PART).map(add_up).collect::<Vec<_>>() {
            sums.iter_mut().zip(part).for_each(|(sum, part)| *sum += part);
        }
        let census = |[plants, biomass_t, years, heights_m]: [f64; 4]| Census {
            year: self.year,
            plants: plants as u32,
            biomass_t: biomass_t as f32,
            mean_age_years: (years / plants.max(1.0)) as f32,
            mean_height_m: (heights_m / plants.max(1.0)) as f32,
        };
        sums.into_iter().map(|sum| census(sum.into())).collect()
    }

    /// Adds the present year to the timeline.
    pub fn record_census(&mut self) {
        for (species, census) in self.species.iter().zip(self.census()) {
            let series = self.timeline.entry(species.id.clone()).or_default();
            // Populate changes a year that has been counted already.
            let kept = &series[..series.partition_point(|earlier| earlier.year < census.year)];
            let thinned = if kept.len() < MAX_CENSUSES { 0 } else { MAX_CENSUSES / 2 };
            let (old, recent) = kept.split_at(thinned);
            *series = old.iter().step_by(2).chain(recent).copied().chain([census]).collect();
        }
    }
}
