//! Where Ecotone is measured. [`validate`] holds the models against what is known of real vegetation and weather,
//! [`mod@bench`] times them, and [`gallery`] draws the manual's pictures.
//!
//! An experiment gives findings. Each has a measured value, an accepted range, and what that range rests on:
//!
//! ```
//! use ecotone_lab::validate::{self, Basis, Tally};
//! use ecotone_world::Unwatched;
//!
//! let is_quick = true;
//! let findings = validate::run(Some("crops"), is_quick, None, &Unwatched)?;
//! let harvest = &findings[0];
//! assert_eq!(harvest.check.name, "crops/yield-at-15-times-the-density");
//! assert_eq!(harvest.basis, Basis::OwnRange);
//! // Crowded plants share the light, so fifteen times the seed gives less than fifteen times the crop.
//! assert!(harvest.check.passed && harvest.check.measured < 15.0);
//! assert_eq!(Tally::of(&findings).failed, 0);
//! # Ok::<(), ecotone_document::Error>(())
//! ```

pub mod bench;
mod deprecated;
pub mod gallery;
pub mod validate;
mod views;
