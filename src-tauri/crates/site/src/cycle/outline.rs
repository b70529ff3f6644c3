//! The field `water`: the outline of streams and lakes, on a finer grid than the cycle's.

use ecotone_world::noise::fractal;
use ecotone_world::{Grid, Raster, Segment};
use glam::Vec2;

use super::water_bodies::{WaterBodies, centre_m};
use crate::TerrainAnalysis;
use crate::drainage::NONE;

/// Water lies where the field has this value or more.
pub const SHORELINE: f32 = 0.5;
/// The outline has at most this many cells a side, which is 16 MB, and none smaller than the narrowest stream.
const OUTLINE_SIDE: f32 = 2_048.0;
const OUTLINE_CELL_M: f32 = 1.0;
/// A lake's value at its level, and its rise with depth. They put the shoreline at a depth of 14 cm.
const VALUE_AT_LAKE_LEVEL: f32 = 0.4;
const VALUE_PER_DEPTH_M: f32 = 0.7;
/// A stream's least radius. At half a cell's diagonal, one that runs across the grid stays unbroken.
const MIN_RADIUS_CELLS: f32 = 0.7;
/// Outside a stream the value falls to 0 over this distance, which keeps its edge smooth.
const FADE_CELLS: f32 = 1.5;
/// Streams are moved aside by noise and then smoothed. These are for looks: they hide the grid's eight directions.
const MEANDER_M: f32 = 1.6;
const MEANDER_WAVELENGTH_M: f32 = 14.0;
const MEANDER_OCTAVES: u32 = 2;
const SMOOTHING_PASSES: usize = 4;

impl WaterBodies {
    /// From 0 to 1, with water from [`SHORELINE`] up.
    pub fn outline(&self, analysis: &TerrainAnalysis, levels_m: &Raster) -> Raster {
        let _span = tracing::debug_span!("water outline").entered();
        let (coarse, size_m) = (self.levels_m.grid, self.levels_m.grid.size_m());
        if self.banks.is_empty() {
            return Raster::filled(Grid::stretched(1, 1, size_m), 0.0);
        }
        let count = (size_m / (size_m.max_element() / OUTLINE_SIDE).max(OUTLINE_CELL_M)).ceil();
        let grid = Grid::stretched(count.x as usize, count.y as usize, size_m);
        let mut water = Raster::from_fn(grid, |point_m| match levels_m.nearest(point_m) {
            level_m if level_m.is_nan() => 0.0,
            level_m => (VALUE_AT_LAKE_LEVEL + VALUE_PER_DEPTH_M * (level_m - analysis.terrain.surface_m(point_m)))
                .clamp(0.0, 1.0),
        });

        let (points_m, cell_m) = (self.centre_lines_m(analysis), grid.cell_m.max_element());
        for &(cell, width_m) in &self.streams {
            let from_m = points_m[cell as usize];
            let below_m =
                points_m.get(analysis.drainage.downstream[cell as usize] as usize).filter(|below_m| !below_m.is_nan());
            let segment = Segment::new(from_m, *below_m.unwrap_or(&centre_m(&coarse, cell)));
            let radius_m = (width_m / 2.0).max(MIN_RADIUS_CELLS * cell_m);
            let [min_m, max_m] = segment.area(radius_m + FADE_CELLS * cell_m);
            for (column, row) in grid.cells_within(min_m, max_m) {
                let inside_m = radius_m - segment.nearest(grid.centre_m(column, row)).0;
                let value = &mut water.values[row * grid.columns + column];
                *value = value.max((SHORELINE + inside_m / (2.0 * FADE_CELLS * cell_m)).min(1.0));
            }
        }
        water
    }

    /// Where each stream's cell is drawn: off the grid's lines, and winding a little. It is NaN for other cells.
    fn centre_lines_m(&self, analysis: &TerrainAnalysis) -> Vec<Vec2> {
        let (grid, downstream) = (self.levels_m.grid, &analysis.drainage.downstream);
        let mut points_m = vec![Vec2::NAN; grid.cells()];
        // The widest stream that enters each cell.
        let mut upstream = vec![(0.0, NONE); grid.cells()];
        for &(cell, width_m) in &self.streams {
            let at_m = centre_m(&grid, cell);
            let noise = |seed| fractal(seed, at_m / MEANDER_WAVELENGTH_M, MEANDER_OCTAVES);
            points_m[cell as usize] = at_m + MEANDER_M * Vec2::new(noise(1), noise(2));
            if let Some(below) = upstream.get_mut(downstream[cell as usize] as usize).filter(|below| below.0 < width_m)
            {
                *below = (width_m, cell);
            }
        }
        for _ in 0..SMOOTHING_PASSES {
            for cell in self.streams.iter().map(|&(cell, _)| cell as usize) {
                let [above_m, below_m] = [upstream[cell].1, downstream[cell]]
                    .map(|other| *points_m.get(other as usize).unwrap_or(&Vec2::NAN));
                if !(above_m + below_m).is_nan() {
                    points_m[cell] = (2.0 * points_m[cell] + above_m + below_m) / 4.0;
                }
            }
        }
        points_m
    }
}
