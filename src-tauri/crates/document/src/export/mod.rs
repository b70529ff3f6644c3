//! Results out of a project, in the format that a file's ending asks for.

mod plants;

use std::path::Path;
use std::sync::Arc;

pub use ecotone_export::Engine;
use ecotone_formats::{write_geotiff, write_mask, write_species, write_volume};
use ecotone_world::{Invalid, Progress, Tile, Unwatched, World, refuse};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Error;
use crate::fields::{FieldInfo, Fields, When};

/// What goes out, and how. The default is all of it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct Export {
    /// X, Y, width and depth.
    pub region_m: Option<[f32; 4]>,
    pub layer: Option<PlantLayer>,
    /// Their ids, or none for all.
    pub species: Vec<String>,
    /// Whether scenes and point lists have the standing dead too.
    pub dead: bool,
    /// The side of the squares that each get a file.
    pub tile_m: Option<f32>,
    /// The number of the only one to write. A project that holds one tile writes that one.
    #[ts(optional)]
    pub tile: Option<u32>,
    /// Makes a `.csv` its point list, and a `.png`, `.r16` or `.raw` its heightmap with the weight maps.
    pub engine: Option<Engine>,
    /// Of the maps, in pixels.
    pub size: Option<u32>,
    /// Makes a `.csv` the branch skeletons.
    pub skeletons: bool,
    /// The plants that have their own geometry in a scene: by id, and all that are locked.
    #[ts(type = "number[]")]
    pub heroes: Vec<u64>,
    pub locked_heroes: bool,
    /// Makes a `.glb` or an `.obj` this plant alone.
    #[ts(type = "number | null")]
    pub plant: Option<u64>,
    /// The level of detail in USD and OBJ, from 0 for the finest to 2.
    pub lod: u8,
    pub without_terrain: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum PlantLayer {
    Canopy,
    Understorey,
}

/// Writes the plants as `.csv`, a scene as `.usda` or `.glb`, a field as `.tif`, a mask as `.png`, the species as `.json`
/// or the sky as `.vdb`.
///
/// `month` counts from 1, and without it a field is the year's.
pub fn export(world: &World, path: &Path, field: Option<&str>, month: Option<usize>) -> Result<(), Error> {
    export_at(world, path, field, month.map_or(When::Year, When::Month), &Unwatched)
}

/// [`export`] for any part of the year.
pub fn export_at(
    world: &World,
    path: &Path,
    field: Option<&str>,
    when: When,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let Some(field) = field else { return Export::default().write(world, path, progress).map(drop) };
    let raster = || {
        let raster = Fields::default().exact(&Arc::new(world.clone()), field, when);
        if progress.cancelled() { Err(Error::Cancelled) } else { raster }
    };
    match ending(path).as_str() {
        "tif" | "tiff" => Ok(write_geotiff(path, &*raster()?, &world.terrain)?),
        "png" if world.masks().any(|mask| mask.name() == field) => Ok(write_mask(path, &*raster()?)?),
        "png" => refuse!(
            "a PNG holds one mask: name one of {}",
            world.masks().map(|mask| mask.name()).collect::<Vec<_>>().join(", ")
        ),
        _ => refuse!("a field is exported as GeoTIFF: end the name in .tif, or leave the field out for the plants"),
    }
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Export {
    /// Returns what the artist has to type into the engine, if anything. If it is cancelled, the unfinished file is as it was.
    pub fn write(&self, world: &World, path: &Path, progress: &dyn Progress) -> Result<Option<String>, Error> {
        let format = match (ending(path).as_str(), &world.weather.sky) {
            ("json" | "vdb", _) if *self != Self::default() => {
                refuse!("the species and the clouds go out whole: leave the other choices out")
            }
            ("json", _) => return Ok(write_species(path, &world.species).map(|()| None)?),
            ("vdb", Some(sky)) => return Ok(write_volume(path, sky).map(|()| None)?),
            ("vdb", None) => refuse!("the project has no clouds yet: run the weather first"),
            ("tif" | "tiff", _) => refuse!("a GeoTIFF holds one field: name one of {}", FieldInfo::names()),
            ("png", _) if self.engine.is_none() => {
                refuse!("a PNG holds a mask or a heightmap: name the mask as the field, or name an engine")
            }
            ("csv", _) => plants::Format::Table,
            ("usda" | "usd", _) => plants::Format::Usd,
            ("glb", _) => plants::Format::Gltf,
            ("obj", _) => plants::Format::Obj,
            (own @ ("png" | "r16" | "raw"), _) => plants::Format::Maps { is_png: own == "png" },
            _ => refuse!(
                "the ending of {} names no format: use .usda or .glb for a scene, .csv for plants, .obj for one plant, .r16 for a heightmap, .tif for a field, .png for a mask, .json for the species or .vdb for the clouds",
                path.display()
            ),
        };
        plants::write(&self.within_tile_of(world)?, format, world, path, progress)
            .map_err(|error| if progress.cancelled() { Error::Cancelled } else { error })
    }

    /// Keeps the plants around a project's own tile from going out as if they were whole tiles too.
    fn within_tile_of(&self, world: &World) -> Result<Self, Invalid> {
        let Some(Tile { side_m, number }) = world.settings.populate.tile.filter(|_| self.plant.is_none()) else {
            return Ok(self.clone());
        };
        if self.tile_m.is_some_and(|own_m| own_m != side_m) || self.tile.is_some_and(|own| own != number) {
            refuse!("the project holds only tile {number} of {side_m} m: leave the choice of tiles out");
        }
        Ok(Self { tile_m: Some(side_m), tile: Some(number), ..self.clone() })
    }
}
