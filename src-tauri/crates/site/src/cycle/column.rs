//! All that happens upright in one cell: snow, infiltration, the soil's layers, evaporation and the ground cover.

use ecotone_world::SoilType;

use super::Weather;
use super::cover::{self, Conditions, Cover, CoverState};
use super::land::{Cell, Land};
use super::richards::Richards;
use crate::soil::Soil;

const LAYERS: usize = 4;
/// Grass roots in the upper layers, and trees in all.
const GRASS_LAYERS: usize = 2;
/// A month is cut into parts of at most this many days.
const MAX_PART_DAYS: f32 = 10.5;
const MELT_MM_PER_DEGREE_DAY: f32 = 3.0;
/// The days in which ground water comes out as base flow.
const BASE_FLOW_DAYS: f32 = 45.0;
/// The share of a day's clear-sky radiation that gives full production.
const AMPLE_MJ_PER_M2: f32 = 20.0;

#[derive(Clone, Copy)]
pub struct Column {
    layers_mm: [f32; LAYERS],
    ground_mm: f32,
    pub snow_mm: f32,
    pub cover_state: CoverState,
}

/// A cell's dealings with the air and with other cells in one step.
#[derive(Debug, Clone, Copy, Default)]
pub struct Exchange {
    pub precipitation_mm: f32,
    pub runoff_mm: f32,
    /// What its soil could still take, and what it has taken of the water that came from elsewhere.
    pub room_mm: f32,
    pub soaked_mm: f32,
    /// What it asks of its river as a bank, what banks ask of it as a river, and what it has given them.
    pub thirst_mm: f32,
    pub asked_mm: f32,
    pub given_mm: f32,
    pub evaporation_mm: f32,
    /// What the air would have taken besides.
    pub unmet_mm: f32,
    pub lake_depth_m: f32,
}

/// What is the same in all cells of a soil during a step.
pub struct Forcing {
    parts: u8,
    starts_season: bool,
    soils: [(Soil, Richards<LAYERS>, f32); SoilType::ALL.len()],
}

impl Forcing {
    pub fn new(land: &Land, weather: &Weather) -> Self {
        let parts = (weather.days / MAX_PART_DAYS).ceil();
        let prepare = |soil: Soil| {
            let richards =
                Richards::new(soil.depth_m, soil.conductivity_m_per_day, soil.retention_per_m, weather.days / parts);
            // Eq. 8 at field capacity.
            (soil, richards, layer_mm(&soil) * (soil.retention_per_m * cover::FIELD_CAPACITY_M).exp())
        };
        let starts_season = weather.opens_month && weather.month == land.first_month;
        Self { parts: parts as u8, starts_season, soils: SoilType::ALL.map(Soil::of).map(prepare) }
    }
}

/// What a saturated layer holds.
fn layer_mm(soil: &Soil) -> f32 {
    1_000.0 * soil.depth_m * soil.porosity / LAYERS as f32
}

impl Column {
    pub fn new(cell: &Cell) -> Self {
        let layers_mm = [0.5 * layer_mm(&cell.soil()) * f32::from(cell.is_land); LAYERS];
        Self { layers_mm, ground_mm: 0.0, snow_mm: 0.0, cover_state: CoverState::default() }
    }

    pub fn soil_mm(&self) -> f32 {
        self.layers_mm.iter().sum()
    }

    pub fn stored_mm(&self) -> f32 {
        self.soil_mm() + self.ground_mm + self.snow_mm
    }

    /// Takes in water that has come from elsewhere.
    pub fn soak(&mut self, cell: &Cell, water_mm: f32) {
        if water_mm > 0.0 {
            self.ground_mm += self.wet(layer_mm(&cell.soil()), water_mm);
        }
    }

    /// Saturates the layers from the top, and returns what is left.
    fn wet(&mut self, full_mm: f32, water_mm: f32) -> f32 {
        self.layers_mm.iter_mut().fold(water_mm, |left_mm, layer_mm| {
            let taken_mm = left_mm.min((full_mm - *layer_mm).max(0.0));
            *layer_mm += taken_mm;
            left_mm - taken_mm
        })
    }

