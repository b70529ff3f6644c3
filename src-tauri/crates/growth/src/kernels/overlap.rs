//! How much of a module's sphere its neighbours fill (Eq. 1).

use ecotone_world::{Patch, Plant};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use glam::Vec2;

use super::crowns::{Crowns, Sphere};
use super::whole_part;
use crate::constants::MIN_DISTANCE_M;

/// The same on every instruction set, so that sums keep their order and runs their result.
const LANES: usize = 16;
/// Most spheres are small. Indexed apart from the few large ones, they need be sought only within a short reach.
const SMALL_RADIUS_M: f32 = 0.6;
/// The cells for small and for large spheres. They are narrow along a row, where neighbours are contiguous, and deep
/// across, where each row is another run.
const CELLS_M: [Vec2; 2] = [Vec2::new(0.5, 2.0), Vec2::new(1.0, 4.0)];

/// The leafy spheres in and about one patch.
pub struct Neighbourhood {
    level: Level,
    by_size: [Index; 2],
}

/// Spheres sorted by cell, with one array for each coordinate.
struct Index {
    origin_m: Vec2,
    cells_per_m: Vec2,
    last_cell: Vec2,
    columns: usize,
    max_radius_m: f32,
    cell_starts: Vec<u32>,
    /// x, y, z and radius, each padded by a vector's length.
    spheres: [Vec<f32>; 4],
}

impl Neighbourhood {
    /// Indexes those spheres of `patches` whose centres lie in a rectangle.
    pub fn new<'a>(min_m: Vec2, max_m: Vec2, patches: impl Iterator<Item = &'a Crowns>) -> Self {
        let touches = |low_m: Vec2, high_m: Vec2| high_m.cmpge(min_m).all() & low_m.cmple(max_m).all();
        let mut found: [Vec<Sphere>; 2] = Default::default();
        for patch in patches.filter(|patch| touches(patch.min_m, patch.max_m)) {
            for plant in patch.plants.iter().filter(|plant| touches(plant.min_m, plant.max_m)) {
                for sphere in &patch.spheres[plant.modules.start as usize..plant.modules.end as usize] {
                    if touches(sphere.centre_m.truncate(), sphere.centre_m.truncate()) & (sphere.radius_m > 0.0) {
                        found[usize::from(sphere.radius_m > SMALL_RADIUS_M)].push(*sphere);
                    }
                }
            }
        }
        Self { level: Level::new(), by_size: [0, 1].map(|size| Index::new(min_m, max_m, CELLS_M[size], &found[size])) }
    }

    /// The volume that each of some spheres shares with the indexed ones, over its own.
    pub fn covered(&self, spheres: &[Sphere], shares: &mut [f32]) {
        dispatch!(self.level, simd => self.covered_with(simd, spheres, shares));
    }

    #[inline(always)]
    fn covered_with<S: Simd>(&self, simd: S, spheres: &[Sphere], shares: &mut [f32]) {
        for (own, share) in spheres.iter().zip(shares) {
            *share = if own.radius_m > 0.0 {
                (self.by_size[0].lenses(simd, own) + self.by_size[1].lenses(simd, own)).reduce_sum()
                    / (16.0 * own.radius_m.powi(3))
            } else {
                0.0
            };
        }
    }

    /// Eq. 1 for each module of a patch, which leaves out the module itself, its parent and its children.
    pub fn crowding(&self, patch: &Patch, spheres: &[Sphere]) -> Vec<f32> {
        let mut crowding = vec![0.0; spheres.len()];
        self.covered(spheres, &mut crowding);
        for range in patch.plants.iter().map(Plant::module_range) {
            for index in range.clone().rev().filter(|&index| spheres[index].radius_m > 0.0) {
                let (own, parent) = (&spheres[index], range.start + usize::from(patch.modules[index].parent));
                let mut kin = 1.0;
                let reach_m = own.radius_m + spheres[parent].radius_m;
                if parent != index
                    && (spheres[parent].radius_m > 0.0)
                        & (own.centre_m.distance_squared(spheres[parent].centre_m) < reach_m * reach_m)
                {
                    kin += share_covered(own, &spheres[parent]);
                    crowding[parent] -= share_covered(&spheres[parent], own);
                }
                crowding[index] = (crowding[index] - kin).max(0.0);
            }
        }
        crowding
    }
}

