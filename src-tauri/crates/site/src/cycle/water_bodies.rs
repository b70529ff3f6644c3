//! Streams and lakes as they mostly stand, and their banks.

use ecotone_world::noise::smoothstep;
use ecotone_world::{Grid, Raster};
use glam::Vec2;

use crate::TerrainAnalysis;
use crate::drainage::NONE;

/// A smaller mean flow makes no stream, and a shallower pool no lake. Ours: rills and puddles should not clear plants.
const MIN_STREAM_M3_PER_S: f32 = 0.001;
const MIN_LAKE_DEPTH_M: f32 = 0.15;
/// On a coarse grid every cell has the flow of a brook. So past this cell, the least flow grows by this power of its
/// area.
const FINE_CELL_M2: f32 = 25.0;
const COARSE_CELL_EXPONENT: f32 = 0.75;
/// Hydraulic geometry: a stream widens with the root of its flow, and past 1 m³/s by a lower power. The factors are
/// ours, chosen so that the smallest stream can be seen.
const MIN_WIDTH_M: f32 = 1.2;
const WIDTH_AT_1_M3_PER_S_M: f32 = 14.0;
const RIVER_WIDTH_EXPONENT: f32 = 0.35;
/// A bank is wet up to this far from the water, and this far above it. Ours: it gives a strip a tree or two wide.
const BANK_REACH_M: f32 = 14.0;
const BANK_HEIGHT_M: f32 = 3.0;
/// On a coarse grid it still reaches a cell's diagonal neighbours.
const MIN_BANK_REACH_CELLS: f32 = 1.5;

pub struct WaterBodies {
    /// Each stream's cell, and its width.
    pub streams: Vec<(u32, f32)>,
    /// NaN where there is no lake.
    pub levels_m: Raster,
    pub banks: Vec<Bank>,
}

pub struct Bank {
    pub cell: u32,
    /// The nearest cell of water.
    pub source: u32,
    /// From 0 to 1.
    pub wetness: f32,
}

impl WaterBodies {
    /// From each cell's mean flow and mean depth of lake.
    pub fn new(analysis: &TerrainAnalysis, flow_m3_per_s: &[f32], depth_m: &[f32]) -> Self {
        let _span = tracing::debug_span!("streams and banks").entered();
        let (grid, heights_m) = (analysis.elevation_m.grid, &analysis.elevation_m.values);
        let min_flow_m3_per_s =
            MIN_STREAM_M3_PER_S * (grid.cell_m.element_product() / FINE_CELL_M2).max(1.0).powf(COARSE_CELL_EXPONENT);
        let width_m =
            |flow: f32| MIN_WIDTH_M + WIDTH_AT_1_M3_PER_S_M * flow.sqrt().min(flow.powf(RIVER_WIDTH_EXPONENT));
        let flowing = analysis.drainage.order().filter(|&cell| flow_m3_per_s[cell] > min_flow_m3_per_s);
        let streams: Vec<(u32, f32)> = flowing.map(|cell| (cell as u32, width_m(flow_m3_per_s[cell]))).collect();
        let level =
            |(height_m, &depth_m): (&f32, &f32)| if depth_m > MIN_LAKE_DEPTH_M { height_m + depth_m } else { f32::NAN };
        let levels_m = Raster { grid, values: heights_m.iter().zip(depth_m).map(level).collect() };

        let mut sources: Vec<u32> =
            (0..).zip(&levels_m.values).map(|(cell, level_m)| if level_m.is_nan() { NONE } else { cell }).collect();
        streams.iter().for_each(|&(cell, _)| sources[cell as usize] = cell);
        spread_nearest(&grid, &mut sources);
        let reach_m = BANK_REACH_M.max(MIN_BANK_REACH_CELLS * grid.cell_m.max_element());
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
    pub fn extended_levels_m(&self) -> Raster {
        let grid = self.levels_m.grid;
        Raster::from_fn(grid, |point_m| {
            let around = (0..9_u8).map(|i| point_m + (Vec2::new((i % 3).into(), (i / 3).into()) - 1.0) * grid.cell_m);
            around.map(|other_m| self.levels_m.nearest(other_m)).fold(f32::NAN, f32::min)
        })
    }
}

pub fn centre_m(grid: &Grid, cell: u32) -> Vec2 {
    grid.centre_of(cell as usize)
}

/// A distance transform in two sweeps. A source holds its own index, and each other cell gets that of the nearest.
fn spread_nearest(grid: &Grid, sources: &mut [u32]) {
    if sources.iter().all(|&source| source == NONE) {
        return;
    }
    let (cells, columns) = (sources.len() as isize, grid.columns as isize);
    for (cell, direction) in (0..cells).map(|cell| (cell, -1)).chain((0..cells).rev().map(|cell| (cell, 1))) {
        let at_m = centre_m(grid, cell as u32);
        let candidates = [0, 1, columns - 1, columns, columns + 1]
            .map(|step| *sources.get((cell + direction * step) as usize).unwrap_or(&NONE));
        let distance =
            |source: u32| if source == NONE { f32::MAX } else { centre_m(grid, source).distance_squared(at_m) };
        sources[cell as usize] =
            candidates.into_iter().min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(NONE);
    }
}
