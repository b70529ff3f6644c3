//! The water cycle of the whole terrain, a day or a month at a time.
//!
//! Equation numbers in this module are those of Le Chevalier et al. (2007). A [`Cycle`] holds the water, [`Land`] what
//! is fixed, and [`Weather`] what one step brings.

mod column;
pub mod cover;
mod land;
mod outline;
mod record;
pub mod richards;
mod step;
mod water_bodies;
mod weather;
mod year;

pub use self::land::Land;
pub(crate) use self::land::sun_warming_c;
pub(crate) use self::outline::SHORELINE;
pub use self::record::{Channel, Record};
pub use self::step::{Balance, Cycle};
pub use self::weather::Weather;
