//! The project file: one SQLite database that holds a working state and a tree of snapshots.
//!
//! Every change is one transaction, so an interrupted save leaves the state before it.

mod chunk;
mod database;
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
