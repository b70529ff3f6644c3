//! The site's models against answers that are known, and each GPU kernel against its twin.

mod cycle;
mod lakes;
mod root_zone;
mod sun;

use ecotone_world::{Grid, Raster};
use glam::Vec2;

/// A square of so many cells.
fn ground(side: usize, cell_m: f32, elevation_m: impl Fn(Vec2) -> f32 + Sync) -> Raster {
    Raster::from_fn(Grid::stretched(side, side, Vec2::splat(side as f32 * cell_m)), elevation_m)
}

fn rough(side: usize, cell_m: f32, seed: u64) -> Raster {
    ground(side, cell_m, |point_m| 9.0 * cell_m * ecotone_world::noise::fractal(seed, point_m / (14.0 * cell_m), 4))
}

fn greatest_difference(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    assert!(a.iter().zip(b).all(|(a, b)| a.is_nan() == b.is_nan()));
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}
