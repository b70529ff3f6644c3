//! What each species amounted to in the years that led to a world.

use std::collections::BTreeMap;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

/// The living plants of one species. The layout is the project file's.
#[repr(C)]
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
pub struct Census {
    pub year: u32,
    pub plants: u32,
    /// Dry, above the ground.
    pub biomass_t: f32,
    pub mean_age_years: f32,
    pub mean_height_m: f32,
}

/// Censuses in order of year, by species id. No model reads them.
pub type Timeline = BTreeMap<String, Arc<[Census]>>;
