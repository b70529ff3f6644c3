//! How a species looks.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Invalid, in_range};

/// An sRGB colour, written as `#rrggbb`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(#[ts(type = "string")] pub [u8; 3]);

impl TryFrom<String> for Colour {
    type Error = Invalid;

    fn try_from(text: String) -> Result<Self, Invalid> {
        let digits = text.strip_prefix('#').filter(|digits| digits.len() == 6);
        let value = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let [_, red, green, blue] =
            value.ok_or_else(|| Invalid(format!("{text:?} is no colour: write it as #rrggbb")))?.to_be_bytes();
        Ok(Self([red, green, blue]))
    }
}

impl From<Colour> for String {
    fn from(Colour([red, green, blue]): Colour) -> Self {
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct Appearance {
    pub foliage: Foliage,
    pub bark: Bark,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum LeafShape {
    Oval,
    Round,
    Lobed,
    Triangular,
    Lance,
    Palmate,
    /// Feathered with small leaflets.
    Pinnate,
    /// Short needles all along flat sprays.
    NeedleSpray,
    /// Long needles in brushes at the ends of shoots.
    NeedleTuft,
    /// A rosette of a palm's feathered fronds.
    Frond,
    /// A rosette of twice-cut fronds.
    Fern,
    /// A rosette of stiff, pointed leaves.
    Sword,
    /// A rosette of grass.
    Blades,
}

impl LeafShape {
    /// Whether the leaves stand in one crown at the end of each stem, and not along twigs.
    pub fn is_rosette(self) -> bool {
        matches!(self, Self::Frond | Self::Fern | Self::Sword | Self::Blades)
    }
}

/// Leaves are drawn in sprays: twigs with their leaves, each a textured card.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct Foliage {
    pub shape: LeafShape,
    pub colour: Colour,
    /// Given for a species that sheds its leaves in the cold or the dry season.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub autumn_colour: Option<Colour>,
    pub leaf_m: f32,
    pub spray_m: f32,
    /// Sprays for each spray length of leafy shoot, or leaves in a rosette.
    pub fullness: f32,
    /// How far sprays hang, from 0 to 1, or rise, to -1.
    pub droop: f32,
    /// How level their blades lie, from 0 for any angle to 1.
    pub levelness: f32,
    /// The plant is one rosette on the ground, and shows no stem.
    #[serde(default)]
    pub basal: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum BarkPattern {
    Smooth,
    Furrowed,
    Plated,
    Scaly,
    /// Pale, with dark bands across.
    Papery,
    /// With the scars of fallen fronds.
    Ringed,
    /// With a cactus's ribs and spines.
    Ribbed,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct Bark {
    pub pattern: BarkPattern,
    pub colour: Colour,
    /// The colour of wood thinner than `young_diameter_m`, such as a pine's orange upper trunk.
    pub young_colour: Colour,
    pub young_diameter_m: f32,
}

impl Appearance {
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        let Self { foliage, bark } = self;
        in_range("spray_m", foliage.spray_m, 0.05..=8.0)?;
        in_range("leaf_m", foliage.leaf_m, foliage.spray_m / 100.0..=foliage.spray_m)?;
        in_range("fullness", foliage.fullness, 0.0..=100.0)?;
        in_range("droop", foliage.droop, -1.0..=1.0)?;
        in_range("levelness", foliage.levelness, 0.0..=1.0)?;
        in_range("young_diameter_m", bark.young_diameter_m, 0.001..=10.0)?;
        Ok(())
    }
}
