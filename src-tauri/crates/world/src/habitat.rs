//! How well a place suits a species, for every model alike.
//!
//! A [`Habitat`] reads the climate and the site's fields at a point into [`SiteConditions`], and compares those with a
//! species' needs to give [`SuitabilityFactors`]. Where the site has written no fields, the climate alone counts.
//! Equation numbers are those of Makowski's thesis. A constant that cites nothing is Ecotone's own, and its comment
//! gives its effect.

use glam::{Vec2, Vec3};

#[allow(deprecated)]
pub use crate::deprecated::{Fit, Place, drying, exposure, light_for, sward_vigour};
use crate::noise::smoothstep;
use crate::{Environment, Field, FieldName, World};

/// Beer's law: light falls by exp(-EXTINCTION x leaf area index). A half holds for leaves that face all ways alike.
pub const EXTINCTION: f32 = 0.5;
/// The light compensation point: the [`light_response`] at which a leaf produces as much as it costs.
pub const LEAF_UPKEEP: f32 = 0.2;
/// The aridity index from which the ground looks as lush as it can.
pub const HUMID_ARIDITY: f32 = 42.0;
/// The leaf area index of the best grass.
const FULL_SWARD: f32 = 2.5;
/// The adaptation at which a species' range ends, about two widths from its optimum. The Gaussian's tail would let
/// forest creep into steppe.
const MIN_ADAPTATION: f32 = 0.14;
/// A species reaches the first share of its height at the very edge of its range, and gains the second toward its
/// optimum. Trees therefore dwindle toward a tree line.
const MIN_HEIGHT_SHARE: f32 = 0.3;
const HEIGHT_SHARE_PER_SUITABILITY: f32 = 0.7;
/// The production that a pioneer loses for each share of the sunlight that a slope lacks, and how much less a fully
/// shade-tolerant species loses. Shady slopes therefore favour the tolerant.
const SHADY_SLOPE_LOSS: f32 = 0.6;
const SHADY_SLOPE_RELIEF: f32 = 0.3;

/// Rain supports a leaf area index of (aridity index / UNIT_LEAF_ARIDITY) ^ LEAF_AREA_EXPONENT: 0.5 at a desert's index
/// of 10, and over 5 at the 30 of a closed forest. With light as the only limit, a desert would close its canopy.
const UNIT_LEAF_ARIDITY: f32 = 14.0;
const LEAF_AREA_EXPONENT: f32 = 2.2;
/// The leaf area about a seedling, over what the rain supports, at which none finds water, and at which all do. The
/// two lie either side of 1, so that the cover settles near what the rain supports.
const LEAF_AREA_BARRING_SEEDLINGS: f32 = 1.3;
const LEAF_AREA_SPARING_SEEDLINGS: f32 = 0.5;
/// The water at the roots, over that at which plants wilt, at which every seedling lives. None does at 1.
const SEEDLING_WATER: f32 = 1.3;
/// In the same unit, where a grown plant's water stress begins, and where it is full. It bears far drier soil than a
/// seedling does.
const WATER_STRESS_ONSET: f32 = 0.7;
const WATER_STRESS_FULL: f32 = 0.2;
/// The share of a grown plant's production that full water stress takes.
const WATER_STRESS_LOSS: f32 = 0.25;
/// The share of open ground's evaporation that goes on without sun, and the share that follows the sunlight.
const SUNLESS_EVAPORATION: f32 = 0.4;
const SUNLIT_EVAPORATION: f32 = 0.6;

/// In full shade the air is this much cooler over the year (T_sh).
pub const SHADE_COOLING_C: f32 = 1.0;
/// A plant of this height stands half out of the cool air in the shade.
const COOL_AIR_M: f32 = 4.0;
/// The wind at which a crest costs a plant the most height, and that share.
const STRONG_WIND_M_PER_S: f32 = 12.0;
const WIND_STUNTING: f32 = 0.6;
/// The `wind_shelter` of open, level ground.
const LEVEL_SHELTER: f32 = 0.5;
/// The cosines of the slopes (55 and 40 degrees) between which soil gives way to rock.
const ROCK_COSINE: f32 = 0.57;
const SOIL_COSINE: f32 = 0.77;

/// The light response of leaves (Q_eff): the share of their full production that they reach in a share of the sky's
/// light. It equals that share with no shade tolerance, and nears 1 with full tolerance.
#[inline]
pub fn light_response(light: f32, shade_tolerance: f32) -> f32 {
    light / (light + (1.0 - light) * (1.0 - shade_tolerance))
}

/// The inverse of [`light_response`].
pub fn light_for_response(light_response: f32, shade_tolerance: f32) -> f32 {
    light_response * (1.0 - shade_tolerance) / (1.0 - light_response * shade_tolerance).max(f32::EPSILON)
}

