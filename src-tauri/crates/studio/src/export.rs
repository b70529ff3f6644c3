//! Results out of a project, in the format that a file's ending asks for.

use std::path::Path;
use std::sync::Arc;

use ecotone_formats::{write_geotiff, write_mask, write_plant_list, write_species, write_volume};
use ecotone_world::{World, refuse};

use crate::Error;
use crate::canopy::Layers;
use crate::fields::{FieldInfo, Fields, When};

/// Writes the plants as `.csv`, a field as `.tif`, a mask as `.png`, the species as `.json` or the sky as `.vdb`.
///
/// `month` counts from 1, and without it a field is the year's.
pub fn export(world: &World, path: &Path, field: Option<&str>, month: Option<usize>) -> Result<(), Error> {
    export_at(world, path, field, month.map_or(When::Year, When::Month))
}

/// [`export`] for any part of the year.
pub fn export_at(world: &World, path: &Path, field: Option<&str>, when: When) -> Result<(), Error> {
    let raster = |name| Fields::default().exact(&Arc::new(world.clone()), name, when);
    let ending = path.extension().map(|ending| ending.to_string_lossy().to_lowercase());
    match (ending.as_deref(), field) {
        (Some("csv"), None) => {
            let layers = Layers::new(world);
            Ok(write_plant_list(path, world, |plant| layers.in_canopy(plant))?)
        }
        (Some("tif" | "tiff"), Some(field)) => Ok(write_geotiff(path, &*raster(field)?, &world.terrain)?),
        (Some("png"), Some(field)) if world.masks().any(|mask| mask.name() == field) => {
            Ok(write_mask(path, &*raster(field)?)?)
        }
        (Some("png"), _) => refuse!(
            "a PNG holds one mask: name one of {}",
            world.masks().map(|mask| mask.name()).collect::<Vec<_>>().join(", ")
        ),
        (Some("json"), None) => Ok(write_species(path, &world.species)?),
        (Some("vdb"), None) => match &world.weather.sky {
            Some(sky) => Ok(write_volume(path, sky)?),
            None => refuse!("the project has no clouds yet: run the weather first"),
        },
        (Some("tif" | "tiff"), None) => refuse!("a GeoTIFF holds one field: name one of {}", FieldInfo::names()),
        (Some("csv" | "json" | "vdb"), Some(_)) => {
            refuse!("a field is exported as GeoTIFF: end the name in .tif, or leave the field out for the plants")
        }
        _ => refuse!(
            "the ending of {} names no format: use .csv for plants, .tif for a field, .png for a mask, .json for the species or .vdb for the clouds",
            path.display()
        ),
    }
}
