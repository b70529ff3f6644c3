//! A world in figures. The keys are part of the command line's contract: add, but never rename or remove.

use ecotone_world::{Environment, PopulateSettings, SiteSettings, Terrain, WeatherSettings, World};
use serde::Serialize;
use ts_rs::TS;

use crate::tally::{Tally, Totals};
use crate::weather::SkyInfo;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Info {
    pub year: u32,
    /// Living ones.
    pub plants: usize,
    /// Those of living plants.
    pub modules: usize,
    pub terrain: TerrainInfo,
    pub climate: ClimateInfo,
    pub species: Vec<SpeciesInfo>,
    pub obstacles: usize,
    /// X, Y, width and depth.
    pub region: [f32; 4],
    pub environment: Environment,
    #[serde(flatten)]
    pub site: SiteSettings,
    pub stand_model: bool,
    #[serde(flatten)]
    pub populate: PopulateSettings,
    #[serde(flatten)]
    pub weather: WeatherSettings,
    /// Once the weather has run.
    pub clouds: Option<SkyInfo>,
    #[ts(type = "number")]
    pub seed: u64,
    pub seed_rain_per_ha: f32,
    pub reproduction: bool,
    pub orientation_search: bool,
    pub day_of_year: f32,
    pub hour: f32,
    /// 0 if there are no automatic snapshots.
    pub snapshot_every_years: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct TerrainInfo {
    pub columns: usize,
    pub rows: usize,
    pub width_m: f32,
    pub depth_m: f32,
    pub min_m: f32,
    pub max_m: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ClimateInfo {
    pub temperature_c: [f32; 12],
    pub precipitation_mm: [f32; 12],
    pub mean_temperature_c: f32,
    pub yearly_precipitation_mm: f32,
    /// Year, warming and factor on precipitation.
    pub climate_change: Vec<(u32, f32, f32)>,
    pub latitude_deg: f32,
    pub reference_elevation_m: f32,
    pub lapse_c_per_km: f32,
    pub wind_m_per_s: f32,
    pub wind_from_deg: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SpeciesInfo {
    pub id: String,
    pub name: String,
    pub scientific_name: String,
    /// Of its leaves, as `#rrggbb`.
    pub colour: String,
    /// How well this year's climate suits it at the reference elevation, from 0 to 1.
    pub adaptation: f32,
    pub rain_weight: f32,
    pub plants: usize,
    pub modules: usize,
    pub mean_height_m: f32,
    pub max_height_m: f32,
    pub wood_m3: f32,
}

impl TerrainInfo {
    pub fn of(terrain: &Terrain) -> Self {
        let (grid, [width_m, depth_m]) = (terrain.elevation_m().grid, terrain.size_m().to_array());
        Self {
            columns: grid.columns,
            rows: grid.rows,
            width_m,
            depth_m,
            min_m: terrain.min_m(),
            max_m: terrain.max_m(),
        }
    }
}

impl Info {
    pub fn of(world: &World) -> Self {
        Self::with_totals(world, &Tally::default().totals(world))
    }

    pub fn with_totals(world: &World, totals: &[Totals]) -> Self {
        let World { terrain, climate, settings, .. } = world;
        let (mean_temperature_c, yearly_precipitation_mm) =
            (climate.mean_temperature_c(), climate.yearly_precipitation_mm());
        let now = world.climate_now();
        let species = world.species.iter().zip(totals).map(|(species, total)| SpeciesInfo {
            id: species.id.clone(),
            name: species.name.clone(),
            scientific_name: species.scientific_name.clone(),
            colour: species.appearance.foliage.colour.into(),
            adaptation: species.climate.adaptation(now.mean_temperature_c(), now.yearly_precipitation_mm()),
            rain_weight: species.seeding.rain_weight,
            plants: total.plants,
            modules: total.modules,
            mean_height_m: (total.heights_m / total.plants.max(1) as f64) as f32,
            max_height_m: total.max_height_m,
            wood_m3: total.wood_m3 as f32,
        });
        let species: Vec<SpeciesInfo> = species.collect();
        let region = settings.region;
        Self {
            year: world.year,
            plants: species.iter().map(|species| species.plants).sum(),
            modules: species.iter().map(|species| species.modules).sum(),
            terrain: TerrainInfo::of(terrain),
            climate: ClimateInfo {
                temperature_c: climate.temperature_c,
                precipitation_mm: climate.precipitation_mm,
                mean_temperature_c,
                yearly_precipitation_mm,
                climate_change: climate
                    .changes
                    .iter()
                    .map(|change| (change.year, change.warming_c, change.precipitation_factor))
                    .collect(),
                latitude_deg: climate.latitude_deg,
                reference_elevation_m: climate.reference_elevation_m,
                lapse_c_per_km: climate.lapse_c_per_km,
                wind_m_per_s: climate.wind_m_per_s,
                wind_from_deg: climate.wind_from_deg,
            },
            species,
            region: [region.origin_m.x, region.origin_m.y, region.size_m.x, region.size_m.y],
            obstacles: world.obstacles.len(),
            environment: settings.environment,
            site: settings.site,
            stand_model: settings.stand_model,
            populate: settings.populate.clone(),
            weather: settings.weather,
            clouds: world.weather.sky.as_deref().map(SkyInfo::of),
            seed: settings.seed,
            seed_rain_per_ha: settings.seed_rain_per_ha,
            reproduction: settings.reproduction,
            orientation_search: settings.orientation_search,
            day_of_year: settings.moment.day_of_year,
            hour: settings.moment.hour,
            snapshot_every_years: settings.snapshot_every_years.map_or(0, u32::from),
        }
    }
}
