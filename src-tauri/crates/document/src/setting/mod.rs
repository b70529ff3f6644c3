//! The settings of a project, by name.

mod text;

use std::num::NonZeroU32;
use std::sync::Arc;

use ecotone_canopy::Style;
use ecotone_world::{
    Asset, ClimateChange, Density, Environment, FieldName, Invalid, Region, SoilType, WaterCycle, World, in_range,
    limits, refuse,
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::library::library_species;
use crate::weather::SkyPreset;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "key", content = "value", rename_all = "snake_case")]
pub enum Setting {
    TemperatureC(Monthly),
    PrecipitationMm(Monthly),
    /// Year, warming and factor on precipitation, over and over.
    ClimateChange(Vec<f32>),
    LatitudeDeg(f32),
    ReferenceElevationM(f32),
    LapseCPerKm(f32),
    WindMPerS(f32),
    WindFromDeg(f32),
    Environment(Environment),
    Soil(SoilType),
    WaterCycle(WaterCycle),
    Microclimate(bool),
    StandModel(bool),
    Style(String),
    Density(Density),
    /// A species, and its share of the canopy, or none to leave that to the site.
    TargetShare(String, Option<f32>),
    LiveUpdate(bool),
    Species(Vec<String>),
    Region([f32; 4]),
    Seed(#[ts(type = "number")] u64),
    SeedRainPerHa(f32),
    /// A species, and its weight in the seed rain.
    RainWeight(String, f32),
    /// A species, a height, and the path of the artist's mesh of that height. An empty path removes it.
    Asset(String, f32, String),
    Reproduction(bool),
    OrientationSearch(bool),
    DayOfYear(f32),
    Hour(f32),
    /// 0 for no automatic snapshots.
    SnapshotEveryYears(u32),
    /// Takes a built-in sky's air, and clears the sky.
    Sky(String),
    AirTemperatureC(f32),
    Humidity(f32),
    MixedLayerM(f32),
    HumidityAloft(f32),
    AirLapseCPerKm(f32),
    InversionM(f32),
    GroundHeatWPerM2(f32),
    AirWindMPerS(f32),
    WeatherCells(u32),
    WeatherScale(f32),
}

/// One figure for the year, which keeps the shape of the seasons, or one for each month from January.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(untagged)]
pub enum Monthly {
    Year(f32),
    Months([f32; 12]),
}

impl Setting {
    /// What Undo calls it.
    pub fn label(&self) -> &'static str {
        match self {
            Self::Species(_) | Self::RainWeight(..) | Self::Asset(..) => "Species",
            Self::Region(_) => "Detail region",
            Self::StandModel(_) | Self::Style(_) | Self::Density(_) | Self::TargetShare(..) | Self::LiveUpdate(_) => {
                "Setting"
            }
            Self::DayOfYear(_) | Self::Hour(_) => "Light",
            Self::Environment(_)
            | Self::Soil(_)
            | Self::WaterCycle(_)
            | Self::Microclimate(_)
            | Self::Seed(_)
            | Self::SeedRainPerHa(_)
            | Self::Reproduction(_)
            | Self::OrientationSearch(_)
            | Self::SnapshotEveryYears(_) => "Setting",
            Self::Sky(_)
            | Self::AirTemperatureC(_)
            | Self::Humidity(_)
            | Self::MixedLayerM(_)
            | Self::HumidityAloft(_)
            | Self::AirLapseCPerKm(_)
            | Self::InversionM(_)
            | Self::GroundHeatWPerM2(_)
            | Self::AirWindMPerS(_)
            | Self::WeatherCells(_)
            | Self::WeatherScale(_) => "Weather",
            _ => "Climate",
        }
    }

    /// Whether the ecoclimate is made or removed at once. It follows any other change when the next year is grown.
    pub fn samples_weather(&self) -> bool {
        matches!(self, Self::Environment(_))
    }

