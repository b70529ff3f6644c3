//! The detail that is finer than a cloud volume's cells, as a cube that repeats.

use std::sync::LazyLock;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Purpose, Random};
use glam::{IVec3, Vec3};
use rayon::prelude::*;

pub const SIDE: usize = 64;
/// The octaves' periods and weights. Billows carry smaller billows, as on a cauliflower.
const BILLOW_OCTAVES: [(i32, f32); 3] = [(4, 0.55), (9, 0.3), (19, 0.15)];
const SWIRL_OCTAVES: [(i32, f32); 4] = [(4, 0.55), (8, 0.33), (16, 0.2), (32, 0.12)];
/// The mean of Worley's noise, and a gain that spreads the sum of its octaves over a byte.
pub const MEAN_CREASE: f32 = 0.52;
const CREASE_GAIN: f32 = 1.5;

/// Three fractal noises, and in the fourth channel the creases between billows. Each has a mean of a half.
pub static TEXELS: LazyLock<Vec<[u8; 4]>> = LazyLock::new(paint);

fn paint() -> Vec<[u8; 4]> {
    let _span = tracing::debug_span!("paint cloud noise").entered();
    let billows = BILLOW_OCTAVES.map(|(period, weight)| (Lattice::new(0, period), weight));
    let swirls = SWIRL_OCTAVES.map(|(period, weight)| (Lattice::new(1, period), weight));
    let texel = |index: usize| {
        let cell = [index % SIDE, index / SIDE % SIDE, index / (SIDE * SIDE)];
        let point = Vec3::from(cell.map(|cell| cell as f32 + 0.5)) / SIDE as f32;
        let crease: f32 = billows.iter().map(|(lattice, weight)| weight * (lattice.crease(point) - MEAN_CREASE)).sum();
        let swirl: Vec3 = swirls.iter().map(|(lattice, weight)| weight * lattice.smooth(point)).sum();
        (0.5 + (0.5 * swirl).extend(CREASE_GAIN * crease)).to_array().map(|value| (255.0 * value) as u8)
    };
    (0..SIDE.pow(3)).into_par_iter().map(texel).collect()
}

/// A random vector from -1 to 1 for each cell of the unit cube.
pub struct Lattice {
    period: i32,
    /// With a border of wrapped cells, which spares each look-up its divisions.
    vectors: Vec<Vec3>,
}

impl Lattice {
    pub fn new(seed: u64, period: i32) -> Self {
        let side = period + 2;
        let vector = |index: i32| {
            let cell = IVec3::new(index % side, index / side % side, index / (side * side)) % period;
            let key = (cell.z * period + cell.y) * period + cell.x;
            Random::new(seed, key as u64, period as u32, Purpose::Drawing).in_cube()
        };
        Self { period, vectors: (0..side.pow(3)).map(vector).collect() }
    }

    fn at(&self, cell: IVec3) -> Vec3 {
        let (cell, side) = (cell + 1, self.period + 2);
        self.vectors[((cell.z * side + cell.y) * side + cell.x) as usize]
    }

    /// Worley's noise: the distance in cells to the nearest of the cells' points.
    pub fn crease(&self, point: Vec3) -> f32 {
        let point = point * self.period as f32;
        let (home, within) = (point.as_ivec3(), point.fract() - 0.5);
        let mut nearest = 1.0_f32;
        for z in -1..=1 {
            for y in -1..=1 {
                for x in -1..=1 {
                    let offset = IVec3::new(x, y, z);
                    nearest = nearest.min(within.distance_squared(offset.as_vec3() + 0.5 * self.at(home + offset)));
                }
            }
        }
        nearest.sqrt()
    }

    fn smooth(&self, point: Vec3) -> Vec3 {
        let point = point * self.period as f32;
        let (home, ease) = (point.as_ivec3(), point.fract().map(|share| smoothstep(0.0, 1.0, share)));
        let along_x = |y, z| self.at(home + IVec3::new(0, y, z)).lerp(self.at(home + IVec3::new(1, y, z)), ease.x);
        let along_y = |z| along_x(0, z).lerp(along_x(1, z), ease.y);
        along_y(0).lerp(along_y(1), ease.z)
    }
}
