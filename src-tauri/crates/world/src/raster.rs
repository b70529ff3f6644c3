//! Values on a regular grid.

use bytemuck::cast_slice;
use glam::{FloatExt, Vec2};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// Where a raster's cells lie. Row 0 is the southernmost.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// The south-west corner of the first cell.
    pub origin_m: Vec2,
    pub cell_m: Vec2,
}

impl Grid {
    /// A grid stretched over `size_m` from the terrain's corner.
    pub fn stretched(columns: usize, rows: usize, size_m: Vec2) -> Self {
        Self { columns, rows, origin_m: Vec2::ZERO, cell_m: size_m / Vec2::new(columns as f32, rows as f32) }
    }

    /// The smallest grid of square cells that covers a rectangle and has a cell corner at the terrain's.
    pub fn covering(min_m: Vec2, max_m: Vec2, cell_m: f32) -> Self {
        let first = (min_m / cell_m).floor();
        let count = ((max_m / cell_m).ceil() - first).max(Vec2::ONE);
        Self {
            columns: count.x as usize,
            rows: count.y as usize,
            origin_m: first * cell_m,
            cell_m: Vec2::splat(cell_m),
        }
    }

    pub fn cells(&self) -> usize {
        self.columns * self.rows
    }

    #[inline]
    pub fn size_m(&self) -> Vec2 {
        self.cell_m * Vec2::new(self.columns as i32 as f32, self.rows as i32 as f32)
    }

    #[inline]
    pub fn centre_m(&self, column: usize, row: usize) -> Vec2 {
        self.origin_m + (Vec2::new(column as f32, row as f32) + 0.5) * self.cell_m
    }

    /// By the cell's place among a raster's values.
    #[inline]
    pub fn centre_of(&self, cell: usize) -> Vec2 {
        self.centre_m(cell % self.columns, cell / self.columns)
    }

    /// The column and row of each cell that a rectangle touches, or of the nearest ones.
    pub fn cells_within(&self, min_m: Vec2, max_m: Vec2) -> impl Iterator<Item = (usize, usize)> + use<> {
        let ((west, south), (east, north)) = (self.cell_at(min_m), self.cell_at(max_m));
        (south..=north).flat_map(move |row| (west..=east).map(move |column| (column, row)))
    }

    #[inline]
    pub fn contains(&self, point_m: Vec2) -> bool {
        point_m.cmpge(self.origin_m).all() && point_m.cmple(self.origin_m + self.size_m()).all()
    }

    /// The column and row of the cell that holds a point, or of the nearest one.
    #[inline]
    pub fn cell_at(&self, point_m: Vec2) -> (usize, usize) {
        let cell = (point_m - self.origin_m) / self.cell_m;
        // Through 32 bits, which is the quicker conversion.
        ((cell.x as u32 as usize).min(self.columns - 1), (cell.y as u32 as usize).min(self.rows - 1))
    }
}

/// One value a cell, row by row from the south. NaN marks a cell without data.
#[derive(Debug, Clone, PartialEq)]
pub struct Raster {
    pub grid: Grid,
    pub values: Vec<f32>,
}

impl Raster {
    pub fn filled(grid: Grid, value: f32) -> Self {
        Self { grid, values: vec![value; grid.cells()] }
    }

    /// Evaluates `value` at every cell's centre.
    pub fn from_fn(grid: Grid, value: impl Fn(Vec2) -> f32 + Sync) -> Self {
        let mut raster = Self::filled(grid, 0.0);
        raster.values.par_chunks_mut(grid.columns).enumerate().for_each(|(row, cells)| {
            for (column, cell) in cells.iter_mut().enumerate() {
                *cell = value(grid.centre_m(column, row));
            }
        });
        raster
    }

    #[inline]
    pub fn at(&self, column: usize, row: usize) -> f32 {
        self.values[row * self.grid.columns + column]
    }

    #[inline]
    pub fn nearest(&self, point_m: Vec2) -> f32 {
        let (column, row) = self.grid.cell_at(point_m);
        self.at(column, row)
    }

    /// Interpolates between cell centres. Beside a hole it gives the nearest cell, so holes do not grow.
    #[inline]
    pub fn sample(&self, point_m: Vec2) -> f32 {
        let Grid { columns, rows, origin_m, cell_m } = self.grid;
        let last = Vec2::new((columns - 1) as f32, (rows - 1) as f32);
        let cell = ((point_m - origin_m) / cell_m - 0.5).clamp(Vec2::ZERO, last);
        let (west, south) = (cell.x as i32 as usize, cell.y as i32 as usize);
        let (east, north) = ((west + 1).min(columns - 1), (south + 1).min(rows - 1));
        let along = |row| self.at(west, row).lerp(self.at(east, row), cell.x - west as f32);
        let value = along(south).lerp(along(north), cell.y - south as f32);
        if value.is_nan() { self.nearest(point_m) } else { value }
    }

    pub fn map(&self, value: impl Fn(f32) -> f32) -> Self {
        Self { grid: self.grid, values: self.values.iter().map(|&cell| value(cell)).collect() }
    }

    /// By bits, since a hole is NaN.
    pub fn is_identical_to(&self, other: &Self) -> bool {
        self.grid == other.grid && cast_slice::<_, u32>(&self.values) == cast_slice::<_, u32>(&other.values)
    }

    /// Of the cells that have data.
    pub fn mean(&self) -> f32 {
        let known = self.values.iter().filter(|value| !value.is_nan());
        let (sum, count) = known.fold((0.0, 0_u32), |(sum, count), &value| (sum + f64::from(value), count + 1));
        (sum / f64::from(count)) as f32
    }

    /// The least and greatest value, if any cell has data.
    pub fn range(&self) -> Option<(f32, f32)> {
        let widen = |(low, high): (f32, f32), &value: &f32| (low.min(value), high.max(value));
        let (low, high) = self.values.iter().fold((f32::INFINITY, f32::NEG_INFINITY), widen);
        (low <= high).then_some((low, high))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ramp() -> Raster {
        Raster::from_fn(Grid::stretched(4, 3, Vec2::new(8.0, 3.0)), |point| point.x + 10.0 * point.y)
    }

    #[test]
    fn sampling_is_exact_on_a_plane_and_level_past_the_outer_centres() {
        assert!((ramp().sample(Vec2::new(2.5, 1.25)) - 15.0).abs() < 1e-5);
        assert_eq!(ramp().sample(Vec2::new(-4.0, 99.0)), 26.0);
    }

    #[test]
    fn a_hole_keeps_its_size() {
        let mut raster = ramp();
        raster.values[5] = f32::NAN;
        assert!(raster.sample(Vec2::new(3.9, 1.9)).is_nan());
        assert_eq!(raster.sample(Vec2::new(4.1, 1.5)), 20.0);
        assert_eq!(raster.range(), Some((6.0, 32.0)));
    }
}
