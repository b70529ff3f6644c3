//! The background: the air at rest, by height (Eq. 16 and 17, over a mixed layer).

use bytemuck::{Pod, Zeroable};
use ecotone_world::WeatherSettings;
use ecotone_world::noise::smoothstep;

use crate::physics::*;

/// The air warms at the standard rate through this much of the inversion, which stops any thermal, and is isothermal
/// above.
const INVERSION_DEPTH_M: f32 = 1_500.0;
/// Through the inversion's lowest part the humidity falls to a share of that below, which gives a cloud sheet a sharp
/// top.
const DRYING_DEPTH_M: f32 = 100.0;
const HUMIDITY_SHARE_ABOVE: f32 = 0.6;
/// About as cold as the tropopause gets. A steep lapse rate ends there.
const COLDEST_K: f32 = 190.0;
/// The ground's pressure is that of an elevation up to this, which is as far as the solver is tested.
const MAX_FLOOR_M: f32 = 6_000.0;
/// More Newton steps than a start from no cloud needs. The background is worked out only once.
const ADJUSTMENT_STEPS: usize = 8;
/// The cloud base is looked for in steps of this, up to 12 km.
const CLOUD_BASE_STEP_M: f32 = 3.0;
const CLOUD_BASE_STEPS: usize = 4_000;

/// The background at one height, with the meanings of [`Air`](crate::Air). The layout is shared with `lattice.wgsl`.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Level {
    pub pressure_pa: f32,
    /// Temperature over potential temperature.
    pub exner: f32,
    pub heat_k: f32,
    pub water: f32,
    pub cloud: f32,
    pub density_temperature_k: f32,
}

impl Level {
    pub fn temperature_k(&self) -> f32 {
        self.exner * self.heat_k + LATENT_K * self.cloud
    }

    /// Air of some heat and water at this level's pressure.
    pub fn with_heat_and_water(&self, heat_k: f32, water: f32) -> Self {
        let dry_k = self.exner * heat_k;
        let cloud = (0..ADJUSTMENT_STEPS).fold(0.0, |cloud, _| condense(dry_k, water, self.pressure_pa, cloud).0);
        let density_temperature_k = density_temperature_k(dry_k + LATENT_K * cloud, water - cloud, cloud);
        Self { heat_k, water, cloud, density_temperature_k, ..*self }
    }

    /// The water that would saturate it.
    pub fn saturation(&self) -> f32 {
        saturation(self.temperature_k(), self.pressure_pa).0
    }
}

/// The background at every height, from a sky's settings.
#[derive(Debug, Clone, Copy)]
pub struct Sounding {
    settings: WeatherSettings,
    ground: Level,
}

impl Sounding {
    pub fn new(settings: WeatherSettings, floor_elevation_m: f32) -> Self {
        let pressure_pa = pressure_pa(
            SEA_LEVEL_PA,
            STANDARD_SEA_LEVEL_K,
            STANDARD_LAPSE_K_PER_M,
            floor_elevation_m.clamp(0.0, MAX_FLOOR_M),
        );
        let heat_k = settings.air_temperature_c + ZERO_C_K;
        let water = settings.humidity * saturation(heat_k, pressure_pa).0;
        Self {
            settings,
            ground: Level { pressure_pa, exner: 1.0, ..Level::zeroed() }.with_heat_and_water(heat_k, water),
        }
    }

    pub fn density_kg_per_m3(&self) -> f32 {
        self.ground.pressure_pa / (GAS_J_PER_KG_K * self.ground.heat_k)
    }

    pub fn at(&self, height_m: f32) -> Level {
        let WeatherSettings { mixed_layer_m, inversion_m, humidity_aloft, air_lapse_c_per_km, .. } = self.settings;
        let (ground, mixed_m) = (self.ground, mixed_layer_m.min(inversion_m));
        let at_pressure = |pressure_pa: f32| Level {
            pressure_pa,
            exner: (pressure_pa / ground.pressure_pa).powf(GAS_J_PER_KG_K / HEAT_CAPACITY_J_PER_KG_K),
            ..ground
        };
        let mixed =
            at_pressure(pressure_pa(ground.pressure_pa, ground.heat_k, DRY_LAPSE_K_PER_M, height_m.min(mixed_m)))
                .with_heat_and_water(ground.heat_k, ground.water);
        if height_m <= mixed_m {
            return mixed;
        }
        let layers = [
            (inversion_m, air_lapse_c_per_km / 1_000.0),
            (inversion_m + INVERSION_DEPTH_M, -STANDARD_LAPSE_K_PER_M),
            (f32::INFINITY, 0.0),
        ];
        // Drier air is heavier. Unless it were warmer by as much, it would sink into the mixed layer.
        let vapour = (mixed.water - mixed.cloud).min(humidity_aloft * mixed.saturation());
        let top_k = (mixed.density_temperature_k / density_temperature_k(1.0, vapour, 0.0)).max(mixed.temperature_k());
        let (mut below_m, mut reached_pa, mut reached_k) = (mixed_m, mixed.pressure_pa, top_k);
        for (top_m, lapse_k_per_m) in layers {
            let depth_m = (height_m.min(top_m) - below_m).max(0.0);
            let lapse_k_per_m = lapse_k_per_m.min((reached_k - COLDEST_K) / depth_m.max(1.0));
            reached_pa = pressure_pa(reached_pa, reached_k, lapse_k_per_m, depth_m);
            (below_m, reached_k) = (top_m, reached_k - lapse_k_per_m * depth_m);
        }
        let drying = (1.0 - HUMIDITY_SHARE_ABOVE) * smoothstep(0.0, DRYING_DEPTH_M, height_m - inversion_m);
        let level = at_pressure(reached_pa);
        level.with_heat_and_water(
            reached_k / level.exner,
            (humidity_aloft * (1.0 - drying) * saturation(reached_k, reached_pa).0).min(ground.water),
        )
    }

    /// Air from the ground, lifted unmixed to a height.
    pub fn parcel_at(&self, height_m: f32) -> Level {
        self.at(height_m).with_heat_and_water(self.ground.heat_k, self.ground.water)
    }

    /// Where that air saturates: the lifting condensation level.
    pub fn cloud_base_m(&self) -> Option<f32> {
        (0..CLOUD_BASE_STEPS)
            .map(|step| CLOUD_BASE_STEP_M * step as f32)
            .find(|&height_m| self.parcel_at(height_m).cloud > 0.0)
    }
}
