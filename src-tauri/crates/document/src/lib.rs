//! The open document and all that can be done to it. The window and the command line both work through this crate.
//!
//! A [`Document`] holds a world with its undo and its file. An [`Edit`] changes it, and a [`Simulation`] grows it. To
//! follow a year, start at [`Simulation::step`], and go on to `schedule`, which lists the processes.
//!
//! ```
//! use ecotone_document::{Edit, NewProject, Simulation};
//! use ecotone_world::Unwatched;
//!
//! let mut project = NewProject::from_preset("valley");
//! project.scale.width_m = Some(48.0);
//! let (world, _warnings) = project.build()?;
//!
//! let more_seeds = Edit::Set { settings: vec!["seed_rain_per_ha=500".parse()?] };
//! let (mut world, _warnings) = more_seeds.apply(&world)?;
//! Simulation::on(None).grow(&mut world, 2, &Unwatched)?;
//! assert!(world.year == 2 && world.plants.living().count() > 0);
//! # Ok::<(), ecotone_document::Error>(())
//! ```

mod backend;
pub mod canopy;
mod close_up;
mod comparison;
mod create;
mod deprecated;
pub mod describe;
mod diff;
mod document;
pub mod edit;
mod error;
mod export;
mod fault;
pub mod fields;
pub mod home;
mod info;
pub mod inspect;
pub mod job;
pub mod library;
pub mod logging;
mod map;
pub mod picture;
pub mod populate;
pub mod portrait;
mod preset;
mod scans;
mod schedule;
mod setting;
mod simulation;
pub mod species;
mod stations;
mod still;
pub mod styles;
pub mod tally;
mod time_lapse;
pub mod weather;

pub use backend::Backend;
pub use comparison::{Comparison, ComparisonInfo, Transect};
pub use create::NewProject;
pub use diff::Diff;
pub use document::{Archive, Document, SnapshotInfo, Verdict, check_project};
pub use ecotone_formats::{TerrainEdits, is_plant_list};
pub use ecotone_store::Snapshot;
pub use ecotone_world::Setting;
pub use edit::{Brush, Disturbance, Edit, Layer, Placement, PlantChange, Tool, prepare_planting};
pub use error::Error;
pub use export::{Engine, Export, ExportChoice, FORMATS, Format, PlantLayer, export, export_at};
pub use fault::{Failure, Fault};
pub use home::{Home, LibraryEntry, Recoverable, free_id};
pub use info::Info;
pub use picture::{Scenery, Still};
pub use populate::Populate;
pub use preset::{Preset, PresetInfo};
pub use scans::ScanFiles;
pub use setting::setting_values;
pub use simulation::Simulation;
pub use stations::{ClimateSource, StationInfo, climate_settings};
pub use time_lapse::TimeLapse;

/// What an operation had to assume or leave out. It succeeded all the same.
pub type Warnings = Vec<String>;
