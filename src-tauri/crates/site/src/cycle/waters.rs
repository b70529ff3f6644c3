//! Streams and lakes as they mostly stand, and their banks.

use ecotone_world::noise::{fractal, smoothstep};
use ecotone_world::{Grid, Raster, Segment};
use glam::Vec2;

use crate::TerrainAnalysis;
use crate::drainage::NONE;

/// A smaller mean flow makes no stream, and a shallower pool no lake.
const MIN_STREAM_M3_PER_S: f32 = 0.001;
const MIN_LAKE_DEPTH_M: f32 = 0.15;
/// A bank is wet up to this far from the water, and this far above it.
const BANK_REACH_M: f32 = 14.0;
const BANK_HEIGHT_M: f32 = 3.0;
/// The water's outline is drawn on at most this many cells a side, of at least this size.
const OUTLINE_SIDE: f32 = 2_048.0;
const OUTLINE_CELL_M: f32 = 1.0;

pub struct Waters {
    /// Each stream's cell, and its width.
    streams: Vec<(u32, f32)>,
    /// NaN where there is no lake.
    levels_m: Raster,
    pub banks: Vec<Bank>,
}

pub struct Bank {
    pub cell: u32,
    /// The nearest cell of water.
    pub source: u32,
    /// From 0 to 1.
    pub wetness: f32,
}

impl Waters {
    /// From each cell's mean flow and mean depth of lake.
    pub fn new(analysis: &TerrainAnalysis, flow_m3_per_s: &[f32], depth_m: &[f32]) -> Self {
        let (grid, heights_m) = (analysis.elevation_m.grid, &analysis.elevation_m.values);
        // On a coarse grid every cell has the flow of a brook.
        let least = MIN_STREAM_M3_PER_S * (grid.cell_m.element_product() / 25.0).max(1.0).powf(0.75);
        let width_m = |flow: f32| 1.2 + 14.0 * flow.sqrt().min(flow.powf(0.35));
        let flowing = analysis.drainage.order().filter(|&cell| flow_m3_per_s[cell] > least);
        let streams: Vec<(u32, f32)> = flowing.map(|cell| (cell as u32, width_m(flow_m3_per_s[cell]))).collect();
        let level =
            |(height_m, &depth_m): (&f32, &f32)| if depth_m > MIN_LAKE_DEPTH_M { height_m + depth_m } else { f32::NAN };
        let levels_m = Raster { grid, values: heights_m.iter().zip(depth_m).map(level).collect() };

        let mut sources: Vec<u32> =
            (0..).zip(&levels_m.values).map(|(cell, level_m)| if level_m.is_nan() { NONE } else { cell }).collect();
        streams.iter().for_each(|&(cell, _)| sources[cell as usize] = cell);
        spread_nearest(&grid, &mut sources);
        let reach_m = BANK_REACH_M.max(1.5 * grid.cell_m.max_element());
        let bank = |(cell, source): (u32, u32)| {
            let water_m = levels_m.values.get(source as usize)?.max(heights_m[source as usize]);
            let distance_m = centre_m(&grid, cell).distance(centre_m(&grid, source));
            let wetness = smoothstep(reach_m, 0.0, distance_m)
                * smoothstep(BANK_HEIGHT_M, 0.0, heights_m[cell as usize] - water_m);
            (wetness > 0.0).then_some(Bank { cell, source, wetness })
        };
        Self { banks: (0..).zip(sources).filter_map(bank).collect(), streams, levels_m }
    }

    pub fn bank_wetness(&self) -> Raster {
        let mut wetness = Raster::filled(self.levels_m.grid, 0.0);
        self.banks.iter().for_each(|bank| wetness.values[bank.cell as usize] = bank.wetness);
        wetness
    }

    /// The lakes' levels, carried one cell past their shores, so that finer ground can meet them.
    pub fn levels_m(&self) -> Raster {
        let grid = self.levels_m.grid;
        Raster::from_fn(grid, |point_m| {
            let around = (0..9_u8).map(|i| point_m + (Vec2::new((i % 3).into(), (i / 3).into()) - 1.0) * grid.cell_m);
            around.map(|other_m| self.levels_m.nearest(other_m)).fold(f32::NAN, f32::min)
        })
    }

