//! Generated terrains, raised from noise and then eroded.
//!
//! Erosion follows the stream power law, solved implicitly from the outlets upward, with soil creep between rounds.

use glam::Vec2;
use serde::Deserialize;

use crate::noise::{fractal, smoothstep};
use crate::{FieldName, Grid, Invalid, Raster, Terrain, in_range, limits};

/// Finer grids are interpolated from one of this many cells a side.
const ERODED_SIDE: usize = 256;
const EROSION_ROUNDS: usize = 30;
const MAX_RELIEF_M: f32 = 1800.0;
/// What the meadow has on each side of the river beyond its share of the valley.
const MEADOW_M: f32 = 16.0;
const MEADOW_DENSITY: f32 = 0.002;
const FOOT_ELEVATION_M: f32 = 420.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Landform {
    /// Level ground at sea level.
    Flat,
    /// It falls gently to the south, and is level in the north.
    Plain,
    Hills,
    /// It runs from north to south, with open meadow along its floor.
    Valley,
    Mountain,
    /// It runs from north to south.
    Ridge,
}

impl Landform {
    pub fn generate(self, seed: u64, size_m: f32, cell_m: f32) -> Result<Terrain, Invalid> {
        in_range("the terrain's side in metres", size_m, limits::TERRAIN_SIDE_M)?;
        in_range("the cell size in metres", cell_m, limits::CELL_M)?;
        let side = (size_m / cell_m).round().max(2.0) as usize;
        limits::check_raster(side as u64, side as u64)?;
        let grid = Grid::stretched(side, side, Vec2::splat(size_m));
        // The land before erosion, about 0 to 1 high over the unit square, and its relief over its width.
        let (uplift, relief_share): (fn(u64, Vec2) -> f32, f32) = match self {
            Self::Flat => return Terrain::new(Raster::filled(grid, 0.0), None),
            Self::Plain => {
                let rise = |point: Vec2| smoothstep(-0.6, 0.85, point.y + 0.12 * fractal(seed, point * 1.5, 2));
                return Terrain::new(Raster::from_fn(grid, |point_m| 0.03 * size_m * rise(point_m / size_m)), None);
            }
            Self::Hills => (hills, 0.085),
            Self::Valley => (valley, 0.26),
            Self::Mountain => (mountain, 0.44),
            Self::Ridge => (ridge, 0.125),
        };
        let mut shape =
            Raster::from_fn(Grid::stretched(ERODED_SIDE, ERODED_SIDE, Vec2::ONE), |point| uplift(seed, point));
        for _ in 0..EROSION_ROUNDS {
            incise(&mut shape);
            shape = creep(&shape);
        }
        let relief_m = (relief_share * size_m).min(MAX_RELIEF_M);
        Terrain::new(
            Raster::from_fn(grid, |point_m| FOOT_ELEVATION_M + relief_m * shape.sample(point_m / size_m)),
            None,
        )
    }

    /// The masks that go with it. A valley's floor is blocked, and meadows and glades take only a rare seed.
    pub fn masks(self, seed: u64, grid: Grid) -> Vec<(FieldName, Raster)> {
        // How far a point of the unit square lies outside the meadow, and outside a glade.
        let meadow = |point: Vec2| {
            from_river(seed, point)
                - 0.04
                - MEADOW_M / grid.size_m().x.max(250.0)
                - 0.07 * fractal(seed ^ 0x3ead, point * 6.0, 3)
        };
        let glades = |point: Vec2, rarity: f32| 0.15 * (rarity - fractal(seed ^ 0x61ad, point * 4.5, 3));
        let mask = |name, value: &(dyn Fn(Vec2) -> f32 + Sync)| {
            (name, Raster::from_fn(grid, |point_m| value(point_m / grid.size_m())))
        };
        let density = |outside: f32| MEADOW_DENSITY.powf(smoothstep(0.035, -0.005, outside));
        match self {
            Self::Flat | Self::Plain | Self::Hills | Self::Ridge => Vec::new(),
            Self::Mountain => vec![mask(FieldName::Density, &|point| density(glades(point, 0.12 + 0.7 * point.y)))],
            Self::Valley => vec![
                mask(FieldName::Blocked, &|point| f32::from(from_river(seed, point) < 0.03)),
                mask(FieldName::Density, &|point| {
                    density(meadow(point).min(glades(point, 0.22 + 0.3 * from_river(seed, point))))
                }),
            ],
        }
    }
}

