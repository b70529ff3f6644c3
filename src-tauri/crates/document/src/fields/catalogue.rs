//! Every field that can be looked at and exported.

use ecotone_site::cycle::WaterVariable;
use ecotone_site::process::SITE_ESTIMATE;
use ecotone_weather::process::ECOCLIMATE;
use ecotone_world::{FieldGroup as Group, FieldName, Invalid, Mask, World};
use serde::Serialize;
use ts_rs::TS;

use crate::schedule;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct FieldInfo {
    pub name: String,
    pub label: String,
    pub unit: &'static str,
    pub about: &'static str,
    pub group: Group,
    /// Whether it changes over the year.
    pub is_seasonal: bool,
    /// Whether it is known only once its process has run in a year of growth.
    pub needs_growth: bool,
    #[serde(skip)]
    pub(super) origin: Origin,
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
    Cycle(WaterVariable),
    /// From the quick estimate, whatever the environment.
    Estimated(FieldName),
    /// As the last year's growth left it.
    Held(FieldName),
    Painted(Mask),
}

/// Name, label, unit and description.
type Words = [&'static str; 4];

/// Those that no world holds, and that are worked out when they are asked for. `FieldName` declares the others.
#[rustfmt::skip]
const ON_REQUEST: &[(Group, Origin, Words)] = {
    use {Origin::*, WaterVariable::*};
    &[
        (Group::Terrain, Elevation, ["elevation_m", "Elevation", "m", "The terrain itself"]),
        (Group::Terrain, Slope, ["slope_deg", "Slope", "°", "From level"]),
        (Group::Sun, SunHours, ["sun_hours", "Sun hours", "h", "Direct sun on a clear 15th of the month, in the terrain's own shadow"]),
        (Group::Sun, Radiation, ["radiation_mj_per_m2", "Radiation", "MJ/m²", "What the sloping ground gets on a clear 15th of the month"]),
        (Group::Sun, Temperature, ["temperature_c", "Temperature", "°C", "The climate graph's, by altitude and by what the weather adds"]),
        (Group::Water, Precipitation, ["precipitation_mm", "Precipitation", "mm", "Rain and snow"]),
        (Group::Water, Vapour, ["vapour", "Vapour", "", "The share of the air's demand for water that the plants, the soil and open water meet"]),
        (Group::Water, Cycle(SoilWaterMm), ["soil_water_mm", "Soil water", "mm", "In all layers of the soil"]),
        (Group::Water, Cycle(FlowLPerS), ["flow_l_per_s", "Flow", "l/s", "The runoff and the streams that leave each cell"]),
        (Group::Water, Cycle(LakeDepthM), ["lake_depth_m", "Lake depth", "m", "Of the water that stands in hollows"]),
        (Group::Water, Cycle(SnowMm), ["snow_mm", "Snow", "mm", "As the water that it holds"]),
        (Group::Water, Cycle(EvaporationMmPerDay), ["evaporation_mm_per_day", "Evaporation", "mm/day", "From the soil, the plants and lakes"]),
        (Group::Plants, CanopyHeight, ["canopy_height_m", "Canopy height", "m", "Of the highest living crown"]),
        (Group::Plants, Grass, ["grass_height_m", "Grass", "m", "In summer, under the plants' shade"]),
        (Group::Plants, Litter, ["litter", "Litter", "", "The share of the ground under fallen leaves and twigs"]),
        (Group::Plants, Cycle(CoverLeafAreaIndex), ["cover_leaf_area_index", "Grass and crops: leaves", "m²/m²", "The ground cover's green leaves"]),
        (Group::Plants, Cycle(CoverBiomassGPerM2), ["cover_biomass_g_per_m2", "Grass and crops: yield", "g/m²", "The dry mass that the ground cover has made this season"]),
    ]
};

impl FieldInfo {
    pub fn all(world: &World) -> Vec<Self> {
        Self::with_masks(world.masks())
    }

    /// Those of any project: all but the species' shares.
    pub(crate) fn common() -> Vec<Self> {
        Self::with_masks(Mask::FIELDS.into_iter())
    }

    fn with_masks(masks: impl Iterator<Item = Mask>) -> Vec<Self> {
        let on_request = ON_REQUEST.iter().cloned().map(|(group, origin, words)| Self::new(group, origin, words));
        let written = FieldName::ALL.into_iter().filter_map(Self::written);
        let mut fields: Vec<Self> = on_request.chain(written).chain(masks.map(Self::painted)).collect();
        fields.sort_by_key(|field| field.group);
        fields
    }

    fn new(group: Group, origin: Origin, [name, label, unit, about]: Words) -> Self {
        let is_seasonal = matches!(
            origin,
            Origin::SunHours | Origin::Radiation | Origin::Temperature | Origin::Precipitation | Origin::Cycle(_)
        );
        Self { name: name.into(), label: label.into(), unit, about, group, is_seasonal, needs_growth: false, origin }
    }

    fn written(field: FieldName) -> Option<Self> {
        let writer = schedule::writer_of(field)?;
        let unit = match field.unit() {
            "share" | "code" => "",
            "ratio" => "×",
            unit => unit,
        };
        let origin = if writer.name == SITE_ESTIMATE.name { Origin::Estimated(field) } else { Origin::Held(field) };
        // Without an ecoclimate its fields' defaults are the truth, as is full light before anything has grown.
        let needs_growth = matches!(origin, Origin::Held(_)) && writer.name != ECOCLIMATE.name && !is_light(field);
        Some(Self {
            needs_growth,
            ..Self::new(field.group(), origin, [field.name(), field.label(), unit, field.help()])
        })
    }

    fn painted(mask: Mask) -> Self {
        let name = mask.name();
        let declared = FieldName::ALL.into_iter().find(|field| field.name() == name);
        let about = declared.map_or("The share of the ground that is kept for a species", FieldName::help);
        let label = name.replace('_', " ").replace(':', " of ");
        Self { name, label, ..Self::new(Group::Masks, Origin::Painted(mask), ["", "", "", about]) }
    }

    pub(super) fn named(world: &World, name: &str) -> Result<Self, Invalid> {
        let found = Self::all(world).into_iter().find(|field| field.name == name);
        found.ok_or_else(|| Invalid(format!("there is no field {name:?}: use one of {}", Self::names())))
    }

    pub(crate) fn names() -> String {
        let names = Self::common().into_iter().map(|field| field.name);
        names.chain(["share:SPECIES".to_owned()]).collect::<Vec<_>>().join(", ")
    }
}

fn is_light(field: FieldName) -> bool {
    matches!(field, FieldName::GroundLight | FieldName::CanopyLight)
}
