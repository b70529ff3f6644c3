//! The flow network: the order of the cells, and where each one's water goes.

use ecotone_world::Grid;

use super::depressions::Depressions;
use super::neighbours::NEIGHBOURS;

/// A terrain, prepared for routing water over it.
pub struct Drainage {
    pub grid: Grid,
    /// Each cell comes before all that it drains into.
    pub(super) outflows: Vec<Outflow>,
    /// In the same order.
    pub(super) basins: Vec<Basin>,
    pub(super) depressions: Depressions,
    /// The cell that most of each cell's water reaches next. From a pit that is its basin's outlet.
    pub downstream: Vec<u32>,
}

/// Where one cell's water goes.
#[derive(Clone, Copy)]
pub(super) struct Outflow {
    pub cell: u32,
    /// Each neighbour's share, in proportion to the slope. With none, the cell is a pit or its water leaves the
    /// terrain.
    pub weights: [u8; 8],
}

/// All that lies under one rim, and could be one lake.
pub(super) struct Basin {
    pub outflows: std::ops::Range<usize>,
    pub depressions: std::ops::Range<usize>,
    pub outlet: u32,
}

impl Drainage {
    /// From a cell's index to each neighbour's.
    pub(super) fn offsets(&self) -> [i32; 8] {
        NEIGHBOURS.map(|(east, north)| (north * self.grid.columns as isize + east) as i32)
    }

    /// The cells, each before all that it drains into.
    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.outflows.iter().map(|outflow| outflow.cell as usize)
    }
}
