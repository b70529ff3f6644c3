//! Named rasters: painted masks and what the processes write. Each is declared once, here.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Raster;

/// Where the field viewer lists a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[ts(rename = "Group")]
pub enum FieldGroup {
    Terrain,
    Sun,
    Water,
    Plants,
    Masks,
}

/// Each row is `Variant: "name", "unit", default, Group, "Label", "Help";`.
macro_rules! fields {
    ($( $Field:ident: $name:literal, $unit:literal, $default:expr, $group:ident, $label:literal, $help:literal; )*) => {
        /// The fields that a world can hold. Each has its own grid.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum FieldName { $( #[doc = $help] $Field, )* }

        impl FieldName {
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$Field),*];

            /// Its key in a project file.
            pub fn as_str(self) -> &'static str {
                pastey::paste! { match self { $( Self::$Field => stringify!([<$Field:snake>]), )* } }
            }

            /// Its name on the command line and in exports, which ends in its unit if it has one.
            pub fn name(self) -> &'static str {
                match self { $( Self::$Field => $name, )* }
            }

            pub fn unit(self) -> &'static str {
                match self { $( Self::$Field => $unit, )* }
            }

            /// The value wherever the field has no raster. NaN is no data.
            #[inline]
            pub fn default_value(self) -> f32 {
                match self { $( Self::$Field => $default, )* }
            }

            pub fn group(self) -> FieldGroup {
                match self { $( Self::$Field => FieldGroup::$group, )* }
            }

            pub fn label(self) -> &'static str {
                match self { $( Self::$Field => $label, )* }
            }

            pub fn help(self) -> &'static str {
                match self { $( Self::$Field => $help, )* }
            }
        }
    };
}

// `state_hash` takes the fields in this order, so the rows keep it.
fields! {
    Blocked: "blocked", "share", 0.0, Masks, "Blocked soil", "Nothing grows where it is 0.5 or more";
    Density: "density", "share", 1.0, Masks, "Density", "The share of the ground on which seeds may establish";
    GroundLight: "ground_light", "share", 1.0, Plants, "Light on the ground",
        "The share of the sky's light that the leaves let through";
    SoilQuality: "soil_quality", "share", 1.0, Masks, "Soil quality", "From 0 for barren soil to 1 for good";
    Road: "road", "share", 0.0, Masks, "Road", "The blocked soil that is drawn as a bare track";
    SoilType: "soil_type", "code", 0.0, Masks, "Soil type",
        "0.2 is loam, 0.4 sand, 0.6 clay, 0.8 crusted and 1 stony. At 0 the soil setting holds";
    Crop: "crop", "share", 0.0, Masks, "Crop", "How thickly a crop is sown. No other plant seeds there";
    CanopyLight: "canopy_light", "share", 1.0, Plants, "Light under the canopy",
        "The light on the ground of the whole terrain, estimated from each crown's size and leaf area";
    RainShare: "rain_share", "ratio", 1.0, Water, "Rain factor",
        "The year's precipitation against the climate graph's, as the weather spreads it";
    AirWarming: "air_warming_c", "°C", 0.0, Sun, "Weather's warmth",
        "What the weather adds to the climate graph's temperature, as in a warm lee";
    Sunlight: "sunlight", "ratio", 1.0, Sun, "Sunlight", "The year's radiation against that of open, level ground";
    SunWarming: "sun_warming_c", "°C", 0.0, Sun, "Slope's warmth",
        "What a sunny slope adds to the temperature, or a shady one takes";
    WindShelter: "wind_shelter", "share", 0.5, Terrain, "Wind shelter",
        "From 0 on a windward crest, through 0.5 on level ground, to 1 in a lee";
    Water: "water", "share", 0.0, Water, "Streams and lakes", "Water lies where it is 0.5 or more";
    LakeLevel: "lake_level_m", "m", f32::NAN, Water, "Lake level", "The elevation of a lake's surface";
    BankWetness: "bank_wetness", "share", 0.0, Water, "Wet banks", "From 1 at the water's edge";
    Sward: "sward", "m²/m²", 0.0, Plants, "Grass and crops: peak",
        "The greatest leaf area index that grass and crops reach in the year, on open ground";
    Moistness: "moistness", "ratio", 1.0, Water, "Moistness",
        "How well open ground meets the air's demand for water, against the whole terrain";
    SurfaceWater: "surface_water_mm", "mm", 0.0, Plants, "Surface water", "On the ground among the plants";
    RootWater: "root_water", "ratio", f32::NAN, Plants, "Water at the roots",
        "Against that at which plants wilt. Seedlings need more than 1";
    WaterSupply: "water_supply", "ratio", f32::NAN, Plants, "Water supply",
        "What a plant gets, against the rain on open, level ground";
    Transpiration: "transpiration_mm", "mm", 0.0, Plants, "Transpiration", "What the plants give to the air in a year";
    ShadeCooling: "shade_cooling_c", "°C", 0.0, Plants, "Cooling in the shade", "Of the air at the ground";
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
