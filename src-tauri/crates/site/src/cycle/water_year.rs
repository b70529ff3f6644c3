//! A year of the cycle, kept to be looked at.

use ecotone_world::{Raster, calendar};
use rayon::prelude::*;

use super::step::Cycle;
use super::weather::StepWeather;

/// What the cycle can tell of each cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WaterVariable {
    SoilWaterMm,
    FlowLPerS,
    LakeDepthM,
    SnowMm,
    EvaporationMmPerDay,
    CoverLeafAreaIndex,
    CoverBiomassGPerM2,
}

impl WaterVariable {
    pub const ALL: [Self; 7] = [
        Self::SoilWaterMm,
        Self::FlowLPerS,
        Self::LakeDepthM,
        Self::SnowMm,
        Self::EvaporationMmPerDay,
        Self::CoverLeafAreaIndex,
        Self::CoverBiomassGPerM2,
    ];
}

impl Cycle {
    /// After the last step. Holes are NaN.
    pub fn read(&self, variable: WaterVariable) -> Raster {
        let value = |cell: usize| match variable {
            _ if !self.land.cells[cell].is_land => f32::NAN,
            WaterVariable::SoilWaterMm => self.columns[cell].soil_mm(),
            WaterVariable::FlowLPerS => 1_000.0 * self.m3_per_s(self.flow_mm[cell], self.step_days),
            WaterVariable::LakeDepthM => self.fluxes[cell].lake_depth_m,
            WaterVariable::SnowMm => self.columns[cell].snow_mm,
            WaterVariable::EvaporationMmPerDay => self.fluxes[cell].evaporation_mm / self.step_days,
            WaterVariable::CoverLeafAreaIndex => self.columns[cell].cover_state.leaf_area_index,
            WaterVariable::CoverBiomassGPerM2 => self.columns[cell].cover_state.biomass_g_per_m2,
        };
        Raster {
            grid: self.land.analysis.elevation_m.grid,
            values: (0..self.columns.len()).into_par_iter().map(value).collect(),
        }
    }
}

/// Every variable through one year, for the studio's charts and for exports.
pub struct WaterYear {
    /// Twelve months, or 365 days.
    pub steps: Vec<StepWeather>,
    /// By variable: the mean of each month, and the terrain's mean after each step.
    months: Vec<Vec<Raster>>,
    curves: Vec<Vec<f32>>,
    /// For a year of days, the cycle at the start of each quarter. Any day is run again from there.
    checkpoints: Vec<Cycle>,
}

impl WaterYear {
    /// Four copies of the cycle are kept, and not 365, for the price of running a day's quarter again.
    const QUARTER_DAYS: usize = 92;

    pub fn new(mut cycle: Cycle, steps: Vec<StepWeather>) -> Self {
        let _span = tracing::debug_span!("record water year").entered();
        let zeros = Raster::filled(cycle.land.analysis.elevation_m.grid, 0.0);
        let (mut months, mut curves) =
            (vec![vec![zeros; 12]; WaterVariable::ALL.len()], vec![Vec::new(); WaterVariable::ALL.len()]);
        let mut checkpoints = Vec::new();
        for (index, weather) in steps.iter().enumerate() {
            checkpoints.extend((steps.len() > 12 && index % Self::QUARTER_DAYS == 0).then(|| cycle.clone()));
            cycle.step(weather);
            for (variable, (months, curve)) in WaterVariable::ALL.into_iter().zip(months.iter_mut().zip(&mut curves)) {
                let (now, weight) = (cycle.read(variable), weather.days / calendar::DAYS[weather.month] as f32);
                months[weather.month]
                    .values
                    .iter_mut()
                    .zip(&now.values)
                    .for_each(|(mean, value)| *mean += weight * value);
                curve.push(now.mean());
            }
        }
        Self { steps, months, curves, checkpoints }
    }

    /// From 0 for January.
    pub fn month(&self, variable: WaterVariable, month: usize) -> &Raster {
        &self.months[variable as usize][month]
    }

    /// From 0 for 1 January. A year of months gives the day's month.
    pub fn day(&self, variable: WaterVariable, day: usize) -> Raster {
        let Some(mut cycle) = self.checkpoints.get(day / Self::QUARTER_DAYS).cloned() else {
            return self.month(variable, calendar::month_of(day)).clone();
        };
        self.steps[day - day % Self::QUARTER_DAYS..=day].iter().for_each(|weather| cycle.step(weather));
        cycle.read(variable)
    }

    /// The terrain's mean after each step.
    pub fn curve(&self, variable: WaterVariable) -> &[f32] {
        &self.curves[variable as usize]
    }
}
