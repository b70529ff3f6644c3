//! The packed records that `wood.wgsl` reads.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::timber::{Coat, Mapping, Timber};
use crate::geometry::records::{Placed, byte, octahedral_decode, octahedral_encode};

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

/// A [`Coat`], a byte to each number.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct PackedCoat {
    /// Half the square root, which gives a range of 4 with fine steps in the dark.
    tint: [u8; 3],
    half_stage: u8,
    moss: u8,
    lichen: u8,
    bare: u8,
    sway: u8,
}

impl From<Coat> for PackedCoat {
    #[inline]
    fn from(coat: Coat) -> Self {
        let [half_stage, moss, lichen, bare, sway] =
            [coat.stage / 2.0, coat.moss, coat.lichen, coat.bare, coat.sway].map(byte);
        Self { tint: coat.tint.to_array().map(|part| byte(part.sqrt() / 2.0)), half_stage, moss, lichen, bare, sway }
    }
}

impl PackedCoat {
    fn is_young(self) -> bool {
        self.half_stage < byte(0.25)
    }
}

/// A tapering piece of wood between two [`Ring`]s, in 64 bytes.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct PackedSegment {
    start_m: Vec3,
    start_radius_m: f32,
    end_m: Vec3,
    end_radius_m: f32,
    coats: [PackedCoat; 2],
    directions: [[i16; 2]; 2],
    /// Where its bark starts, in 1/256 of the texture's length.
    along: u16,
    /// 10 bits and 6.
    species_and_repeats: u16,
    openness: u8,
    earlier_length: u8,
    /// The length of the bark's texture, in 1/32 m.
    bark_length: u8,
    pixel_radii: u8,
}

/// What [`PackedSegment::new`] needs besides the rings.
#[derive(Clone, Copy)]
pub(super) struct Ribbon {
    pub coats: [Coat; 2],
    pub mapping: Mapping,
    /// The way from the root to its start.
    pub along_m: f32,
    pub openness: f32,
    /// The share of it that there was a year ago.
    pub earlier_length: f32,
    /// It is left out once a pixel is this many of its radii wide.
    pub pixel_radii: u8,
}

impl PackedSegment {
    #[inline]
    pub(super) fn new(timber: &Timber, rings: [Ring; 2], ribbon: Ribbon) -> Self {
        let (plant, [start, end]) = (timber.tree.plant, rings);
        Self {
            start_m: plant.position_m + start.centre_m,
            start_radius_m: start.radius_m,
            end_m: plant.position_m + end.centre_m,
            end_radius_m: end.radius_m,
            coats: ribbon.coats.map(PackedCoat::from),
            directions: rings
                .map(|ring| (octahedral_encode(ring.direction) * 32_767.0).to_array().map(|part| part as i16)),
            along: (ribbon.mapping.v(ribbon.along_m) * 256.0) as i32 as u16,
            species_and_repeats: plant.species << 6 | ribbon.mapping.repeats,
            openness: byte(ribbon.openness),
            earlier_length: byte(ribbon.earlier_length),
            bark_length: (ribbon.mapping.length_m * 32.0) as u8,
            pixel_radii: ribbon.pixel_radii,
        }
    }

    pub fn rings(&self) -> [Ring; 2] {
        let [leaving, arriving] =
            self.directions.map(|packed| octahedral_decode(Vec2::from(packed.map(f32::from)) / 32_767.0));
        [
            Ring { centre_m: self.start_m, radius_m: self.start_radius_m, direction: leaving },
            Ring { centre_m: self.end_m, radius_m: self.end_radius_m, direction: arriving },
        ]
    }

    /// The coordinates of its bark where each ring ends. Each starts at a u of 0.
    pub fn last_uvs(&self) -> [Vec2; 2] {
        let start = Vec2::new(f32::from(self.species_and_repeats & 63), f32::from(self.along) / 256.0);
        [start, start + Vec2::Y * self.start_m.distance(self.end_m) * 32.0 / f32::from(self.bark_length)]
    }

    /// Whether most of its bark is young.
    pub fn is_young(&self) -> bool {
        self.coats[0].is_young()
    }

    /// Whether it lies within [`Panel`]s, and only stands in for them from afar.
    pub fn is_core(&self) -> bool {
        self.pixel_radii == Ribbon::CORE
    }
}

impl Ribbon {
    /// Values of `pixel_radii`. Wood that is thinner than a third of a pixel is left out, and sooner among leaves.
    pub const CORE: u8 = u8::MAX;
    pub const BARE: u8 = 6;
    pub const AMONG_LEAVES: u8 = 3;
}

impl Placed for PackedSegment {
    fn sphere(&self) -> (Vec3, f32) {
        (self.start_m.midpoint(self.end_m), self.start_m.distance(self.end_m) / 2.0 + self.start_radius_m)
    }

    fn coarsest_pixel_m(&self) -> f32 {
        f32::from(self.pixel_radii) * self.start_radius_m
    }
}

/// A point of a [`Panel`], in 32 bytes.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct PanelVertex {
    /// In the world.
    pub position_m: Vec3,
    /// The normal, and the direction of the grain.
    directions: [[i8; 2]; 2],
    /// In the bark's texture.
    pub uv: Vec2,
    coat: PackedCoat,
}

impl PanelVertex {
    #[inline]
    pub(super) fn new(position_m: Vec3, normal: Vec3, grain: Vec3, uv: Vec2, coat: Coat) -> Self {
        let pack = |direction| (octahedral_encode(direction) * 127.0).to_array().map(|part| part as i8);
        Self { position_m, directions: [pack(normal), pack(grain)], uv, coat: coat.into() }
    }

    pub fn normal(&self) -> Vec3 {
        octahedral_decode(Vec2::from(self.directions[0].map(f32::from)) / 127.0)
    }
}

/// A piece of the surface of stout wood.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct Panel {
    pub(super) species: u32,
    /// How often the bark goes round the stem.
    pub(super) repeats: f32,
    pub(super) openness: f32,
    pub(super) coarsest_pixel_m: f32,
    /// Row by row toward the tip, each anticlockwise about the stem.
    pub vertices: [PanelVertex; (Panel::SIDES + 1) * (Panel::SPANS + 1)],
}

impl Panel {
    /// Its quads round the stem, and along it.
    pub const SIDES: usize = 6;
    pub const SPANS: usize = 3;

    /// Indices of its vertices, anticlockwise from outside.
    pub fn triangles() -> impl Iterator<Item = [u32; 3]> {
        crate::geometry::records::grid_triangles(Self::SIDES as u32 + 1, Self::SPANS as u32 + 1)
    }

    /// Whether most of its bark is young.
    pub fn is_young(&self) -> bool {
        self.vertices[0].coat.is_young()
    }
}

impl Placed for Panel {
    fn sphere(&self) -> (Vec3, f32) {
        let points_m = || self.vertices.iter().map(|vertex| vertex.position_m);
        let (low_m, high_m) = (points_m().fold(Vec3::MAX, Vec3::min), points_m().fold(Vec3::MIN, Vec3::max));
        (low_m.midpoint(high_m), low_m.distance(high_m) / 2.0)
    }

    fn coarsest_pixel_m(&self) -> f32 {
        self.coarsest_pixel_m
    }
}
