//! The vertical water balance of one cell: snow, infiltration, the soil's layers, evaporation and the ground cover.

use ecotone_world::SoilType;

use super::cover::{self, Conditions, Cover, CoverState};
use super::land::{Cell, Land};
use super::richards::Richards;
use super::weather::StepWeather;
use crate::soil::Soil;

/// Enough for the top of the soil to dry before the bottom, and few enough to solve in every cell on every day.
const LAYERS: usize = 4;
/// Grass roots in the upper layers, and trees in all.
const GRASS_LAYERS: usize = 2;
/// A step is cut into sub-steps of at most this many days, which is three for any month.
const MAX_SUBSTEP_DAYS: f32 = 10.5;
/// A cycle starts midway between dry and saturated soil, and its first year washes that out.
const INITIAL_SATURATION: f32 = 0.5;

/// Snow melts by the degree-day method, with a factor that is usual for it.
const MELT_MM_PER_DEGREE_DAY: f32 = 3.0;
/// Precipitation turns from all snow to all rain over this range of temperature, about 0 °C.
const SLEET_RANGE_C: f32 = 3.0;
/// This much snow, as water, covers the ground and the grass, which then give no vapour.
const COVERING_SNOW_MM: f32 = 10.0;

/// Oudin's potential evaporation is Ra / lambda x (T + 5) / 100, where Ra is the radiation above the air.
const OUDIN_OFFSET_C: f32 = 5.0;
const OUDIN_SCALE_C: f32 = 100.0;
/// Lambda, which evaporates a millimetre from a square metre.
const LATENT_MJ_PER_KG: f32 = 2.45;
/// The share of Ra that a clear sky lets through. The sun's model gives the radiation at the ground.
const CLEAR_SKY_TRANSMITTANCE: f32 = 0.72;
/// Trees transpire freely down to a saturation of 1 over this, and less in proportion below it.
const TREE_UPTAKE_PER_SATURATION: f32 = 2.0;
/// Saturated bare soil meets this share of the demand that the grass leaves. Ours: soil dries more slowly than leaves.
const SOIL_EVAPORATION_SHARE: f32 = 0.6;
/// A day's clear-sky radiation that gives the ground cover its full production, so that summer light limits nothing.
const AMPLE_MJ_PER_M2: f32 = 20.0;

/// What a closed canopy adds to the soil's intake. Ours: under trees, a crusted soil takes rain nearly as loam does.
const CANOPY_INTAKE_MM: f32 = 100.0;
/// A soil of this intake offers half of its empty pores to run-on. Ours: a crust offers little, and loam most.
const HALF_RUN_ON_INTAKE_MM: f32 = 20.0;
/// The residence time of groundwater, which leaves as base flow. Ours: streams run on through a dry month.
const BASE_FLOW_DAYS: f32 = 45.0;

/// The water that one cell holds, and its ground cover.
#[derive(Clone, Copy)]
pub struct Column {
    /// From the top.
    layers_mm: [f32; LAYERS],
    groundwater_mm: f32,
    pub snow_mm: f32,
    pub cover_state: CoverState,
}

/// The water that a cell exchanges with the air and with other cells in one step.
#[derive(Debug, Clone, Copy, Default)]
pub struct Fluxes {
    pub precipitation_mm: f32,
    pub runoff_mm: f32,
    /// What its soil could still take in, and what it has taken in of run-on and from a river.
    pub intake_room_mm: f32,
    pub recharge_mm: f32,
    /// What it asks of its river as a bank, what banks ask of it as a river, and what it has given them.
    pub bank_demand_mm: f32,
    pub asked_by_banks_mm: f32,
    pub given_to_banks_mm: f32,
    pub evaporation_mm: f32,
    /// Potential less actual evaporation.
    pub unmet_demand_mm: f32,
    pub lake_depth_m: f32,
}

