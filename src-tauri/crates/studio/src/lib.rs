//! The open document and all that can be done to it. The window and the command line both work through this crate.

pub mod bench;
mod canopy;
mod create;
mod diff;
mod document;
mod edit;
mod error;
mod export;
pub mod gallery;
mod info;
mod picture;
mod preset;
pub mod session;
mod setting;
mod simulation;
pub mod validate;
pub mod viewport;

pub use create::NewProject;
pub use diff::Diff;
pub use document::{Document, Verdict, check_project};
pub use ecotone_store::Snapshot;
pub use edit::{Disturbance, Edit, Layer};
pub use error::Error;
pub use export::export;
pub use info::Info;
pub use picture::{Scenery, Still};
pub use preset::{Preset, PresetInfo};
pub use setting::Setting;
pub use simulation::{Backend, Simulation};

/// What an operation had to assume or leave out. It succeeded all the same.
pub type Warnings = Vec<String>;
