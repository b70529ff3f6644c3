//! Whole years of the cycle, and what plants and pictures need of one.

use std::sync::Arc;

use ecotone_world::{FieldName, Raster};
use tracing::debug_span;

use super::land::Land;
use super::step::{BED_SEEPAGE_SHARE, Cycle};
use super::water_bodies::WaterBodies;
use super::weather::StepWeather;
use crate::rounding::rounded;

const SECONDS_PER_DAY: f32 = 86_400.0;
/// A deep lake takes decades to find its level, so lakes alone are run through these steps. Long ones come near it, and
/// ever shorter ones damp the overshoot.
const LAKE_SPIN_UP_YEARS: [f32; 16] =
    [256.0, 32.0, 16.0, 8.0, 4.0, 4.0, 2.0, 2.0, 1.0, 1.0, 0.5, 0.5, 0.25, 0.25, 0.1, 0.1];
/// Added to both sides of the ratio of actual to potential evaporation, so that it is 1 where the air asks for nothing.
const EVAPORATION_FLOOR_MM: f32 = 1.0;

/// A year's means.
pub struct Summary {
    pub fields: Vec<(FieldName, Arc<Raster>)>,
}

/// Sums over a year, for each cell.
#[derive(Clone, Copy, Default)]
struct Totals {
    flow_mm: f32,
    depth_m_days: f32,
    evaporation_mm: f32,
    unmet_demand_mm: f32,
    peak_leaf_area_index: f32,
}

impl Cycle {
    /// A cycle that has run for a year of months, so that it has found its streams and forgotten its start.
    pub fn spun_up(land: Land) -> Self {
        let _span = debug_span!("water spin-up").entered();
        let months = StepWeather::months(&land.climate);
        let mut cycle = Self::new(land);
        // By cell: what it adds to the water that runs through it in a year, and what a lake over it would lose.
        let mut budgets_mm = vec![[0.0; 2]; cycle.columns.len()];
        cycle.run_year(&months, |cycle, weather| {
            for ((budget_mm, fluxes), cell) in budgets_mm.iter_mut().zip(&cycle.fluxes).zip(&cycle.land.cells) {
                budget_mm[0] += fluxes.runoff_mm - fluxes.recharge_mm;
                budget_mm[1] +=
                    fluxes.unmet_demand_mm + BED_SEEPAGE_SHARE * cell.soil().percolation_mm_per_day * weather.days;
            }
        });
        cycle.settle_lakes(&budgets_mm);
        cycle
    }

    /// Brings each lake to the level at which a year's inflow and losses balance.
    fn settle_lakes(&mut self, budgets_mm: &[[f32; 2]]) {
        let _span = debug_span!("lake spin-up").entered();
        let drainage = &self.land.analysis.drainage;
        for years in LAKE_SPIN_UP_YEARS {
            let submerged = self.lakes.submerged(drainage);
            self.lakes.draw(drainage, &submerged, |cell| years * budgets_mm[cell][1]);
            drainage.route(&mut self.lakes, &mut self.flow_mm, |cell, run_on_mm| {
                (run_on_mm + years * budgets_mm[cell][0]).max(0.0)
            });
        }
    }

    /// The steps of a year: its days, drawn from the climate graph, or else its months.
    pub fn weather(&self, year: u32, is_daily: bool) -> Vec<StepWeather> {
        if is_daily {
            StepWeather::days(&self.land.climate, self.land.seed, year)
        } else {
            StepWeather::months(&self.land.climate)
        }
    }

    /// `observe` sees the cycle after each step. Streams and lakes are then found afresh.
    pub fn run_year(&mut self, steps: &[StepWeather], observe: impl FnMut(&Self, &StepWeather)) {
        self.run_and_total(steps, observe);
    }

    fn run_and_total(
        &mut self,
        steps: &[StepWeather],
        mut observe: impl FnMut(&Self, &StepWeather),
    ) -> (Vec<Totals>, Arc<WaterBodies>) {
        let mut totals = vec![Totals::default(); self.columns.len()];
        for weather in steps {
            self.step(weather);
            observe(self, weather);
            for (((total, fluxes), column), flow_mm) in
                totals.iter_mut().zip(&self.fluxes).zip(&self.columns).zip(&self.flow_mm)
            {
                total.flow_mm += flow_mm;
                total.depth_m_days += fluxes.lake_depth_m * weather.days;
                total.evaporation_mm += fluxes.evaporation_mm;
                total.unmet_demand_mm += fluxes.unmet_demand_mm;
                total.peak_leaf_area_index = total.peak_leaf_area_index.max(column.cover_state.leaf_area_index);
            }
        }
        let days: f32 = steps.iter().map(|weather| weather.days).sum();
        let flow: Vec<f32> = totals.iter().map(|total| self.m3_per_s(total.flow_mm, days)).collect();
        let depth_m: Vec<f32> = totals.iter().map(|total| total.depth_m_days / days).collect();
        (totals, Arc::clone(self.water_bodies.insert(Arc::new(WaterBodies::new(&self.land.analysis, &flow, &depth_m)))))
    }

    pub(super) fn m3_per_s(&self, flow_mm: f32, days: f32) -> f32 {
        flow_mm / 1_000.0 * self.land.analysis.elevation_m.grid.cell_m.element_product() / (days * SECONDS_PER_DAY)
    }

    /// Runs a year, and gives the fields that sum it up.
    pub(crate) fn summarise(&mut self, steps: &[StepWeather]) -> Summary {
        let span = if steps.len() > 12 { debug_span!("daily cycle") } else { debug_span!("monthly cycle") };
        let _span = span.entered();
        let (totals, water_bodies) = self.run_and_total(steps, |_, _| {});
        let analysis = &self.land.analysis;
        let by_cell = |value: &dyn Fn(&Totals) -> f32| Raster {
            grid: analysis.elevation_m.grid,
            values: totals.iter().map(value).collect(),
        };
        // How much of the air's demand a cell meets, against the terrain as a whole.
        let met_share = |evaporation_mm: f32, unmet_demand_mm: f32| {
            (evaporation_mm + EVAPORATION_FLOOR_MM) / (evaporation_mm + unmet_demand_mm + EVAPORATION_FLOOR_MM)
        };
        let (evaporation_mm, unmet_demand_mm) = totals
            .iter()
            .fold((0.0, 0.0), |sums, total| (sums.0 + total.evaporation_mm, sums.1 + total.unmet_demand_mm));
        let levels_m = water_bodies.extended_levels_m();
        let fields = [
            (FieldName::Water, water_bodies.outline(analysis, &levels_m)),
            (FieldName::LakeLevel, levels_m),
            (FieldName::BankWetness, water_bodies.bank_wetness()),
            (FieldName::Sward, by_cell(&|total| rounded(total.peak_leaf_area_index))),
            (
                FieldName::Moistness,
                by_cell(&|total| {
                    rounded(
                        met_share(total.evaporation_mm, total.unmet_demand_mm)
                            / met_share(evaporation_mm, unmet_demand_mm),
                    )
                }),
            ),
        ];
        Summary { fields: fields.into_iter().map(|(name, raster)| (name, Arc::new(raster))).collect() }
    }
}
