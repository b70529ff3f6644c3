//! The settings of a project, by name.

use std::num::NonZeroU32;
use std::str::FromStr;
use std::sync::Arc;

use ecotone_canopy::Style;
use ecotone_world::{
    Asset, ClimateChange, Density, Environment, FieldName, Invalid, Region, SoilType, WaterCycle, World, in_range,
    limits, refuse,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::TS;

use crate::preset::library_species;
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
    /// Each key with the value that it takes.
    pub const KEYS: [(&str, &str); 39] = [
        ("temperature_c", "the yearly mean, or 12 monthly means"),
        ("precipitation_mm", "the yearly total, or 12 monthly totals"),
        ("climate_change", "YEAR,WARMING_C,RAIN_FACTOR for each of any number of years, or nothing"),
        ("latitude_deg", "a number, negative in the south"),
        ("reference_elevation_m", "the elevation at which the temperatures hold"),
        ("lapse_c_per_km", "the cooling with height"),
        ("wind_m_per_s", "a speed"),
        ("wind_from_deg", "a bearing, clockwise from north"),
        ("environment", "climate, site or ecoclimate"),
        ("soil", "loam, sand, clay, crusted or stony"),
        ("water_cycle", "quick or daily"),
        ("microclimate", "true or false"),
        ("stand_model", "true or false: whether plants live outside the region"),
        ("style", "conifer, broadleaf, savanna, or a trained style's file"),
        ("density", "sparse or dense: the most that Populate gives"),
        ("target_share", "SPECIES,SHARE of the populated canopy from 0 to 1, or SPECIES,auto"),
        ("live_update", "true or false"),
        ("species", "a list of species ids"),
        ("region", "X,Y,W,H in metres"),
        ("seed", "a whole number from 0"),
        ("seed_rain_per_ha", "the seeds of each species that arrive in a year"),
        ("rain_weight", "SPECIES,WEIGHT: scales that species' seed rain"),
        ("asset", "SPECIES,HEIGHT_M,PATH: your own mesh for exports, or no path to remove it"),
        ("reproduction", "true or false"),
        ("orientation_search", "true or false"),
        ("day_of_year", "the day of pictures, from 1 to 366"),
        ("hour", "the solar time of pictures, from 0 to 24"),
        ("snapshot_every_years", "the years between automatic snapshots, or 0 for none"),
        ("sky", "fog, stratus, stratocumulus, cumulus or cumulonimbus: sets the next eight"),
        ("air_temperature_c", "the sky's air at the terrain's lowest point"),
        ("humidity", "its humidity there, from 0 to 1"),
        ("mixed_layer_m", "the height up to which it is stirred"),
        ("humidity_aloft", "its humidity above that, from 0 to 1"),
        ("air_lapse_c_per_km", "its cooling with height above that"),
        ("inversion_m", "the height at which clouds stop"),
        ("ground_heat_w_per_m2", "the ground's heat, negative at night"),
        ("air_wind_m_per_s", "the sky's wind"),
        ("weather_cells", "the cells along a side of the sky, from 16 to 192"),
        ("weather_scale", "how many times larger the air takes the terrain to be, from 1 to 20"),
    ];

    /// What Undo calls it.
    pub(crate) fn label(&self) -> &'static str {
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
    pub(crate) fn samples_weather(&self) -> bool {
        matches!(self, Self::Environment(_))
    }

    /// Changes the world, and returns the number of plants that had to go. The caller checks the ranges.
    pub(crate) fn apply(&self, world: &mut World) -> Result<usize, Invalid> {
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
                ecotone_growth::rear(world);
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

impl FromStr for Setting {
    type Err = Invalid;

    /// Parses `KEY=VALUE`, with commas between the parts of a list.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let (key, value) = text.split_once('=').map_or((text, ""), |(key, value)| (key.trim(), value.trim()));
        let Some((_, expected)) = Self::KEYS.iter().find(|(known, _)| *known == key) else {
            refuse!("there is no setting {key:?}: use one of {}", Self::KEYS.map(|(known, _)| known).join(", "));
        };
        let part = |part: &str| match (part.trim(), part.trim().parse::<u64>(), part.trim().parse::<f64>()) {
            ("true" | "on" | "yes", ..) => json!(true),
            ("false" | "off" | "no", ..) => json!(false),
            ("auto", ..) => Value::Null,
            (_, Ok(whole), _) => json!(whole),
            (_, _, Ok(number)) => json!(number),
            (word, ..) => json!(word),
        };
        if (key, value) == ("climate_change", "") {
            return Ok(Self::ClimateChange(Vec::new()));
        }
        let list = match value.splitn(3, ',').collect::<Vec<_>>()[..] {
            // A path is text, whatever it holds.
            [species, height_m, ref path @ ..] if key == "asset" => {
                json!([species.trim(), part(height_m), path.concat().trim()])
            }
            _ => Value::Array(value.split(',').map(part).collect()),
        };
        let readings = [part(value), list].into_iter().filter(|_| !value.is_empty());
        let mut settings =
            readings.filter_map(|value| serde_json::from_value(json!({ "key": key, "value": value })).ok());
        settings.next().ok_or_else(|| Invalid(format!("{key} cannot be {value:?}: write {key}= and {expected}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_key_takes_some_value() {
        for (key, _) in Setting::KEYS {
            let values = ["1", "on", "climate", "clay", "daily", "sparse", "1,2,3,4", "scots-pine,2"];
            assert!(values.iter().any(|value| format!("{key}={value}").parse::<Setting>().is_ok()), "{key}");
        }
    }

    #[test]
    fn values_parse_by_their_key() {
        assert_eq!("temperature_c=-2.5".parse(), Ok(Setting::TemperatureC(Monthly::Year(-2.5))));
        assert_eq!("species=scots-pine".parse(), Ok(Setting::Species(vec!["scots-pine".into()])));
        for bad in ["temperature_c=1,2", "temperature_c=NaN", "seed=-1", "hour", "species=", "colour=red"] {
            assert!(bad.parse::<Setting>().is_err(), "{bad}");
        }
    }
}
