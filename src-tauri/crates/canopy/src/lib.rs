//! Canopies learned from lidar (Kapp et al. 2020, section 4). `docs/populate.md` describes the model.
//!
//! A [`Style`] is two small networks. From the terrain and a sketch of the density, one generates the canopy's
//! footprint, and the other its heights. They are convolutional and their noise is keyed by place, so any [`Window`] of
//! a terrain can be made alone. [`Training`] learns a style from some [`Scan`]s.
//!
//! ```
//! use ecotone_canopy::{Style, Window, sketch};
//! use ecotone_world::{Grid, Raster, Terrain};
//! use glam::Vec2;
//!
//! let size_m = Vec2::splat(128.0);
//! let terrain = Terrain::new(Raster::filled(Grid::stretched(32, 32, size_m), 0.0), None)?;
//! let style = Style::built_in("conifer").expect("it is built in");
//! let heights_m = |level| style.heights_m(&terrain, false, |_| level, 1, Window::covering(Vec2::ZERO, size_m));
//!
//! assert!(heights_m(sketch::DENSE).mean() > 5.0);
//! assert_eq!(heights_m(sketch::EMPTY).mean(), 0.0);
//! # Ok::<(), ecotone_world::Invalid>(())
//! ```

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

/// Anything lower is no part of the canopy (the paper's epsilon).
pub const MIN_HEIGHT_M: f32 = 3.0;

/// A sketch's three levels. Values between them blend.
pub mod sketch {
    pub const EMPTY: f32 = 0.0;
    pub const SPARSE: f32 = 0.5;
    pub const DENSE: f32 = 1.0;
}
