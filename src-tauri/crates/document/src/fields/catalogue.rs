//! Every field that can be looked at and exported.

use ecotone_site::cycle::Channel;
use ecotone_world::{FieldName, Invalid, Mask, World};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct FieldInfo {
    pub name: String,
    pub label: String,
    pub unit: &'static str,
    pub about: &'static str,
    pub group: Group,
    /// Whether it changes over the year.
    pub is_seasonal: bool,
    /// Whether it is known only in the `site` environment, once a year has grown.
    pub needs_growth: bool,
    #[serde(skip)]
    pub(super) origin: Origin,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Group {
    Terrain,
    Sun,
    Water,
    Plants,
    Masks,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Origin {
    Elevation,
    Slope,
    SunHours,
    Radiation,
    Temperature,
    Precipitation,
    Vapour,
    CanopyHeight,
    Grass,
    Litter,
    Cycle(Channel),
    /// From the quick estimate, whatever the environment.
    Estimated(FieldName),
    /// As the last year's growth left it.
    Held(FieldName),
    Painted(Mask),
}

/// Name, label, unit and description.
type Words = [&'static str; 4];

#[rustfmt::skip]
const FIELDS: [(Group, Origin, Words); 31] = {
    use {Channel::*, FieldName::*, Origin::*};
    [
        (Group::Terrain, Elevation, ["elevation_m", "Elevation", "m", "The terrain itself"]),
        (Group::Terrain, Slope, ["slope_deg", "Slope", "°", "From level"]),
        (Group::Terrain, Estimated(WindShelter), ["wind_shelter", "Wind shelter", "", "From 0 on a windward crest, through 0.5 on level ground, to 1 in a lee"]),
        (Group::Sun, SunHours, ["sun_hours", "Sun hours", "h", "Direct sun on a clear 15th of the month, in the terrain's own shadow"]),
        (Group::Sun, Radiation, ["radiation_mj_per_m2", "Radiation", "MJ/m²", "What the sloping ground gets on a clear 15th of the month"]),
        (Group::Sun, Estimated(Sunlight), ["sunlight", "Sunlight", "×", "The year's radiation against that of open, level ground"]),
        (Group::Sun, Temperature, ["temperature_c", "Temperature", "°C", "The climate graph's, by altitude and by what the weather adds"]),
        (Group::Sun, Estimated(SunWarming), ["sun_warming_c", "Slope's warmth", "°C", "What a sunny slope adds to the temperature, or a shady one takes"]),
        (Group::Water, Precipitation, ["precipitation_mm", "Precipitation", "mm", "Rain and snow"]),
        (Group::Water, Vapour, ["vapour", "Vapour", "", "The share of the air's demand for water that the plants, the soil and open water meet"]),
        (Group::Water, Cycle(SoilWaterMm), ["soil_water_mm", "Soil water", "mm", "In all layers of the soil"]),
        (Group::Water, Cycle(FlowLPerS), ["flow_l_per_s", "Flow", "l/s", "The runoff and the streams that leave each cell"]),
        (Group::Water, Cycle(LakeDepthM), ["lake_depth_m", "Lake depth", "m", "Of the water that stands in hollows"]),
        (Group::Water, Estimated(LakeLevel), ["lake_level_m", "Lake level", "m", "The elevation of a lake's surface"]),
        (Group::Water, Cycle(SnowMm), ["snow_mm", "Snow", "mm", "As the water that it holds"]),
        (Group::Water, Cycle(EvaporationMmPerDay), ["evaporation_mm_per_day", "Evaporation", "mm/day", "From the soil, the plants and lakes"]),
        (Group::Water, Estimated(Water), ["water", "Streams and lakes", "", "Water lies where it is 0.5 or more"]),
        (Group::Water, Estimated(BankWetness), ["bank_wetness", "Wet banks", "", "From 1 at the water's edge"]),
        (Group::Water, Estimated(Moistness), ["moistness", "Moistness", "×", "How well open ground meets the air's demand for water, against the whole terrain"]),
        (Group::Plants, CanopyHeight, ["canopy_height_m", "Canopy height", "m", "Of the highest living crown"]),
        (Group::Plants, Held(GroundLight), ["ground_light", "Light on the ground", "", "The share of the sky's light that the leaves let through"]),
        (Group::Plants, Grass, ["grass_height_m", "Grass", "m", "Its height in summer, in the plants' shade"]),
        (Group::Plants, Litter, ["litter", "Litter", "", "The share of the ground under fallen leaves and twigs"]),
        (Group::Plants, Held(WaterSupply), ["water_supply", "Water supply", "×", "What a plant gets, against the rain on open, level ground"]),
        (Group::Plants, Held(RootWater), ["root_water", "Water at the roots", "×", "Against that at which plants wilt. Seedlings need more than 1"]),
        (Group::Plants, Held(SurfaceWater), ["surface_water_mm", "Surface water", "mm", "On the ground among the plants"]),
        (Group::Plants, Held(Transpiration), ["transpiration_mm", "Transpiration", "mm", "What the plants give to the air in a year"]),
        (Group::Plants, Held(ShadeCooling), ["shade_cooling_c", "Cooling in the shade", "°C", "Of the air at the ground"]),
        (Group::Plants, Cycle(CoverLeafAreaIndex), ["cover_leaf_area_index", "Grass and crops: leaves", "m²/m²", "The ground cover's green leaves"]),
        (Group::Plants, Cycle(CoverBiomassGPerM2), ["cover_biomass_g_per_m2", "Grass and crops: yield", "g/m²", "The dry mass that the ground cover has made this season"]),
        (Group::Plants, Estimated(Sward), ["sward", "Grass and crops: peak", "m²/m²", "The most leaves that they reach on open ground"]),
    ]
};

impl FieldInfo {
    pub fn all(world: &World) -> Vec<Self> {
        let computed = FIELDS.into_iter().map(|(group, origin, [name, label, unit, about])| Self {
            name: name.to_owned(),
            label: label.to_owned(),
            unit,
            about,
            group,
            is_seasonal: matches!(
                origin,
                Origin::SunHours | Origin::Radiation | Origin::Temperature | Origin::Precipitation | Origin::Cycle(_)
            ),
            needs_growth: matches!(origin, Origin::Held(name) if name != FieldName::GroundLight),
            origin,
        });
        let painted = world.masks().map(|mask| Self {
            name: mask.name(),
            label: mask.name().replace('_', " ").replace(':', " of "),
            unit: "",
            about: "A painted mask",
            group: Group::Masks,
            is_seasonal: false,
            needs_growth: false,
            origin: Origin::Painted(mask),
        });
        computed.chain(painted).collect()
    }

    pub(super) fn named(world: &World, name: &str) -> Result<Self, Invalid> {
        let found = Self::all(world).into_iter().find(|field| field.name == name);
        found.ok_or_else(|| Invalid(format!("there is no field {name:?}: use one of {}", Self::names())))
    }

    pub(crate) fn names() -> String {
        let names =
            FIELDS.map(|(.., [name, ..])| name.to_owned()).into_iter().chain(Mask::FIELDS.map(|mask| mask.name()));
        names.chain(["share:SPECIES".to_owned()]).collect::<Vec<_>>().join(", ")
    }
}
