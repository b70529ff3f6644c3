//! How a volume lies in memory.
//!
//! Each row from south to north is one slab: layers from the bottom, each a line from west to east. Two ghost cells on
//! every side of a slab let a kernel read its neighbours as shifted slices, with no test at an edge. The air repeats
//! sideways, so the ghost cells east and west copy the far side's. Those above and below are solid.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

/// As many as advection reaches.
pub const GHOST_CELLS: usize = 2;
/// Fewer cells are not worth handing to another thread.
const CELLS_PER_TASK: usize = 16_384;

/// A step east, north and up.
pub type Offset = [isize; 3];
pub const HERE: Offset = [0; 3];

#[inline(always)]
pub fn along(axis: usize, steps: isize) -> Offset {
    let mut offset = HERE;
    offset[axis] = steps;
    offset
}

/// The numbers of a box's cells: east, north and up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lattice {
    pub columns: usize,
    pub rows: usize,
    pub layers: usize,
}

impl Lattice {
    /// The values in a line, with its ghost cells.
    #[inline(always)]
    pub fn line(&self) -> usize {
        self.columns + 2 * GHOST_CELLS
    }

    /// The values in a row's slab, with its ghost cells.
    #[inline(always)]
    pub fn slab(&self) -> usize {
        self.line() * (self.layers + 2 * GHOST_CELLS)
    }

    pub fn cells(&self) -> usize {
        self.columns * self.rows * self.layers
    }

    #[inline(always)]
    pub fn index(&self, column: usize, row: usize, layer: usize) -> usize {
        row * self.slab() + (layer + GHOST_CELLS) * self.line() + column + GHOST_CELLS
    }

    pub fn zeros(&self) -> Vec<f32> {
        vec![0.0; self.rows * self.slab()]
    }

    /// By column, row and layer.
    pub fn volume(&self, value: impl Fn(usize, usize, usize) -> f32 + Sync) -> Vec<f32> {
        let mut volume = self.zeros();
        self.for_rows(&mut volume, |row, body| {
            for (layer, line) in body.chunks_mut(self.line()).enumerate() {
                (0..self.columns).for_each(|column| line[GHOST_CELLS + column] = value(column, row, layer));
            }
        });
        volume
    }

    /// One line for each row, by column and row.
    pub fn map(&self, value: impl Fn(usize, usize) -> f32) -> Vec<f32> {
        let column = |cell: usize| (cell % self.line() + self.columns - GHOST_CELLS) % self.columns;
        (0..self.rows * self.line()).map(|cell| value(column(cell), cell / self.line())).collect()
    }

    /// Without the ghost cells: east, then north, then up.
    pub fn packed(&self, volume: &[f32]) -> Vec<f32> {
        let lines = (0..self.layers).flat_map(|layer| (0..self.rows).map(move |row| self.index(0, row, layer)));
        lines.flat_map(|first| &volume[first..first + self.columns]).copied().collect()
    }

    /// The lines of a slab that hold the box's own layers.
    #[inline(always)]
    pub fn body(&self) -> Range<usize> {
        GHOST_CELLS * self.line()..(GHOST_CELLS + self.layers) * self.line()
    }

    /// For each cell of a row's body, the one at an offset from it.
    #[inline(always)]
    pub fn shifted<'a>(&self, volume: &'a [f32], row: usize, [east, north, up]: Offset) -> &'a [f32] {
        let row = (row as isize + north).rem_euclid(self.rows as isize) as usize;
        let first = (row * self.slab() + self.body().start).wrapping_add_signed(east + up * self.line() as isize);
        &volume[first..first + self.body().len()]
    }

    /// Fills the ghost cells east and west.
    #[inline(always)]
    pub fn wrap(&self, body: &mut [f32]) {
        for line in body.chunks_mut(self.line()) {
            for ghost in 0..GHOST_CELLS {
                line[GHOST_CELLS - 1 - ghost] = line[GHOST_CELLS + self.columns - 1 - ghost];
                line[GHOST_CELLS + self.columns + ghost] = line[GHOST_CELLS + ghost];
            }
        }
    }

    pub fn rows_per_task(&self) -> usize {
        CELLS_PER_TASK.div_ceil(self.slab())
    }

    /// Runs a kernel on the body of each row. If it is `#[inline(always)]`, it gets the processor's widest vectors.
    pub fn for_rows<T: Send>(&self, volume: &mut [f32], kernel: impl Fn(usize, &mut [f32]) -> T + Sync) -> Vec<T> {
        let level = Level::new();
        let on_row = |(row, slab): (usize, &mut [f32])| {
            let body = &mut slab[self.body()];
            let result = dispatch!(level, _simd => kernel(row, body));
            self.wrap(body);
            result
        };
        volume.par_chunks_mut(self.slab()).enumerate().with_min_len(self.rows_per_task()).map(on_row).collect()
    }
}
