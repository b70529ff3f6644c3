//! Builds the flow network by priority flood: the terrain is flooded from its edges upward, which orders its cells and
//! finds each basin and its outlet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ecotone_world::{Grid, Raster};
use glam::Vec2;

use super::depressions::Depressions;
use super::neighbours::{NEIGHBOURS, NONE, neighbours};
use super::network::{Basin, Drainage, Outflow};

/// A cell that drains more than a hectare is a channel, and passes all its water to one neighbour, so that a stream
/// does not fan out over a valley's floor. On a coarse grid it must also drain this many cells.
const CHANNEL_M2: f32 = 10_000.0;
const MIN_CHANNEL_CELLS: f32 = 8.0;
/// The weight of the steepest neighbour, which is the most that a byte holds.
const MAX_WEIGHT: f32 = 255.0;

/// The network is built from the lowest cell up, and turned round at the end.
struct Flood<'a> {
    heights_m: &'a [f32],
    /// The level at which each cell is reached, or NaN until then.
    levels_m: Vec<f32>,
    /// The level, a count that breaks ties, the cell, and the one from which it was reached.
    queue: BinaryHeap<Reverse<(u32, u32, u32, u32)>>,
    queued: u32,
    drainage: Drainage,
}

impl Drainage {
    /// Water leaves at the terrain's edge and into its holes.
    pub fn new(elevation_m: &Raster) -> Self {
        let _span = tracing::debug_span!("drainage").entered();
        let mut drainage = flood_from_edges(elevation_m);
        let mut drained_m2 = vec![drainage.grid.cell_m.element_product(); drainage.grid.cells()];
        let offsets = drainage.offsets();
        for Outflow { cell, weights } in &mut drainage.outflows {
            let (catchment_m2, next) = (drained_m2[*cell as usize], drainage.downstream[*cell as usize]);
            if catchment_m2 > CHANNEL_M2.max(MIN_CHANNEL_CELLS * drainage.grid.cell_m.element_product())
                && *weights != [0; 8]
            {
                *weights = offsets.map(|offset| u8::from(cell.wrapping_add_signed(offset) == next));
            }
            if let Some(below_m2) = drained_m2.get_mut(next as usize) {
                *below_m2 += catchment_m2;
            }
        }
        drainage
    }
}

fn flood_from_edges(elevation_m: &Raster) -> Drainage {
    let (grid, heights_m) = (elevation_m.grid, &elevation_m.values[..]);
    let drainage = Drainage {
        grid,
        outflows: Vec::new(),
        basins: Vec::new(),
        depressions: Depressions::new(grid.cells()),
        downstream: vec![NONE; grid.cells()],
    };
    let mut flood =
        Flood { heights_m, levels_m: vec![f32::NAN; grid.cells()], queue: BinaryHeap::new(), queued: 0, drainage };
    let is_land = |cell: u32| !heights_m[cell as usize].is_nan();
    for cell in (0..grid.cells() as u32).filter(|&cell| is_land(cell)) {
        if neighbours(&grid, cell).filter(|&(_, other)| is_land(other)).count() < 8 {
            flood.enqueue(cell, NONE);
        }
    }
    while let Some(Reverse((.., cell, from))) = flood.queue.pop() {
        flood.visit(cell, from);
    }

    let mut drainage = flood.drainage;
    let count = drainage.outflows.len();
    drainage.outflows.reverse();
    drainage.basins.reverse();
    drainage
        .basins
        .iter_mut()
        .for_each(|basin| basin.outflows = count - basin.outflows.end..count - basin.outflows.start);
    drainage
}

impl Flood<'_> {
    fn enqueue(&mut self, cell: u32, from: u32) {
        let height_m = self.heights_m[cell as usize];
        // These bits sort as the heights do.
        let key = (height_m + 0.0).to_bits() ^ if height_m < 0.0 { u32::MAX } else { 1 << 31 };
        self.levels_m[cell as usize] = height_m;
        self.queue.push(Reverse((key, self.queued, cell, from)));
        self.queued += 1;
    }

    fn is_unreached(&self, cell: u32) -> bool {
        self.levels_m[cell as usize].is_nan() && !self.heights_m[cell as usize].is_nan()
    }

    fn visit(&mut self, cell: u32, from: u32) {
        let (grid, level_m) = (self.drainage.grid, self.heights_m[cell as usize]);
        // A neighbour that is not reached yet is higher, or lies in a basin that this cell drains.
        let drops_m = |other: u32| level_m - self.levels_m[other as usize];
        let (weights, steepest) = if from == NONE { ([0; 8], NONE) } else { flow_weights(&grid, cell, drops_m, from) };
        self.drainage.outflows.push(Outflow { cell, weights });
        self.drainage.downstream[cell as usize] = steepest;
        for (_, other) in neighbours(&grid, cell) {
            if self.is_unreached(other) && self.heights_m[other as usize] < level_m {
                self.fill_basin(other, cell);
            } else if self.is_unreached(other) {
                self.enqueue(other, cell);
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
                if self.is_unreached(other) && heights_m[other as usize] < rim_m {
                    self.levels_m[other as usize] = rim_m;
                    cells.push(other);
                } else if self.is_unreached(other) {
                    self.enqueue(other, cell);
                }
            }
        }

        cells.sort_by(|&a, &b| heights_m[a as usize].total_cmp(&heights_m[b as usize]));
        let Drainage { outflows, basins, depressions, downstream, .. } = &mut self.drainage;
        let (first_outflow, first_depression) = (outflows.len(), depressions.nodes.len());
        for cell in cells {
            let lower = depressions.add(&grid, heights_m, cell, first_depression);
            let drops_m = |other: u32| heights_m[cell as usize] - heights_m[other as usize];
            let (weights, steepest) = lower.map_or(([0; 8], outlet), |lower| flow_weights(&grid, cell, drops_m, lower));
            outflows.push(Outflow { cell, weights });
            downstream[cell as usize] = steepest;
        }
        depressions.close(rim_m, first_depression);
        basins.push(Basin {
            outflows: first_outflow..outflows.len(),
            depressions: first_depression..depressions.nodes.len(),
            outlet,
        });
    }
}

/// The weights of a cell's lower neighbours, and the steepest of them. On level ground all goes to `otherwise`.
fn flow_weights(grid: &Grid, cell: u32, drop_m: impl Fn(u32) -> f32, otherwise: u32) -> ([u8; 8], u32) {
    let (mut slopes, mut steepest) = ([0.0; 8], (0.0, otherwise));
    for (direction, other) in neighbours(grid, cell) {
        let run_m = (Vec2::new(NEIGHBOURS[direction].0 as f32, NEIGHBOURS[direction].1 as f32) * grid.cell_m).length();
        slopes[direction] = (drop_m(other) / run_m).max(if other == otherwise { f32::MIN_POSITIVE } else { 0.0 });
        if slopes[direction] > steepest.0 {
            steepest = (slopes[direction], other);
        }
    }
    (slopes.map(|slope| (MAX_WEIGHT * (slope / steepest.0)).round() as u8), steepest.1)
}