/// How much a place dries, over open, level ground.
#[inline]
pub fn evaporation_factor(sunlight: f32, shelter: f32, wind_m_per_s: f32) -> f32 {
    (SUNLESS_EVAPORATION + SUNLIT_EVAPORATION * sunlight)
        * (1.0 + (wind_m_per_s / STRONG_WIND_M_PER_S).min(1.0) * (LEVEL_SHELTER - shelter))
}

/// A world's growing conditions in its present year.
pub struct Habitat<'a> {
    world: &'a World,
    temperature_c: f32,
    precipitation_mm: f32,
    /// How well the rain itself suits each species.
    rain_adaptation: Vec<f32>,
    /// The leaf area index that the rain can supply.
    pub watered_leaf_area_index: f32,
    soil_quality: Field<'a>,
    rain_share: Field<'a>,
    air_warming: Field<'a>,
    sunlight: Field<'a>,
    sun_warming: Field<'a>,
    shade_cooling: Field<'a>,
    shelter: Field<'a>,
    bank: Field<'a>,
    supply: Field<'a>,
    root_water: Field<'a>,
}

/// The conditions at one spot, whatever grows there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SiteConditions {
    pub temperature_c: f32,
    /// The water that reaches the roots, over the climate graph's rain.
    pub supply: f32,
    /// The year's radiation over that of open, level ground.
    pub sunlight: f32,
    /// The wetness of a bank: 1 at the water's edge, and 0 far from it.
    pub bank: f32,
    pub soil_quality: f32,
}

/// How well a place suits a species, each from 0 to 1.
#[derive(Debug, Clone, Copy)]
pub struct SuitabilityFactors {
    /// Adaptation to the yearly mean temperature.
    pub warmth: f32,
    /// Adaptation to the water that reaches the roots.
    pub rain: f32,
    /// Adaptation to the soil's quality.
    pub soil: f32,
    /// Under 1 on a slope that gets less sun than level ground.
    pub sun: f32,
    /// Of the soil, which is waterlogged on a bank.
    pub aeration: f32,
    /// The place's own temperature, and the rain that its water amounts to.
    pub temperature_c: f32,
    pub precipitation_mm: f32,
}

impl SuitabilityFactors {
    /// The share of its full production that the species reaches here, from 0 to 1: Eq. 13 without its far tails, times
    /// the factors of soil, sun and aeration.
    #[inline]
    pub fn suitability(&self) -> f32 {
        ((self.warmth * self.rain - MIN_ADAPTATION).max(0.0) / (1.0 - MIN_ADAPTATION)).sqrt()
            * self.soil
            * self.sun
            * self.aeration
    }

