//! One step of the water cycle: each cell's column, then banks, lakes and runoff.

use std::sync::Arc;

use rayon::prelude::*;
use tracing::debug_span;

use super::column::{Column, Fluxes, StepConstants};
use super::land::Land;
use super::water_bodies::{Bank, WaterBodies};
use super::weather::StepWeather;
use crate::drainage::Lakes;

/// Sheet flow has soaked in, where there is room for it, after about this far. As a length, it holds on any grid.
const RUN_ON_M: f32 = 60.0;
/// The share of the soil's percolation that is lost through a lake's bed. Ours: a dry climate's hollows stay empty.
pub(super) const BED_SEEPAGE_SHARE: f32 = 0.2;
/// The days in which a bank draws what it lacks from its river or lake. Ours: it keeps up with a month's drying.
const BANK_RECHARGE_DAYS: f32 = 10.0;

/// All the water on a terrain, and its ground cover.
#[derive(Clone)]
pub struct Cycle {
    pub(super) land: Arc<Land>,
    pub(super) columns: Vec<Column>,
    pub(super) lakes: Lakes,
    /// Known once a year has run.
    pub(super) water_bodies: Option<Arc<WaterBodies>>,
    pub balance: WaterBalance,
    /// What the last step did in each cell, what ran out of it, and its length.
    pub(super) fluxes: Vec<Fluxes>,
    pub(super) flow_mm: Vec<f32>,
    pub(super) step_days: f32,
}

/// Totals since the start, in millimetres over one cell.
#[derive(Debug, Clone, Copy, Default)]
pub struct WaterBalance {
    pub precipitation_mm: f64,
    /// From soil, plants and lakes.
    pub evaporation_mm: f64,
    /// Over the terrain's edge, and through the beds of lakes.
    pub outflow_mm: f64,
}

impl Cycle {
    /// It starts with half-full soil and full lakes.
    pub fn new(land: Land) -> Self {
        let cells = land.cells.len();
        Self {
            columns: land.cells.iter().map(Column::new).collect(),
            lakes: Lakes::full(&land.analysis.drainage),
            land: Arc::new(land),
            water_bodies: None,
            balance: WaterBalance::default(),
            fluxes: vec![Fluxes::default(); cells],
            flow_mm: vec![0.0; cells],
            step_days: 1.0,
        }
    }

    /// All the water in the snow, the soil, the ground and the lakes.
    pub fn stored_mm(&self) -> f64 {
        self.columns.iter().map(|column| f64::from(column.stored_mm())).sum::<f64>() + self.lakes.total_mm()
    }

    /// Runs a day or a month.
    pub fn step(&mut self, weather: &StepWeather) {
        self.step_days = weather.days;
        let water_bodies = self.water_bodies.clone();
        let banks = water_bodies.as_ref().map_or(&[][..], |bodies| &bodies.banks);
        self.step_columns(weather);
        self.ask_for_bank_water(banks, weather.days);
        self.withdraw_from_lakes(weather.days);
        self.route_runoff();
        self.recharge_soil(banks);
    }

    fn step_columns(&mut self, weather: &StepWeather) {
        let _span = debug_span!("soil columns").entered();
        let land = &*self.land;
        let constants = StepConstants::new(land, weather);
        (&mut self.columns, &mut self.fluxes, &land.cells, &land.analysis.radiation_mj_per_m2[weather.month].values)
            .into_par_iter()
            .enumerate()
            .filter(|(_, (.., radiation))| !radiation.is_nan())
            .for_each(|(index, (column, fluxes, cell, &radiation))| {
                *fluxes = column.step(cell, &constants, &land.local_weather(weather, index), radiation)
            });
        self.balance.precipitation_mm += self.fluxes.iter().map(|cell| f64::from(cell.precipitation_mm)).sum::<f64>();
        self.balance.evaporation_mm += self.fluxes.iter().map(|cell| f64::from(cell.evaporation_mm)).sum::<f64>();
    }

    /// Each bank asks its river or lake for a part of what it lacks.
    fn ask_for_bank_water(&mut self, banks: &[Bank], days: f32) {
        let recharge_share = 1.0 - (-days / BANK_RECHARGE_DAYS).exp();
        for bank in banks {
            let fluxes = &mut self.fluxes[bank.cell as usize];
            let demand_mm = fluxes.intake_room_mm * bank.wetness * recharge_share;
            fluxes.bank_demand_mm = demand_mm;
            fluxes.intake_room_mm -= demand_mm;
            self.fluxes[bank.source as usize].asked_by_banks_mm += demand_mm;
        }
    }

    /// Lakes lose water to the air, through their beds and to their banks.
    fn withdraw_from_lakes(&mut self, days: f32) {
        let _span = debug_span!("lakes").entered();
        let (land, drainage) = (&*self.land, &self.land.analysis.drainage);
        let (by_cell, submerged) = (&mut self.fluxes, self.lakes.submerged(drainage));
        let seepage_mm = |cell: usize| BED_SEEPAGE_SHARE * land.cells[cell].soil().percolation_mm_per_day * days;
        let wanted_mm =
            |cell: usize| by_cell[cell].unmet_demand_mm + seepage_mm(cell) + by_cell[cell].asked_by_banks_mm;
        let shares = self.lakes.draw(drainage, &submerged, wanted_mm);
        for (bed, share) in submerged.iter().zip(shares) {
            let fluxes = &mut by_cell[bed.cell];
            (fluxes.given_to_banks_mm, fluxes.lake_depth_m) = (share * fluxes.asked_by_banks_mm, bed.depth_m);
            fluxes.evaporation_mm += share * fluxes.unmet_demand_mm;
            self.balance.evaporation_mm += f64::from(share * fluxes.unmet_demand_mm);
            self.balance.outflow_mm += f64::from(share * seepage_mm(bed.cell));
        }
    }

    /// On its way down, runoff soaks into the cells that it crosses and serves their banks.
    fn route_runoff(&mut self) {
        let (drainage, by_cell) = (&self.land.analysis.drainage, &mut self.fluxes);
        let infiltrating_share = 1.0 - (-drainage.grid.cell_m.max_element() / RUN_ON_M).exp();
        self.balance.outflow_mm += drainage.route(&mut self.lakes, &mut self.flow_mm, |cell, run_on_mm| {
            let fluxes = &mut by_cell[cell];
            fluxes.recharge_mm = (infiltrating_share * run_on_mm).min(fluxes.intake_room_mm);
            let given_mm = (fluxes.asked_by_banks_mm - fluxes.given_to_banks_mm).min(run_on_mm - fluxes.recharge_mm);
            fluxes.given_to_banks_mm += given_mm;
            run_on_mm - fluxes.recharge_mm - given_mm + fluxes.runoff_mm
        });
    }

    /// Banks share what their source could give, and each column takes in what has reached it.
    fn recharge_soil(&mut self, banks: &[Bank]) {
        let _span = debug_span!("soil recharge").entered();
        for bank in banks {
            let Fluxes { asked_by_banks_mm, given_to_banks_mm, .. } = self.fluxes[bank.source as usize];
            let fluxes = &mut self.fluxes[bank.cell as usize];
            fluxes.recharge_mm += fluxes.bank_demand_mm * given_to_banks_mm / asked_by_banks_mm.max(f32::MIN_POSITIVE);
        }
        (&mut self.columns, &self.fluxes, &self.land.cells)
            .into_par_iter()
            .for_each(|(column, fluxes, cell)| column.recharge(cell, fluxes.recharge_mm));
    }
}
