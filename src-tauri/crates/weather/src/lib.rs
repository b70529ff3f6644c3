//! The air over the terrain, by chapters 3 and 4 of Makowski's thesis.
//!
//! One solver serves two ends. A `sky` is one moment's clouds, to be looked at. The `ecoclimate` is twelve months of rain
//! and warmth, sampled from rainy days, for the soil and the plants.
//!
//! Reads the plants and the fields `moistness` and `water`. Writes `World::weather` and the fields of `FieldName::WEATHER`.

mod air;
mod device;
pub mod ecoclimate;
mod ground;
mod kernels;
mod lattice;
pub mod physics;
pub mod sky;
mod solver;
mod sounding;
mod surroundings;
pub mod vapour;

pub use air::Air;
pub use ground::Ground;
pub use kernels::Stepper;
pub use lattice::Lattice;
pub use solver::Solver;
pub use sounding::{Level, Sounding};
pub use surroundings::{Day, Surroundings};