    /// The lowest factor, after Liebig's law of the minimum.
    pub fn limiting_factor(&self) -> f32 {
        [self.rain, self.soil, self.sun, self.aeration].into_iter().fold(self.warmth, f32::min)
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
            watered_leaf_area_index: (climate.aridity_index() / UNIT_LEAF_ARIDITY).powf(LEAF_AREA_EXPONENT),
            soil_quality: world.field(FieldName::SoilQuality),
            rain_share: world.field(FieldName::RainShare),
            air_warming: world.field(FieldName::AirWarming),
            sunlight: world.field(FieldName::Sunlight),
            sun_warming: world.field(FieldName::SunWarming),
            shade_cooling: world.field(FieldName::ShadeCooling),
            shelter: world.field(FieldName::WindShelter),
            bank: world.field(FieldName::BankWetness),
            supply: world.field(FieldName::WaterSupply),
            root_water: world.field(FieldName::RootWater),
        }
    }

    /// Without what the plants of the detail region have made of their water and air.
    pub fn of_bare_ground(world: &'a World) -> Self {
        let absent = |name| Field { name, raster: None };
        let [shade_cooling, supply, root_water] =
            [FieldName::ShadeCooling, FieldName::WaterSupply, FieldName::RootWater].map(absent);
        Self { shade_cooling, supply, root_water, ..Self::new(world) }
    }

    /// The conditions for a plant of a height. A taller one stands further out of the cool air in the shade.
    #[inline]
    pub fn place(&self, position_m: Vec3, height_m: f32) -> SiteConditions {
        let point_m = position_m.truncate();
        let cooling_c = self.shade_cooling.at(point_m) * COOL_AIR_M / (COOL_AIR_M + height_m);
        let (sunlight, supply) = (self.sunlight.at(point_m), self.supply.at(point_m));
        SiteConditions {
            temperature_c: self.temperature_c
                + self.world.climate.lapse_c(position_m.z)
                + self.sun_warming.at(point_m)
                + self.air_warming.at(point_m)
                - cooling_c,
            supply: if supply.is_nan() {
                self.rain_share.at(point_m)
                    / evaporation_factor(sunlight, self.shelter.at(point_m), self.world.climate.wind_m_per_s)
            } else {
                supply
            },
            sunlight,
            bank: self.bank.at(point_m),
            soil_quality: self.soil_quality.at(point_m),
        }
    }

    /// How much cooler a plant stands over ground with this light, where the site has not worked that out.
    #[inline]
    pub fn cooling_c(&self, ground_light: f32, height_m: f32) -> f32 {
        let settings = &self.world.settings;
        let has_microclimate = settings.site.microclimate && settings.environment != Environment::Climate;
        f32::from(has_microclimate) * SHADE_COOLING_C * (1.0 - ground_light) * COOL_AIR_M / (COOL_AIR_M + height_m)
    }

    /// How well a position suits a plant of a species and a height.
    #[inline]
    pub fn fit(&self, species_index: u16, position_m: Vec3, height_m: f32) -> SuitabilityFactors {
        self.fit_to(species_index, &self.place(position_m, height_m))
    }

    /// [`Self::fit`] for a place that has been read already.
    #[inline]
    pub fn fit_to(&self, species_index: u16, place: &SiteConditions) -> SuitabilityFactors {
        let species = &self.world.species[usize::from(species_index)];
        // Water beyond the rain helps up to the species' ideal, and the rest runs through.
        let precipitation_mm =
            (self.precipitation_mm * place.supply).min(self.precipitation_mm.max(species.climate.precipitation_mm));
        SuitabilityFactors {
            warmth: species.climate.warmth_adaptation(place.temperature_c),
            rain: if precipitation_mm == self.precipitation_mm {
                self.rain_adaptation[usize::from(species_index)]
            } else {
                species.climate.rain_adaptation(precipitation_mm)
            },
            soil: species.site.soil_adaptation(place.soil_quality),
            sun: 1.0
                - (1.0 - place.sunlight).max(0.0) * (SHADY_SLOPE_LOSS - SHADY_SLOPE_RELIEF * species.shade_tolerance),
            aeration: 1.0 - place.bank * place.bank * (1.0 - species.site.wet_tolerance),
            temperature_c: place.temperature_c,
            precipitation_mm,
        }
    }

    /// The share of a grown plant's production that the water in its soil allows: 1 without stress.
    #[inline]
    pub fn water_sufficiency(&self, point_m: Vec2) -> f32 {
        let water = self.root_water.at(point_m);
        if water.is_nan() {
            1.0
        } else {
            1.0 - WATER_STRESS_LOSS * smoothstep(WATER_STRESS_ONSET, WATER_STRESS_FULL, water)
        }
    }

    /// The chance that a seedling finds water.
    #[inline]
    pub fn seedling_water_chance(&self, point_m: Vec2, ground_light: f32) -> f32 {
        match self.root_water.at(point_m) {
            // With no soil water known, the shade tells how much leaf area draws on the rain already.
            water if water.is_nan() => {
                let supported_index = self.watered_leaf_area_index * self.rain_share.at(point_m).powi(2);
                let leaf_area_index = -ground_light.ln() / EXTINCTION;
                smoothstep(LEAF_AREA_BARRING_SEEDLINGS, LEAF_AREA_SPARING_SEEDLINGS, leaf_area_index / supported_index)
            }
            water => smoothstep(1.0, SEEDLING_WATER, water),
        }
    }

    /// The share of the ground that is soil, and no rock.
    #[inline]
    pub fn soil_share(&self, point_m: Vec2) -> f32 {
        smoothstep(ROCK_COSINE, SOIL_COSINE, self.world.terrain.normal(point_m, 1.0).z)
    }

    /// The share of its height that the wind lets a plant reach.
    #[inline]
    pub fn wind_height_share(&self, point_m: Vec2) -> f32 {
        let windiness = (self.world.climate.wind_m_per_s / STRONG_WIND_M_PER_S).min(1.0);
        1.0 - WIND_STUNTING * windiness * (1.0 - self.shelter.at(point_m) / LEVEL_SHELTER).max(0.0)
    }
}

/// The share of its height that a species reaches at a [suitability](SuitabilityFactors::suitability).
#[inline]
pub fn height_share(suitability: f32) -> f32 {
    MIN_HEIGHT_SHARE + HEIGHT_SHARE_PER_SUITABILITY * suitability
}

/// How lush the grass is, from 0 to 1, by the leaf area index that the ground cover reaches.
#[inline]
pub fn grass_lushness(leaf_area_index: f32) -> f32 {
    (leaf_area_index / FULL_SWARD).min(1.0).sqrt()
}
