//! Released names that have a better one now.

use std::ops::{Add, Div, Mul};

use glam::Vec2;

use crate::habitat::{self, Habitat, SiteConditions, SuitabilityFactors};
use crate::{FieldName, Module, Plant, PlantTable, Setting, World, shade};

#[deprecated(note = "use `SiteConditions`")]
pub type Place = SiteConditions;

#[deprecated(note = "use `SuitabilityFactors`")]
pub type Fit = SuitabilityFactors;

#[deprecated(note = "use `light_response`")]
pub fn exposure(light: f32, shade_tolerance: f32) -> f32 {
    habitat::light_response(light, shade_tolerance)
}

#[deprecated(note = "use `grass_lushness`")]
pub fn sward_vigour(leaf_area_index: f32) -> f32 {
    habitat::grass_lushness(leaf_area_index)
}

#[deprecated(note = "use `evaporation_factor`")]
pub fn drying(sunlight: f32, shelter: f32, wind_m_per_s: f32) -> f32 {
    habitat::evaporation_factor(sunlight, shelter, wind_m_per_s)
}

#[deprecated(note = "use `light_for_response`")]
pub fn light_for(exposure: f32, shade_tolerance: f32) -> f32 {
    habitat::light_for_response(exposure, shade_tolerance)
}

#[deprecated(note = "use `transmittance`")]
#[inline(always)]
pub fn decay<T>(x: T) -> T
where
    T: Copy + Add<f32, Output = T> + Mul<f32, Output = T> + Mul<Output = T>,
    f32: Div<T, Output = T>,
{
    shade::transmittance(x)
}

impl SuitabilityFactors {
    #[deprecated(note = "use `suitability`")]
    pub fn earnings(&self) -> f32 {
        self.suitability()
    }

    #[deprecated(note = "use `limiting_factor`")]
    pub fn least(&self) -> f32 {
        self.limiting_factor()
    }
}

impl Habitat<'_> {
    #[deprecated(note = "use `water_sufficiency`")]
    pub fn slaking(&self, point_m: Vec2) -> f32 {
        self.water_sufficiency(point_m)
    }

    #[deprecated(note = "use `seedling_water_chance`")]
    pub fn watering(&self, point_m: Vec2, ground_light: f32) -> f32 {
        self.seedling_water_chance(point_m, ground_light)
    }

    #[deprecated(note = "use `soil_share`")]
    pub fn footing(&self, point_m: Vec2) -> f32 {
        self.soil_share(point_m)
    }

    #[deprecated(note = "use `wind_height_share`")]
    pub fn stature(&self, point_m: Vec2) -> f32 {
        self.wind_height_share(point_m)
    }
}

impl Module {
    #[deprecated(note = "use `FULL_DEVELOPMENT`")]
    pub const MATURE: f32 = Self::FULL_DEVELOPMENT;
}

impl Plant {
    #[deprecated(note = "use `HAS_FLOWERED`")]
    pub const MATURE: u8 = Self::HAS_FLOWERED;
}

impl PlantTable {
    #[deprecated(note = "use `insert_with_id`")]
    pub fn put_back(&mut self, plant: Plant, modules: &[Module]) {
        self.insert_with_id(plant, modules);
    }
}

impl World {
    #[deprecated(note = "use `masks_allow_plant`")]
    pub fn is_open(&self, point_m: Vec2) -> bool {
        self.masks_allow_plant(point_m)
    }

    #[deprecated(note = "use `is_blocked_by_artist`")]
    pub fn is_barred(&self, point_m: Vec2) -> bool {
        self.is_blocked_by_artist(point_m)
    }
}

impl FieldName {
    #[deprecated(note = "use the `writes` of the processes in `ecotone_site::process`")]
    pub const SITE: &[Self] = &[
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
    #[deprecated(note = "use the `writes` of `ecotone_weather::process::ECOCLIMATE`")]
    pub const WEATHER: [Self; 2] = [Self::RainShare, Self::AirWarming];
}

impl Setting {
    #[deprecated(note = "use `DECLARATIONS`")]
    pub const KEYS: [(&str, &str); Self::DECLARATIONS.len()] = {
        let (mut keys, mut index) = ([("", ""); Self::DECLARATIONS.len()], 0);
        while index < keys.len() {
            keys[index] = (Self::DECLARATIONS[index].name, Self::DECLARATIONS[index].help);
            index += 1;
        }
        keys
    };
}
