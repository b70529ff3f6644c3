//! The incoming air by height, beside a parcel that is lifted from the ground (thesis Fig. 24).

use ecotone_weather::physics::{GAS_J_PER_KG_K, GRAVITY_M_PER_S2, ZERO_C_K};
use ecotone_weather::{Level, Sounding};
use ecotone_world::World;
use serde::Serialize;
use ts_rs::TS;

/// Each pair is the air's and the parcel's, but for vapour, which is the parcel's and the most that it could hold.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Profile {
    pub height_m: Vec<f32>,
    pub temperature_c: [Vec<f32>; 2],
    pub density_kg_per_m3: [Vec<f32>; 2],
    pub buoyancy_m_per_s2: Vec<f32>,
    pub vapour_g_per_kg: [Vec<f32>; 2],
    pub humidity_percent: [Vec<f32>; 2],
    /// Where the parcel saturates.
    pub cloud_base_m: Option<f32>,
}

impl Profile {
    pub fn of(world: &World) -> Self {
        const STEPS: u16 = 100;
        let sounding = Sounding::new(world.settings.weather, world.terrain.min_m());
        let top_m = (1.3 * world.settings.weather.inversion_m / 200.0).ceil().max(1.0) * 200.0;
        let height_m: Vec<f32> = (0..=STEPS).map(|step| top_m * f32::from(step) / f32::from(STEPS)).collect();
        let levels = [Sounding::at, Sounding::parcel_at]
            .map(|at| Vec::from_iter(height_m.iter().map(|&own_m| at(&sounding, own_m))));
        let both =
            |value: fn(&Level) -> f32| levels.each_ref().map(|column| column.iter().map(value).collect::<Vec<_>>());
        let [[_, vapour], [_, saturation]] =
            [both(|level| 1e3 * (level.water - level.cloud)), both(|level| 1e3 * level.saturation())];
        let lift = |(air, parcel): (&Level, &Level)| {
            GRAVITY_M_PER_S2 * (parcel.density_temperature_k / air.density_temperature_k - 1.0)
        };
        Self {
            temperature_c: both(|level| level.temperature_k() - ZERO_C_K),
            density_kg_per_m3: both(|level| level.pressure_pa / (GAS_J_PER_KG_K * level.density_temperature_k)),
            buoyancy_m_per_s2: levels[0].iter().zip(&levels[1]).map(lift).collect(),
            vapour_g_per_kg: [vapour, saturation],
            humidity_percent: both(|level| 100.0 * (level.water - level.cloud) / level.saturation()),
            cloud_base_m: sounding.cloud_base_m().filter(|&base_m| base_m < top_m),
            height_m,
        }
    }
}
