//! The default terrain: a valley, raised from noise and then eroded.
//!
//! Erosion follows the stream power law, solved implicitly from the outlets upward, with soil creep between rounds.

use glam::Vec2;

use crate::noise::{fractal, smoothstep};
use crate::{Grid, Invalid, Raster, Terrain, in_range, limits};

/// Finer grids are interpolated from one of this many cells a side.
const ERODED_SIDE: usize = 256;
const EROSION_ROUNDS: usize = 30;
/// Relief over width. Larger valleys stop at `MAX_RELIEF_M`.
const RELIEF_SHARE: f32 = 0.24;
const MAX_RELIEF_M: f32 = 1800.0;
const FLOOR_ELEVATION_M: f32 = 420.0;

pub struct Valley {
    pub terrain: Terrain,
    /// 1 on the open meadow of the valley floor and 0 elsewhere.
    pub meadow: Raster,
}

pub fn generate(seed: u64, size_m: f32, cell_m: f32) -> Result<Valley, Invalid> {
    let grid = square_grid(size_m, cell_m)?;
    let unit_grid = Grid::stretched(ERODED_SIDE, ERODED_SIDE, Vec2::ONE);
    let mut shape = Raster::from_fn(unit_grid, |point| uplift(seed, point));
    for _ in 0..EROSION_ROUNDS {
        incise(&mut shape);
        shape = creep(&shape);
    }
    let relief_m = (RELIEF_SHARE * size_m).min(MAX_RELIEF_M);
    let elevation_m = Raster::from_fn(grid, |point_m| FLOOR_ELEVATION_M + relief_m * shape.sample(point_m / size_m));
    let meadow = Raster::from_fn(grid, |point_m| {
        let point = point_m / size_m;
        let half_width = 0.045 + 0.035 * fractal(seed ^ 0x3ead, point * 7.0, 3);
        f32::from(from_river(seed, point) < half_width)
    });
    Ok(Valley { terrain: Terrain::new(elevation_m, None)?, meadow })
}

/// Level ground at sea level.
pub fn flat(size_m: f32, cell_m: f32) -> Result<Terrain, Invalid> {
    Terrain::new(Raster::filled(square_grid(size_m, cell_m)?, 0.0), None)
}

fn square_grid(size_m: f32, cell_m: f32) -> Result<Grid, Invalid> {
    in_range("the terrain's side in metres", size_m, limits::TERRAIN_SIDE_M)?;
    in_range("the cell size in metres", cell_m, limits::CELL_M)?;
    let side = (size_m / cell_m).round().max(2.0) as usize;
    limits::check_raster(side as u64, side as u64)?;
    Ok(Grid::stretched(side, side, Vec2::splat(size_m)))
}

/// The distance from the river, which meanders from north to south over the unit square.
fn from_river(seed: u64, point: Vec2) -> f32 {
    let meander = 0.09 * (point.y * 6.5 + 0.6).sin() + 0.06 * fractal(seed ^ 0x51de, Vec2::new(0.5, point.y * 3.0), 2);
    (point.x - 0.5 - meander).abs()
}

/// The land before erosion, about 0 to 1 high.
fn uplift(seed: u64, point: Vec2) -> f32 {
    let side = smoothstep(0.02, 0.62, from_river(seed, point));
    let hills = 0.8 + 0.38 * fractal(seed ^ 0x4111, point * 2.6, 2);
    let roughness = fractal(seed ^ 0x60c5, point * 7.0, 5);
    0.14 * point.y + side * hills * (0.75 + 0.35 * point.y) + (0.008 + 0.075 * side) * roughness
}

/// Lowers each cell toward the one it drains into, faster the more land drains through it.
fn incise(shape: &mut Raster) {
    const ERODIBILITY: f32 = 0.014;
    let side = shape.grid.columns;
    let heights = &mut shape.values;
    let receivers: Vec<usize> = (0..heights.len()).map(|cell| steepest_descent(heights, side, cell)).collect();
    let mut upward: Vec<usize> = (0..heights.len()).collect();
    upward.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));

    let mut drained_cells = vec![1.0_f32; heights.len()];
    for &cell in upward.iter().rev().filter(|&&cell| receivers[cell] != cell) {
        drained_cells[receivers[cell]] += drained_cells[cell];
    }
    for &cell in &upward {
        let power = ERODIBILITY * drained_cells[cell].sqrt();
        heights[cell] = (heights[cell] + power * heights[receivers[cell]]) / (1.0 + power);
    }
}

fn steepest_descent(heights: &[f32], side: usize, cell: usize) -> usize {
    let (column, row) = (cell % side, cell / side);
    let mut steepest = (0.0, cell);
    for other_row in row.saturating_sub(1)..(row + 2).min(side) {
        for other_column in column.saturating_sub(1)..(column + 2).min(side) {
            let other = other_row * side + other_column;
            let distance = if other_row == row || other_column == column { 1.0 } else { std::f32::consts::SQRT_2 };
            let slope = (heights[cell] - heights[other]) / distance;
            if slope > steepest.0 {
                steepest = (slope, other);
            }
        }
    }
    steepest.1
}

/// One step of diffusion, which rounds ridges and widens gullies.
fn creep(shape: &Raster) -> Raster {
    let step = shape.grid.cell_m.x;
    Raster::from_fn(shape.grid, |point| {
        let around: f32 =
            [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].iter().map(|way| shape.nearest(point + *way * step)).sum();
        0.4 * shape.nearest(point) + 0.15 * around
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_meadow_lies_low_between_higher_sides() {
        for seed in 0..3 {
            let Valley { terrain, meadow } = generate(seed, 500.0, 4.0).unwrap();
            let heights = &terrain.elevation_m().values;
            let floor: Vec<f32> =
                heights.iter().zip(&meadow.values).filter(|(_, m)| **m > 0.5).map(|(h, _)| *h).collect();
            let floor_m = floor.iter().sum::<f32>() / floor.len() as f32;
            assert!((0.03..0.2).contains(&(floor.len() as f32 / heights.len() as f32)));
            for x in [10.0, 490.0] {
                assert!(terrain.surface_m(Vec2::new(x, 250.0)) > floor_m + 20.0);
            }
        }
    }

    #[test]
    fn an_oversized_grid_is_refused() {
        assert!(generate(1, 100_000.0, 1.0).err().unwrap().0.contains("16385"));
    }
}
