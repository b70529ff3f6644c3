//! Canopies learned from lidar (Kapp et al. 2020, section 4): terrain and a sketch give a footprint, and that a height.
//!
//! The networks are convolutional and their noise is keyed by place, so any window of a terrain can be made alone.

mod inputs;
mod network;
mod scan;
mod style;
mod training;
mod unfold;

pub use inputs::{CELL_M, Window};
pub use scan::Scan;
pub use style::Style;
pub use training::Training;

/// Anything lower is no part of the canopy (epsilon).
pub const MIN_HEIGHT_M: f32 = 3.0;

/// A sketch's three levels. Values between them blend.
pub mod sketch {
    pub const EMPTY: f32 = 0.0;
    pub const SPARSE: f32 = 0.5;
    pub const DENSE: f32 = 1.0;
}
