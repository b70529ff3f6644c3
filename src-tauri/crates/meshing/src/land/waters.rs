//! The surface of streams and lakes, and the beds and banks that are cut for them.

use std::collections::VecDeque;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Grid, Raster, Terrain};
use glam::{FloatExt, Vec2};

use super::noise::{fractal, smooth};

/// Water lies where its field has this value or more.
const SHORELINE: f32 = 0.5;
/// A stream runs this far below the ground along its middle, and a lake lies this far below its shore, so that both
/// have banks.
const FREEBOARD_M: f32 = 0.35;
const LAKE_FREEBOARD_M: f32 = 0.55;
/// The shore's distance is known this far inland, or this many cells.
const INLAND_M: f32 = 6.0;
const INLAND_CELLS: f32 = 3.0;
/// Spits and bays break up the shore: their spacing and greatest length, and the most of the half width that they take.
const SPIT_M: (f32, f32) = (11.0, 5.0);
const SPIT_SHARE: f32 = 0.45;
/// Enough to take the steps out of a stream's surface.
const SMOOTHING_PASSES: usize = 10;
/// A bed falls away from the water's edge at this slope, toward this depth.
const BED_SLOPE: f32 = 0.3;
const DEEPEST_M: f32 = 2.2;
/// Bars of shingle line the shore by turns with cut banks: their length, greatest width and slope.
const BAR_LENGTH_M: f32 = 17.0;
const BAR_WIDTH_M: f32 = 2.4;
const BAR_SLOPE: f32 = 0.1;
/// A bank rises over this run, and this much more for each metre of its height.
const BANK_RUN_M: f32 = 0.35;
const BANK_RUN_PER_HEIGHT: f32 = 0.6;

/// Maps on the grid of the field `water`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Waters {
    /// How far inside the shore each cell lies. It is negative on land.
    pub shore_m: Raster,
    /// The elevation of the nearest water. It is the ground's own far from any.
    pub level_m: Raster,
    /// Half the width of the nearest water.
    half_width_m: Raster,
    /// The least value of `shore_m`, which it has far from any water.
    pub inland_m: f32,
}

impl Waters {
    /// From the fields `water` and `lake_level_m`, if there is any water.
    pub(super) fn new(seed: u32, terrain: &Terrain, water: &Raster, lake_levels_m: Option<&Raster>) -> Option<Self> {
        let _span = tracing::debug_span!("level waters").entered();
        let grid = water.grid;
        if !water.values.iter().any(|&value| value >= SHORELINE) {
            return None;
        }
        let inland_m = -INLAND_M.max(INLAND_CELLS * grid.cell_m.max_element());
        let mut shore_m = shore_distances_m(water, inland_m);
        let mut inward: Vec<usize> = (0..grid.cells()).filter(|&cell| shore_m.values[cell] > inland_m).collect();
        inward.sort_by(|&a, &b| shore_m.values[b].total_cmp(&shore_m.values[a]));

        // A stream is level from bank to bank, so each cell takes the level of the next toward the middle.
        let lake_m = |cell| {
            lake_levels_m
                .map(|levels_m| levels_m.nearest(grid.centre_of(cell)) - LAKE_FREEBOARD_M)
                .filter(|m| !m.is_nan())
        };
        let mut level_m = Raster::from_fn(grid, |point_m| terrain.surface_m(point_m) - FREEBOARD_M);
        let mut half_width_m = shore_m.map(|shore_m| shore_m.max(0.0));
        for &cell in &inward {
            let gain = |other: usize| {
                (shore_m.values[other] - shore_m.values[cell]) / grid.centre_of(other).distance(grid.centre_of(cell))
            };
            // Along the middle itself the shore comes no nearer or further, and the level follows the ground.
            let steepest = neighbours(&grid, cell).max_by(|&a, &b| gain(a).total_cmp(&gain(b)));
            if let Some(other) = steepest.filter(|&other| gain(other) > 0.5) {
                (level_m.values[cell], half_width_m.values[cell]) = (level_m.values[other], half_width_m.values[other]);
            }
            level_m.values[cell] = lake_m(cell).unwrap_or(level_m.values[cell]);
        }
        let flowing: Vec<usize> = inward.iter().copied().filter(|&cell| lake_m(cell).is_none()).collect();
        for (raster, cells) in [(&mut level_m, &flowing), (&mut half_width_m, &inward)] {
            for &cell in std::iter::repeat_n(cells, SMOOTHING_PASSES).flatten() {
                let near = neighbours(&grid, cell).filter(|&other| shore_m.values[other] > inland_m);
                let (sum, count) = near.fold((0.0, 1.0), |(sum, count), other| {
                    (sum + raster.values[other] - raster.values[cell], count + 1.0)
                });
                raster.values[cell] += sum / count;
            }
        }
        // The land only ever gains on the water, since plants may stand right up to the field's outline.
        for cell in inward {
            let reach_m = SPIT_M.1.min(SPIT_SHARE * half_width_m.values[cell]);
            let spit = (0.4 + 0.7 * fractal(seed, grid.centre_of(cell) / SPIT_M.0, 3)).clamp(0.0, 1.0);
            shore_m.values[cell] -= reach_m * spit * smoothstep(inland_m, 0.0, shore_m.values[cell]);
        }
        Some(Self { shore_m, level_m, half_width_m, inland_m })
    }

