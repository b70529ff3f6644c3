//! The shape of a patchy cover, measured on a map of where plants stand.

use ecotone_world::{Grid, Region, World};
use glam::Vec2;

use super::stands;
use super::statistics::mean;

const CELL_M: f32 = 1.0;
/// A cell is covered if a stem is this near: about a shrub's crown and half the space to the next.
const COVER_RADIUS_M: f32 = 2.2;
/// A smaller thicket is a stray plant, and a smaller gap the place of a dead one.
const MIN_PATCH_M2: f64 = 40.0;
/// Stems are counted in squares of this side, which hold a few shrubs each.
const QUADRAT_M: f32 = 8.0;
/// A younger plant is a seedling, which may stand anywhere for a year or two.
const ESTABLISHED_YEARS: u32 = 3;

pub struct Patchiness {
    grid: Grid,
    covered: Vec<bool>,
    /// The variance of the stems in a quadrat over their mean. It is 1 at random, and less where they keep apart.
    pub clumping: f64,
}

/// One connected thicket or gap, in cells and their sides.
struct Patch {
    area: f64,
    outline: f64,
}

impl Patchiness {
    /// For [`Self::banding`]: far enough to step from a band onto the bare ground beside it.
    pub const BANDING_LAG_M: f32 = 10.0;

    /// Seedlings are left out.
    pub fn of(world: &World, area: Region) -> Self {
        let squares = |side_m: f32| {
            let count = (area.size_m / side_m).round();
            Grid { origin_m: area.origin_m, ..Grid::stretched(count.x as usize, count.y as usize, area.size_m) }
        };
        let (grid, quadrats) = (squares(CELL_M), squares(QUADRAT_M));
        let (mut covered, mut counts) = (vec![false; grid.cells()], vec![0.0; quadrats.cells()]);
        for stem_m in stems_m(world, area) {
            for (column, row) in grid.cells_within(stem_m - COVER_RADIUS_M, stem_m + COVER_RADIUS_M) {
                covered[row * grid.columns + column] |= grid.centre_m(column, row).distance(stem_m) <= COVER_RADIUS_M;
            }
            let (column, row) = quadrats.cell_at(stem_m);
            counts[row * quadrats.columns + column] += 1.0;
        }
        let mean_count = mean(counts.iter().copied());
        Self { grid, covered, clumping: mean(counts.iter().map(|count| (count - mean_count).powi(2))) / mean_count }
    }

    pub fn cover(&self) -> f64 {
        mean(self.covered.iter().map(|&is_covered| f64::from(is_covered)))
    }

    /// The thickets less the gaps, over both: -1 for gaps in one cover, and 1 for spots on bare ground.
    pub fn spottiness(&self) -> f64 {
        let [thickets, gaps] = [true, false].map(|is_covered| self.patches(is_covered).len() as f64);
        (thickets - gaps) / (thickets + gaps)
    }

    /// The lesser, of thickets and of gaps, of how many times longer their outlines are than those of squares.
    pub fn winding(&self) -> f64 {
        let winding_of = |is_covered| {
            let patches = self.patches(is_covered);
            let weighted = patches.iter().map(|patch| patch.outline * patch.area.sqrt() / 4.0);
            weighted.sum::<f64>() / patches.iter().map(|patch| patch.area).sum::<f64>()
        };
        winding_of(true).min(winding_of(false))
    }

    /// How much more a line from south to north differs over some metres than one from west to east.
    pub fn banding(&self, lag_m: f32) -> f64 {
        let (columns, lag) = (self.grid.columns, (lag_m / CELL_M) as usize);
        let differs = |(a, b): (&bool, &bool)| f64::from(a != b);
        let northward = mean(self.covered.iter().zip(&self.covered[lag * columns..]).map(differs));
        northward / mean(self.covered.chunks(columns).flat_map(|row| row.iter().zip(&row[lag..])).map(differs))
    }

    /// The thickets that a line from west to east passes through.
    pub fn crossings(&self) -> f64 {
        let entries = |row: &[bool]| usize::from(row[0]) + row.windows(2).filter(|pair| !pair[0] && pair[1]).count();
        mean(self.covered.chunks(self.grid.columns).map(|row| entries(row) as f64))
    }

    fn patches(&self, is_covered: bool) -> Vec<Patch> {
        let (columns, rows) = (self.grid.columns, self.grid.rows);
        let mut unvisited: Vec<bool> = self.covered.iter().map(|&cell| cell == is_covered).collect();
        let mut patches = Vec::new();
        for first in 0..unvisited.len() {
            let mut front = Vec::from_iter(std::mem::take(&mut unvisited[first]).then_some(first));
            let mut patch = Patch { area: 0.0, outline: 0.0 };
            while let Some(cell) = front.pop() {
                patch.area += 1.0;
                let (column, row) = (cell % columns, cell / columns);
                let sides = [
                    (column.wrapping_sub(1), row),
                    (column + 1, row),
                    (column, row.wrapping_sub(1)),
                    (column, row + 1),
                ];
                for (column, row) in sides.into_iter().filter(|&(column, row)| column < columns && row < rows) {
                    let next = row * columns + column;
                    patch.outline += f64::from(self.covered[next] != is_covered);
                    front.extend(std::mem::take(&mut unvisited[next]).then_some(next));
                }
            }
            patches.extend((patch.area * f64::from(CELL_M * CELL_M) >= MIN_PATCH_M2).then_some(patch));
        }
        patches
    }
}

pub fn stems_m(world: &World, area: Region) -> impl Iterator<Item = Vec2> {
    stands::living_in(world, area)
        .filter(|plant| u32::from(plant.age_years) >= ESTABLISHED_YEARS)
        .map(|plant| plant.position_m.truncate())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(is_covered: fn(Vec2) -> bool) -> Patchiness {
        let grid = Grid::stretched(120, 120, Vec2::splat(120.0));
        let covered = (0..grid.cells()).map(|cell| is_covered(grid.centre_m(cell % 120, cell / 120))).collect();
        Patchiness { grid, covered, clumping: 1.0 }
    }

    #[test]
    fn squares_holes_and_stripes_are_told_apart() {
        let squares = drawn(|point| ((point + 25.0) % 30.0).max_element() < 10.0);
        let holes = drawn(|point| ((point + 25.0) % 30.0).max_element() >= 10.0);
        let stripes = drawn(|point| (point.y + 0.05 * point.x) % 20.0 < 10.0);
        assert_eq!((squares.spottiness(), holes.spottiness()), (15.0 / 17.0, -15.0 / 17.0));
        assert_eq!((squares.winding(), squares.banding(5.0)), (1.0, 1.0));
        assert!(stripes.winding() > 1.5 && stripes.banding(5.0) > 10.0 && (stripes.cover() - 0.5).abs() < 0.01);
    }
}
