//! The root zone: a fine grid over the detail region, on which single plants compete for surface and soil water.
//!
//! It follows Eq. 43 and 44 of Makowski's thesis, after Rietkerk et al. (2002), whose symbols the comments give.

mod coupling;
mod flow;
mod water;

pub(crate) use self::coupling::{PlantCoupling, grid_for};
pub use self::flow::FlowCoefficients;
pub use self::water::{HALF_UPTAKE_MM, Rates, RootZoneWater};