/// What all cells share during a step.
pub struct StepConstants {
    substeps: u8,
    starts_season: bool,
    /// By soil type: the soil, its solver, and what a layer holds at field capacity.
    soils: [(Soil, Richards<LAYERS>, f32); SoilType::ALL.len()],
}

impl StepConstants {
    pub fn new(land: &Land, weather: &StepWeather) -> Self {
        let substeps = (weather.days / MAX_SUBSTEP_DAYS).ceil();
        let prepare = |soil: Soil| {
            let richards =
                Richards::new(soil.depth_m, soil.conductivity_m_per_day, soil.retention_per_m, weather.days / substeps);
            // Eq. 8 at field capacity.
            (soil, richards, layer_mm(&soil) * (soil.retention_per_m * cover::FIELD_CAPACITY_M).exp())
        };
        let starts_season = weather.opens_month && weather.month == land.first_month;
        Self { substeps: substeps as u8, starts_season, soils: SoilType::ALL.map(Soil::of).map(prepare) }
    }
}

/// What a saturated layer holds.
fn layer_mm(soil: &Soil) -> f32 {
    1_000.0 * soil.depth_m * soil.porosity / LAYERS as f32
}

impl Column {
    pub fn new(cell: &Cell) -> Self {
        let layers_mm = [INITIAL_SATURATION * layer_mm(&cell.soil()) * f32::from(cell.is_land); LAYERS];
        Self { layers_mm, groundwater_mm: 0.0, snow_mm: 0.0, cover_state: CoverState::default() }
    }

    pub fn soil_mm(&self) -> f32 {
        self.layers_mm.iter().sum()
    }

    pub fn stored_mm(&self) -> f32 {
        self.soil_mm() + self.groundwater_mm + self.snow_mm
    }

    /// Takes in run-on and river water. What the soil cannot hold becomes groundwater.
    pub fn recharge(&mut self, cell: &Cell, water_mm: f32) {
        if water_mm > 0.0 {
            self.groundwater_mm += self.infiltrate(layer_mm(&cell.soil()), water_mm);
        }
    }

    /// Saturates the layers from the top, and returns what is left.
    fn infiltrate(&mut self, saturated_mm: f32, water_mm: f32) -> f32 {
        self.layers_mm.iter_mut().fold(water_mm, |left_mm, layer_mm| {
            let taken_mm = left_mm.min((saturated_mm - *layer_mm).max(0.0));
            *layer_mm += taken_mm;
            left_mm - taken_mm
        })
    }

    /// Takes from the upper layers, from each by what it holds, and returns what it got.
    fn extract(&mut self, layers: usize, wanted_mm: f32) -> f32 {
        let held_mm: f32 = self.layers_mm[..layers].iter().sum();
        let kept = (1.0 - wanted_mm / held_mm.max(f32::MIN_POSITIVE)).max(0.0);
        self.layers_mm[..layers].iter_mut().for_each(|layer_mm| *layer_mm *= kept);
        held_mm - self.layers_mm[..layers].iter().sum::<f32>()
    }

