//! The air over the terrain, by chapters 3 and 4 of Makowski's thesis.
//!
//! One solver serves two ends. A `sky` is one moment's clouds, to be looked at. The `ecoclimate` is twelve months of rain
//! and warmth, sampled from rainy days, for the soil and the plants.
//!
//! Reads the plants and the fields `moistness` and `water`. Writes `World::weather` and the fields of `FieldName::WEATHER`.

mod air;
mod deprecated;
mod device;
mod domain;
pub mod ecoclimate;
mod ground;
mod kernels;
mod lattice;
pub mod physics;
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
