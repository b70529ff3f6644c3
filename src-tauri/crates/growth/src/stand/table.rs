//! Four quantities that vary smoothly with two others, as the means of samples.

use glam::{Vec2, Vec4};

const COLUMNS: usize = 14;
const ROWS: usize = 8;
const ENTRIES: usize = COLUMNS * ROWS;
/// An entry with fewer samples than this leans on its neighbours.
const AMPLE: f32 = 6.0;

/// The four entries about a point, with their weights.
#[derive(Clone, Copy)]
pub struct Cell {
    first: usize,
    weights: Vec4,
}

impl Cell {
    /// The table reaches from 0 to 1 both ways, and its rim stands for all beyond.
    #[inline]
    pub fn at(across: f32, down: f32) -> Self {
        let last = Vec2::new(COLUMNS as f32, ROWS as f32) - 1.001;
        let place = Vec2::new(across, down).max(Vec2::ZERO).min(Vec2::ONE) * last;
        let (corner, Vec2 { x, y }) = (place.as_uvec2(), place - place.as_uvec2().as_vec2());
        Self {
            first: corner.y as usize * COLUMNS + corner.x as usize,
            weights: Vec4::new(1.0 - x, x, 1.0 - x, x) * Vec4::new(1.0 - y, 1.0 - y, y, y),
        }
    }

    #[inline]
    fn entries(self) -> impl Iterator<Item = (usize, f32)> {
        [0, 1, COLUMNS, COLUMNS + 1].map(|offset| self.first + offset).into_iter().zip(self.weights.to_array())
    }
}

pub struct Table([Vec4; ENTRIES]);

impl Table {
    /// With no samples it is zero throughout.
    pub fn of_means(samples: impl Iterator<Item = (Cell, Vec4)>) -> Self {
        let mut sums = [(Vec4::ZERO, 0.0); ENTRIES];
        for (cell, value) in samples {
            for (entry, weight) in cell.entries() {
                sums[entry] = (sums[entry].0 + weight * value, sums[entry].1 + weight);
            }
        }
        Self(std::array::from_fn(|entry| {
            let (mut lent, mut weights) = (Vec4::ZERO, f32::MIN_POSITIVE);
            for (other, &(sum, count)) in sums.iter().enumerate().filter(|(_, (_, count))| *count > 1e-6) {
                let distance = 2.0 * (other % COLUMNS).abs_diff(entry % COLUMNS) as f32
                    + 1.5 * (other / COLUMNS).abs_diff(entry / COLUMNS) as f32;
                let weight = (-distance).exp() * count.min(10.0 * AMPLE);
                (lent, weights) = (lent + weight * sum / count, weights + weight);
            }
            (sums[entry].0 + AMPLE * (lent / weights)) / (sums[entry].1 + AMPLE)
        }))
    }

    pub fn map(self, change: impl Fn(Vec4) -> Vec4) -> Self {
        Self(self.0.map(change))
    }

    #[inline]
    pub fn at(&self, cell: Cell) -> Vec4 {
        cell.entries().map(|(entry, weight)| weight * self.0[entry]).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_follows_its_samples_and_carries_the_nearest_on_where_it_has_none() {
        let points = (0..10_000).map(|index| Vec2::new((index % 100) as f32 / 200.0, (index / 100) as f32 / 100.0));
        let table = Table::of_means(points.map(|at| (Cell::at(at.x, at.y), Vec4::new(at.x, at.y, 7.0, 0.0))));
        assert!(table.at(Cell::at(0.3, 0.6)).abs_diff_eq(Vec4::new(0.3, 0.6, 7.0, 0.0), 0.01));
        assert!(table.at(Cell::at(3.0, 0.5)).abs_diff_eq(Vec4::new(0.48, 0.5, 7.0, 0.0), 0.03));
        assert_eq!(Table::of_means(std::iter::empty()).at(Cell::at(f32::NAN, -1.0)), Vec4::ZERO);
    }
}
