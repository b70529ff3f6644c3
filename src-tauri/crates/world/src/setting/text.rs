//! Settings as the command line writes them.

use std::str::FromStr;

use serde_json::{Value, json};

use super::{Declaration, Setting};
use crate::{Invalid, refuse};

impl Declaration {
    pub fn named(key: &str) -> Result<&'static Self, Invalid> {
        let Some(declaration) = Setting::DECLARATIONS.iter().find(|declaration| declaration.name == key) else {
            let keys: Vec<_> = Setting::DECLARATIONS.iter().map(|declaration| declaration.name).collect();
            refuse!("there is no setting {key:?}: use one of {}", keys.join(", "));
        };
        Ok(declaration)
    }
}

impl FromStr for Setting {
    type Err = Invalid;

    /// Parses `KEY=VALUE`, with commas between the parts of a list.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let (key, value) = text.split_once('=').map_or((text, ""), |(key, value)| (key.trim(), value.trim()));
        // `rain_weight` is easily taken for water, so its full name is read too.
        let key = if key == "seed_rain_weight" { "rain_weight" } else { key };
        let expected = Declaration::named(key)?.accepted_values();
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
    use glam::Vec2;

    use super::*;
    use crate::setting::Monthly;
    use crate::{Grid, Raster, Species, Terrain, World};

    fn world() -> World {
        let ground = Raster::filled(Grid::stretched(8, 8, Vec2::splat(32.0)), 0.0);
        World::new(Terrain::new(ground, None).unwrap(), Species::built_in()[..1].to_vec(), 1)
    }

    fn stored(key: &str, value: impl std::fmt::Display) -> World {
        let (setting, mut world) = (format!("{key}={value}").parse::<Setting>().unwrap(), world());
        assert!(setting.declaration().name == key && setting.store(&mut world));
        world
    }

    #[test]
    fn every_key_takes_some_value() {
        for Declaration { name, choices, .. } in Setting::DECLARATIONS {
            let mut values =
                ["1", "on", "oak", "1,2,3,4", "oak,2"].into_iter().chain(choices.iter().map(|one| one.name));
            assert!(values.any(|value| format!("{name}={value}").parse::<Setting>().is_ok()), "{name}");
        }
    }

    #[test]
    fn every_choice_and_both_ends_of_every_range_are_stored_and_read_back() {
        for declaration in Setting::DECLARATIONS {
            for choice in declaration.choices {
                assert_eq!(declaration.value(&stored(declaration.name, choice.name)), choice.name);
            }
            for end in declaration.range.into_iter().flatten() {
                let world = stored(declaration.name, end);
                assert_eq!(declaration.value(&world).as_f64().map(|value| value as f32), Some(end));
                assert_eq!(world.check_settings(), Ok(()));
            }
        }
    }

    #[test]
    fn a_value_past_its_range_is_refused_by_name() {
        for declaration in Setting::DECLARATIONS {
            let Some([low, high]) = declaration.range else { continue };
            let refusal = stored(declaration.name, high + 1.0).check_settings().unwrap_err().0;
            assert!(refusal.starts_with(declaration.name) && refusal.ends_with(&format!("from {low} to {high}")));
        }
    }

    #[test]
    fn a_new_world_has_the_declared_defaults() {
        for declaration in Setting::DECLARATIONS.iter().filter(|declaration| !declaration.default_value().is_null()) {
            assert_eq!(declaration.value(&world()), declaration.default_value(), "{}", declaration.name);
        }
    }

    #[test]
    fn values_parse_by_their_key() {
        assert_eq!("temperature_c=-2.5".parse(), Ok(Setting::TemperatureC(Monthly::Year(-2.5))));
        assert_eq!("species=scots-pine".parse(), Ok(Setting::Species(vec!["scots-pine".into()])));
        assert_eq!("seed_rain_weight=oak,2".parse(), Ok(Setting::RainWeight("oak".into(), 2.0)));
        for bad in ["temperature_c=1,2", "temperature_c=NaN", "seed=-1", "hour", "species=", "colour=red"] {
            assert!(bad.parse::<Setting>().is_err(), "{bad}");
        }
    }
}
