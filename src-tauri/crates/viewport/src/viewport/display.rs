//! The artist's choice of false colours and drapes. The page chooses the colours, since it draws their legends.

use std::sync::Arc;

use ecotone_document::Comparison;
use ecotone_render::{Drape, Measure, Overlay, Split, Tint};
use ecotone_world::{Colour, Mask, Raster, World};
use serde::Deserialize;
use ts_rs::TS;

#[derive(Debug, Clone, Default, PartialEq, Deserialize, TS)]
pub struct Display {
    pub colouring: Option<Colouring>,
    /// At most two are shown, the second over the first.
    pub drapes: Vec<DrapeChoice>,
    pub comparing: Comparing,
    pub hides_plants: bool,
}

#[derive(Debug, Clone, PartialEq, Deserialize, TS)]
#[serde(tag = "by", rename_all = "snake_case")]
pub enum Colouring {
    Species { colours: Vec<Colour> },
    Age { max_years: f32, ramp: [Colour; 5] },
    Vigour { ramp: [Colour; 5] },
}

#[derive(Debug, Clone, PartialEq, Deserialize, TS)]
pub struct DrapeChoice {
    pub source: Source,
    pub range: [f32; 2],
    /// Evenly spaced colours, each with its opacity.
    pub ramp: Vec<(Colour, f32)>,
}

#[derive(Debug, Clone, PartialEq, Deserialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Source {
    Mask {
        mask: Mask,
    },
    /// Of the canopy, in a comparison.
    HeightChange,
    /// One of those last sent with `Message::Fields`.
    Field {
        slot: usize,
    },
}

/// How a comparison is shown.
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize, TS)]
#[serde(tag = "view", rename_all = "snake_case")]
pub enum Comparing {
    #[default]
    SideBySide,
    /// The earlier version covers this share of the width.
    Wipe { share: f32 },
    /// Coloured by vigour, the dead are at 0, the unchanged at 0.25, the grown at 0.75 and the new at 1.
    Changes,
    /// The later version's ground, bare, for a drape.
    Map,
}

impl Comparing {
    pub(super) fn split(self) -> Option<Split> {
        match self {
            Self::SideBySide => Some(Split::SideBySide),
            Self::Wipe { share } => Some(Split::Wipe(share)),
            Self::Changes | Self::Map => None,
        }
    }
}

impl Display {
    /// Whether the pictures are the same, wherever a wipe stands.
    pub(super) fn draws_like(&self, other: &Self) -> bool {
        (self.hides_plants, &self.colouring, &self.drapes, std::mem::discriminant(&self.comparing))
            == (other.hides_plants, &other.colouring, &other.drapes, std::mem::discriminant(&other.comparing))
    }

    pub(super) fn overlay(&self, world: &World, comparison: Option<&Comparison>, fields: &[Arc<Raster>]) -> Overlay {
        let drape = |choice: &DrapeChoice| {
            let raster = match &choice.source {
                Source::Mask { mask } => world.mask(mask)?,
                Source::Field { slot } => fields.get(*slot)?,
                Source::HeightChange => &comparison?.height_change_m,
            };
            (choice.ramp.len() > 1).then(|| Drape {
                raster: Arc::clone(raster),
                range: choice.range,
                ramp: choice.ramp.clone(),
            })
        };
        let tint = self.colouring.clone().map(|colouring| match colouring {
            Colouring::Species { colours } => Tint::Species(colours),
            Colouring::Age { max_years, ramp } => Tint::Ramp(Measure::Age { max_years }, ramp),
            Colouring::Vigour { ramp } => Tint::Ramp(Measure::Vigour, ramp),
        });
        Overlay { tint, drapes: [0, 1].map(|index| self.drapes.get(index).and_then(drape)) }
    }
}
