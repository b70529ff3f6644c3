//! The plot between the plants and the weather: what they do to its water, and what they read of it.

use std::sync::Arc;

use ecotone_world::{FieldName, Grid, Raster, World, habitat};
use glam::Vec2;
use rayon::prelude::*;

use super::{HALF_UPTAKE_MM, Rates, Water};
use crate::leaves::leaf_area_index;
use crate::rounding::rounded;
use crate::soil::Soil;

const CELL_M: f32 = 2.0;
const MAX_SIDE: f32 = 512.0;
/// The plot reaches this far past the region, so that water runs in from outside.
const MARGIN_M: f32 = 16.0;
/// B at a leaf area index near 1.
const LEAF_BIOMASS_G_PER_M2: f32 = 42.0;
/// g_max, and k_2 for our biomass.
const UPTAKE_MM_PER_G_M2: f32 = 0.05;
const HALF_OPENING_G_PER_M2: f32 = 60.0;
/// The share of the grass's summer leaves that counts: it is green for part of the year, and roots shallowly.
const SWARD_SHARE: f32 = 0.05;
const BANK_SEEPAGE_MM_PER_DAY: f32 = 5.0;
/// In full shade the air dries this much less.
const SHADE_HUMIDITY: f32 = 0.12;

pub fn grid_for(world: &World) -> Grid {
    let region = world.settings.region;
    let origin_m = (region.origin_m - MARGIN_M).max(Vec2::ZERO);
    let size_m = (region.end_m() + MARGIN_M).min(world.terrain.size_m()) - origin_m;
    let count = (size_m / (size_m.max_element() / MAX_SIDE).max(CELL_M)).floor().max(Vec2::ONE);
    Grid { origin_m, ..Grid::stretched(count.x as usize, count.y as usize, size_m) }
}

/// B. Leaves shade each other, so each further one drinks less. Wood drinks nothing, and is left out.
fn biomass_g_per_m2(leaf_area_index: f32) -> f32 {
    let crowding = (leaf_area_index + 0.1).sqrt();
    LEAF_BIOMASS_G_PER_M2 * leaf_area_index / (crowding * (0.8 + 0.2 / crowding.sqrt()))
}

pub struct Coupling {
    grid: Grid,
    /// The climate graph's, for each day.
    rain_mm: f32,
    pub rates: Vec<Rates>,
    /// Each cell's evaporation over that of open, level ground, and its shade.
    air: Vec<(f32, f32)>,
}

impl Coupling {
    pub fn new(world: &World, elevation_m: &Raster) -> Self {
        let (grid, climate, has_microclimate) =
            (elevation_m.grid, world.climate_now(), world.settings.site.microclimate);
        let (mean_c, rain_mm) = (climate.mean_temperature_c(), climate.yearly_precipitation_mm().max(1.0) / 365.0);

        let names = [
            FieldName::GroundLight,
            FieldName::Sunlight,
            FieldName::WindShelter,
            FieldName::Sward,
            FieldName::BankWetness,
            FieldName::Water,
            FieldName::RainShare,
            FieldName::AirWarming,
        ];
        let fields = names.map(|name| world.field(name));
        let leaves = leaf_area_index(world, grid);
        let cell = |index: usize| {
            let point_m = grid.centre_of(index);
            let [light, sunlight, shelter, sward, bank, water, rain_share, warming_c] =
                fields.map(|field| field.at(point_m));
            let (soil, shade) = (Soil::of(world.soil_at(point_m)), f32::from(has_microclimate) * (1.0 - light));
            let drying =
                habitat::evaporation_factor(sunlight, shelter, climate.wind_m_per_s) * (1.0 - SHADE_HUMIDITY * shade);
            // As in De Martonne's index, and 1 at 25 °C.
            let heat = ((mean_c + warming_c + climate.lapse_c(elevation_m.values[index])).max(0.0) + 10.0) / 35.0;
            let biomass = biomass_g_per_m2(leaves.values[index] + SWARD_SHARE * sward * light);

            let opening = f32::from(has_microclimate) * biomass / (biomass + HALF_OPENING_G_PER_M2);
            let rates = Rates {
                rain_mm: rain_mm * rain_share,
                seepage_mm: BANK_SEEPAGE_MM_PER_DAY * bank,
                // A stream carries off all that reaches it.
                infiltration: if water >= 0.5 {
                    10.0
                } else {
                    soil.infiltration_per_day * (soil.bare_share + (1.0 - soil.bare_share) * opening)
                },
                uptake_mm: UPTAKE_MM_PER_G_M2 * biomass * heat * drying,
                loss: soil.loss_per_day * heat * drying,
            };
            (rates, (drying, shade))
        };
        let (rates, air) = (0..grid.cells()).into_par_iter().map(cell).unzip();
        Self { grid, rain_mm, rates, air }
    }

    /// Last year's water, if it lay on the same grid.
    pub fn earlier_water(&self, world: &World) -> Option<Water> {
        let values = |name| {
            world.fields.get(&name).filter(|raster| raster.grid == self.grid).map(|raster| raster.values.clone())
        };
        let soil_mm = values(FieldName::RootWater)?.into_iter().map(|share| share * HALF_UPTAKE_MM).collect();
        Some(Water { surface_mm: values(FieldName::SurfaceWater)?, soil_mm, soaking_mm: vec![0.0; self.rates.len()] })
    }

    pub fn write(&self, world: &mut World, water: Water) {
        let cells = || self.rates.iter().zip(&self.air).zip(&water.soaking_mm).zip(&water.soil_mm);
        let supply = cells().map(|(((own, (drying, _)), soaking_mm), _)| {
            rounded(((soaking_mm + own.seepage_mm) / self.rain_mm / drying).min(100.0))
        });
        let transpiration = cells()
            .map(|(((own, _), _), soil_mm)| (365.0 * own.uptake_mm * soil_mm / (soil_mm + HALF_UPTAKE_MM)).round());
        let fields = [
            (FieldName::WaterSupply, supply.collect()),
            (FieldName::Transpiration, transpiration.collect()),
            (
                FieldName::ShadeCooling,
                self.air.iter().map(|&(_, shade)| rounded(habitat::SHADE_COOLING_C * shade)).collect(),
            ),
            (FieldName::RootWater, water.soil_mm.iter().map(|soil_mm| soil_mm / HALF_UPTAKE_MM).collect()),
            (FieldName::SurfaceWater, water.surface_mm),
        ];
        world.fields.extend(fields.map(|(name, values)| (name, Arc::new(Raster { grid: self.grid, values }))));
    }
}
