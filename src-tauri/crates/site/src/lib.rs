//! What the terrain makes of a climate: sun, wind, water and ground cover. `docs/site-model.md` describes the model.
//!
//! [`Site`] works out the fields that plants read, at two scales. Over the whole terrain, the [`sun`], the [`drainage`]
//! and the water [`cycle`] of Le Chevalier et al. (2007) give streams, lakes, soil water and grass. In the detail
//! region, the [`root_zone`] shares the rain among single plants, by section 4.5.6 of Makowski's thesis.
//!
//! [`process`] declares what each step of a year reads and writes.
//!
//! ```
//! use ecotone_site::Site;
//! use ecotone_world::{FieldName, Grid, Raster, Terrain, World};
//! use glam::Vec2;
//!
//! // A ridge that runs from west to east, at 47 degrees north.
//! let grid = Grid::stretched(32, 32, Vec2::splat(128.0));
//! let ridge = Raster::from_fn(grid, |point_m| 40.0 - 0.5 * (point_m.y - 64.0).abs());
//! let mut world = World::new(Terrain::new(ridge, None)?, Vec::new(), 1);
//!
//! Site::on_cpu().estimate(&mut world)?;
//!
//! // The south side has more sun than level ground, and the north side less.
//! let sunlight = world.field(FieldName::Sunlight);
//! assert!(sunlight.at(Vec2::new(64.0, 32.0)) > 1.0 && sunlight.at(Vec2::new(64.0, 96.0)) < 0.8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod cycle;
mod deprecated;
mod device;
pub mod drainage;
mod estimate;
mod leaf_area;
pub mod process;
pub mod root_zone;
mod rounding;
mod site;
mod soil;
pub mod sun;
mod terrain_analysis;

#[allow(deprecated)]
pub use deprecated::{Survey, plot};
pub use site::Site;
pub use terrain_analysis::TerrainAnalysis;
