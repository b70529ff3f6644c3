//! Where water runs, and the lakes in which it stays (Le Chevalier et al. 4.3).
//!
//! The terrain is prepared once: its cells are put in an order in which each comes before all that it drains into. A
//! pass over that order then routes any rain. Amounts are millimetres over one cell.

mod flood;
mod hollows;
mod lakes;

use ecotone_world::{Grid, Raster};

use self::hollows::Hollows;
pub use self::lakes::Lakes;

/// No cell, or no hollow.
pub const NONE: u32 = u32::MAX;
/// A cell that drains more than this is a channel, and passes all its water to one neighbour.
const CHANNEL_M2: f32 = 10_000.0;
const NEIGHBOURS: [(isize, isize); 8] = [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)];

pub struct Drainage {
    pub grid: Grid,
    steps: Vec<Step>,
    /// In the order of the steps.
    basins: Vec<Basin>,
    hollows: Hollows,
    /// The cell that most of each cell's water reaches next. From a pit that is its basin's outlet.
    pub downstream: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Step {
    cell: u32,
    /// Each neighbour's share, in proportion to the slope. With none, the cell is a pit or its water leaves the terrain.
    weights: [u8; 8],
}

/// All that lies under one rim, and could be one lake.
struct Basin {
    steps: std::ops::Range<usize>,
    hollows: std::ops::Range<usize>,
    outlet: u32,
}

impl Drainage {
    /// Water leaves at the terrain's edge and into its holes.
    pub fn new(elevation_m: &Raster) -> Self {
        let mut drainage = flood::survey(elevation_m);
        let mut drained_m2 = vec![drainage.grid.cell_m.element_product(); drainage.grid.cells()];
        let offsets = drainage.offsets();
        for Step { cell, weights } in &mut drainage.steps {
            let (own_m2, next) = (drained_m2[*cell as usize], drainage.downstream[*cell as usize]);
            if own_m2 > CHANNEL_M2.max(8.0 * drainage.grid.cell_m.element_product()) && *weights != [0; 8] {
                *weights = offsets.map(|offset| u8::from(cell.wrapping_add_signed(offset) == next));
            }
            if let Some(below_m2) = drained_m2.get_mut(next as usize) {
                *below_m2 += own_m2;
            }
        }
        drainage
    }

    fn offsets(&self) -> [i32; 8] {
        NEIGHBOURS.map(|(east, north)| (north * self.grid.columns as isize + east) as i32)
    }

    /// The cells, each before all that it drains into.
    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().map(|step| step.cell as usize)
    }

    /// Routes once (Eq. 11), and returns what has left the terrain.
    ///
    /// `pass` is told what runs into a cell, and says what runs out. `flow_mm` is left holding the latter.
    pub fn route(&self, lakes: &mut Lakes, flow_mm: &mut [f32], mut pass: impl FnMut(usize, f32) -> f32) -> f64 {
        let offsets = self.offsets();
        let (mut left_mm, mut next_step) = (0.0, 0);
        flow_mm.fill(0.0);
        // Returns what the cell could give to no neighbour.
        let mut run = |&Step { cell, weights }: &Step, flow_mm: &mut [f32]| {
            let out_mm = pass(cell as usize, flow_mm[cell as usize]);
            flow_mm[cell as usize] = out_mm;
            if weights == [0; 8] {
                return f64::from(out_mm);
            }
            let unit_mm = out_mm / weights.iter().map(|&weight| u16::from(weight)).sum::<u16>() as f32;
            for (offset, weight) in offsets.into_iter().zip(weights) {
                flow_mm[cell.wrapping_add_signed(offset) as usize] += unit_mm * f32::from(weight);
            }
            0.0
        };
        for basin in &self.basins {
            left_mm += self.steps[next_step..basin.steps.start].iter().map(|step| run(step, flow_mm)).sum::<f64>();
            for step in &self.steps[basin.steps.clone()] {
                let pooled_mm = run(step, flow_mm);
                if pooled_mm > 0.0 {
                    lakes.receive(self.hollows.of_cell[step.cell as usize], pooled_mm);
                }
            }
            flow_mm[basin.outlet as usize] += lakes.settle(&self.hollows, basin.hollows.clone()) as f32;
            next_step = basin.steps.end;
        }
        left_mm + self.steps[next_step..].iter().map(|step| run(step, flow_mm)).sum::<f64>()
    }
}

/// A cell's neighbours on the grid, each with its place in [`NEIGHBOURS`].
fn neighbours(grid: &Grid, cell: u32) -> impl Iterator<Item = (usize, u32)> + use<> {
    let (columns, rows) = (grid.columns, grid.rows);
    let (column, row) = (cell as usize % columns, cell as usize / columns);
    NEIGHBOURS.into_iter().enumerate().filter_map(move |(way, (east, north))| {
        let (column, row) = (column.wrapping_add_signed(east), row.wrapping_add_signed(north));
        (column < columns && row < rows).then(|| (way, (row * columns + column) as u32))
    })
}
