//! A tiling canvas with a height at each texel, on which the higher of two things shows.

use std::f32::consts::TAU;

use ecotone_world::Random;
use glam::{IVec2, Vec2, Vec3};

use super::patches::floored;
use super::{COLOUR_RANGE, Maps};
use crate::textures::Image;

/// As in `ground_materials.wgsl`.
const SIDE: usize = 512;
/// A texel is occluded by the mean height within this many texels.
const OCCLUSION_TEXELS: usize = 5;
/// The share of that occlusion that goes into the colour. No shadow map resolves such crevices, and the sun too seldom
/// reaches into them.
const CREVICE_DARKENING: f32 = 0.7;
/// The step at a leaf's edge is no slope, so slopes are limited.
const MAX_SLOPE: f32 = 1.2;

pub struct Relief {
    tile_m: f32,
    colours: Vec<Vec3>,
    heights_m: Vec<f32>,
}

/// Where a thing lies: its middle, the direction of its length, and half its length and width.
pub struct Placement {
    pub centre_m: Vec2,
    pub axis: Vec2,
    pub half_m: Vec2,
}

fn index(texel: IVec2) -> usize {
    (texel.y as usize % SIDE) * SIDE + texel.x as usize % SIDE
}

fn texel(index: usize) -> IVec2 {
    IVec2::new((index % SIDE) as i32, (index / SIDE) as i32)
}

impl Relief {
    pub fn new(tile_m: f32) -> Self {
        Self { tile_m, colours: vec![Vec3::ONE; SIDE * SIDE], heights_m: vec![0.0; SIDE * SIDE] }
    }

    fn texel_m(&self) -> f32 {
        self.tile_m / SIDE as f32
    }

    /// Sets the colour and the height everywhere, from the place in the unit square.
    pub fn fill(&mut self, ground: impl Fn(Vec2) -> (Vec3, f32)) {
        for i in 0..SIDE * SIDE {
            (self.colours[i], self.heights_m[i]) = ground(texel(i).as_vec2() / SIDE as f32);
        }
    }

    /// A random place and direction.
    pub fn anywhere(&self, random: &mut Random, half_m: Vec2) -> Placement {
        let centre_m = Vec2::new(random.unit(), random.unit()) * self.tile_m;
        Placement { centre_m, axis: Vec2::from_angle(TAU * random.unit()), half_m }
    }

    /// The patch noise at a place, which tiles as the canvas does.
    pub fn noise(&self, point_m: Vec2) -> glam::Vec4 {
        super::patch_noise_at(point_m / self.tile_m)
    }

    fn plot(&mut self, texel: IVec2, colour: Vec3, height_m: f32) {
        let i = index(texel);
        if height_m > self.heights_m[i] {
            (self.colours[i], self.heights_m[i]) = (colour, height_m);
        }
    }

    /// Lays a thing down. `shape` gives its colour and height over a square from -1 to 1, with x along its length.
    pub fn stamp(&mut self, at: &Placement, shape: impl Fn(Vec2) -> Option<(Vec3, f32)>) {
        let texel_m = self.texel_m();
        let reach_m = at.axis.abs() * at.half_m.x + at.axis.perp().abs() * at.half_m.y;
        let [low, high] = [-reach_m, reach_m].map(|side_m| floored((at.centre_m + side_m) / texel_m + 0.5));
        for texel in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y))) {
            let offset_m = texel.as_vec2() * texel_m - at.centre_m;
            let local = Vec2::new(offset_m.dot(at.axis), at.axis.perp_dot(offset_m)) / at.half_m;
            if local.abs().max_element() < 1.0
                && let Some((colour, height_m)) = shape(local)
            {
                self.plot(texel, colour, height_m);
            }
        }
    }

    /// A half ellipsoid of one colour that stands on `base_m`.
    pub fn dome(&mut self, at: &Placement, colour: Vec3, base_m: f32, height_m: f32) {
        self.stamp(at, |local| {
            let rise = 1.0 - local.length_squared();
            (rise > 0.0).then(|| (colour, base_m + height_m * rise.sqrt()))
        });
    }

    /// A line one texel wide, which bows aside by the placement's half width and climbs between two heights.
    pub fn strand(&mut self, at: &Placement, colour: Vec3, [from_m, to_m]: [f32; 2]) {
        let steps = (2.4 * at.half_m.x / self.texel_m()).ceil();
        for share in (0..=steps as u32).map(|step| step as f32 / steps) {
            let along = 2.0 * share - 1.0;
            let point_m = at.centre_m + at.axis.rotate(at.half_m * Vec2::new(along, along * along));
            self.plot(floored(point_m / self.texel_m()), colour, from_m + (to_m - from_m) * share);
        }
    }

    pub fn into_maps(self) -> Maps {
        let (count, texel_m) = ((SIDE * SIDE) as f32, self.texel_m());
        let around_m = blurred(&blurred(&self.heights_m, IVec2::X), IVec2::Y);
        let depths = around_m.iter().zip(&self.heights_m).map(|(around_m, height_m)| (around_m - height_m).max(0.0));
        let openness: Vec<f32> =
            depths.map(|depth_m| 1.0 / (1.0 + depth_m / (0.3 * OCCLUSION_TEXELS as f32 * texel_m))).collect();
        let shaded = |i: usize| self.colours[i] * (1.0 - CREVICE_DARKENING * (1.0 - openness[i]));
        let mean = (0..SIDE * SIDE).map(shaded).sum::<Vec3>() / count;
        let mean_m = self.heights_m.iter().sum::<f32>() / count;
        let deviation_m = (self.heights_m.iter().map(|at_m| (at_m - mean_m).powi(2)).sum::<f32>() / count).sqrt();
        let colour = |i: usize| {
            let height = 0.5 + (self.heights_m[i] - mean_m) / (4.0 * deviation_m);
            (shaded(i) / mean / COLOUR_RANGE).extend(height).saturate()
        };
        let relief = |i: usize| {
            let rise_m = |step| self.heights_m[index(texel(i) + step)] - self.heights_m[index(texel(i) - step)];
            let slope = (Vec2::new(rise_m(IVec2::X), rise_m(IVec2::Y)) / (2.0 * texel_m)).clamp_length_max(MAX_SLOPE);
            (0.5 - 0.5 * slope / (1.0 + slope.length_squared()).sqrt()).extend(openness[i]).extend(1.0)
        };
        Maps {
            colour: Image::new(SIDE, (0..SIDE * SIDE).map(colour).collect()).mip_chain(),
            relief: Image::new(SIDE, (0..SIDE * SIDE).map(relief).collect()).mip_chain(),
        }
    }
}

/// A running mean along one axis.
fn blurred(values: &[f32], step: IVec2) -> Vec<f32> {
    let (reach, mut means) = (OCCLUSION_TEXELS as i32, vec![0.0; values.len()]);
    for line in 0..SIDE as i32 {
        let at = |along: i32| index(step * along + (1 - step) * line);
        let mut sum: f32 = (-reach..=reach).map(|along| values[at(along)]).sum();
        for along in 0..SIDE as i32 {
            means[at(along)] = sum / (2 * reach + 1) as f32;
            sum += values[at(along + reach + 1)] - values[at(along - reach)];
        }
    }
    means
}

/// A factor about 1, which varies by `tone` in brightness and by `hue` between red and blue.
pub fn varied(random: &mut Random, tone: f32, hue: f32) -> Vec3 {
    (tone * random.signed()).exp() * (1.0 + hue * random.signed() * Vec3::new(1.0, 0.1, -1.0))
}
