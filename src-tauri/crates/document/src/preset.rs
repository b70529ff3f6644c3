//! The landscapes that a project can start from.

use std::collections::BTreeMap;

use ecotone_world::Invalid;
use ecotone_world::landform::Landform;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Setting;
use crate::library::find;

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Preset {
    pub id: String,
    pub name: String,
    pub description: String,
    /// The age at which the landscape is worth a picture, or 0 if nothing grows by itself.
    #[serde(default)]
    pub mature_years: u32,
    /// Whether the studio and the gallery populate it, and do not grow it.
    #[serde(default)]
    pub is_populated: bool,
    /// Whether its density mask has a large clearing.
    #[serde(default)]
    pub is_cleared: bool,
    /// The minutes for which the studio and the gallery run its sky.
    #[serde(default)]
    pub sky_minutes: Option<f32>,
    /// How much nearer than the overview its picture from above is taken.
    pub overview_zoom: f32,
    pub landform: Landform,
    pub seed: u64,
    pub size_m: f32,
    pub cell_m: f32,
    /// Whether the detail region covers the whole terrain.
    #[serde(default)]
    pub all_in_detail: bool,
    /// The side of a smaller region than the usual.
    #[serde(default)]
    pub region_m: Option<f32>,
    /// All of the library if none are named.
    #[serde(default)]
    pub species: Vec<String>,
    /// Weights in the seed rain, where they differ from the library's.
    #[serde(default)]
    pub rain_weights: BTreeMap<String, f32>,
    pub settings: Vec<Setting>,
}

/// A preset as the window offers it.
#[derive(Debug, Clone, Serialize, TS)]
pub struct PresetInfo {
    pub id: String,
    pub name: String,
    pub description: String,
}

impl PresetInfo {
    pub fn all() -> Vec<Self> {
        Preset::all().into_iter().map(|Preset { id, name, description, .. }| Self { id, name, description }).collect()
    }
}

impl Preset {
    pub const DEFAULT: &str = "valley";

    pub fn all() -> Vec<Self> {
        serde_json::from_str(ecotone_world::presets::landscapes()).expect("the built-in presets are valid")
    }

    pub fn named(id: &str) -> Result<Self, Invalid> {
        find("preset", &Self::all(), id, |preset| &preset.id)
    }
}