    /// Water is where this is a half or more. It falls to 0 over a cell and a half, which keeps a shore smooth.
    pub fn outline(&self, analysis: &TerrainAnalysis, levels_m: &Raster) -> Raster {
        let (coarse, size_m) = (self.levels_m.grid, self.levels_m.grid.size_m());
        if self.banks.is_empty() {
            return Raster::filled(Grid::stretched(1, 1, size_m), 0.0);
        }
        let count = (size_m / (size_m.max_element() / OUTLINE_SIDE).max(OUTLINE_CELL_M)).ceil();
        let grid = Grid::stretched(count.x as usize, count.y as usize, size_m);
        let mut water = Raster::from_fn(grid, |point_m| match levels_m.nearest(point_m) {
            level_m if level_m.is_nan() => 0.0,
            level_m => (0.4 + 0.7 * (level_m - analysis.terrain.surface_m(point_m))).clamp(0.0, 1.0),
        });

        let (places_m, cell_m) = (self.courses(analysis), grid.cell_m.max_element());
        for &(cell, width_m) in &self.streams {
            let from_m = places_m[cell as usize];
            let below_m =
                places_m.get(analysis.drainage.downstream[cell as usize] as usize).filter(|below_m| !below_m.is_nan());
            let segment = Segment::new(from_m, *below_m.unwrap_or(&centre_m(&coarse, cell)));
            let radius_m = (width_m / 2.0).max(0.7 * cell_m);
            let [min_m, max_m] = segment.area(radius_m + 1.5 * cell_m);
            for (column, row) in grid.cells_within(min_m, max_m) {
                let inside_m = radius_m - segment.nearest(grid.centre_m(column, row)).0;
                let own = &mut water.values[row * grid.columns + column];
                *own = own.max((0.5 + inside_m / (3.0 * cell_m)).min(1.0));
            }
        }
        water
    }

    /// Where each stream's cell is drawn: off the grid's lines, and winding a little. It is NaN for other cells.
    fn courses(&self, analysis: &TerrainAnalysis) -> Vec<Vec2> {
        const ROUNDS: usize = 4;
        const WINDING_M: f32 = 1.6;
        let (grid, downstream) = (self.levels_m.grid, &analysis.drainage.downstream);
        let mut places_m = vec![Vec2::NAN; grid.cells()];
        // The widest stream that enters each cell.
        let mut upstream = vec![(0.0, NONE); grid.cells()];
        for &(cell, width_m) in &self.streams {
            let at_m = centre_m(&grid, cell);
            places_m[cell as usize] =
                at_m + WINDING_M * Vec2::new(fractal(1, at_m / 14.0, 2), fractal(2, at_m / 14.0, 2));
            if let Some(below) = upstream.get_mut(downstream[cell as usize] as usize).filter(|below| below.0 < width_m)
            {
                *below = (width_m, cell);
            }
        }
        for _ in 0..ROUNDS {
            for cell in self.streams.iter().map(|&(cell, _)| cell as usize) {
                let [above_m, below_m] = [upstream[cell].1, downstream[cell]]
                    .map(|other| *places_m.get(other as usize).unwrap_or(&Vec2::NAN));
                if !(above_m + below_m).is_nan() {
                    places_m[cell] = (2.0 * places_m[cell] + above_m + below_m) / 4.0;
                }
            }
        }
        places_m
    }
}

fn centre_m(grid: &Grid, cell: u32) -> Vec2 {
    grid.centre_of(cell as usize)
}

/// Gives each cell the nearest of those that name themselves, in one sweep each way.
fn spread_nearest(grid: &Grid, sources: &mut [u32]) {
    if sources.iter().all(|&source| source == NONE) {
        return;
    }
    let (cells, columns) = (sources.len() as isize, grid.columns as isize);
    for (cell, way) in (0..cells).map(|cell| (cell, -1)).chain((0..cells).rev().map(|cell| (cell, 1))) {
        let at_m = centre_m(grid, cell as u32);
        let offers = [0, 1, columns - 1, columns, columns + 1]
            .map(|step| *sources.get((cell + way * step) as usize).unwrap_or(&NONE));
        let distance =
            |source: u32| if source == NONE { f32::MAX } else { centre_m(grid, source).distance_squared(at_m) };
        sources[cell as usize] =
            offers.into_iter().min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(NONE);
    }
}