    /// Changes the world, and returns the number of plants that had to go. The caller checks the ranges.
    pub fn apply(&self, world: &mut World) -> Result<usize, Invalid> {
        let World { climate, settings, .. } = world;
        match *self {
            Self::TemperatureC(Monthly::Year(mean_c)) => climate.set_mean_temperature_c(mean_c)?,
            Self::TemperatureC(Monthly::Months(months_c)) => climate.temperature_c = months_c,
            Self::PrecipitationMm(Monthly::Year(total_mm)) => climate.set_yearly_precipitation_mm(total_mm)?,
            Self::PrecipitationMm(Monthly::Months(months_mm)) => climate.precipitation_mm = months_mm,
            Self::ClimateChange(ref numbers) => climate.changes = climate_changes(numbers)?,
            Self::LatitudeDeg(latitude_deg) => climate.latitude_deg = latitude_deg,
            Self::ReferenceElevationM(elevation_m) => climate.reference_elevation_m = elevation_m,
            Self::LapseCPerKm(lapse) => climate.lapse_c_per_km = lapse,
            Self::WindMPerS(speed) => climate.wind_m_per_s = speed,
            Self::WindFromDeg(bearing_deg) => climate.wind_from_deg = bearing_deg,
            Self::Environment(environment) => {
                settings.environment = environment;
                world.fields.retain(|name, _| environment != Environment::Climate || !FieldName::SITE.contains(name));
            }
            Self::Soil(soil) => settings.site.soil = soil,
            Self::WaterCycle(cycle) => settings.site.water_cycle = cycle,
            Self::Microclimate(on) => settings.site.microclimate = on,
            Self::StandModel(on) => settings.stand_model = on,
            Self::Style(ref name) => {
                crate::styles::style(name).map_err(|error| Invalid(error.to_string()))?;
                let path = Style::built_in(name).is_none().then(|| std::path::absolute(name).ok()).flatten();
                settings.populate.style = path.map_or(name.clone(), |path| path.display().to_string());
            }
            Self::Density(density) => settings.populate.density = density,
            Self::LiveUpdate(on) => settings.populate.live_update = on,
            Self::TargetShare(ref id, share) => {
                world.species_index(id)?;
                let shares = &mut world.settings.populate.target_share;
                shares.remove(id);
                shares.extend(share.map(|share| (id.clone(), share)));
            }
            Self::Seed(seed) => settings.seed = seed,
            Self::SeedRainPerHa(seeds) => settings.seed_rain_per_ha = seeds,
            Self::Reproduction(on) => settings.reproduction = on,
            Self::OrientationSearch(on) => settings.orientation_search = on,
            Self::DayOfYear(day) => settings.moment.day_of_year = day,
            Self::Hour(hour) => settings.moment.hour = hour,
            Self::SnapshotEveryYears(years) => settings.snapshot_every_years = NonZeroU32::new(years),
            Self::Sky(ref id) => SkyPreset::named(id)?.set(world),
            Self::AirTemperatureC(value) => settings.weather.air_temperature_c = value,
            Self::Humidity(value) => settings.weather.humidity = value,
            Self::MixedLayerM(value) => settings.weather.mixed_layer_m = value,
            Self::HumidityAloft(value) => settings.weather.humidity_aloft = value,
            Self::AirLapseCPerKm(value) => settings.weather.air_lapse_c_per_km = value,
            Self::InversionM(value) => settings.weather.inversion_m = value,
            Self::GroundHeatWPerM2(value) => settings.weather.ground_heat_w_per_m2 = value,
            Self::AirWindMPerS(value) => settings.weather.air_wind_m_per_s = value,
            Self::WeatherCells(value) => settings.weather.weather_cells = value,
            Self::WeatherScale(value) => settings.weather.weather_scale = value,
            Self::Region([x, y, width, depth]) => {
                settings.region = Region { origin_m: [x, y].into(), size_m: [width, depth].into() };
                settings.region.check(world.terrain.size_m())?;
                ecotone_growth::regrow_graphs(world);
                ecotone_growth::fit_graphs_to_region(world);
            }
            Self::RainWeight(ref id, weight) => {
                match Arc::make_mut(&mut world.species).iter_mut().find(|species| species.id == *id) {
                    Some(species) => species.seeding.rain_weight = weight,
                    None => refuse!("the project has no species {id:?}: add it with species=, or name another"),
                }
            }
            Self::Asset(ref id, height_m, ref path) => {
                let index = usize::from(world.species_index(id)?);
                let assets = &mut Arc::make_mut(&mut world.species)[index].assets;
                assets.retain(|own| own.height_m != height_m);
                assets.extend((!path.is_empty()).then(|| Asset { path: path.clone(), height_m }));
            }
            Self::Species(ref ids) => return set_species(world, ids),
        }
        Ok(0)
    }
}

fn climate_changes(numbers: &[f32]) -> Result<Vec<ClimateChange>, Invalid> {
    let (triples, []) = numbers.as_chunks() else {
        refuse!(
            "climate_change has {} numbers: give a year, a warming and a factor on rain for each point",
            numbers.len()
        );
    };
    let change = |&[year, warming_c, precipitation_factor]: &[f32; 3]| {
        let year = in_range("a change's year", year, 0.0..=limits::MAX_YEAR as f32)? as u32;
        Ok(ClimateChange { year, warming_c, precipitation_factor })
    };
    triples.iter().map(change).collect()
}

/// Species that the project has keep their records and their plants.
fn set_species(world: &mut World, ids: &[String]) -> Result<usize, Invalid> {
    in_range("the number of species", ids.len(), 1..=limits::MAX_SPECIES)?;
    let mut species = Vec::new();
    for id in ids {
        match world.species.iter().find(|own| own.id == *id) {
            Some(own) => species.push(own.clone()),
            None => species.extend(library_species(std::slice::from_ref(id))?),
        }
    }
    let new_index: Vec<Option<usize>> =
        world.species.iter().map(|old| ids.iter().position(|id| *id == old.id)).collect();
    let removed = world.plants.retain(|plant| new_index[usize::from(plant.species)].is_some());
    for plant in world.plants.patches.values_mut().flat_map(|patch| &mut Arc::make_mut(patch).plants) {
        plant.species = new_index[usize::from(plant.species)].unwrap_or(0) as u16;
    }
    world.species = species.into();
    world.settings.populate.target_share.retain(|id, _| ids.contains(id));
    world.shares.retain(|id, _| ids.contains(id));
    world.timeline.retain(|id, _| ids.contains(id));
    Ok(removed)
}
