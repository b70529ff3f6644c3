//! Noises that are quick at scattered points, since every vertex of the land takes a few dozen.

use glam::{IVec2, Vec2};

/// In place of a period, whose sides are otherwise powers of two.
pub const ENDLESS: IVec2 = IVec2::ZERO;

/// Random bits for a point of the integer lattice (Wellons' `lowbias32`).
#[inline]
pub fn hash(seed: u32, cell: IVec2) -> u32 {
    let mut bits = (cell.x as u32).wrapping_mul(0x9e37_79b1) ^ (cell.y as u32).wrapping_mul(0x85eb_ca77) ^ seed;
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x7feb_352d);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    bits ^ (bits >> 16)
}

/// A hash as two numbers from 0 to 1.
#[inline]
pub fn pair(bits: u32) -> Vec2 {
    Vec2::new((bits & 0xffff) as f32, (bits >> 16) as f32) / 65_536.0
}

/// `f32::floor` is a call into the C library on the oldest processors that we build for.
#[inline]
fn floor(value: f32) -> i32 {
    let whole = value as i32;
    whole - i32::from(value < whole as f32)
}

/// The lattice square that holds a point, and the point's place in it.
#[inline]
pub fn square(point: Vec2) -> (IVec2, Vec2) {
    let cell = IVec2::new(floor(point.x), floor(point.y));
    (cell, point - cell.as_vec2())
}

/// Blends what `corner` gives for each corner of a point's square, from its hash and the way from it to the point.
#[inline]
fn blend(seed: u32, point: Vec2, period: IVec2, corner: impl Fn(u32, Vec2) -> Vec2) -> Vec2 {
    let (cell, offset) = square(point);
    let ease = offset * offset * (3.0 - 2.0 * offset);
    let at = |step: IVec2| corner(hash(seed, (cell + step) & (period - 1)), offset - step.as_vec2());
    at(IVec2::ZERO).lerp(at(IVec2::X), ease.x).lerp(at(IVec2::Y).lerp(at(IVec2::ONE), ease.x), ease.y)
}

/// Two unrelated gradient noises, each mostly within -1 to 1, with features one unit wide.
#[inline]
pub fn drift(seed: u32, point: Vec2) -> Vec2 {
    blend(seed, point, ENDLESS, gradients)
}

#[inline]
fn gradients(bits: u32, offset: Vec2) -> Vec2 {
    let gradient = 4.0 * pair(bits) - 2.0;
    Vec2::new(gradient.dot(offset), gradient.perp_dot(offset))
}

/// Octaves of [`drift`] that tile over the unit square, from `period` features across it. Each has `gain` times the
/// strength of the last.
pub fn tiling(seed: u32, uv: Vec2, period: IVec2, octaves: u32, gain: f32) -> Vec2 {
    (0..octaves).rev().fold(Vec2::ZERO, |finer, octave| {
        let period = period << octave;
        // The shift keeps the octaves' zeros, which lie on their lattices, apart.
        blend(seed + octave, uv * period.as_vec2() + 0.37 * octave as f32, period, gradients) + gain * finer
    })
}

/// Gradient noise, as one half of [`drift`].
#[inline]
pub fn smooth(seed: u32, point: Vec2) -> f32 {
    drift(seed, point).x
}

/// The step from one octave to the next. It also turns them, so that their lattices never line up.
pub const NEXT_OCTAVE: Vec2 = Vec2::new(1.68, 1.17);

/// Octaves of [`smooth`], each about half as wide and half as strong as the last.
#[inline]
pub fn fractal(seed: u32, mut point: Vec2, octaves: u32) -> f32 {
    let (mut sum, mut weight) = (0.0, 1.0);
    for octave in 0..octaves {
        sum += weight * smooth(seed.wrapping_add(octave), point);
        (point, weight) = (NEXT_OCTAVE.rotate(point), weight / 2.0);
    }
    sum
}

/// Stripes one unit apart that branch and end, and follow one another along `across`, as a cosine and a sine.
///
/// This is phasor noise (Tricard et al. 2019). As in `horizon.wgsl`.
#[inline]
pub fn stripes(seed: u32, point: Vec2, across: Vec2) -> Vec2 {
    /// Where the waves cancel, a stripe ends and fades. Elsewhere they are brought to full strength.
    const FULL_STRENGTH_FROM: f32 = 0.5;
    // Two parabolas are as good as a sine here.
    let sine = |turns: f32| {
        let phase = 2.0 * (turns - floor(turns) as f32) - 1.0;
        -4.0 * phase * (1.0 - phase.abs())
    };
    let waves = blend(seed, point, ENDLESS, |bits, offset| {
        let turns = offset.dot(across) + pair(bits).x;
        Vec2::new(sine(turns + 0.25), sine(turns))
    });
    waves / waves.length().max(FULL_STRENGTH_FROM)
}

/// A point's cell in a Voronoi pattern.
pub struct Cell {
    pub bits: u32,
    /// From the cell's own point.
    pub offset: Vec2,
    /// About how far it is to the cell's edge.
    pub margin: f32,
}

/// Cells one unit wide. They repeat with `period`.
#[inline]
pub fn voronoi(seed: u32, point: Vec2, period: IVec2) -> Cell {
    let (cell, place) = square(point);
    let (mut nearest, mut second) = ((f32::MAX, 0, Vec2::ZERO), f32::MAX);
    for step in (0..9).map(|i| IVec2::new(i % 3 - 1, i / 3 - 1)) {
        let bits = hash(seed, (cell + step) & (period - 1));
        let offset = place - step.as_vec2() - pair(bits);
        let squared = offset.length_squared();
        second = second.min(squared.max(nearest.0));
        if squared < nearest.0 {
            nearest = (squared, bits, offset);
        }
    }
    Cell { bits: hash(nearest.1, IVec2::ONE), offset: nearest.2, margin: (second.sqrt() - nearest.0.sqrt()) / 2.0 }
}
