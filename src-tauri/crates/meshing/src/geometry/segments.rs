//! The packed records that `wood.wgsl` reads.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::records::{Placed, byte, octahedral_decode, octahedral_encode};
use super::tree::Tree;

/// A circle around a branch.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Ring {
    /// In the world once it has been packed, and until then relative to the plant's foot.
    pub centre_m: Vec3,
    pub radius_m: f32,
    /// The branch's, toward its tip.
    pub direction: Vec3,
}

/// A tapering piece of wood between two [`Ring`]s, in 48 bytes.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct PackedSegment {
    start_m: Vec3,
    start_radius_m: f32,
    end_m: Vec3,
    end_radius_m: f32,
    directions: [[i16; 2]; 2],
    sway: [u8; 2],
    openness: u8,
    earlier_length: u8,
    /// The way from the root, in 1/256 m, which places the bark.
    along: u16,
    /// 10 bits and 6.
    species_and_repeats: u16,
}

impl PackedSegment {
    /// The girth that the bark's texture covers once.
    const BARK_GIRTH_M: f32 = 0.6;
    /// Wood down to a third of the trunk's diameter has the trunk's repeats, so that the bark has no seams.
    const SEAMLESS_RADII: f32 = 6.0;

    /// `earlier_length` is the share of it that there was a year ago.
    #[inline]
    pub(super) fn new(tree: &Tree, rings: [Ring; 2], along_m: f32, openness: f32, earlier_length: f32) -> Self {
        let [start, end] = rings;
        let girth_m = std::f32::consts::PI * tree.plant.trunk_diameter_m.min(Self::SEAMLESS_RADII * start.radius_m);
        let repeats = (girth_m / Self::BARK_GIRTH_M).clamp(1.0, 63.0) as u16;
        Self {
            start_m: tree.plant.position_m + start.centre_m,
            start_radius_m: start.radius_m,
            end_m: tree.plant.position_m + end.centre_m,
            end_radius_m: end.radius_m,
            directions: rings
                .map(|ring| (octahedral_encode(ring.direction) * 32_767.0).to_array().map(|part| part as i16)),
            sway: rings.map(|ring| byte(tree.sway(ring.centre_m))),
            openness: byte(openness),
            earlier_length: byte(earlier_length),
            along: (along_m * 256.0) as u16,
            species_and_repeats: tree.plant.species << 6 | repeats,
        }
    }

    /// Its rings, the way from the root to it, and how often the bark goes round it.
    pub fn unpack(&self) -> ([Ring; 2], f32, f32) {
        let [leaving, arriving] =
            self.directions.map(|packed| octahedral_decode(Vec2::from(packed.map(f32::from)) / 32_767.0));
        let rings = [
            Ring { centre_m: self.start_m, radius_m: self.start_radius_m, direction: leaving },
            Ring { centre_m: self.end_m, radius_m: self.end_radius_m, direction: arriving },
        ];
        (rings, f32::from(self.along) / 256.0, f32::from(self.species_and_repeats & 63))
    }
}

impl Placed for PackedSegment {
    fn sphere(&self) -> (Vec3, f32) {
        (self.start_m.midpoint(self.end_m), self.start_m.distance(self.end_m) / 2.0 + self.start_radius_m)
    }

    fn coarsest_pixel_m(&self) -> f32 {
        /// Wood that is thinner than a fifth of a pixel is left out.
        const PIXELS_PER_RADIUS: f32 = 10.0;
        PIXELS_PER_RADIUS * self.start_radius_m
    }
}
