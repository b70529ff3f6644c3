//! The open document and all that can be done to it. The window and the command line both work through this crate.

mod backend;
pub mod canopy;
mod comparison;
mod create;
mod diff;
mod document;
pub mod edit;
mod error;
mod export;
pub mod fields;
pub mod home;
mod info;
pub mod inspect;
pub mod job;
pub mod library;
mod map;
pub mod picture;
pub mod populate;
pub mod portrait;
mod preset;
mod scans;
mod setting;
mod simulation;
mod stations;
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
pub use edit::{Brush, Disturbance, Edit, Layer, Placement, PlantChange, Tool, prepare_planting};
pub use error::Error;
pub use export::{Engine, Export, PlantLayer, export, export_at};
pub use home::{Home, LibraryEntry, Recoverable, free_id};
pub use info::Info;
pub use picture::{Scenery, Still};
pub use populate::Populate;
pub use preset::{Preset, PresetInfo};
pub use scans::ScanFiles;
pub use setting::Setting;
pub use simulation::Simulation;
pub use stations::{ClimateSource, StationInfo, climate_settings};
pub use time_lapse::TimeLapse;

/// What an operation had to assume or leave out. It succeeded all the same.
pub type Warnings = Vec<String>;
