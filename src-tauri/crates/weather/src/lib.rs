//! The air over the terrain, by chapters 3 and 4 of Makowski's thesis. `docs/weather.md` describes the model.
//!
//! One [`Solver`] serves two ends. A [`sky`] is one moment's clouds, to be looked at. The [`ecoclimate`] is twelve
//! months of rain and warmth, sampled from rainy days, for the soil and the plants. Both build a [`Domain`] from a
//! [`Ground`], a [`Sounding`] and a [`Forcing`], and run the [`Air`] in it.
//!
//! [`process`] declares what the ecoclimate reads and writes.
//!
//! ```
//! use ecotone_weather::{Solver, sky};
//! use ecotone_world::{Grid, Raster, Terrain, World};
//! use glam::Vec2;
//!
//! let plain = Raster::filled(Grid::stretched(8, 8, Vec2::splat(1_000.0)), 0.0);
//! let mut world = World::new(Terrain::new(plain, None)?, Vec::new(), 1);
//! world.settings.weather.weather_cells = 16;
//!
//! // After five minutes, damp air has cloud and dry air has none.
//! for (humidity, is_cloudy) in [(0.9, true), (0.2, false)] {
//!     world.settings.weather.humidity = humidity;
//!     let sky = sky::advance(&world, &Solver::on_cpu(), 5.0)?;
//!     assert_eq!(sky.cloud.iter().any(|&cloud| cloud > 0.0), is_cloudy);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod air;
mod deprecated;
mod device;
mod domain;
pub mod ecoclimate;
mod fronts;
mod ground;
mod kernels;
mod lattice;
pub mod physics;
pub mod process;
pub mod sky;
mod solver;
mod sounding;
pub mod vapour;

pub use air::Air;
#[allow(deprecated)]
pub use deprecated::{Day, Surroundings};
pub use domain::{Domain, Forcing};
pub use ground::Ground;
pub use kernels::Stepper;
pub use lattice::Lattice;
pub use solver::Solver;
pub use sounding::{Level, Sounding};
