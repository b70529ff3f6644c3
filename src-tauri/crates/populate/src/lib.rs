//! Populate: a mature forest at once (Kapp et al. 2020, sections 5 and 6). `docs/populate.md` describes the model.
//!
//! A [`Populator`] takes the heights of a [`Canopy`], fits [`trees`] to them with species from the [`SpeciesMap`], and
//! draws the [`understorey`] beneath. It reads the painted masks and the site's fields, and replaces the plants. Every
//! part of a terrain can be made alone, with the same result.
//!
//! ```
//! use ecotone_populate::trees::CrownRasteriser;
//! use ecotone_populate::understorey::Statistics;
//! use ecotone_populate::{Allometry, Canopy, Populator};
//! use ecotone_world::{Density, Grid, Raster, Region, Species, Specimens, Terrain, Unwatched, World};
//! use glam::Vec2;
//!
//! let grid = Grid::stretched(64, 64, Vec2::splat(64.0));
//! let spruce = Species::built_in().into_iter().filter(|species| species.id == "norway-spruce").collect();
//! let mut world = World::new(Terrain::new(Raster::filled(grid, 0.0), None)?, spruce, 1);
//! // The studio takes its specimens from the growth model. With none, every species has one plain shape.
//! let allometry = Allometry::new(&world.species, &Specimens::default());
//!
//! let populator = Populator {
//!     canopy: Canopy::Measured(&Raster::filled(grid, 20.0)),
//!     density: Density::Dense,
//!     weights: &[],
//!     ladder: &allometry,
//!     statistics: &Statistics::of(&world, &allometry),
//!     surveyor: &CrownRasteriser::default(),
//!     refines: false,
//!     progress: &Unwatched,
//! };
//! populator.fill(&mut world, Region::whole(grid.size_m()))?;
//!
//! assert!(world.plants.iter().filter(|plant| plant.height_m == 20.0).count() > 50);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod allometry;
mod canopy;
mod deprecated;
mod populator;
mod sketch;
mod species_map;
pub mod trees;
pub mod understorey;

pub use allometry::Allometry;
pub use canopy::Canopy;
#[allow(deprecated)]
pub use deprecated::{Ladder, MIN_EARNINGS};
pub use populator::{MARGIN_M, Populator};
pub use species_map::SpeciesMap;

/// A species that reaches this height forms canopies. A lower one is a shrub or a herb.
pub const MIN_CANOPY_SPECIES_M: f32 = 8.0;
/// No species is put where its suitability is less, so that what is planted can go on growing.
pub const MIN_SUITABILITY: f32 = 0.4;
