//! The packed records that `foliage.wgsl` reads.

use bytemuck::{Pod, Zeroable};
use glam::{Mat3, Vec2, Vec3};
use half::f16;

use super::records::{Placed, byte, octahedral_decode, octahedral_encode};
use crate::impostors::Placement;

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
    /// 2 bits for the condition, 2 for the kind, and 4.
    kind_and_earlier_size: u8,
}

/// Which of its species' models a card shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum CardKind {
    /// A twig with its leaves, which grows from the card's base.
    Spray = 0,
    /// A branch with its sprays, centred on the card's base.
    Bough = 1,
    /// Several boughs, centred on the card's base. Its length is upright.
    Clump = 2,
}

/// What a card shows beside its leaves, or in their place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    Plain = 0,
    /// It bears blossom and fruit, in their seasons.
    Fertile = 1,
    /// Its leaves are brown, and most have fallen.
    Dead = 2,
}

impl Condition {
    #[inline]
    pub(super) fn new(is_dead: bool, is_fertile: bool) -> Self {
        match (is_dead, is_fertile) {
            (true, _) => Self::Dead,
            (false, true) => Self::Fertile,
            (false, false) => Self::Plain,
        }
    }
}

/// A model of foliage, placed. It is drawn as one quad, with the picture of it that best faces the eye.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Card {
    pub kind: CardKind,
    pub condition: Condition,
    /// The model's origin.
    pub base_m: Vec3,
    /// The model's y.
    pub length_m: Vec3,
    /// Half its x, at right angles to that. Its z is as long as its x.
    pub half_width_m: Vec3,
    /// Out of the mass of foliage that it is part of. Its leaves turn a little that way.
    pub normal: Vec3,
    /// An index into the world's species.
    pub species: u16,
    /// From -1 for blue-green to 1 for yellow, or a place on a ramp of false colours.
    pub hue: f32,
    /// The share of the sky that it sees.
    pub openness: f32,
    /// A random number, which staggers the change between levels of detail, and mirrors half the cards.
    pub dither: f32,
    /// How far it moves in the wind, from 0 to 1.
    pub sway: f32,
    /// Its size a year ago, as a share of today's.
    pub earlier_size: f32,
}

impl Card {
    /// Of its model, as `foliage.wgsl` works it out.
    pub(crate) fn placement(&self) -> Placement {
        let mirror = if byte(self.dither) & 1 == 1 { -1.0 } else { 1.0 };
        let (across_m, along) = (2.0 * self.half_width_m, self.length_m.normalize_or(Vec3::Z));
        Placement {
            origin: self.base_m,
            axes: Mat3::from_cols(mirror * across_m, self.length_m, across_m.cross(along)),
        }
    }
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
            kind_and_earlier_size: (card.condition as u8) << 6
                | (card.kind as u8) << 4
                | (card.earlier_size.clamp(0.0, 1.0) * 15.0 + 0.5) as u8,
        }
    }
}

impl PackedCard {
    /// An index into the world's species.
    pub fn species(&self) -> u16 {
        self.species_and_hue >> 6
    }

    /// As `foliage.wgsl` reads it.
    pub fn unpack(&self) -> Card {
        let [x, y, z, across @ ..] = self.spans_m.map(|bits| f16::from_bits(bits).to_f32());
        let [openness, dither, sway] = [self.openness, self.dither, self.sway].map(|packed| f32::from(packed) / 255.0);
        Card {
            kind: [CardKind::Spray, CardKind::Bough, CardKind::Clump][usize::from(self.kind_and_earlier_size >> 4 & 3)],
            condition: [Condition::Plain, Condition::Fertile, Condition::Dead]
                [usize::from(self.kind_and_earlier_size >> 6)],
            base_m: self.base_m,
            length_m: Vec3::new(x, y, z),
            half_width_m: across.into(),
            normal: octahedral_decode(Vec2::from(self.normal.map(f32::from)) / 127.0),
            species: self.species(),
            hue: f32::from(self.species_and_hue & 63) / 31.5 - 1.0,
            openness,
            dither,
            sway,
            earlier_size: f32::from(self.kind_and_earlier_size & 15) / 15.0,
        }
    }
}

impl Placed for PackedCard {
    #[inline]
    fn sphere(&self) -> (Vec3, f32) {
        let [x, y, z, across @ ..] = self.spans_m.map(|bits| f16::from_bits(bits).to_f32_const());
        let (half_length_m, half_width_m) = (Vec3::new(x, y, z) / 2.0, Vec3::from(across));
        let is_centred = self.kind_and_earlier_size >> 4 & 3 != CardKind::Spray as u8;
        let centre_m = if is_centred { self.base_m } else { self.base_m + half_length_m };
        (centre_m, (half_length_m.length_squared() + half_width_m.length_squared()).sqrt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_card_survives_packing_to_within_its_bits() {
        let card = Card {
            kind: CardKind::Clump,
            condition: Condition::Dead,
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
        assert_eq!(back.condition, card.condition);
        assert!(back.normal.distance(card.normal / 3.0) < 0.03);
        let shares = |card: Card| glam::vec4(card.openness, card.dither, card.sway, card.earlier_size);
        assert!(shares(back).abs_diff_eq(shares(card), 1.0 / 255.0));
    }
}
