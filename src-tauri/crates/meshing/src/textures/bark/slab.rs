//! A piece of bark while it is painted, and the noise that painters start from.
//!
//! Lengths are texels, which at the usual scale are millimetres. x runs round the stem and y up it, and both wrap.

use ecotone_world::{Purpose, Random};
use glam::{FloatExt, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use crate::textures::Image;

pub const WIDTH: usize = 512;
pub const LENGTH: usize = 1024;
pub const SIZE: Vec2 = Vec2::new(WIDTH as f32, LENGTH as f32);
/// A colour texel of 1 stands for this many times the bark's mean albedo.
pub const ALBEDO_RANGE: f32 = 4.0;
/// A relief texel of 0 or 1 stands for this slope.
const SLOPE_RANGE: f32 = 2.0;
/// A hollow is shaded by what stands within this distance, and one this deep sees 1/e of the sky.
const CAVITY_REACH: usize = 14;
const CAVITY_DEPTH: f32 = 7.0;

/// The texel at a point, which may lie a few tiles off.
#[inline]
fn index(at: Vec2) -> usize {
    let shifted = at + 8.0 * SIZE;
    (shifted.y as i32 as usize % LENGTH) * WIDTH + shifted.x as i32 as usize % WIDTH
}

pub fn random(seed: u64) -> Random {
    Random::new(seed, 0, 0, Purpose::Drawing)
}

/// A number from 0 to 1 for each cell of a pattern.
#[inline]
pub fn lot(seed: u64, column: i32, row: i32) -> f32 {
    Random::new(seed, column as u64, row as u32, Purpose::Drawing).unit()
}

/// Value noise of about -1 to 1, worked out for the whole slab at once, which is ten times as quick as point by point.
pub struct Noise(Vec<f32>);

impl Noise {
    /// Its largest features are about `across` by `along` texels. Each further octave is half that, and a bit weaker.
    pub fn new(seed: u64, across: f32, along: f32, octaves: u32) -> Self {
        const PERSISTENCE: f32 = 0.6;
        let (mut values, mut random) = (vec![0.0; WIDTH * LENGTH], random(seed));
        for octave in 0..octaves as i32 {
            let cells = (SIZE / Vec2::new(across, along) * 2_f32.powi(octave)).round().clamp(Vec2::ONE, SIZE);
            let (columns, rows) = (cells.x as usize, cells.y as usize);
            let lattice: Vec<f32> = (0..columns * rows).map(|_| PERSISTENCE.powi(octave) * random.signed()).collect();
            let [xs, ys] = [(WIDTH, columns), (LENGTH, rows)].map(|(texels, cells)| {
                let shift = random.unit();
                let between = |texel| {
                    let at = (texel * cells) as f32 / texels as f32 + shift;
                    let share = at.fract();
                    (at as usize % cells, (at as usize + 1) % cells, share * share * (3.0 - 2.0 * share))
                };
                (0..texels).map(between).collect::<Vec<_>>()
            });
            for (row, (below, above, up)) in values.chunks_mut(WIDTH).zip(ys) {
                let pairs = lattice[below * columns..][..columns].iter().zip(&lattice[above * columns..]);
                let line: Vec<f32> = pairs.map(|(low, high)| low.lerp(*high, up)).collect();
                for (value, &(left, right, share)) in row.iter_mut().zip(&xs) {
                    *value += line[left].lerp(line[right], share);
                }
            }
        }
        Self(values)
    }

    #[inline]
    pub fn at(&self, at: Vec2) -> f32 {
        self.0[index(at)]
    }

    /// Two unrelated values, by which to push a point about.
    #[inline]
    pub fn push(&self, at: Vec2) -> Vec2 {
        Vec2::new(self.at(at), self.at(at + Vec2::new(211.0, 467.0)))
    }
}

/// A point of bark.
#[derive(Clone, Copy)]
pub struct Spot {
    pub height: f32,
    /// Only its ratio to the slab's mean counts.
    pub colour: Vec3,
}

pub struct Slab(Vec<Spot>);

impl Slab {
    pub fn from_fn(spot: impl Fn(Vec2) -> Spot + Sync) -> Self {
        let at = |texel: usize| spot(Vec2::new((texel % WIDTH) as f32, (texel / WIDTH) as f32));
        Self((0..WIDTH * LENGTH).into_par_iter().map(at).collect())
    }

    /// Lets `paint` change each spot within `reach` of `centre`. It gets the spot's offset from there.
    pub fn stamp(&mut self, centre: Vec2, reach: Vec2, mut paint: impl FnMut(Vec2, &mut Spot)) {
        let (centre, reach) = (centre.round(), reach.ceil().as_ivec2());
        for y in -reach.y..=reach.y {
            for x in -reach.x..=reach.x {
                let offset = Vec2::new(x as f32, y as f32);
                paint(offset, &mut self.0[index(centre + offset)]);
            }
        }
    }

    /// Evens out the finest relief.
    pub fn soften(&mut self) {
        let heights = self.blurred_heights(1);
        self.0.iter_mut().zip(heights).for_each(|(spot, height)| spot.height = height);
    }

    /// The mean height about each spot.
    fn blurred_heights(&self, reach: usize) -> Vec<f32> {
        let blur = |values: Vec<f32>, lines: usize, line_stride: usize, count: usize, stride: usize| {
            let mut blurred = vec![0.0; values.len()];
            for line in 0..lines {
                let at = |step: usize| line * line_stride + (step & (count - 1)) * stride;
                let mut sum: f32 = (0..=2 * reach).map(|step| values[at(step)]).sum();
                for step in 0..count {
                    blurred[at(step + reach)] = sum / (2 * reach + 1) as f32;
                    sum += values[at(step + 2 * reach + 1)] - values[at(step)];
                }
            }
            blurred
        };
        let heights = self.0.iter().map(|spot| spot.height).collect();
        blur(blur(heights, LENGTH, WIDTH, WIDTH, 1), WIDTH, 1, LENGTH, WIDTH)
    }

    pub fn mean_colour(&self) -> Vec3 {
        (self.0.iter().map(|spot| spot.colour.as_dvec3()).sum::<glam::DVec3>() / self.0.len() as f64).as_vec3()
    }

    /// The colour and the relief, as [`BarkTexture`](super::BarkTexture) describes them.
    pub fn into_images(self) -> [Image; 2] {
        let (surroundings, gain) =
            (self.blurred_heights(CAVITY_REACH), 1.0 / self.mean_colour().max(Vec3::splat(1e-4)));
        let heights = || self.0.iter().map(|spot| spot.height);
        let mean = heights().sum::<f32>() / self.0.len() as f32;
        let spread = (heights().map(|height| (height - mean).powi(2)).sum::<f32>() / self.0.len() as f32).sqrt();
        let texels = |texel: usize| {
            let (spot, at) = (self.0[texel], Vec2::new((texel % WIDTH) as f32, (texel / WIDTH) as f32));
            let rise = |step: Vec2| (self.0[index(at + step)].height - self.0[index(at - step)].height) / 2.0;
            let slope = 0.5 + Vec2::new(rise(Vec2::X), rise(Vec2::Y)) / (2.0 * SLOPE_RANGE);
            let openness = ((spot.height - surroundings[texel]).min(0.0) / CAVITY_DEPTH).exp();
            // Two standard deviations either way fill the channel.
            let rank = 0.5 + (spot.height - mean) / (4.0 * spread.max(1e-3));
            let [colour, relief] =
                [(spot.colour * gain / ALBEDO_RANGE).extend(rank), slope.extend(openness).extend(1.0)]
                    .map(|texel| texel.clamp(Vec4::ZERO, Vec4::ONE));
            (colour, relief)
        };
        let (colour, relief) = (0..self.0.len()).into_par_iter().map(texels).unzip();
        [Image::new(WIDTH, colour), Image::new(WIDTH, relief)]
    }
}
