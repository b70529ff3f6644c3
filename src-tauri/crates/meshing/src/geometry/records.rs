//! The packed records that `foliage.wgsl` and `wood.wgsl` read.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use half::f16;

use super::tree::Tree;

/// The geometry of some plants at one level of detail.
#[derive(Default)]
#[non_exhaustive]
pub struct Batch {
    /// Leaves.
    pub cards: Vec<PackedCard>,
    /// Wood that is thick enough to need a round section.
    pub tubes: Vec<PackedSegment>,
    /// Wood that is drawn as a strip which faces the eye.
    pub ribbons: Vec<PackedSegment>,
}

/// A [`Card`] in 32 bytes.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct PackedCard {
    base_m: Vec3,
    /// The length and the half width, as half floats.
    spans_m: [u16; 6],
    normal: [i8; 2],
    /// 10 bits and 6.
    species_and_hue: u16,
    openness: u8,
    dither: u8,
    sway: u8,
    /// 4 bits each.
    kind_and_earlier_size: u8,
}

/// Which texture a card shows, and how it is placed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum CardKind {
    /// A twig with its leaves.
    Spray = 0,
    /// A branch with its sprays.
    Bough = 1,
    /// It faces the eye, is centred on its base, and has only the height and the width of its spans.
    Clump = 2,
    /// Blades of grass.
    Tuft = 3,
    /// The quarters of a frond, from its base.
    FrondBase = 4,
    FrondLower = 5,
    FrondUpper = 6,
    FrondTip = 7,
}

/// A textured quad of leaves.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Card {
    pub kind: CardKind,
    /// The middle of the edge at which its twig enters.
    pub base_m: Vec3,
    /// From there to the middle of the far edge.
    pub length_m: Vec3,
    /// From its midline to one side.
    pub half_width_m: Vec3,
    /// For lighting. It need not be that of the card's plane.
    pub normal: Vec3,
    /// An index into the world's species.
    pub species: u16,
    /// From -1 for blue-green to 1 for yellow, or a place on a ramp of false colours.
    pub hue: f32,
    /// The share of the sky that it sees.
    pub openness: f32,
    /// A random number, which staggers the change between levels of detail.
    pub dither: f32,
    /// How far it moves in the wind, from 0 to 1.
    pub sway: f32,
    /// Its size a year ago, as a share of today's.
    pub earlier_size: f32,
}

impl From<Card> for PackedCard {
    #[inline]
    fn from(card: Card) -> Self {
        let (length, width) = (card.length_m, card.half_width_m);
        Self {
            base_m: card.base_m,
            spans_m: [length.x, length.y, length.z, width.x, width.y, width.z]
                .map(|span| f16::from_f32_const(span).to_bits()),
            normal: (octahedral_encode(card.normal) * 127.0).to_array().map(|part| part as i8),
            species_and_hue: card.species << 6 | (31.5 + 31.5 * card.hue.clamp(-1.0, 1.0)) as u16,
            openness: byte(card.openness),
            dither: byte(card.dither),
            sway: byte(card.sway),
            kind_and_earlier_size: (card.kind as u8) << 4 | (card.earlier_size.clamp(0.0, 1.0) * 15.0 + 0.5) as u8,
        }
    }
}

impl PackedCard {
    /// As `foliage.wgsl` reads it.
    pub fn unpack(&self) -> Card {
        use CardKind::*;
        let [x, y, z, across @ ..] = self.spans_m.map(|bits| f16::from_bits(bits).to_f32());
        let [openness, dither, sway] = [self.openness, self.dither, self.sway].map(|packed| f32::from(packed) / 255.0);
        Card {
            kind: [Spray, Bough, Clump, Tuft, FrondBase, FrondLower, FrondUpper, FrondTip]
                [usize::from(self.kind_and_earlier_size >> 4)],
            base_m: self.base_m,
            length_m: Vec3::new(x, y, z),
            half_width_m: across.into(),
            normal: octahedral_decode(Vec2::from(self.normal.map(f32::from)) / 127.0),
            species: self.species_and_hue >> 6,
            hue: f32::from(self.species_and_hue & 63) / 31.5 - 1.0,
            openness,
            dither,
            sway,
            earlier_size: f32::from(self.kind_and_earlier_size & 15) / 15.0,
        }
    }
}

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

#[inline]
fn byte(share: f32) -> u8 {
    (share * 255.0 + 0.5) as u8
}

/// A direction as a point on the unfolded octahedron, from -1 to 1.
#[inline]
pub fn octahedral_encode(direction: Vec3) -> Vec2 {
    let point = direction.truncate() / direction.abs().element_sum().max(1e-9);
    if direction.z >= 0.0 { point } else { (1.0 - Vec2::new(point.y, point.x).abs()) * point.signum() }
}

fn octahedral_decode(point: Vec2) -> Vec3 {
    let z = 1.0 - point.abs().element_sum();
    (point + point.signum() * z.min(0.0)).extend(z).normalize()
}

#[cfg(test)]
mod tests {
    use ecotone_world::{Purpose, Random};

    use super::*;

    #[test]
    fn records_have_the_strides_that_the_shaders_read() {
        assert_eq!((size_of::<PackedCard>(), size_of::<PackedSegment>()), (2 * 16, 3 * 16));
    }

    #[test]
    fn a_direction_survives_its_encoding_in_every_octant() {
        let mut random = Random::new(0, 0, 0, Purpose::Drawing);
        let axes = Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
        for direction in axes.chain((0..200).map(|_| random.in_cube().normalize())) {
            assert!(octahedral_decode(octahedral_encode(direction)).distance(direction) < 1e-5, "{direction}");
        }
    }

    #[test]
    fn a_card_survives_packing_to_within_its_bits() {
        let card = Card {
            kind: CardKind::FrondTip,
            base_m: Vec3::new(12_345.678, 2.0, -3.0),
            length_m: Vec3::new(0.1, -0.2, 1.3),
            half_width_m: Vec3::new(-0.4, 0.5, 0.0),
            normal: Vec3::new(1.0, -2.0, -2.0),
            species: ecotone_world::limits::MAX_SPECIES as u16,
            hue: 1.0,
            openness: 0.3,
            dither: 0.6,
            sway: 0.9,
            earlier_size: 0.4,
        };
        let back = PackedCard::from(card).unpack();
        assert_eq!((back.kind, back.base_m, back.species, back.hue), (card.kind, card.base_m, card.species, 1.0));
        assert!(back.length_m.distance(card.length_m) < 1e-3 && back.half_width_m.distance(card.half_width_m) < 1e-3);
        assert!(back.normal.distance(card.normal / 3.0) < 0.03);
        let shares = |card: Card| glam::vec4(card.openness, card.dither, card.sway, card.earlier_size);
        assert!(shares(back).abs_diff_eq(shares(card), 1.0 / 255.0));
    }
}
