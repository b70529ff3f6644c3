//! How the leaves of a palm, a fern, an agave or a tussock are modelled.

use ecotone_world::{Colour, Invalid, LeafShape, in_range};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RosetteLeaf {
    /// A palm's frond, with a row of leaflets on each side.
    Feather,
    /// A fern's frond that is cut once.
    Pinnate,
    /// A fern's frond that is cut twice.
    Bipinnate,
    /// An agave's thick, toothed leaf.
    Fleshy,
    /// A yucca's stiff, narrow leaf.
    Dagger,
    /// Blades of grass.
    Grass,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RosetteFruit {
    /// Nuts, in bunches under the fronds.
    Nuts,
    /// Tassels of thin strands, under the fronds.
    Tassels,
    /// Seed heads with long awns.
    Plumes,
    /// Seed heads of short spikes.
    Spikes,
    /// Seed heads like balls of cotton.
    Cotton,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Rosette {
    /// The kind of leaf.
    pub leaf: RosetteLeaf,
    /// A leaf's width over its length.
    pub width_share: f32,
    /// How far its two halves hang from the midrib, up to 1, or rise, to -1.
    pub hang_share: f32,
    /// The dead leaves that stay on, for each living one.
    pub dead_share: f32,
    /// The colour of dead leaves.
    pub dead_colour: Colour,
    /// The length of stem that dead leaves clothe, below the living ones.
    pub sleeve_m: f32,
    /// The length of the green sheath below a palm's fronds.
    pub crownshaft_m: f32,
    /// The kind of fruit.
    pub fruit: RosetteFruit,
    /// The nuts, tassels or bunches of seed heads on a mature plant.
    pub fruit_count: u32,
    /// The length of a nut, a tassel or a seed head's stalk, over a leaf's.
    pub fruit_length_share: f32,
    /// The colour of the fruit.
    pub fruit_colour: Colour,
}

impl Rosette {
    pub(super) fn usual(shape: LeafShape) -> Self {
        let (leaf, width_share, hang_share) = match shape {
            LeafShape::Frond => (RosetteLeaf::Feather, 0.36, 0.5),
            LeafShape::Fern => (RosetteLeaf::Bipinnate, 0.27, 0.2),
            LeafShape::Sword => (RosetteLeaf::Fleshy, 0.15, -0.6),
            _ => (RosetteLeaf::Grass, 0.22, 0.0),
        };
        Self {
            leaf,
            width_share,
            hang_share,
            dead_share: 0.2,
            dead_colour: Colour([0x8a, 0x74, 0x52]),
            sleeve_m: 0.0,
            crownshaft_m: 0.0,
            fruit: RosetteFruit::Spikes,
            fruit_count: 0,
            fruit_length_share: 1.3,
            fruit_colour: Colour([0xa0, 0x8c, 0x64]),
        }
    }

    pub(super) fn check(&self) -> Result<(), Invalid> {
        in_range("width_share", self.width_share, 0.02..=0.6)?;
        in_range("hang_share", self.hang_share, -1.0..=1.0)?;
        in_range("dead_share", self.dead_share, 0.0..=2.0)?;
        in_range("sleeve_m", self.sleeve_m, 0.0..=3.0)?;
        in_range("crownshaft_m", self.crownshaft_m, 0.0..=2.5)?;
        in_range("fruit_count", self.fruit_count, 0..=40)?;
        in_range("fruit_length_share", self.fruit_length_share, 0.01..=2.0)?;
        Ok(())
    }
}

impl RosetteLeaf {
    /// Whether it is one of those that a shape stands for.
    pub(super) fn suits(self, shape: LeafShape) -> bool {
        match self {
            Self::Feather => shape == LeafShape::Frond,
            Self::Pinnate | Self::Bipinnate => shape == LeafShape::Fern,
            Self::Fleshy | Self::Dagger => shape == LeafShape::Sword,
            Self::Grass => shape == LeafShape::Blades,
        }
    }
}
