//! Results out of a project, in the format that a file's ending asks for.

use std::path::Path;

use ecotone_formats::{write_geotiff, write_mask, write_plant_list, write_species};
use ecotone_world::{FieldName, Invalid, Raster, World, in_range, refuse};

use crate::Error;
use crate::canopy::{self, Layers};

const COMPUTED_FIELDS: [&str; 4] = ["elevation_m", "canopy_height_m", "temperature_c", "precipitation_mm"];

/// Writes the plants as `.csv`, a field as `.tif`, a mask as `.png` or the species as `.json`.
///
/// `month` counts from 1, and without it a field is the year's.
pub fn export(world: &World, path: &Path, field: Option<&str>, month: Option<usize>) -> Result<(), Error> {
    let ending = path.extension().map(|ending| ending.to_string_lossy().to_lowercase());
    match (ending.as_deref(), field) {
        (Some("csv"), None) => {
            let layers = Layers::new(world);
            Ok(write_plant_list(path, world, |plant| layers.in_canopy(plant))?)
        }
        (Some("tif" | "tiff"), Some(field)) => {
            Ok(write_geotiff(path, &field_raster(world, field, month)?, &world.terrain)?)
        }
        (Some("png"), Some(field)) if world.masks().any(|mask| mask.name() == field) => {
            Ok(write_mask(path, &field_raster(world, field, month)?)?)
        }
        (Some("png"), _) => refuse!(
            "a PNG holds one mask: name one of {}",
            world.masks().map(|mask| mask.name()).collect::<Vec<_>>().join(", ")
        ),
        (Some("json"), None) => Ok(write_species(path, &world.species)?),
        (Some("tif" | "tiff"), None) => refuse!("a GeoTIFF holds one field: name one of {}", field_names()),
        (Some("csv" | "json"), Some(_)) => {
            refuse!("a field is exported as GeoTIFF: end the name in .tif, or leave the field out for the plants")
        }
        _ => refuse!(
            "the ending of {} names no format: use .csv for plants, .tif for a field, .png for a mask or .json for the species",
            path.display()
        ),
    }
}

fn field_names() -> String {
    [&COMPUTED_FIELDS[..], &FieldName::ALL.map(FieldName::as_str), &["share:SPECIES"]].concat().join(", ")
}

fn field_raster(world: &World, name: &str, month: Option<usize>) -> Result<Raster, Invalid> {
    let month = month.map(|month| in_range("the month", month, 1..=12)).transpose()?;
    let (climate, ground) = (world.climate_now(), world.terrain.elevation_m());
    let by_elevation = |value: &dyn Fn(f32) -> f32| Raster {
        grid: ground.grid,
        values: ground
            .values
            .iter()
            .map(|&elevation_m| if elevation_m.is_nan() { f32::NAN } else { value(elevation_m) })
            .collect(),
    };
    if let (Some(species), None) = (name.strip_prefix("share:"), month) {
        world.species_index(species)?;
        return Ok(world.shares.get(species).map_or_else(|| by_elevation(&|_| 0.0), |share| Raster::clone(share)));
    }
    Ok(match (name, month) {
        ("temperature_c", _) => {
            let graph_c = month.map_or(climate.mean_temperature_c(), |month| climate.temperature_c[month - 1]);
            by_elevation(&|elevation_m| graph_c + climate.lapse_c(elevation_m))
        }
        ("precipitation_mm", _) => by_elevation(&|_| {
            month.map_or(climate.yearly_precipitation_mm(), |month| climate.precipitation_mm[month - 1])
        }),
        ("elevation_m", None) => ground.clone(),
        ("canopy_height_m", None) => canopy::height_m(world)?,
        _ => match FieldName::ALL.into_iter().find(|field| field.as_str() == name) {
            Some(field) if month.is_none() => {
                world.field(field).raster.cloned().unwrap_or_else(|| by_elevation(&|_| field.default_value()))
            }
            None if !COMPUTED_FIELDS.contains(&name) => {
                refuse!("there is no field {name:?}: use one of {}", field_names())
            }
            _ => refuse!("{name} is the same in every month: leave the month out"),
        },
    })
}
