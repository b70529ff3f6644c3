//! What a project says of how it is populated.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Invalid, Tile, in_range, refuse};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Density {
    Sparse,
    #[default]
    Dense,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct PopulateSettings {
    /// A built-in style's name, or a trained one's path.
    pub style: String,
    /// The most, whatever is painted.
    pub density: Density,
    /// Of the canopy, by species id. The others share the rest as the site has it.
    pub target_share: BTreeMap<String, f32>,
    /// Whether a stroke of density or of a species' share populates its surroundings.
    pub live_update: bool,
    /// The one tile whose plants the project holds, if it was populated so.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub tile: Option<Tile>,
}

impl Default for PopulateSettings {
    fn default() -> Self {
        Self {
            style: "conifer".into(),
            density: Density::default(),
            target_share: BTreeMap::new(),
            live_update: false,
            tile: None,
        }
    }
}

impl PopulateSettings {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        self.target_share.values().try_for_each(|&share| in_range("a target share", share, 0.0..=1.0).map(drop))?;
        match self.target_share.values().sum::<f32>() {
            total if total > 1.001 => refuse!("the target shares add up to {:.0}%: lower another first", 100.0 * total),
            _ => Ok(()),
        }
    }
}
