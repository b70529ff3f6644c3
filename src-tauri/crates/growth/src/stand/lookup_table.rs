//! A table of four quantities over two axes, filled with the means of samples and read bilinearly.

use glam::{Vec2, Vec4};

/// The entries along each axis: few enough that one small plot gives most of them samples.
const COLUMNS: usize = 14;
const ROWS: usize = 8;
const ENTRIES: usize = COLUMNS * ROWS;
/// Each entry is mixed with the mean of its neighbours, which counts as so many samples. An entry with few samples thus
/// leans on its neighbours, and one with many hardly at all.
const NEIGHBOUR_SAMPLES: f32 = 6.0;
/// A neighbour's weight grows with its samples up to this, so that one crowded entry does not outweigh all nearer ones.
const MAX_NEIGHBOUR_COUNT: f32 = 10.0 * NEIGHBOUR_SAMPLES;
/// Its weight falls by exp(-these) for each column and row away, so that the nearest entry with samples counts most.
const FALLOFF_PER_COLUMN: f32 = 2.0;
const FALLOFF_PER_ROW: f32 = 1.5;
/// An entry with less than this of a sample has none.
const MIN_COUNT: f32 = 1e-6;
/// A point is kept this many entries short of the count, so that the entries after its own exist.
const EDGE_INSET: f32 = 1.001;

/// The four entries about a point, with their weights.
#[derive(Clone, Copy)]
pub struct TablePoint {
    first: usize,
    weights: Vec4,
}

impl TablePoint {
    /// The table reaches from 0 to 1 both ways, and its rim stands for all beyond.
    #[inline]
    pub fn at(x: f32, y: f32) -> Self {
        let last = Vec2::new(COLUMNS as f32, ROWS as f32) - EDGE_INSET;
        let place = Vec2::new(x, y).max(Vec2::ZERO).min(Vec2::ONE) * last;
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

pub struct LookupTable([Vec4; ENTRIES]);

impl LookupTable {
    /// With no samples it is zero throughout.
    pub fn of_means(samples: impl Iterator<Item = (TablePoint, Vec4)>) -> Self {
        let mut sums = [(Vec4::ZERO, 0.0); ENTRIES];
        for (point, value) in samples {
            for (entry, weight) in point.entries() {
                sums[entry] = (sums[entry].0 + weight * value, sums[entry].1 + weight);
            }
        }
        Self(std::array::from_fn(|entry| {
            let (mut borrowed, mut weights) = (Vec4::ZERO, f32::MIN_POSITIVE);
            for (other, &(sum, count)) in sums.iter().enumerate().filter(|(_, (_, count))| *count > MIN_COUNT) {
                let distance = FALLOFF_PER_COLUMN * (other % COLUMNS).abs_diff(entry % COLUMNS) as f32
                    + FALLOFF_PER_ROW * (other / COLUMNS).abs_diff(entry / COLUMNS) as f32;
                let weight = (-distance).exp() * count.min(MAX_NEIGHBOUR_COUNT);
                (borrowed, weights) = (borrowed + weight * sum / count, weights + weight);
            }
            (sums[entry].0 + NEIGHBOUR_SAMPLES * (borrowed / weights)) / (sums[entry].1 + NEIGHBOUR_SAMPLES)
        }))
    }

    pub fn map(self, change: impl Fn(Vec4) -> Vec4) -> Self {
        Self(self.0.map(change))
    }

    #[inline]
    pub fn at(&self, point: TablePoint) -> Vec4 {
        point.entries().map(|(entry, weight)| weight * self.0[entry]).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_follows_its_samples_and_carries_the_nearest_on_where_it_has_none() {
        let points = (0..10_000).map(|index| Vec2::new((index % 100) as f32 / 200.0, (index / 100) as f32 / 100.0));
        let table =
            LookupTable::of_means(points.map(|at| (TablePoint::at(at.x, at.y), Vec4::new(at.x, at.y, 7.0, 0.0))));
        assert!(table.at(TablePoint::at(0.3, 0.6)).abs_diff_eq(Vec4::new(0.3, 0.6, 7.0, 0.0), 0.01));
        assert!(table.at(TablePoint::at(3.0, 0.5)).abs_diff_eq(Vec4::new(0.48, 0.5, 7.0, 0.0), 0.03));
        assert_eq!(LookupTable::of_means(std::iter::empty()).at(TablePoint::at(f32::NAN, -1.0)), Vec4::ZERO);
    }
}
