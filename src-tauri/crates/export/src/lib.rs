//! Writes a landscape for other programs: USD, glTF, OBJ, point lists and maps. It needs no graphics device.
//!
//! A [`Selection`] says which plants go out, and [`Variants`] which few models stand for them. A hero is a plant that
//! keeps its own model. The models come from `ecotone_meshing`. Writers stream the plants a batch of patches at a time,
//! and each file replaces an old one only once it is whole.
//!
//! ```
//! use ecotone_export::{ProgressCounter, Selection, lists};
//! use ecotone_growth::{plant_seedlings, trial_plot};
//! use ecotone_world::{Region, Species, Unwatched};
//! use glam::Vec2;
//!
//! let mut world = trial_plot(&Species::built_in()[0], 64.0, 1);
//! plant_seedlings(&mut world, [(0, Vec2::new(10.0, 20.0)), (0, Vec2::new(50.0, 20.0))]);
//!
//! let counter = ProgressCounter::new(&Unwatched);
//! let west = Region { origin_m: Vec2::ZERO, size_m: Vec2::new(32.0, 64.0) };
//! let selection = Selection::new(&world, west, &counter, |patch| vec![true; patch.plants.len()]);
//!
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("plants.csv");
//! lists::write_plants(&path, &selection, |patch| vec![false; patch.plants.len()])?;
//! // The header, and the one plant in the west.
//! assert_eq!(std::fs::read_to_string(path)?.lines().count(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod deprecated;
mod engine;
pub mod gltf;
mod ground;
pub mod lists;
pub mod maps;
mod material;
mod names;
pub mod obj;
mod scene;
mod selection;
pub mod usd;
mod variants;

#[allow(deprecated)]
pub use deprecated::{Kinds, Meter};
pub use engine::Engine;
pub use ground::Cover;
pub use names::beside;
pub use scene::Scene;
pub use selection::{ProgressCounter, Selection};
pub use variants::Variants;
