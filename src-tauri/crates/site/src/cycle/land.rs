//! What is fixed while the cycle runs.

use std::sync::Arc;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Climate, Ecoclimate, FieldName, Raster, SoilType, World};
use rayon::prelude::*;

use super::cover::{Cover, EXTINCTION};
use super::weather::StepWeather;
use crate::soil::Soil;
use crate::{TerrainAnalysis, leaf_area};

/// How much warmer a slope is with twice the radiation of level ground. Ours: it sets sunny and shady sides apart.
const SUN_WARMING_C: f32 = 3.0;
/// The soil's intake fades between these slopes: a smooth form of Kapp et al.'s (2020) fall from 5 to 55 degrees.
const FULL_INTAKE_DEG: f32 = 2.0;
const NO_INTAKE_DEG: f32 = 58.0;
/// To find the worst month for growth, each is rated by the lesser of its warmth over this, and its rain.
const GROWING_FROM_C: f32 = 5.0;
/// In that rating, this much rain counts as a degree.
const RAIN_MM_PER_C: f32 = 6.0;

/// The terrain, soil, trees and climate that a [`Cycle`](super::Cycle) runs on.
pub struct Land {
    pub(crate) analysis: Arc<TerrainAnalysis>,
    pub(crate) climate: Climate,
    ecoclimate: Option<Arc<Ecoclimate>>,
    pub(crate) seed: u64,
    pub(super) cells: Vec<Cell>,
    /// The least favourable month, in which the ground cover's year begins.
    pub(super) first_month: usize,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub soil_type: SoilType,
    pub is_land: bool,
    /// Added to the climate's temperature.
    pub warming_c: f32,
    /// The share of the soil's intake that the slope leaves.
    pub slope_intake_share: f32,
    /// The share of the light that trees and shrubs catch.
    pub canopy: f32,
    /// Plants on a square metre, or 0 for meadow.
    pub crop_density: f32,
}

impl Cell {
    pub fn soil(&self) -> Soil {
        Soil::of(self.soil_type)
    }
}

/// How much warmer than level ground a slope is, for its share of that ground's radiation.
pub(crate) fn sun_warming_c(sunlight: f32) -> f32 {
    SUN_WARMING_C * (sunlight - 1.0)
}

impl Land {
    /// What the ecoclimate makes of a step's weather in one cell.
    #[inline]
    pub(super) fn local_weather(&self, weather: &StepWeather, cell: usize) -> StepWeather {
        let Some(ecoclimate) = &self.ecoclimate else { return *weather };
        let grid = self.analysis.elevation_m.grid;
        let [share, warming_c] = [&ecoclimate.rain_shares, &ecoclimate.warming_c]
            .map(|maps| maps[weather.month].sample(grid.centre_of(cell)));
        StepWeather {
            temperature_c: weather.temperature_c + warming_c,
            precipitation_mm: share * weather.precipitation_mm,
            storm_mm: share * weather.storm_mm,
            ..*weather
        }
    }

    /// Without `with_plants`, all ground is open.
    pub fn new(world: &World, analysis: &Arc<TerrainAnalysis>, climate: Climate, with_plants: bool) -> Self {
        let grid = analysis.elevation_m.grid;
        let leaves = if with_plants { leaf_area::leaf_area_index(world, grid) } else { Raster::filled(grid, 0.0) };
        let cell = |index: usize| {
            let (point_m, elevation_m) = (grid.centre_of(index), analysis.elevation_m.values[index]);
            Cell {
                soil_type: world.soil_at(point_m),
                is_land: !elevation_m.is_nan(),
                warming_c: climate.lapse_c(elevation_m) + sun_warming_c(analysis.sunlight.values[index]),
                slope_intake_share: smoothstep(NO_INTAKE_DEG, FULL_INTAKE_DEG, analysis.slope_deg.values[index]),
                canopy: 1.0 - (-EXTINCTION * leaves.values[index]).exp(),
                crop_density: if world.is_crop(point_m) {
                    Cover::FULL_SOWING_PER_M2 * world.field(FieldName::Crop).at(point_m)
                } else {
                    0.0
                },
            }
        };
        let cells: Vec<Cell> = (0..grid.cells()).into_par_iter().map(cell).collect();
        let growing_conditions = |month: usize| {
            let temperature_c = climate.temperature_c[month];
            (temperature_c - GROWING_FROM_C).min(climate.precipitation_mm[month] / RAIN_MM_PER_C)
        };
        Self {
            analysis: Arc::clone(analysis),
            ecoclimate: world.weather.ecoclimate.clone(),
            seed: world.settings.seed,
            cells,
            first_month: (0..12).min_by(|&a, &b| growing_conditions(a).total_cmp(&growing_conditions(b))).unwrap_or(0),
            climate,
        }
    }
}
