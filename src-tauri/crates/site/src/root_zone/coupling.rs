//! The plants and the weather at the root zone: what they do to its water, and what they read of it.

use std::sync::Arc;

use ecotone_world::{FieldName, Grid, Raster, World, habitat};
use glam::Vec2;
use rayon::prelude::*;

use super::water::{HALF_UPTAKE_MM, Rates, RootZoneWater};
use crate::cycle::SHORELINE;
use crate::leaf_area::leaf_area_index;
use crate::rounding::rounded;
use crate::soil::Soil;

/// A cell is about as wide as a shrub. In a region of over a kilometre cells grow instead, which bounds a year's cost.
const CELL_M: f32 = 2.0;
const MAX_SIDE_CELLS: f32 = 512.0;
/// The root zone reaches this far past the region, so that water runs in from outside.
const MARGIN_M: f32 = 16.0;
/// The biomass B at a leaf area index near 1. Ours: it brings our plants to the scale of Rietkerk's B.
const LEAF_BIOMASS_G_PER_M2: f32 = 42.0;
/// B is in proportion to the leaf area index well under this one, and follows its root well over it.
const SELF_SHADING_ONSET: f32 = 0.1;
/// Self-shading is a weighted sum of the leaf area index's square root and fourth root. The weights are ours, and sum
/// to 1.
const SQUARE_ROOT_WEIGHT: f32 = 0.8;
const FOURTH_ROOT_WEIGHT: f32 = 0.2;
/// Rietkerk's g_max, for a day.
const UPTAKE_MM_PER_G_M2: f32 = 0.05;
/// k_2: the biomass that gives half of its gain in infiltration. With Rietkerk's 5, one shrub would do a thicket's
/// work.
const HALF_INFILTRATION_G_PER_M2: f32 = 60.0;
/// The share of the grass's summer leaves that counts: it is green for part of the year, and roots shallowly.
const SWARD_SHARE: f32 = 0.05;
/// What the wettest bank gets from its river. It is twice a humid climate's rain, so that trees line a desert's
/// streams.
const BANK_SEEPAGE_MM_PER_DAY: f32 = 5.0;
/// Quicker than any soil's, since a stream carries off all that reaches it.
const STREAM_INFILTRATION_PER_DAY: f32 = 10.0;
/// In full shade the air dries this much less. Ours: a small gain, by which plants help their neighbours.
const SHADE_HUMIDITY: f32 = 0.12;
/// Evaporation grows with T + 10, as in De Martonne's aridity index.
const DE_MARTONNE_OFFSET_C: f32 = 10.0;
/// The temperature at which the soils' rates hold.
const REFERENCE_C: f32 = 25.0;
/// Keeps the field `water_supply` finite in a desert, where a bank's seepage is divided by next to no rain.
const MAX_SUPPLY: f32 = 100.0;

/// The root zone's grid: the detail region with its margin.
pub fn grid_for(world: &World) -> Grid {
    let region = world.settings.region;
    let origin_m = (region.origin_m - MARGIN_M).max(Vec2::ZERO);
    let size_m = (region.end_m() + MARGIN_M).min(world.terrain.size_m()) - origin_m;
    let count = (size_m / (size_m.max_element() / MAX_SIDE_CELLS).max(CELL_M)).floor().max(Vec2::ONE);
    Grid { origin_m, ..Grid::stretched(count.x as usize, count.y as usize, size_m) }
}

/// B. Leaves shade each other, so each further one transpires less. Wood transpires nothing, and is left out.
fn biomass_g_per_m2(leaf_area_index: f32) -> f32 {
    let self_shading = (leaf_area_index + SELF_SHADING_ONSET).sqrt();
    LEAF_BIOMASS_G_PER_M2 * leaf_area_index
        / (self_shading * (SQUARE_ROOT_WEIGHT + FOURTH_ROOT_WEIGHT / self_shading.sqrt()))
}

