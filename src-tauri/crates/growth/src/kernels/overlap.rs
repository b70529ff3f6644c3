//! How much of a module's sphere its neighbours fill (Eq. 1).

use ecotone_world::Module;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use glam::Vec2;

use super::crowns::{Crowns, Sphere};
use crate::constants::MIN_DISTANCE_M;

/// The same on every instruction set, so that sums keep their order and runs their result.
const LANES: usize = 16;
/// Cells are narrow along a row, where neighbours are contiguous, and deep across, where each row is another run.
const INDEX_CELL_M: Vec2 = Vec2::new(0.5, 2.5);

/// The leafy spheres in and about one patch, sorted by cell, one array for each coordinate.
pub struct Neighbourhood {
    level: Level,
    origin_m: Vec2,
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
        let last_cell = ((max_m - min_m) / INDEX_CELL_M).floor().max(Vec2::ZERO);
        let (columns, rows) = (last_cell.x as usize + 1, last_cell.y as usize + 1);
        let mut index = Self {
            level: Level::new(),
            origin_m: min_m,
            last_cell,
            columns,
            max_radius_m: 0.0,
            cell_starts: vec![0; columns * rows + 2],
            spheres: Default::default(),
        };
        let mut found = Vec::new();
        for patch in patches.filter(|patch| patch.max_m.cmpge(min_m).all() && patch.min_m.cmple(max_m).all()) {
            index.max_radius_m = index.max_radius_m.max(patch.max_radius_m);
            for sphere in &patch.spheres {
                let centre_m = sphere.centre_m.truncate();
                if centre_m.cmpge(min_m).all() & centre_m.cmple(max_m).all() & (sphere.radius_m > 0.0) {
                    let (column, row) = index.cell_at(centre_m);
                    index.cell_starts[row * columns + column + 2] += 1;
                    found.push((row * columns + column, *sphere));
                }
            }
        }
        // Counts stand two places late, so that placing the spheres leaves each cell's start in its own place.
        let mut total = 0;
        for start in &mut index.cell_starts {
            total += *start;
            *start = total;
        }
        index.spheres = std::array::from_fn(|_| vec![0.0; found.len() + LANES]);
        for (cell, Sphere { centre_m, radius_m }) in found {
            let slot = &mut index.cell_starts[cell + 1];
            for (values, value) in index.spheres.iter_mut().zip([centre_m.x, centre_m.y, centre_m.z, radius_m]) {
                values[*slot as usize] = value;
            }
            *slot += 1;
        }
        index
    }

    #[inline(always)]
    fn cell_at(&self, point_m: Vec2) -> (usize, usize) {
        let cell = ((point_m - self.origin_m) * INDEX_CELL_M.recip()).max(Vec2::ZERO).min(self.last_cell).as_ivec2();
        (cell.x as usize, cell.y as usize)
    }

    /// The volume that each of some spheres shares with the indexed ones, over its own.
    pub fn covered(&self, spheres: &[Sphere], shares: &mut [f32]) {
        dispatch!(self.level, simd => self.covered_with(simd, spheres, shares));
    }

    #[inline(always)]
    fn covered_with<S: Simd>(&self, simd: S, spheres: &[Sphere], shares: &mut [f32]) {
        for (own, share) in spheres.iter().zip(shares) {
            *share = if own.radius_m > 0.0 { self.covered_one(simd, own) } else { 0.0 };
        }
    }

    /// [`share_covered`], summed over the rows of cells within reach.
    #[inline(always)]
    fn covered_one<S: Simd>(&self, simd: S, own: &Sphere) -> f32 {
        let reach_m = own.radius_m + self.max_radius_m;
        let (west, south) = self.cell_at(own.centre_m.truncate() - reach_m);
        let (east, north) = self.cell_at(own.centre_m.truncate() + reach_m);
        let lane = f32x16::from_fn(simd, |lane| lane as f32);
        let zero = f32x16::splat(simd, 0.0);
        let [xs, ys, zs, radii] = &self.spheres;
        let mut total = zero;
        for row in south..=north {
            let start = self.cell_starts[row * self.columns + west] as usize;
            let end = self.cell_starts[row * self.columns + east + 1] as usize;
            for first in (start..end).step_by(LANES) {
                let dx = f32x16::from_slice(simd, &xs[first..first + LANES]) - own.centre_m.x;
                let dy = f32x16::from_slice(simd, &ys[first..first + LANES]) - own.centre_m.y;
                let dz = f32x16::from_slice(simd, &zs[first..first + LANES]) - own.centre_m.z;
                let radius = f32x16::from_slice(simd, &radii[first..first + LANES]);
                let sum = radius + own.radius_m;
                let difference = (radius - own.radius_m).abs();
                let apart = (dx * dx + dy * dy + dz * dz).sqrt().max(difference.max(MIN_DISTANCE_M)).min(sum);
                let depth = sum - apart;
                let lens = depth * depth * (apart + sum * 2.0 - difference * difference * 3.0 / apart);
                total += lane.simd_lt((end - first) as f32).select(lens, zero);
            }
        }
        total.reduce_sum() / (16.0 * own.radius_m.powi(3))
    }

    /// Eq. 1 for each module of one plant, which leaves out the module itself, its parent and its children.
    pub fn crowding(&self, modules: &[Module], spheres: &[Sphere], crowding: &mut Vec<f32>) {
        crowding.resize(spheres.len(), 0.0);
        self.covered(spheres, crowding);
        for (index, (module, own)) in modules.iter().zip(spheres).enumerate().rev() {
            if own.radius_m == 0.0 {
                continue;
            }
            let parent = usize::from(module.parent);
            let mut kin = 1.0;
            if parent != index && spheres[parent].radius_m > 0.0 {
                let shared = share_covered(own, &spheres[parent]);
                kin += shared;
                crowding[parent] -= shared * (own.radius_m / spheres[parent].radius_m).powi(3);
            }
            crowding[index] = (crowding[index] - kin).max(0.0);
        }
    }
}

/// The volume of the lens that two spheres share, over the first's.
///
/// Clamping the distance makes the one formula hold for spheres apart and for one inside the other.
#[inline]
pub fn share_covered(own: &Sphere, other: &Sphere) -> f32 {
    let sum = own.radius_m + other.radius_m;
    let difference = (own.radius_m - other.radius_m).abs();
    let apart = own.centre_m.distance(other.centre_m).max(difference.max(MIN_DISTANCE_M)).min(sum);
    let depth = sum - apart;
    depth * depth * (apart + 2.0 * sum - 3.0 * difference * difference / apart) / (16.0 * own.radius_m.powi(3))
}
