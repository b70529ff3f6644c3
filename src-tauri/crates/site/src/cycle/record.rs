//! A year of the cycle, kept to be looked at.

use ecotone_world::{Raster, calendar};
use rayon::prelude::*;

use super::step::Cycle;
use super::weather::Weather;

/// What the cycle can tell of each cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Channel {
    SoilWaterMm,
    FlowLPerS,
    LakeDepthM,
    SnowMm,
    EvaporationMmPerDay,
    CoverLeafAreaIndex,
    CoverBiomassGPerM2,
}

impl Channel {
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
    pub fn read(&self, channel: Channel) -> Raster {
        let value = |cell: usize| match channel {
            _ if !self.land.cells[cell].is_land => f32::NAN,
            Channel::SoilWaterMm => self.columns[cell].soil_mm(),
            Channel::FlowLPerS => 1_000.0 * self.m3_per_s(self.flow_mm[cell], self.step_days),
            Channel::LakeDepthM => self.fluxes[cell].lake_depth_m,
            Channel::SnowMm => self.columns[cell].snow_mm,
            Channel::EvaporationMmPerDay => self.fluxes[cell].evaporation_mm / self.step_days,
            Channel::CoverLeafAreaIndex => self.columns[cell].cover_state.leaf_area_index,
            Channel::CoverBiomassGPerM2 => self.columns[cell].cover_state.biomass_g_per_m2,
        };
        Raster {
            grid: self.land.analysis.elevation_m.grid,
            values: (0..self.columns.len()).into_par_iter().map(value).collect(),
        }
    }
}

/// Every channel through one year, for the studio's charts and for exports.
pub struct Record {
    /// Twelve months, or 365 days.
    pub steps: Vec<Weather>,
    /// By channel: the mean of each month, and the terrain's mean after each step.
    months: Vec<Vec<Raster>>,
    curves: Vec<Vec<f32>>,
    /// For a year of days, the cycle at the start of each quarter. Any day is run again from there.
    checkpoints: Vec<Cycle>,
}

impl Record {
    /// Four copies of the cycle are kept, and not 365, for the price of running a day's quarter again.
    const QUARTER_DAYS: usize = 92;

    pub fn new(mut cycle: Cycle, steps: Vec<Weather>) -> Self {
        let _span = tracing::debug_span!("record water year").entered();
        let zeros = Raster::filled(cycle.land.analysis.elevation_m.grid, 0.0);
        let (mut months, mut curves) =
            (vec![vec![zeros; 12]; Channel::ALL.len()], vec![Vec::new(); Channel::ALL.len()]);
        let mut checkpoints = Vec::new();
        for (index, weather) in steps.iter().enumerate() {
            checkpoints.extend((steps.len() > 12 && index % Self::QUARTER_DAYS == 0).then(|| cycle.clone()));
            cycle.step(weather);
            for (channel, (months, curve)) in Channel::ALL.into_iter().zip(months.iter_mut().zip(&mut curves)) {
                let (now, weight) = (cycle.read(channel), weather.days / calendar::DAYS[weather.month] as f32);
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
    pub fn month(&self, channel: Channel, month: usize) -> &Raster {
        &self.months[channel as usize][month]
    }

    /// From 0 for 1 January. A year of months gives the day's month.
    pub fn day(&self, channel: Channel, day: usize) -> Raster {
        let Some(mut cycle) = self.checkpoints.get(day / Self::QUARTER_DAYS).cloned() else {
            return self.month(channel, calendar::month_of(day)).clone();
        };
        self.steps[day - day % Self::QUARTER_DAYS..=day].iter().for_each(|weather| cycle.step(weather));
        cycle.read(channel)
    }

    /// The terrain's mean after each step.
    pub fn curve(&self, channel: Channel) -> &[f32] {
        &self.curves[channel as usize]
    }
}