    /// The ground at a point once bed and banks are cut into it.
    pub(super) fn carved_m(&self, seed: u32, point_m: Vec2, ground_m: f32) -> f32 {
        /// Banks slump and are undercut, which frays their line: the width of that, and its depth.
        const FRAYING_M: (f32, f32) = (4.3, 0.42);
        /// Pools and riffles vary the depth: their length, and by what share.
        const POOLS: (f32, f32) = (6.0, 0.45);
        let shore_m = self.shore_m.sample(point_m);
        let nearness = smoothstep(self.inland_m, self.inland_m / 2.0, shore_m);
        if nearness == 0.0 {
            return ground_m;
        }
        let level_m = self.level_m.sample(point_m);
        let shore_m = shore_m + FRAYING_M.1 * fractal(seed, point_m / FRAYING_M.0, 3);
        let bar_m = BAR_WIDTH_M.min(0.35 * self.half_width_m.sample(point_m))
            * smoothstep(-0.2, 0.5, smooth(seed, point_m / BAR_LENGTH_M));
        let fall_m = BED_SLOPE * (shore_m - bar_m) * (1.0 + POOLS.1 * smooth(seed, point_m / POOLS.0));
        if fall_m > 0.0 {
            return ground_m.min(level_m - fall_m * DEEPEST_M / (fall_m + DEEPEST_M));
        }
        let bar_top_m = level_m + BAR_SLOPE * (bar_m - shore_m).min(bar_m + BANK_RUN_M);
        let height_m = (ground_m - bar_top_m).max(0.0);
        let up_bank = smoothstep(0.0, -BANK_RUN_M - BANK_RUN_PER_HEIGHT * height_m, shore_m);
        ground_m.lerp(bar_top_m + height_m * up_bank, nearness)
    }
}

fn neighbours(grid: &Grid, cell: usize) -> impl Iterator<Item = usize> + use<> {
    let (columns, rows, column, row) = (grid.columns, grid.rows, cell % grid.columns, cell / grid.columns);
    (row.saturating_sub(1)..(row + 2).min(rows))
        .flat_map(move |row| {
            (column.saturating_sub(1)..(column + 2).min(columns)).map(move |column| row * columns + column)
        })
        .filter(move |&other| other != cell)
}

/// A signed distance transform: the nearest point of the shoreline is handed from cell to cell.
fn shore_distances_m(water: &Raster, inland_m: f32) -> Raster {
    let (grid, values) = (water.grid, &water.values);
    let is_wet = |cell: usize| values[cell] >= SHORELINE;
    let mut open = VecDeque::new();
    for cell in (0..grid.cells()).filter(|&cell| is_wet(cell)) {
        for dry in neighbours(&grid, cell).filter(|&other| !is_wet(other)) {
            let share = (values[cell] - SHORELINE) / (values[cell] - values[dry].max(0.0));
            let shore_m = grid.centre_of(cell).lerp(grid.centre_of(dry), share);
            open.extend([(cell, shore_m), (dry, shore_m)]);
        }
    }
    let mut distances_m = water.map(|value| if value >= SHORELINE { grid.size_m().length() } else { -inland_m });
    while let Some((cell, shore_m)) = open.pop_front() {
        let distance_m = grid.centre_of(cell).distance(shore_m);
        if distance_m < distances_m.values[cell] {
            distances_m.values[cell] = distance_m;
            let is_nearer = |&other: &usize| grid.centre_of(other).distance(shore_m) < distances_m.values[other];
            open.extend(neighbours(&grid, cell).filter(is_nearer).map(|other| (other, shore_m)));
        }
    }
    (0..grid.cells()).filter(|&cell| !is_wet(cell)).for_each(|cell| distances_m.values[cell] *= -1.0);
    distances_m
}