    /// Takes from the upper layers, from each by what it holds.
    fn dry(&mut self, layers: usize, wanted_mm: f32) -> f32 {
        let held_mm: f32 = self.layers_mm[..layers].iter().sum();
        let kept = (1.0 - wanted_mm / held_mm.max(f32::MIN_POSITIVE)).max(0.0);
        self.layers_mm[..layers].iter_mut().for_each(|layer_mm| *layer_mm *= kept);
        held_mm - self.layers_mm[..layers].iter().sum::<f32>()
    }

    pub fn step(&mut self, cell: &Cell, forcing: &Forcing, weather: &Weather, radiation_mj_per_m2: f32) -> Exchange {
        let (soil, richards, field_capacity_mm) = &forcing.soils[cell.soil_type as usize];
        let cover = if cell.crop_density > 0.0 { Cover::crop(cell.crop_density) } else { Cover::MEADOW };
        if forcing.starts_season {
            cover.start_season(&mut self.cover_state);
        }
        let (days, fallen_mm) =
            (weather.days / f32::from(forcing.parts), weather.precipitation_mm / f32::from(forcing.parts));
        let (temperature_c, full_mm) = (weather.temperature_c + cell.warming_c, layer_mm(soil));
        // Oudin's potential evaporation, with the clear sky's radiation as 0.72 of that above the air.
        let demand_mm = days * radiation_mj_per_m2 / 0.72 / 2.45 * (temperature_c + 5.0).max(0.0) / 100.0;
        let snow_share = (0.5 - temperature_c / 3.0).clamp(0.0, 1.0);
        let light = (radiation_mj_per_m2 / AMPLE_MJ_PER_M2).min(1.0) * (1.0 - cell.canopy);

        let mut exchange = Exchange { precipitation_mm: weather.precipitation_mm, ..Exchange::default() };
        for _ in 0..forcing.parts {
            self.snow_mm += snow_share * fallen_mm;
            let melt_mm = self.snow_mm.min(MELT_MM_PER_DEGREE_DAY * days * temperature_c.max(0.0));
            self.snow_mm -= melt_mm;
            let liquid_mm = fallen_mm - snow_share * fallen_mm + melt_mm;

            // Trees open the soil, as they do in the plot.
            let intake_mm = cell.levelness * (soil.intake_mm + cell.canopy * cell.canopy * 100.0);
            let shed_mm = liquid_mm * weather.storm_mm / (weather.storm_mm + intake_mm).max(f32::MIN_POSITIVE);
            let excess_mm = self.wet(full_mm, liquid_mm - shed_mm);
            richards.step(&mut self.layers_mm);

            let grass_mm: f32 = self.layers_mm[..GRASS_LAYERS].iter().sum();
            let water = cover::water_factor(grass_mm / (GRASS_LAYERS as f32 * full_mm), soil.retention_per_m);
            let open_mm = demand_mm * (1.0 - cell.canopy) * f32::from(self.snow_mm < 10.0);
            let conditions =
                Conditions { days, temperature_c, light, water, demand_mm: open_mm, available_mm: grass_mm };
            let uptake_mm = cover.grow(&mut self.cover_state, &conditions);
            let mut lost_mm = self.dry(GRASS_LAYERS, uptake_mm);
            lost_mm +=
                self.dry(LAYERS, demand_mm * cell.canopy * (2.0 * self.soil_mm() / (LAYERS as f32 * full_mm)).min(1.0));
            lost_mm += self.dry(1, 0.6 * (open_mm - uptake_mm) * (self.layers_mm[0] / full_mm).min(1.0));

            let most_mm = days * soil.percolation_mm_per_day;
            let through_mm = excess_mm.min(most_mm);
            let drained_mm = (self.soil_mm() - LAYERS as f32 * field_capacity_mm).clamp(0.0, most_mm - through_mm);
            self.ground_mm += through_mm + self.dry(LAYERS, drained_mm);
            let base_flow_mm = self.ground_mm * days / (days + BASE_FLOW_DAYS);
            self.ground_mm -= base_flow_mm;

            exchange.runoff_mm += shed_mm + (excess_mm - through_mm) + base_flow_mm;
            exchange.evaporation_mm += lost_mm;
            exchange.unmet_mm += (demand_mm - lost_mm).max(0.0);
        }
        let openness = soil.intake_mm / (soil.intake_mm + 20.0);
        exchange.room_mm = openness * (LAYERS as f32 * full_mm - self.soil_mm()).max(0.0);
        exchange
    }
}