impl Index {
    fn new(min_m: Vec2, max_m: Vec2, cell_m: Vec2, spheres: &[Sphere]) -> Self {
        let last_cell = ((max_m - min_m) / cell_m).floor().max(Vec2::ZERO);
        let (columns, rows) = (last_cell.x as usize + 1, last_cell.y as usize + 1);
        let mut index = Self {
            origin_m: min_m,
            cells_per_m: cell_m.recip(),
            last_cell,
            columns,
            max_radius_m: spheres.iter().fold(0.0, |most, sphere| sphere.radius_m.max(most)),
            cell_starts: vec![0; columns * rows + 2],
            spheres: std::array::from_fn(|_| vec![0.0; spheres.len() + LANES]),
        };
        let cell_of = |sphere: &Sphere| index.cell_at(sphere.centre_m.truncate());
        let cells: Vec<usize> = spheres.iter().map(cell_of).map(|(column, row)| row * columns + column).collect();
        // Counts stand two places late, so that placing the spheres leaves each cell's start in its own place.
        for cell in &cells {
            index.cell_starts[cell + 2] += 1;
        }
        let mut total = 0;
        for start in &mut index.cell_starts {
            total += *start;
            *start = total;
        }
        let [xs, ys, zs, radii] = &mut index.spheres;
        for (cell, &Sphere { centre_m, radius_m }) in cells.into_iter().zip(spheres) {
            let slot = index.cell_starts[cell + 1] as usize;
            (xs[slot], ys[slot], zs[slot], radii[slot]) = (centre_m.x, centre_m.y, centre_m.z, radius_m);
            index.cell_starts[cell + 1] += 1;
        }
        index
    }

    #[inline(always)]
    fn cell_at(&self, point_m: Vec2) -> (usize, usize) {
        let cell = ((point_m - self.origin_m) * self.cells_per_m).max(Vec2::ZERO).min(self.last_cell);
        (whole_part(cell.x), whole_part(cell.y))
    }

    /// The numerator of [`share_covered`], summed lane by lane over the rows of cells within reach.
    #[inline(always)]
    fn lenses<S: Simd>(&self, simd: S, own: &Sphere) -> f32x16<S> {
        let reach_m = own.radius_m + self.max_radius_m;
        let (west, south) = self.cell_at(own.centre_m.truncate() - reach_m);
        let (east, north) = self.cell_at(own.centre_m.truncate() + reach_m);
        let lane = f32x16::from_fn(simd, |lane| lane as f32);
        let zero = f32x16::splat(simd, 0.0);
        let [xs, ys, zs, radii] = &self.spheres;
        let mut total = zero;
        for row in south..north + 1 {
            let mut first = self.cell_starts[row * self.columns + west];
            let end = self.cell_starts[row * self.columns + east + 1];
            // An empty run costs one masked vector, which is less than a mispredicted branch.
            loop {
                let lanes = first as usize..first as usize + LANES;
                let dx = f32x16::from_slice(simd, &xs[lanes.clone()]) - own.centre_m.x;
                let dy = f32x16::from_slice(simd, &ys[lanes.clone()]) - own.centre_m.y;
                let dz = f32x16::from_slice(simd, &zs[lanes.clone()]) - own.centre_m.z;
                let radius = f32x16::from_slice(simd, &radii[lanes]);
                let (across, difference) = (radius.min(own.radius_m) * 2.0, (radius - own.radius_m).abs());
                let out = ((dx * dx + dy * dy + dz * dz).sqrt() - difference).max(MIN_DISTANCE_M).min(across);
                let depth = across - out;
                let lens = depth * depth * (across * 2.0 + out * (out + difference * 4.0) / (out + difference));
                total += lane.simd_lt((end - first) as f32).select(lens, zero);
                first += LANES as u32;
                if first >= end {
                    break;
                }
            }
        }
        total
    }
}

/// The volume of the lens that two spheres share, over the first's.
///
/// It is written in how far the smaller sphere sticks out of the larger. Clamping that makes the one formula hold for
/// spheres apart and for one inside the other, with no cancellation between large terms.
#[inline]
pub fn share_covered(own: &Sphere, other: &Sphere) -> f32 {
    let (across, difference) = (2.0 * own.radius_m.min(other.radius_m), (own.radius_m - other.radius_m).abs());
    let out = (own.centre_m.distance(other.centre_m) - difference).max(MIN_DISTANCE_M).min(across);
    let depth = across - out;
    depth * depth * (2.0 * across + out * (out + 4.0 * difference) / (out + difference)) / (16.0 * own.radius_m.powi(3))
}
