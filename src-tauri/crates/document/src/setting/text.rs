//! Settings as the command line writes them.

use std::str::FromStr;

use ecotone_world::{Invalid, refuse};
use serde_json::{Value, json};

use super::Setting;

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
    use crate::setting::Monthly;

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
