//! A leaf of a rosette, as `blades.wgsl` reads it: a strip along a cubic Bézier curve, folded about its midrib.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use half::f16;

use crate::geometry::Batch;
use crate::geometry::records::{Placed, byte};
use crate::geometry::tree::Tree;
use crate::textures::blades::Outline;

/// The columns and rows of vertices that a blade becomes, for each of [`Batch::blades`].
pub const BLADE_GRIDS: [[u32; 2]; 3] = [[3, 7], [2, 5], [2, 3]];

/// An index into [`BLADE_GRIDS`].
#[derive(Clone, Copy)]
pub enum BladeGrid {
    Folded,
    Strip,
    Sliver,
}

#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Blade {
    pub outline: Outline,
    /// The control points of its midrib, in the world.
    pub curve_m: [Vec3; 4],
    /// From the midrib to one edge.
    pub half_width_m: Vec3,
    /// How far the edges stand above the midrib, in half widths, from -1.5 to 1.5.
    pub fold: f32,
    /// The share of `dry_albedo` in its colour, even where its texture is fresh.
    pub dryness: f32,
    pub dry_albedo: Vec3,
    pub species: u16,
    /// From -1 for blue-green to 1 for yellow, or a place on a ramp of false colours.
    pub hue: f32,
    /// The share of the sky that it sees.
    pub openness: f32,
    /// The share of the light that the rosette's other leaves let through to its base.
    pub base_light: f32,
    /// A random number, which staggers the change between levels of detail.
    pub dither: f32,
    /// How far it moves in the wind, from 0 to 1.
    pub sway: f32,
}

impl Blade {
    /// Flat, green and with no width, along a curve that is relative to a plant's foot.
    pub(in crate::geometry) fn new(tree: &Tree, outline: Outline, curve_m: [Vec3; 4]) -> Self {
        Self {
            outline,
            curve_m: curve_m.map(|point_m| tree.plant.position_m + point_m),
            half_width_m: Vec3::ZERO,
            fold: 0.0,
            dryness: 0.0,
            dry_albedo: Vec3::ZERO,
            species: tree.plant.species,
            hue: 0.0,
            openness: 1.0,
            base_light: 1.0,
            dither: 0.5,
            sway: tree.sway(curve_m[0]),
        }
    }

    pub(in crate::geometry) fn add(self, grid: BladeGrid, batch: &mut Batch) {
        batch.blades[grid as usize].push(self.into());
    }

    /// A point on the midrib, and its direction there.
    pub fn midrib(&self, along: f32) -> (Vec3, Vec3) {
        let [a, b, c] = [0, 1, 2].map(|index| self.curve_m[index].lerp(self.curve_m[index + 1], along));
        let (near_m, far_m) = (a.lerp(b, along), b.lerp(c, along));
        (near_m.lerp(far_m, along), (far_m - near_m).normalize_or(Vec3::Z))
    }

    /// The point and the normal at coordinates of its texture.
    pub fn surface(&self, uv: Vec2) -> (Vec3, Vec3) {
        let ((middle_m, heading), across) = (self.midrib(uv.y), 2.0 * uv.x - 1.0);
        let face = self.half_width_m.cross(heading).normalize_or(Vec3::Z);
        // A solid blade tapers, and keeps its edges level with its curve, so that two can close into a body.
        let (width, rise) = if self.outline.is_solid() {
            ((0.62 + 1.3 * uv.y).min(1.0) * (1.0 - uv.y.powi(3)), across.abs() - 1.0)
        } else {
            (1.0, across.abs())
        };
        let offset_m = across * self.half_width_m + self.fold * rise * self.half_width_m.length() * face;
        let normal = face - self.fold * across * self.half_width_m.normalize_or_zero();
        (middle_m + width * offset_m, normal.normalize())
    }
}

/// A [`Blade`] in 48 bytes.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct PackedBlade {
    base_m: Vec3,
    /// The square root of the dry albedo, then the dryness.
    dry: [u8; 4],
    /// The other control points from the base, then the half width, as half floats.
    spans_m: [[u16; 3]; 4],
    /// 10 bits and 6.
    species_and_hue: u16,
    outline: u8,
    fold: u8,
    /// The openness, the light at the base, the dither and the sway.
    shares: [u8; 4],
}

impl From<Blade> for PackedBlade {
    fn from(blade: Blade) -> Self {
        let [base_m, first_m, second_m, tip_m] = blade.curve_m;
        Self {
            base_m,
            dry: blade.dry_albedo.map(f32::sqrt).extend(blade.dryness).to_array().map(byte),
            spans_m: [first_m - base_m, second_m - base_m, tip_m - base_m, blade.half_width_m]
                .map(|span_m| span_m.to_array().map(|part| f16::from_f32_const(part).to_bits())),
            species_and_hue: blade.species << 6 | (31.5 + 31.5 * blade.hue.clamp(-1.0, 1.0)) as u16,
            outline: blade.outline as u8,
            fold: byte(0.5 + blade.fold / 3.0),
            shares: [blade.openness, blade.base_light, blade.dither, blade.sway].map(byte),
        }
    }
}

impl PackedBlade {
    fn span_m(&self, index: usize) -> Vec3 {
        self.spans_m[index].map(|bits| f16::from_bits(bits).to_f32_const()).into()
    }

    pub fn unpack(&self) -> Blade {
        let share = |packed: u8| f32::from(packed) / 255.0;
        let ([red, green, blue, dryness], [openness, base_light, dither, sway]) =
            (self.dry.map(share), self.shares.map(share));
        Blade {
            outline: Outline::ALL[usize::from(self.outline)],
            curve_m: [Vec3::ZERO, self.span_m(0), self.span_m(1), self.span_m(2)].map(|span_m| self.base_m + span_m),
            half_width_m: self.span_m(3),
            fold: 3.0 * (share(self.fold) - 0.5),
            dryness,
            dry_albedo: Vec3::new(red, green, blue).powf(2.0),
            species: self.species_and_hue >> 6,
            hue: f32::from(self.species_and_hue & 63) / 31.5 - 1.0,
            openness,
            base_light,
            dither,
            sway,
        }
    }
}

impl Placed for PackedBlade {
    fn sphere(&self) -> (Vec3, f32) {
        let middle_m = self.span_m(2) / 2.0;
        let reach_m = (0..3).map(|index| self.span_m(index).distance(middle_m)).fold(0.0, f32::max);
        (self.base_m + middle_m, reach_m + self.span_m(3).length())
    }

    fn coarsest_pixel_m(&self) -> f32 {
        // Spines are a fringe, which is lost once it is four pixels deep. Leaves stay until they are two pixels long.
        if self.outline == Outline::Spines as u8 {
            self.span_m(3).length() / 4.0
        } else {
            self.span_m(2).length() / 2.0
        }
    }
}
