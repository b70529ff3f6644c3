//! The water cycle of the whole terrain, a day or a month at a time.
//!
//! Equation numbers in this module are those of Le Chevalier et al. (2007). A [`Cycle`] holds the water, [`Land`] what
//! is fixed, and [`StepWeather`] what one step brings.

mod column;
pub mod cover;
mod land;
mod outline;
pub mod richards;
mod step;
mod water_bodies;
mod water_year;
mod weather;
mod year;

pub use self::land::Land;
pub(crate) use self::land::sun_warming_c;
pub(crate) use self::outline::SHORELINE;
pub use self::step::{Cycle, WaterBalance};
pub use self::water_year::{WaterVariable, WaterYear};
pub use self::weather::StepWeather;
#[allow(deprecated)]
pub use crate::deprecated::{Balance, Channel, Record, Weather};
