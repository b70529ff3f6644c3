//! Named rasters: painted masks and what the models leave behind.

use serde::{Deserialize, Serialize};

use crate::Raster;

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
    /// Painted, as [`crate::SoilType::ALL`] says.
    SoilType,
    /// Painted. How thickly a crop is sown. No other plant seeds there.
    Crop,
    /// The light on the ground of the whole terrain, from the plants' rows.
    CanopyLight,
    /// The year's precipitation over the climate graph's, and what the weather adds to its temperature.
    RainShare,
    AirWarming,
    /// The year's radiation over that of open, level ground, and how much warmer the ground is for it.
    Sunlight,
    SunWarming,
    /// From 0 on a windward crest, through a half on level ground, to 1 in a lee.
    WindShelter,
    /// A stream or a lake lies where it is a half or more.
    Water,
    /// The elevation of a lake's surface, and no data elsewhere.
    LakeLevel,
    /// From 1 at the water's edge.
    BankWetness,
    /// The greatest leaf area index that the ground cover reaches in the year.
    Sward,
    /// How well the soil meets the air's demand for water, against the terrain as a whole.
    Moistness,
    /// The water on the ground among the plants.
    SurfaceWater,
    /// The water in their soil, over that at which they wilt.
    RootWater,
    /// The water that reaches their roots, over the rain, and over how much more the place dries than level ground.
    WaterSupply,
    /// What they give to the air in a year.
    Transpiration,
    /// How much cooler their shade keeps the air at the ground.
    ShadeCooling,
}

impl FieldName {
    pub const ALL: [Self; 23] = [
        Self::Blocked,
        Self::Density,
        Self::GroundLight,
        Self::SoilQuality,
        Self::Road,
        Self::SoilType,
        Self::Crop,
        Self::CanopyLight,
        Self::RainShare,
        Self::AirWarming,
        Self::Sunlight,
        Self::SunWarming,
        Self::WindShelter,
        Self::Water,
        Self::LakeLevel,
        Self::BankWetness,
        Self::Sward,
        Self::Moistness,
        Self::SurfaceWater,
        Self::RootWater,
        Self::WaterSupply,
        Self::Transpiration,
        Self::ShadeCooling,
    ];
    /// Those that the site writes, and the weather.
    pub const SITE: &[Self] = Self::ALL.split_at(10).1;
    pub const WEATHER: [Self; 2] = [Self::RainShare, Self::AirWarming];

    /// Its name, its unit, and its value wherever it has no raster.
    #[inline]
    fn describe(self) -> (&'static str, &'static str, f32) {
        match self {
            Self::Blocked => ("blocked", "share", 0.0),
            Self::Density => ("density", "share", 1.0),
            Self::GroundLight => ("ground_light", "share", 1.0),
            Self::SoilQuality => ("soil_quality", "share", 1.0),
            Self::Road => ("road", "share", 0.0),
            Self::SoilType => ("soil_type", "code", 0.0),
            Self::Crop => ("crop", "share", 0.0),
            Self::CanopyLight => ("canopy_light", "share", 1.0),
            Self::RainShare => ("rain_share", "ratio", 1.0),
            Self::AirWarming => ("air_warming", "°C", 0.0),
            Self::Sunlight => ("sunlight", "ratio", 1.0),
            Self::SunWarming => ("sun_warming", "°C", 0.0),
            Self::WindShelter => ("wind_shelter", "share", 0.5),
            Self::Water => ("water", "share", 0.0),
            Self::LakeLevel => ("lake_level", "m", f32::NAN),
            Self::BankWetness => ("bank_wetness", "share", 0.0),
            Self::Sward => ("sward", "m²/m²", 0.0),
            Self::Moistness => ("moistness", "ratio", 1.0),
            Self::SurfaceWater => ("surface_water", "mm", 0.0),
            Self::RootWater => ("root_water", "ratio", f32::NAN),
            Self::WaterSupply => ("water_supply", "ratio", f32::NAN),
            Self::Transpiration => ("transpiration", "mm", 0.0),
            Self::ShadeCooling => ("shade_cooling", "°C", 0.0),
        }
    }

    pub fn as_str(self) -> &'static str {
        self.describe().0
    }

    pub fn unit(self) -> &'static str {
        self.describe().1
    }

    /// The value wherever the field has no raster.
    #[inline]
    pub fn default_value(self) -> f32 {
        self.describe().2
    }
}

/// A field as a model reads it: defined everywhere, whether or not the world holds a raster for it.
#[derive(Debug, Clone, Copy)]
pub struct Field<'a> {
    pub name: FieldName,
    pub raster: Option<&'a Raster>,
}

impl Field<'_> {
    #[inline(always)]
    pub fn at(&self, point_m: glam::Vec2) -> f32 {
        // A mask stretched over the terrain can end a rounding error short of its edge.
        const SLACK_M: f32 = 0.05;
        match self.raster {
            Some(raster)
                if (point_m - raster.grid.origin_m).cmpge(glam::Vec2::splat(-SLACK_M)).all()
                    && (point_m - raster.grid.origin_m).cmple(raster.grid.size_m() + SLACK_M).all() =>
            {
                raster.nearest(point_m)
            }
            _ => self.name.default_value(),
        }
    }
}
