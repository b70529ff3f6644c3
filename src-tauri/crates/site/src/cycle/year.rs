//! Whole years of the cycle, and what plants and pictures need of one.

use std::sync::Arc;

use ecotone_world::{FieldName, Raster};

use super::{BED_SEEPAGE, Cycle, Land, Waters, Weather};
use crate::rounding::rounded;

const SECONDS_PER_DAY: f32 = 86_400.0;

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
    unmet_mm: f32,
    peak_leaf_area_index: f32,
}

impl Cycle {
    /// A cycle that has run for a year of months, so that it has found its streams and forgotten its start.
    pub fn spun_up(land: Land) -> Self {
        let months = Weather::months(&land.climate);
        let mut cycle = Self::new(land);
        // By cell: what it adds to the water that runs through it in a year, and what a lake over it would lose.
        let mut budgets_mm = vec![[0.0; 2]; cycle.columns.len()];
        cycle.run_year(&months, |cycle, weather| {
            for ((budget_mm, own), cell) in budgets_mm.iter_mut().zip(&cycle.exchanges).zip(&cycle.land.cells) {
                budget_mm[0] += own.runoff_mm - own.soaked_mm;
                budget_mm[1] += own.unmet_mm + BED_SEEPAGE * cell.soil().percolation_mm_per_day * weather.days;
            }
        });
        cycle.settle_lakes(&budgets_mm);
        cycle
    }

    /// A deep lake takes decades to find its level. This hurries it there, in ever shorter strides.
    fn settle_lakes(&mut self, budgets_mm: &[[f32; 2]]) {
        let drainage = &self.land.analysis.drainage;
        for years in [256.0, 32.0, 16.0, 8.0, 4.0, 4.0, 2.0, 2.0, 1.0, 1.0, 0.5, 0.5, 0.25, 0.25, 0.1, 0.1] {
            let submerged = self.lakes.submerged(drainage);
            self.lakes.draw(drainage, &submerged, |cell| years * budgets_mm[cell][1]);
            drainage.route(&mut self.lakes, &mut self.flow_mm, |cell, run_on_mm| {
                (run_on_mm + years * budgets_mm[cell][0]).max(0.0)
            });
        }
    }

    /// The steps of a year: its days, drawn from the graph, or else its months.
    pub fn weather(&self, year: u32, is_daily: bool) -> Vec<Weather> {
        if is_daily {
            Weather::days(&self.land.climate, self.land.seed, year)
        } else {
            Weather::months(&self.land.climate)
        }
    }

    /// `observe` sees the cycle after each step. Streams and lakes are then found afresh.
    pub fn run_year(&mut self, steps: &[Weather], observe: impl FnMut(&Self, &Weather)) {
        self.total_year(steps, observe);
    }

    fn total_year(
        &mut self,
        steps: &[Weather],
        mut observe: impl FnMut(&Self, &Weather),
    ) -> (Vec<Totals>, Arc<Waters>) {
        let mut totals = vec![Totals::default(); self.columns.len()];
        for weather in steps {
            self.step(weather);
            observe(self, weather);
            for (((total, own), column), flow_mm) in
                totals.iter_mut().zip(&self.exchanges).zip(&self.columns).zip(&self.flow_mm)
            {
                total.flow_mm += flow_mm;
                total.depth_m_days += own.lake_depth_m * weather.days;
                total.evaporation_mm += own.evaporation_mm;
                total.unmet_mm += own.unmet_mm;
                total.peak_leaf_area_index = total.peak_leaf_area_index.max(column.cover_state.leaf_area_index);
            }
        }
        let days: f32 = steps.iter().map(|weather| weather.days).sum();
        let flow: Vec<f32> = totals.iter().map(|total| self.m3_per_s(total.flow_mm, days)).collect();
        let depth_m: Vec<f32> = totals.iter().map(|total| total.depth_m_days / days).collect();
        (totals, Arc::clone(self.waters.insert(Arc::new(Waters::new(&self.land.analysis, &flow, &depth_m)))))
    }

    pub(super) fn m3_per_s(&self, flow_mm: f32, days: f32) -> f32 {
        flow_mm / 1_000.0 * self.land.analysis.elevation_m.grid.cell_m.element_product() / (days * SECONDS_PER_DAY)
    }

    pub(crate) fn summarise(&mut self, steps: &[Weather]) -> Summary {
        let (totals, waters) = self.total_year(steps, |_, _| {});
        let analysis = &self.land.analysis;
        let by_cell = |value: &dyn Fn(&Totals) -> f32| Raster {
            grid: analysis.elevation_m.grid,
            values: totals.iter().map(value).collect(),
        };
        // How much of the air's demand a cell meets, against the terrain as a whole.
        let met = |evaporation_mm: f32, unmet_mm: f32| (evaporation_mm + 1.0) / (evaporation_mm + unmet_mm + 1.0);
        let (evaporation_mm, unmet_mm) =
            totals.iter().fold((0.0, 0.0), |sums, own| (sums.0 + own.evaporation_mm, sums.1 + own.unmet_mm));
        let levels_m = waters.levels_m();
        let fields = [
            (FieldName::Water, waters.outline(analysis, &levels_m)),
            (FieldName::LakeLevel, levels_m),
            (FieldName::BankWetness, waters.bank_wetness()),
            (FieldName::Sward, by_cell(&|own| rounded(own.peak_leaf_area_index))),
            (
                FieldName::Moistness,
                by_cell(&|own| rounded(met(own.evaporation_mm, own.unmet_mm) / met(evaporation_mm, unmet_mm))),
            ),
        ];
        Summary { fields: fields.into_iter().map(|(name, raster)| (name, Arc::new(raster))).collect() }
    }
}
