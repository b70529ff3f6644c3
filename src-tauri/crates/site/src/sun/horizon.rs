//! The slope up to the horizon, for a whole row of cells at once.
//!
//! At one distance and in one direction, all cells of a row look at the same offset. The terrain is then read in order.

use ecotone_world::{Grid, Raster};

use super::path::Direction;

/// Past the first few cells, each distance is this much further than the last, so that a hundred samples span
/// any terrain.
const DISTANCE_RATIO: f32 = 1.1;
/// Offsets are rounded to so many steps in a cell, as in `sun.wgsl`, so that a direction along an axis does not stray
/// from its row by a rounding error.
const OFFSET_STEPS: f32 = 256.0;

pub struct Horizons<'south_west> {
    pub elevation_m: &'south_west Raster,
    distances_m: Vec<f32>,
    pub relief_m: f32,
}

/// The distances at which the ground is sampled.
pub fn distances(grid: Grid) -> Vec<f32> {
    let cell_m = grid.cell_m.min_element();
    let further = |&distance_m: &f32| Some((distance_m * DISTANCE_RATIO).max(distance_m + cell_m));
    std::iter::successors(Some(cell_m), further)
        .take_while(|&distance_m| distance_m <= grid.size_m().length())
        .collect()
}

impl<'south_west> Horizons<'south_west> {
    pub fn new(elevation_m: &'south_west Raster) -> Self {
        let relief_m = elevation_m.range().map_or(0.0, |(low_m, high_m)| high_m - low_m);
        Self { elevation_m, distances_m: distances(elevation_m.grid), relief_m }
    }

    /// Holes, and all beyond the terrain, hide nothing.
    #[inline(always)]
    pub fn of_row(&self, row: usize, direction: &Direction, slopes: &mut [f32]) {
        let Grid { columns, rows, cell_m, .. } = self.elevation_m.grid;
        let line = |row: usize| &self.elevation_m.values[row * columns..][..columns];
        slopes.fill(direction.min_slope);
        for &distance_m in self
            .distances_m
            .iter()
            .take_while(|&&distance_m| direction.min_relevant_slope * distance_m <= self.relief_m)
        {
            let offset = (direction.toward * distance_m / cell_m * OFFSET_STEPS).round() / OFFSET_STEPS;
            let (shift, weight) = (offset.floor(), offset - offset.floor());
            let (south, east) = (row as isize + shift.y as isize, usize::from(weight.x > 0.0));
            let north = south + isize::from(weight.y > 0.0);
            let first = (-shift.x).max(0.0) as usize;
            let end = (columns as isize - shift.x as isize - east as isize).clamp(0, columns as isize) as usize;
            if south < 0 || north >= rows as isize || first >= end {
                break;
            }
            let (count, from) = (end - first, (first as isize + shift.x as isize) as usize);
            let [south_west, south_east, north_west, north_east] =
                [(south, 0), (south, east), (north, 0), (north, east)]
                    .map(|(row, next)| &line(row as usize)[from + next..][..count]);
            let (here_m, slopes, inverse) =
                (&line(row)[first..][..count], &mut slopes[first..][..count], 1.0 / distance_m);
            for i in 0..count {
                let (lower, upper) = (
                    south_west[i] + weight.x * (south_east[i] - south_west[i]),
                    north_west[i] + weight.x * (north_east[i] - north_west[i]),
                );
                let slope = (lower + weight.y * (upper - lower) - here_m[i]) * inverse;
                slopes[i] = if slope > slopes[i] { slope } else { slopes[i] };
            }
        }
    }
}
