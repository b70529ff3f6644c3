//! Results out of a project, in the format that a file's ending asks for.

mod batch;
mod choice;
mod formats;
mod plants;
mod whole;

use std::path::Path;

pub use ecotone_export::Engine;
use ecotone_world::{Progress, Unwatched, World};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub use self::choice::ExportChoice;
pub use self::formats::{FORMATS, Format};
use crate::Error;
use crate::fields::When;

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

/// Writes a field, or without one all that the file's ending asks for. [`FORMATS`] lists the endings.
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
    Request { export: &Export::default(), field, when, world, path, progress }.write().map(drop)
}

impl Export {
    /// Returns what the artist has to type into the engine, if anything. If it is cancelled, the unfinished file is as
    /// it was.
    pub fn write(&self, world: &World, path: &Path, progress: &dyn Progress) -> Result<Option<String>, Error> {
        Request { export: self, field: None, when: When::Year, world, path, progress }.write()
    }
}

/// All that a format's writer is given.
struct Request<'a> {
    export: &'a Export,
    field: Option<&'a str>,
    when: When,
    world: &'a World,
    path: &'a Path,
    progress: &'a dyn Progress,
}

/// With what the artist has to type into the engine, if anything.
type Written = Result<Option<String>, Error>;

impl Request<'_> {
    fn ending(&self) -> String {
        self.path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    fn write(&self) -> Written {
        let format = choice::format_for(self)?;
        let _span = tracing::info_span!("export", format = format.name).entered();
        (format.write)(self).map_err(|error| if self.progress.cancelled() { Error::Cancelled } else { error })
    }
}
