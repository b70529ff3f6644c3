//! Orders the cells by flooding the terrain from its edges upward, which also finds each basin and its outlet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ecotone_world::{Grid, Raster};
use glam::Vec2;

use super::hollows::Hollows;
use super::{Basin, Drainage, NEIGHBOURS, NONE, Step, neighbours};

/// It is built from the lowest cell up, and turned round at the end.
struct Flood<'a> {
    heights_m: &'a [f32],
    /// The level at which each cell is reached, or NaN until then.
    levels_m: Vec<f32>,
    /// The level, the turn, the cell, and the one from which it was reached.
    shore: BinaryHeap<Reverse<(u32, u32, u32, u32)>>,
    turns: u32,
    drainage: Drainage,
}

pub fn survey(elevation_m: &Raster) -> Drainage {
    let (grid, heights_m) = (elevation_m.grid, &elevation_m.values[..]);
    let drainage = Drainage {
        grid,
        steps: Vec::new(),
        basins: Vec::new(),
        hollows: Hollows::new(grid.cells()),
        downstream: vec![NONE; grid.cells()],
    };
    let mut flood =
        Flood { heights_m, levels_m: vec![f32::NAN; grid.cells()], shore: BinaryHeap::new(), turns: 0, drainage };
    let is_land = |cell: u32| !heights_m[cell as usize].is_nan();
    for cell in (0..grid.cells() as u32).filter(|&cell| is_land(cell)) {
        if neighbours(&grid, cell).filter(|&(_, other)| is_land(other)).count() < 8 {
            flood.reach(cell, NONE);
        }
    }
    while let Some(Reverse((.., cell, from))) = flood.shore.pop() {
        flood.rise_to(cell, from);
    }

    let mut drainage = flood.drainage;
    let count = drainage.steps.len();
    drainage.steps.reverse();
    drainage.basins.reverse();
    drainage.basins.iter_mut().for_each(|basin| basin.steps = count - basin.steps.end..count - basin.steps.start);
    drainage
}

impl Flood<'_> {
    fn reach(&mut self, cell: u32, from: u32) {
        let height_m = self.heights_m[cell as usize];
        // These bits sort as the heights do.
        let key = (height_m + 0.0).to_bits() ^ if height_m < 0.0 { u32::MAX } else { 1 << 31 };
        self.levels_m[cell as usize] = height_m;
        self.shore.push(Reverse((key, self.turns, cell, from)));
        self.turns += 1;
    }

    fn is_new(&self, cell: u32) -> bool {
        self.levels_m[cell as usize].is_nan() && !self.heights_m[cell as usize].is_nan()
    }

    fn rise_to(&mut self, cell: u32, from: u32) {
        let (grid, level_m) = (self.drainage.grid, self.heights_m[cell as usize]);
        // A neighbour that is not reached yet is higher, or lies in a basin that this cell drains.
        let drops_m = |other: u32| level_m - self.levels_m[other as usize];
        let (weights, steepest) = if from == NONE { ([0; 8], NONE) } else { shares(&grid, cell, drops_m, from) };
        self.drainage.steps.push(Step { cell, weights });
        self.drainage.downstream[cell as usize] = steepest;
        for (_, other) in neighbours(&grid, cell) {
            if self.is_new(other) && self.heights_m[other as usize] < level_m {
                self.fill_basin(other, cell);
            } else if self.is_new(other) {
                self.reach(other, cell);
            }
        }
    }

    fn fill_basin(&mut self, first: u32, outlet: u32) {
        let (grid, heights_m) = (self.drainage.grid, self.heights_m);
        let rim_m = heights_m[outlet as usize];
        let (mut cells, mut visited) = (vec![first], 0);
        self.levels_m[first as usize] = rim_m;
        while let Some(&cell) = cells.get(visited) {
            visited += 1;
            for (_, other) in neighbours(&grid, cell) {
                if self.is_new(other) && heights_m[other as usize] < rim_m {
                    self.levels_m[other as usize] = rim_m;
                    cells.push(other);
                } else if self.is_new(other) {
                    self.reach(other, cell);
                }
            }
        }

        cells.sort_by(|&a, &b| heights_m[a as usize].total_cmp(&heights_m[b as usize]));
        let Drainage { steps, basins, hollows, downstream, .. } = &mut self.drainage;
        let (first_step, first_hollow) = (steps.len(), hollows.nodes.len());
        for cell in cells {
            let lower = hollows.add(&grid, heights_m, cell, first_hollow);
            let drops_m = |other: u32| heights_m[cell as usize] - heights_m[other as usize];
            let (weights, steepest) = lower.map_or(([0; 8], outlet), |lower| shares(&grid, cell, drops_m, lower));
            steps.push(Step { cell, weights });
            downstream[cell as usize] = steepest;
        }
        hollows.close(rim_m, first_hollow);
        basins.push(Basin { steps: first_step..steps.len(), hollows: first_hollow..hollows.nodes.len(), outlet });
    }
}

/// The weights of a cell's lower neighbours, and the steepest of them. On level ground all goes to `otherwise`.
fn shares(grid: &Grid, cell: u32, drop_m: impl Fn(u32) -> f32, otherwise: u32) -> ([u8; 8], u32) {
    let (mut slopes, mut steepest) = ([0.0; 8], (0.0, otherwise));
    for (way, other) in neighbours(grid, cell) {
        let run_m = (Vec2::new(NEIGHBOURS[way].0 as f32, NEIGHBOURS[way].1 as f32) * grid.cell_m).length();
        slopes[way] = (drop_m(other) / run_m).max(if other == otherwise { f32::MIN_POSITIVE } else { 0.0 });
        if slopes[way] > steepest.0 {
            steepest = (slopes[way], other);
        }
    }
    (slopes.map(|slope| (255.0 * (slope / steepest.0)).round() as u8), steepest.1)
}
