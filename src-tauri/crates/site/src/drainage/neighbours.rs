//! A cell's eight neighbours.

use ecotone_world::Grid;

/// No cell, or no depression.
pub const NONE: u32 = u32::MAX;
/// The steps east and north to each.
pub const NEIGHBOURS: [(isize, isize); 8] = [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)];

/// A cell's neighbours on the grid, each with its place in [`NEIGHBOURS`].
pub fn neighbours(grid: &Grid, cell: u32) -> impl Iterator<Item = (usize, u32)> + use<> {
    let (columns, rows) = (grid.columns, grid.rows);
    let (column, row) = (cell as usize % columns, cell as usize / columns);
    NEIGHBOURS.into_iter().enumerate().filter_map(move |(direction, (east, north))| {
        let (column, row) = (column.wrapping_add_signed(east), row.wrapping_add_signed(north));
        (column < columns && row < rows).then(|| (direction, (row * columns + column) as u32))
    })
}
