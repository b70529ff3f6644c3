//! The project file: one SQLite database that holds a working state and a tree of snapshots.
//!
//! Every change is one transaction, so an interrupted save leaves the state before it.
//!
//! ```
//! use ecotone_store::Project;
//! use ecotone_world::{Grid, Raster, Species, Terrain, World};
//!
//! let flat = Raster::filled(Grid::stretched(8, 8, [64.0, 64.0].into()), 0.0);
//! let mut world = World::new(Terrain::new(flat, None)?, Species::built_in(), 1);
//! let folder = tempfile::tempdir()?;
//! let mut project = Project::create(&folder.path().join("plain.ecotone"), &world)?;
//! project.save_snapshot("bare ground", &world)?;
//!
//! world.year = 50;
//! project.save(&world)?;
//! assert_eq!(project.load()?.year, 50);
//! assert_eq!(project.load_snapshot("bare ground")?.year, 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chunk;
mod database;
mod deprecated;
mod error;
mod manifest;
mod migration;
mod project;
mod snapshots;
mod state;

pub use database::FORMAT_VERSION;
pub use error::StoreError;
pub use project::Project;
pub use snapshots::{Label, Listing, Snapshot};