    /// All of a step but the water that comes from other cells.
    pub fn step(
        &mut self,
        cell: &Cell,
        constants: &StepConstants,
        weather: &StepWeather,
        radiation_mj_per_m2: f32,
    ) -> Fluxes {
        let (soil, richards, field_capacity_mm) = &constants.soils[cell.soil_type as usize];
        let cover = if cell.crop_density > 0.0 { Cover::crop(cell.crop_density) } else { Cover::MEADOW };
        if constants.starts_season {
            cover.start_season(&mut self.cover_state);
        }
        let (days, fallen_mm) =
            (weather.days / f32::from(constants.substeps), weather.precipitation_mm / f32::from(constants.substeps));
        let (temperature_c, saturated_mm) = (weather.temperature_c + cell.warming_c, layer_mm(soil));
        // Oudin's potential evaporation.
        let demand_mm = days * radiation_mj_per_m2 / CLEAR_SKY_TRANSMITTANCE / LATENT_MJ_PER_KG
            * (temperature_c + OUDIN_OFFSET_C).max(0.0)
            / OUDIN_SCALE_C;
        let snow_share = (0.5 - temperature_c / SLEET_RANGE_C).clamp(0.0, 1.0);
        let light = (radiation_mj_per_m2 / AMPLE_MJ_PER_M2).min(1.0) * (1.0 - cell.canopy);

        let mut fluxes = Fluxes { precipitation_mm: weather.precipitation_mm, ..Fluxes::default() };
        for _ in 0..constants.substeps {
            self.snow_mm += snow_share * fallen_mm;
            let melt_mm = self.snow_mm.min(MELT_MM_PER_DEGREE_DAY * days * temperature_c.max(0.0));
            self.snow_mm -= melt_mm;
            let liquid_mm = fallen_mm - snow_share * fallen_mm + melt_mm;

            // Roots raise the infiltration, as they do in the root zone. The deeper the storm, the more of it runs off.
            let intake_mm = cell.slope_intake_share * (soil.intake_mm + cell.canopy * cell.canopy * CANOPY_INTAKE_MM);
            let storm_runoff_mm = liquid_mm * weather.storm_mm / (weather.storm_mm + intake_mm).max(f32::MIN_POSITIVE);
            let excess_mm = self.infiltrate(saturated_mm, liquid_mm - storm_runoff_mm);
            richards.step(&mut self.layers_mm);

            let grass_mm: f32 = self.layers_mm[..GRASS_LAYERS].iter().sum();
            let water_factor =
                cover::water_factor(grass_mm / (GRASS_LAYERS as f32 * saturated_mm), soil.retention_per_m);
            let open_demand_mm = demand_mm * (1.0 - cell.canopy) * f32::from(self.snow_mm < COVERING_SNOW_MM);
            let conditions = Conditions {
                days,
                temperature_c,
                light,
                water: water_factor,
                demand_mm: open_demand_mm,
                available_mm: grass_mm,
            };
            let uptake_mm = cover.grow(&mut self.cover_state, &conditions);
            // The grass transpires, then the trees, and then the top layer evaporates.
            let mut evaporated_mm = self.extract(GRASS_LAYERS, uptake_mm);
            let tree_share = (TREE_UPTAKE_PER_SATURATION * self.soil_mm() / (LAYERS as f32 * saturated_mm)).min(1.0);
            evaporated_mm += self.extract(LAYERS, demand_mm * cell.canopy * tree_share);
            let top_saturation = (self.layers_mm[0] / saturated_mm).min(1.0);
            evaporated_mm += self.extract(1, SOIL_EVAPORATION_SHARE * (open_demand_mm - uptake_mm) * top_saturation);

            // What lies above field capacity percolates to the groundwater.
            let max_percolation_mm = days * soil.percolation_mm_per_day;
            let bypass_mm = excess_mm.min(max_percolation_mm);
            let drained_mm =
                (self.soil_mm() - LAYERS as f32 * field_capacity_mm).clamp(0.0, max_percolation_mm - bypass_mm);
            self.groundwater_mm += bypass_mm + self.extract(LAYERS, drained_mm);
            let base_flow_mm = self.groundwater_mm * days / (days + BASE_FLOW_DAYS);
            self.groundwater_mm -= base_flow_mm;

            fluxes.runoff_mm += storm_runoff_mm + (excess_mm - bypass_mm) + base_flow_mm;
            fluxes.evaporation_mm += evaporated_mm;
            fluxes.unmet_demand_mm += (demand_mm - evaporated_mm).max(0.0);
        }
        let run_on_share = soil.intake_mm / (soil.intake_mm + HALF_RUN_ON_INTAKE_MM);
        fluxes.intake_room_mm = run_on_share * (LAYERS as f32 * saturated_mm - self.soil_mm()).max(0.0);
        fluxes
    }
}
