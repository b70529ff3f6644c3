//! The water cycle of the whole terrain (Le Chevalier et al. 2007), a day or a month at a time.

mod column;
pub mod cover;
mod land;
mod record;
pub mod richards;
mod waters;
mod weather;
mod year;

use std::sync::Arc;

use rayon::prelude::*;

use self::column::{Column, Exchange, Forcing};
pub use self::land::Land;
pub(crate) use self::land::sun_warming_c;
pub use self::record::{Channel, Record};
pub(crate) use self::waters::Waters;
pub use self::weather::Weather;
use crate::drainage::Lakes;

/// Sheet flow has soaked in, where there is room for it, after about this far.
const RUN_ON_M: f32 = 60.0;
/// The share of the soil's percolation that seeps from a lake's bed, and is lost to the depths.
const BED_SEEPAGE: f32 = 0.2;
/// The days in which a bank draws what it lacks from its river or lake.
const BANK_DAYS: f32 = 10.0;

#[derive(Clone)]
pub struct Cycle {
    land: Arc<Land>,
    columns: Vec<Column>,
    lakes: Lakes,
    /// Known once a year has run.
    waters: Option<Arc<Waters>>,
    pub balance: Balance,
    /// What the last step did in each cell, what ran out of it, and its length.
    exchanges: Vec<Exchange>,
    flow_mm: Vec<f32>,
    step_days: f32,
}

/// Totals since the start, in millimetres over one cell.
#[derive(Debug, Clone, Copy, Default)]
pub struct Balance {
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
            waters: None,
            balance: Balance::default(),
            exchanges: vec![Exchange::default(); cells],
            flow_mm: vec![0.0; cells],
            step_days: 1.0,
        }
    }

    /// All the water in the snow, the soil, the ground and the lakes.
    pub fn stored_mm(&self) -> f64 {
        self.columns.iter().map(|column| f64::from(column.stored_mm())).sum::<f64>() + self.lakes.total_mm()
    }

    pub fn step(&mut self, weather: &Weather) {
        let (land, drainage) = (&*self.land, &self.land.analysis.drainage);
        let forcing = Forcing::new(land, weather);
        self.step_days = weather.days;
        (&mut self.columns, &mut self.exchanges, &land.cells, &land.analysis.radiation_mj_per_m2[weather.month].values)
            .into_par_iter()
            .enumerate()
            .filter(|(_, (.., radiation))| !radiation.is_nan())
            .for_each(|(index, (column, exchange, cell, &radiation))| {
                *exchange = column.step(cell, &forcing, &land.local(weather, index), radiation)
            });
        self.balance.precipitation_mm += self.exchanges.iter().map(|own| f64::from(own.precipitation_mm)).sum::<f64>();
        self.balance.evaporation_mm += self.exchanges.iter().map(|own| f64::from(own.evaporation_mm)).sum::<f64>();

        // Each bank asks its river or lake for a part of what it lacks.
        let banks = self.waters.iter().flat_map(|waters| &waters.banks);
        let thirst = 1.0 - (-weather.days / BANK_DAYS).exp();
        for bank in banks.clone() {
            let own = &mut self.exchanges[bank.cell as usize];
            own.thirst_mm = own.room_mm * bank.wetness * thirst;
            own.room_mm -= own.thirst_mm;
            let thirst_mm = own.thirst_mm;
            self.exchanges[bank.source as usize].asked_mm += thirst_mm;
        }

        let (exchanges, submerged) = (&mut self.exchanges, self.lakes.submerged(drainage));
        let seepage_mm = |cell: usize| BED_SEEPAGE * land.cells[cell].soil().percolation_mm_per_day * weather.days;
        let shares = self
            .lakes
            .draw(drainage, &submerged, |cell| exchanges[cell].unmet_mm + seepage_mm(cell) + exchanges[cell].asked_mm);
        for (under, share) in submerged.iter().zip(shares) {
            let own = &mut exchanges[under.cell];
            (own.given_mm, own.lake_depth_m) = (share * own.asked_mm, under.depth_m);
            own.evaporation_mm += share * own.unmet_mm;
            self.balance.evaporation_mm += f64::from(share * own.unmet_mm);
            self.balance.outflow_mm += f64::from(share * seepage_mm(under.cell));
        }

        let soaking = 1.0 - (-drainage.grid.cell_m.max_element() / RUN_ON_M).exp();
        self.balance.outflow_mm += drainage.route(&mut self.lakes, &mut self.flow_mm, |cell, run_on_mm| {
            let own = &mut exchanges[cell];
            own.soaked_mm = (soaking * run_on_mm).min(own.room_mm);
            let given_mm = (own.asked_mm - own.given_mm).min(run_on_mm - own.soaked_mm);
            own.given_mm += given_mm;
            run_on_mm - own.soaked_mm - given_mm + own.runoff_mm
        });

        for bank in banks {
            let Exchange { asked_mm, given_mm, .. } = exchanges[bank.source as usize];
            let own = &mut exchanges[bank.cell as usize];
            own.soaked_mm += own.thirst_mm * given_mm / asked_mm.max(f32::MIN_POSITIVE);
        }
        (&mut self.columns, &self.exchanges, &land.cells)
            .into_par_iter()
            .for_each(|(column, own, cell)| column.soak(cell, own.soaked_mm));
    }
}
