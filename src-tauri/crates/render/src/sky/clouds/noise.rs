//! The detail that is finer than the air's cells, as a cube that repeats.

use ecotone_world::noise::smoothstep;
use ecotone_world::{Purpose, Random};
use glam::{IVec3, Vec3};
use rayon::prelude::*;

pub const SIDE: usize = 64;
/// Each octave has about half the weight of the last.
const BILLOW_WEIGHTS: [f32; 3] = [0.58, 0.28, 0.14];
const SWIRL_WEIGHTS: [f32; 2] = [0.7, 0.3];
/// Spreads the creases over most of a byte.
const CREASE_GAIN: f32 = 1.3;

/// A smooth displacement in the first three channels, and in the fourth the creases between billows of three sizes.
pub fn paint() -> Vec<[u8; 4]> {
    let _span = tracing::debug_span!("paint cloud noise").entered();
    let (billows, swirls) = ([4, 8, 16].map(Lattice::new), [4, 8].map(Lattice::new));
    let texel = |index: usize| {
        let point =
            Vec3::from([index % SIDE, index / SIDE % SIDE, index / (SIDE * SIDE)].map(|cell| cell as f32 + 0.5))
                / SIDE as f32;
        let crease: f32 =
            billows.iter().zip(BILLOW_WEIGHTS).map(|(lattice, weight)| weight * lattice.nearest_squared(point)).sum();
        let swirl = SWIRL_WEIGHTS[0] * swirls[0].smooth(point) + SWIRL_WEIGHTS[1] * swirls[1].smooth(point);
        (0.5 + 0.5 * swirl).extend(CREASE_GAIN * crease).to_array().map(|value| (255.0 * value) as u8)
    };
    (0..SIDE.pow(3)).into_par_iter().map(texel).collect()
}

/// A random vector from -1 to 1 for each cell.
struct Lattice {
    period: i32,
    vectors: Vec<Vec3>,
}

impl Lattice {
    fn new(period: i32) -> Self {
        let mut random = Random::new(0, period as u64, 0, Purpose::Drawing);
        Self { period, vectors: (0..period.pow(3)).map(|_| random.in_cube()).collect() }
    }

    fn at(&self, cell: IVec3) -> Vec3 {
        let cell = cell.rem_euclid(IVec3::splat(self.period));
        self.vectors[((cell.z * self.period + cell.y) * self.period + cell.x) as usize]
    }

    /// Worley's noise.
    fn nearest_squared(&self, point: Vec3) -> f32 {
        let point = point * self.period as f32;
        let cells = (0..27).map(|i| point.as_ivec3() + IVec3::new(i % 3, i / 3 % 3, i / 9) - 1);
        cells.map(|cell| point.distance_squared(cell.as_vec3() + 0.5 + 0.5 * self.at(cell))).fold(1.0, f32::min)
    }

    fn smooth(&self, point: Vec3) -> Vec3 {
        let point = point * self.period as f32;
        let ease = point.fract().map(|share| smoothstep(0.0, 1.0, share));
        let corners = (0..8).map(|i| IVec3::new(i % 2, i / 2 % 2, i / 4));
        corners
            .map(|corner| {
                self.at(point.as_ivec3() + corner) * (1.0 - (corner.as_vec3() - ease).abs()).element_product()
            })
            .sum()
    }
}