/// The distance from the river, which meanders from north to south over the unit square.
fn from_river(seed: u64, point: Vec2) -> f32 {
    let meander = 0.09 * (point.y * 6.5 + 0.6).sin() + 0.06 * fractal(seed ^ 0x51de, Vec2::new(0.5, point.y * 3.0), 2);
    (point.x - 0.5 - meander).abs()
}

fn valley(seed: u64, point: Vec2) -> f32 {
    let side = smoothstep(0.02, 0.46, from_river(seed, point));
    let spurs = 0.7 + 0.55 * fractal(seed ^ 0x4111, point * 3.2, 2);
    let roughness = fractal(seed ^ 0x60c5, point * 7.0, 5);
    0.14 * point.y + side * spurs * (0.6 + 0.5 * point.y) + (0.008 + 0.075 * side) * roughness
}

fn hills(seed: u64, point: Vec2) -> f32 {
    0.35 + 0.3 * point.y + 0.6 * fractal(seed ^ 0x4111, point * 2.2, 4)
}

fn mountain(seed: u64, point: Vec2) -> f32 {
    let from_summit = ((point - Vec2::new(0.5, 0.74)) * Vec2::new(0.72, 1.0)).length();
    let bulk = smoothstep(0.82, -0.12, from_summit + 0.1 * fractal(seed ^ 0x51de, point * 2.5, 2));
    let ridges = 1.0 - 3.0 * fractal(seed ^ 0x4111, point * 3.4, 4).abs();
    bulk * (0.86 + 0.2 * ridges) + 0.02 * fractal(seed ^ 0x60c5, point * 9.0, 4)
}

fn ridge(seed: u64, point: Vec2) -> f32 {
    let from_crest = point.x - 0.5 + 0.05 * fractal(seed ^ 0x51de, point * 2.0, 2);
    let bulk = (-(from_crest / 0.21).powi(2)).exp();
    bulk * (1.0 + 0.22 * fractal(seed ^ 0x4111, point * 4.5, 4)) + 0.02 * fractal(seed ^ 0x60c5, point * 9.0, 4)
}

/// A density mask that is empty in the east, and ends in ragged plots.
pub fn clearing(seed: u64, grid: Grid) -> Raster {
    Raster::from_fn(grid, |point_m| {
        let point = point_m / grid.size_m();
        let plots = (point * Vec2::new(9.0, 14.0)).floor() / Vec2::new(9.0, 14.0);
        f32::from(point.x + 0.3 * fractal(seed ^ 0xc1ea, plots * 4.1, 2) + 0.03 * fractal(seed, point * 14.0, 2) < 0.52)
    })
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
            let terrain = Landform::Valley.generate(seed, 500.0, 4.0).unwrap();
            let (_, meadow) = Landform::Valley.masks(seed, terrain.elevation_m().grid).remove(0);
            let heights = &terrain.elevation_m().values;
            let floor: Vec<f32> =
                heights.iter().zip(&meadow.values).filter(|(_, m)| **m > 0.5).map(|(h, _)| *h).collect();
            let floor_m = floor.iter().sum::<f32>() / floor.len() as f32;
            assert!((0.05..0.3).contains(&(floor.len() as f32 / heights.len() as f32)));
            for x in [10.0, 490.0] {
                assert!(terrain.surface_m(Vec2::new(x, 250.0)) > floor_m + 10.0);
            }
        }
    }

    #[test]
    fn an_oversized_grid_is_refused() {
        assert!(Landform::Valley.generate(1, 100_000.0, 1.0).err().unwrap().0.contains("16385"));
    }
}
