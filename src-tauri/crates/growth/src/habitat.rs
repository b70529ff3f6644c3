//! What a place offers a plant. Where the site has written no fields, that is the climate alone.

use ecotone_world::noise::smoothstep;
use ecotone_world::{Field, FieldName, Species, World};
use glam::{Vec2, Vec3};

use crate::constants::EXTINCTION;

/// The adaptation at which a species' range ends, about two widths from its optimum.
const MIN_ADAPTATION: f32 = 0.14;
/// The aridity index at which the rain supplies a leaf area index of 1.
const UNIT_LEAF_ARIDITY: f32 = 14.0;
/// The water at the roots, over that at which plants wilt, at which every seedling lives.
const SEEDLING_WATER: f32 = 1.3;
/// The share of a grown plant's earnings that dry soil takes.
const THIRST: f32 = 0.25;
/// A plant of this height stands half out of the cool air in the shade.
const COOL_AIR_M: f32 = 4.0;
/// The wind at which a crest costs a plant the most height, and that share.
const STRONG_WIND_M_PER_S: f32 = 12.0;
const WIND_STUNTING: f32 = 0.6;

pub struct Habitat<'a> {
    world: &'a World,
    temperature_c: f32,
    precipitation_mm: f32,
    /// How well the rain itself suits each species.
    rain_adaptation: Vec<f32>,
    /// The leaf area index that the rain can supply.
    watered_leaf_area_index: f32,
    soil_quality: Field<'a>,
    sunlight: Field<'a>,
    sun_warming: Field<'a>,
    shade_cooling: Field<'a>,
    shelter: Field<'a>,
    bank: Field<'a>,
    supply: Field<'a>,
    root_water: Field<'a>,
}

/// How well a place suits a species, each from 0 to 1.
#[derive(Debug, Clone, Copy)]
pub struct Fit {
    pub warmth: f32,
    pub rain: f32,
    pub soil: f32,
    pub sun: f32,
    /// Of the soil, which is waterlogged on a bank.
    pub aeration: f32,
    /// The place's own temperature, and the rain that its water amounts to.
    pub temperature_c: f32,
    pub precipitation_mm: f32,
}

impl Fit {
    /// What it lets the species earn: Eq. 38, less its far tails, times the rest.
    #[inline]
    pub fn earnings(&self) -> f32 {
        ((self.warmth * self.rain - MIN_ADAPTATION).max(0.0) / (1.0 - MIN_ADAPTATION)).sqrt()
            * self.soil
            * self.sun
            * self.aeration
    }
}

impl<'a> Habitat<'a> {
    pub fn new(world: &'a World) -> Self {
        let climate = world.climate_now();
        let precipitation_mm = climate.yearly_precipitation_mm();
        Self {
            world,
            temperature_c: climate.mean_temperature_c(),
            precipitation_mm,
            rain_adaptation: world
                .species
                .iter()
                .map(|species| species.climate.rain_adaptation(precipitation_mm))
                .collect(),
            watered_leaf_area_index: (climate.aridity_index() / UNIT_LEAF_ARIDITY).powf(2.2),
            soil_quality: world.field(FieldName::SoilQuality),
            sunlight: world.field(FieldName::Sunlight),
            sun_warming: world.field(FieldName::SunWarming),
            shade_cooling: world.field(FieldName::ShadeCooling),
            shelter: world.field(FieldName::WindShelter),
            bank: world.field(FieldName::BankWetness),
            supply: world.field(FieldName::WaterSupply),
            root_water: world.field(FieldName::RootWater),
        }
    }

    #[inline]
    pub fn fit(&self, index: u16, position_m: Vec3, height_m: f32) -> Fit {
        let (species, point_m): (&Species, _) = (&self.world.species[usize::from(index)], position_m.truncate());
        let cooling_c = self.shade_cooling.at(point_m) * COOL_AIR_M / (COOL_AIR_M + height_m);
        let temperature_c =
            self.temperature_c + self.world.climate.lapse_c(position_m.z) + self.sun_warming.at(point_m) - cooling_c;
        // Water beyond the rain helps up to the species' ideal, and the rest runs through.
        let supplied_mm = self.precipitation_mm * self.supply.at(point_m);
        let precipitation_mm = supplied_mm.min(self.precipitation_mm.max(species.climate.precipitation_mm));
        let bank = self.bank.at(point_m);
        Fit {
            warmth: species.climate.warmth_adaptation(temperature_c),
            rain: if precipitation_mm == self.precipitation_mm {
                self.rain_adaptation[usize::from(index)]
            } else {
                species.climate.rain_adaptation(precipitation_mm)
            },
            soil: species.site.soil_adaptation(self.soil_quality.at(point_m)),
            sun: 1.0 - (1.0 - self.sunlight.at(point_m)).max(0.0) * (0.6 - 0.3 * species.shade_tolerance),
            aeration: 1.0 - bank * bank * (1.0 - species.site.wet_tolerance),
            temperature_c,
            precipitation_mm,
        }
    }

    /// What soil that the plants have drunk dry leaves of a grown plant's earnings.
    #[inline]
    pub fn slaking(&self, point_m: Vec2) -> f32 {
        let water = self.root_water.at(point_m);
        if water.is_nan() { 1.0 } else { 1.0 - THIRST * smoothstep(0.7, 0.2, water) }
    }

    /// The chance that a seedling finds water.
    #[inline]
    pub fn watering(&self, point_m: Vec2, ground_light: f32) -> f32 {
        match self.root_water.at(point_m) {
            // With no soil water known, the shade tells how many leaves drink here already.
            water if water.is_nan() => {
                smoothstep(1.3, 0.5, -ground_light.ln() / EXTINCTION / self.watered_leaf_area_index)
            }
            water => smoothstep(1.0, SEEDLING_WATER, water),
        }
    }

    /// The share of its height that the wind lets a plant reach.
    #[inline]
    pub fn stature(&self, point_m: Vec2) -> f32 {
        let windiness = (self.world.climate.wind_m_per_s / STRONG_WIND_M_PER_S).min(1.0);
        1.0 - WIND_STUNTING * windiness * (1.0 - 2.0 * self.shelter.at(point_m)).max(0.0)
    }
}
