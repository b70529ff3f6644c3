//! Gradient (Perlin) noise, for generated terrain and textures.
//!
//! The free functions suit scattered points. For a run of neighbouring points, such as a row of an image, a
//! [`NoiseSampler`] gives the same values faster.

use std::cell::Cell;
use std::f32::consts::TAU;

use glam::{FloatExt, IVec2, Vec2};

use crate::{Purpose, Random};

/// One octave of unit gradients stays within 1 / sqrt(2) of zero. This stretches that to about 1.
const OCTAVE_GAIN: f32 = 1.5;
/// Brings a sum of octaves back to about the range of one.
const FRACTAL_GAIN: f32 = 0.7;
/// A period too long to be seen.
const ENDLESS_PERIOD: IVec2 = IVec2::splat(1 << 16);

/// A square of the noise's integer lattice.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Square {
    seed: u64,
    south_west: IVec2,
    period: IVec2,
}

/// The unit gradients at a square's corners, row by row.
type Gradients = [Vec2; 4];

impl Square {
    fn gradients(self) -> Gradients {
        let first = self.south_west.rem_euclid(self.period);
        let next = IVec2::select((first + 1).cmpeq(self.period.abs()), IVec2::ZERO, first + 1);
        [(first.x, first.y), (next.x, first.y), (first.x, next.y), (next.x, next.y)]
            .map(|(x, y)| TAU * Random::new(self.seed, x as u64, y as u32, Purpose::Terrain).unit())
            .map(Vec2::from_angle)
    }
}

/// Samples noise, and keeps the gradients of the last lattice squares, which neighbouring points share.
#[derive(Debug)]
#[non_exhaustive]
pub struct NoiseSampler {
    recent: [Cell<Option<(Square, Gradients)>>; Self::SLOTS],
}

impl Default for NoiseSampler {
    fn default() -> Self {
        Self { recent: [const { Cell::new(None) }; Self::SLOTS] }
    }
}

impl NoiseSampler {
    /// A prime, and several times the octaves that one point of a terrain or a texture needs, so that few share a slot.
    const SLOTS: usize = 61;

    /// As [`fractal_tiling`].
    pub fn fractal_tiling(&self, seed: u64, point: Vec2, period: IVec2, octaves: u32) -> f32 {
        sum_octaves(seed, point, period, octaves, |square| self.gradients(square))
    }

    /// As [`fractal`].
    pub fn fractal(&self, seed: u64, point: Vec2, octaves: u32) -> f32 {
        self.fractal_tiling(seed, point, ENDLESS_PERIOD, octaves)
    }

    #[inline]
    fn gradients(&self, square: Square) -> Gradients {
        // Each octave has a seed and a period of its own, and so keeps to one slot.
        let hash = square.seed.wrapping_add(7 * u64::from(square.period.x as u32));
        let slot = &self.recent[hash as usize % Self::SLOTS];
        match slot.get() {
            Some((known, gradients)) if known == square => gradients,
            _ => {
                let gradients = square.gradients();
                slot.set(Some((square, gradients)));
                gradients
            }
        }
    }
}

#[inline]
fn one_octave(seed: u64, point: Vec2, period: IVec2, gradients_of: impl Fn(Square) -> Gradients) -> f32 {
    let floor = point.floor();
    let (offset, gradients) = (point - floor, gradients_of(Square { seed, south_west: floor.as_ivec2(), period }));
    let corner = |x: usize, y: usize| gradients[2 * y + x].dot(offset - Vec2::new(x as f32, y as f32));
    // 6t^5 - 15t^4 + 10t^3, which has no slope and no curvature at either end.
    let ease = offset * offset * offset * (offset * (offset * 6.0 - 15.0) + 10.0);
    let south = corner(0, 0).lerp(corner(1, 0), ease.x);
    let north = corner(0, 1).lerp(corner(1, 1), ease.x);
    OCTAVE_GAIN * south.lerp(north, ease.y)
}

#[inline]
fn sum_octaves(seed: u64, point: Vec2, period: IVec2, octaves: u32, gradients_of: impl Fn(Square) -> Gradients) -> f32 {
    let octave = |octave: u32| {
        let (seed, scale) = (seed.wrapping_add(u64::from(octave)), 1 << octave);
        one_octave(seed, point * scale as f32, period * scale, &gradients_of) / scale as f32
    };
    (0..octaves).map(octave).sum::<f32>() * FRACTAL_GAIN
}

/// Smooth noise of about -1 to 1 with features one unit wide, which repeats every `period` units.
pub fn tiling(seed: u64, point: Vec2, period: IVec2) -> f32 {
    one_octave(seed, point, period, Square::gradients)
}

/// Octaves of [`tiling`] noise, each half as wide and half as strong as the last.
pub fn fractal_tiling(seed: u64, point: Vec2, period: IVec2, octaves: u32) -> f32 {
    sum_octaves(seed, point, period, octaves, Square::gradients)
}

/// [`fractal_tiling`] with a period too long to be seen.
pub fn fractal(seed: u64, point: Vec2, octaves: u32) -> f32 {
    fractal_tiling(seed, point, ENDLESS_PERIOD, octaves)
}

/// Rises smoothly from 0 at `low` to 1 at `high`. With `low` above `high`, it falls as the value grows.
#[inline]
pub fn smoothstep(low: f32, high: f32, value: f32) -> f32 {
    let x = ((value - low) / (high - low)).clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_repeats_with_its_period_and_a_sampler_gives_the_same_bits() {
        let (sampler, period) = (NoiseSampler::default(), IVec2::new(3, 5));
        // The first and the last seed share their slots.
        for seed in [1, 2, 1 + NoiseSampler::SLOTS as u64].repeat(2) {
            let points = (0..200).map(|step| Vec2::new(-4.0, -1.0) + step as f32 * Vec2::new(0.0625, 0.03125));
            let mut highest = 0.0_f32;
            for point in points {
                let value = fractal_tiling(seed, point, period, 3);
                assert_eq!(sampler.fractal_tiling(seed, point, period, 3).to_bits(), value.to_bits());
                assert_eq!(fractal_tiling(seed, point + period.as_vec2(), period, 3), value);
                highest = highest.max(value.abs());
            }
            assert!((0.2..1.2).contains(&highest), "{highest}");
        }
    }
}