pub struct PlantCoupling {
    grid: Grid,
    /// The climate graph's, for each day.
    rain_mm: f32,
    pub rates: Vec<Rates>,
    /// Each cell's evaporation over that of open, level ground, and its shade.
    microclimate: Vec<(f32, f32)>,
}

impl PlantCoupling {
    pub fn new(world: &World, elevation_m: &Raster) -> Self {
        let _span = tracing::debug_span!("root zone rates").entered();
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
            let evaporation_factor =
                habitat::evaporation_factor(sunlight, shelter, climate.wind_m_per_s) * (1.0 - SHADE_HUMIDITY * shade);
            let temperature_c = mean_c + warming_c + climate.lapse_c(elevation_m.values[index]);
            let temperature_factor =
                (temperature_c.max(0.0) + DE_MARTONNE_OFFSET_C) / (REFERENCE_C + DE_MARTONNE_OFFSET_C);
            let biomass = biomass_g_per_m2(leaves.values[index] + SWARD_SHARE * sward * light);

            let infiltration_gain = f32::from(has_microclimate) * biomass / (biomass + HALF_INFILTRATION_G_PER_M2);
            let rates = Rates {
                rain_mm: rain_mm * rain_share,
                seepage_mm: BANK_SEEPAGE_MM_PER_DAY * bank,
                infiltration: if water >= SHORELINE {
                    STREAM_INFILTRATION_PER_DAY
                } else {
                    soil.infiltration_per_day * (soil.bare_share + (1.0 - soil.bare_share) * infiltration_gain)
                },
                uptake_mm: UPTAKE_MM_PER_G_M2 * biomass * temperature_factor * evaporation_factor,
                loss: soil.loss_per_day * temperature_factor * evaporation_factor,
            };
            (rates, (evaporation_factor, shade))
        };
        let (rates, microclimate) = (0..grid.cells()).into_par_iter().map(cell).unzip();
        Self { grid, rain_mm, rates, microclimate }
    }

    /// Last year's water, if it lay on the same grid.
    pub fn earlier_water(&self, world: &World) -> Option<RootZoneWater> {
        let values = |name| {
            world.fields.get(&name).filter(|raster| raster.grid == self.grid).map(|raster| raster.values.clone())
        };
        let soil_mm = values(FieldName::RootWater)?.into_iter().map(|share| share * HALF_UPTAKE_MM).collect();
        Some(RootZoneWater {
            surface_mm: values(FieldName::SurfaceWater)?,
            soil_mm,
            soaking_mm: vec![0.0; self.rates.len()],
        })
    }

    /// Writes the fields that the plants read, and those from which next year's water starts.
    pub fn write(&self, world: &mut World, water: RootZoneWater) {
        let _span = tracing::debug_span!("root zone fields").entered();
        let cells = || self.rates.iter().zip(&self.microclimate).zip(&water.soaking_mm).zip(&water.soil_mm);
        let supply = cells().map(|(((rates, (evaporation_factor, _)), soaking_mm), _)| {
            rounded(((soaking_mm + rates.seepage_mm) / self.rain_mm / evaporation_factor).min(MAX_SUPPLY))
        });
        let transpiration = cells()
            .map(|(((rates, _), _), soil_mm)| (365.0 * rates.uptake_mm * soil_mm / (soil_mm + HALF_UPTAKE_MM)).round());
        let fields = [
            (FieldName::WaterSupply, supply.collect()),
            (FieldName::Transpiration, transpiration.collect()),
            (
                FieldName::ShadeCooling,
                self.microclimate.iter().map(|&(_, shade)| rounded(habitat::SHADE_COOLING_C * shade)).collect(),
            ),
            (FieldName::RootWater, water.soil_mm.iter().map(|soil_mm| soil_mm / HALF_UPTAKE_MM).collect()),
            (FieldName::SurfaceWater, water.surface_mm),
        ];
        world.fields.extend(fields.map(|(name, values)| (name, Arc::new(Raster { grid: self.grid, values }))));
    }
}
