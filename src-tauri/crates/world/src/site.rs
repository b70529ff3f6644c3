//! What a project says of its ground and its water.

use glam::Vec2;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{FieldName, World};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum SoilType {
    #[default]
    Loam,
    Sand,
    Clay,
    /// Its bare surface seals in the rain, as in many dry lands.
    Crusted,
    Stony,
}

impl SoilType {
    /// A mask holds the first as 0.2, the second as 0.4, and so on. At 0 it leaves the project's own.
    pub const ALL: [Self; 5] = [Self::Loam, Self::Sand, Self::Clay, Self::Crusted, Self::Stony];
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum WaterCycle {
    /// A month at a time, from the graph's means.
    #[default]
    Quick,
    /// A day at a time, in every year, under that year's plants.
    Daily,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct SiteSettings {
    /// Wherever no other is painted.
    pub soil: SoilType,
    pub water_cycle: WaterCycle,
    /// Whether plants open the soil to the rain, and cool and moisten the air in their shade.
    pub microclimate: bool,
}

impl Default for SiteSettings {
    fn default() -> Self {
        Self { soil: SoilType::default(), water_cycle: WaterCycle::default(), microclimate: true }
    }
}

impl SiteSettings {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl World {
    #[inline]
    pub fn soil_at(&self, point_m: Vec2) -> SoilType {
        let painted = (self.field(FieldName::SoilType).at(point_m) * SoilType::ALL.len() as f32 + 0.5) as usize;
        SoilType::ALL.get(painted.wrapping_sub(1)).copied().unwrap_or(self.settings.site.soil)
    }

    /// Whether a stream or a lake lies there.
    #[inline]
    pub fn is_water(&self, point_m: Vec2) -> bool {
        self.field(FieldName::Water).at(point_m) >= 0.5
    }

    /// Whether the ground is ploughed and sown each year.
    #[inline]
    pub fn is_crop(&self, point_m: Vec2) -> bool {
        self.field(FieldName::Crop).at(point_m) >= 0.05
    }
}
