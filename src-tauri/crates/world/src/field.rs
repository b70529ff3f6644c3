//! Named rasters: painted masks and what the models leave behind.

use serde::{Deserialize, Serialize};

use crate::{Raster, Region};

/// The fields that a world can hold. Each has its own grid.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FieldName {
    /// Painted. Nothing grows where it is a half or more.
    Blocked,
    /// Painted. The share of the ground on which seeds may establish.
    Density,
    /// Written by growth. The share of the sky's light that reaches the ground.
    GroundLight,
    /// Painted. From 0 for barren soil to 1 for good.
    SoilQuality,
    /// Painted. The blocked soil that is drawn as a bare track.
    Road,
}

impl FieldName {
    pub const ALL: [Self; 5] = [Self::Blocked, Self::Density, Self::GroundLight, Self::SoilQuality, Self::Road];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Blocked => "blocked",
            Self::Density => "density",
            Self::GroundLight => "ground_light",
            Self::SoilQuality => "soil_quality",
            Self::Road => "road",
        }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Blocked | Self::Density | Self::GroundLight | Self::SoilQuality | Self::Road => "share",
        }
    }

    /// The value wherever the field has no raster.
    pub fn default_value(self) -> f32 {
        match self {
            Self::Blocked | Self::Road => 0.0,
            Self::Density | Self::GroundLight | Self::SoilQuality => 1.0,
        }
    }
}

/// A field as a model reads it: defined everywhere, whether or not the world holds a raster for it.
#[derive(Debug, Clone, Copy)]
pub struct Field<'a> {
    pub name: FieldName,
    pub raster: Option<&'a Raster>,
}

impl Field<'_> {
    #[inline]
    pub fn at(&self, point_m: glam::Vec2) -> f32 {
        // A mask stretched over the terrain can end a rounding error short of its edge.
        const SLACK_M: f32 = 0.05;
        let covers = |raster: &&Raster| {
            let grid = raster.grid;
            Region { origin_m: grid.origin_m - SLACK_M, size_m: grid.size_m() + 2.0 * SLACK_M }.contains(point_m)
        };
        self.raster.filter(covers).map_or(self.name.default_value(), |raster| raster.nearest(point_m))
    }
}
