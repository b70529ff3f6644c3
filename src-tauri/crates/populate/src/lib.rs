//! Populate: a mature forest at once (Kapp et al. 2020, sections 5 and 6).
//!
//! Reads the painted masks and the site's fields, and replaces the plants. Every part of a terrain can be made alone.

mod allometry;
mod deprecated;
mod populator;
mod sketch;
mod species_map;
pub mod trees;
pub mod understorey;

pub use allometry::Allometry;
#[allow(deprecated)]
pub use deprecated::{Ladder, MIN_EARNINGS};
pub use populator::{Canopy, MARGIN_M, Populator};
pub use species_map::SpeciesMap;

/// A species that reaches this height forms canopies.
pub const MIN_CANOPY_SPECIES_M: f32 = 8.0;
/// No species is put where it earns less.
pub const MIN_SUITABILITY: f32 = 0.4;
