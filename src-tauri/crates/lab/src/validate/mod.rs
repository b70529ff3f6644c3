//! Experiments that hold the model against what is known of real vegetation.
//!
//! An experiment sets up seedlings, seed rain and a climate, lets the model run, and measures. It runs once for each
//! seed, and a check passes only if every seed's value lies in its range. A control differs from its run in one thing.

mod allometry;
mod aspect;
mod biomes;
mod chart;
mod clouds;
mod crops;
mod crowns;
mod drying;
mod dryland;
mod edges;
mod experiments;
mod finding;
mod foehn;
mod join;
mod known_misses;
mod mountain;
mod patchiness;
mod pictures;
mod reading;
mod spacing;
mod stands;
mod statistics;
mod succession;
mod thinning;
mod trial;
mod understorey;
mod valleys;

pub use self::allometry::{BAAD_BANDS, YIELD_TOP_HEIGHTS};
pub use self::experiments::run;
pub use self::finding::{Basis, Check, Finding, Tally, Verdict};
#[expect(deprecated)]
pub use crate::deprecated::validate;
