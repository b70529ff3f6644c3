//! The ecoclimate's samples: two days of frontal rain for each month, run over the terrain in a coarse box.
//!
//! A climate graph says nothing of single days, so the values are ours, chosen to give a usual day of steady rain.

use ecotone_gpu::GpuError;
use ecotone_world::{Climate, Grid, Purpose, Random, Raster, WeatherSettings, World};
use glam::Vec2;
use rayon::prelude::*;

use crate::domain::blowing_from;
use crate::lattice::GHOST_CELLS;
use crate::physics::{LATENT_K, STANDARD_LAPSE_K_PER_M, ZERO_C_K, moist_lapse_k_per_m};
use crate::{Air, Domain, Forcing, Ground, Lattice, Solver, Sounding};

/// A month's two days lie on opposite sides of its means, by a normal draw with these standard deviations.
const TEMPERATURE_DEVIATION_C: f32 = 2.5;
const WIND_DEVIATION_DEG: f32 = 20.0;
/// The draw is cut off here, since one freak day would be half of the month.
const MAX_DEVIATIONS: f32 = 2.0;
/// The air at the box's floor stays within the temperatures at which fronts bring rain or snow.
const FRONT_TEMPERATURE_C: [f32; 2] = [-30.0, 35.0];
/// A front's wind is this many times the climate's mean. Slower than the range, it would take too long to cross the
/// box, and faster it would need too short a step.
const FRONT_WIND_FACTOR: f32 = 1.5;
const FRONT_WIND_M_PER_S: [f32; 2] = [4.0, 20.0];
/// A month's rain falls in about this many hours, at a rate from light to moderate.
const RAINY_H: f32 = 60.0;
const FRONT_RAIN_MM_PER_H: [f32; 2] = [0.5, 5.0];
/// A front's air is nearly saturated, so that any slope makes cloud.
const FRONT_HUMIDITY: f32 = 0.96;
/// It cools this much more slowly than a saturated parcel, so that the terrain lifts it and no convection does.
const STABILITY_C_PER_KM: f32 = 0.7;
/// That parcel is taken about a kilometre up: this much cooler than the floor, and at this pressure.
const PARCEL_COOLING_K: f32 = 4.0;
const PARCEL_PRESSURE_PA: f32 = 90_000.0;
/// Above any box, so that there is no inversion.
const NO_INVERSION_M: f32 = 20_000.0;
/// Open water gives this much latent heat for each degree over `EVAPORATION_FROM_C`.
const LATENT_W_PER_M2_C: f32 = 10.0;
/// As in Oudin's formula for evaporation.
const EVAPORATION_FROM_C: f32 = -5.0;
/// Air that passes the box's side keeps 5% of its past, so that a lee's dry air does not come back upwind.
const BOUNDARY_RELAXATION: f32 = 3.0;

/// The box is wide enough for rain to form in it, and coarse enough for 24 days to be sampled while the artist waits.
const MIN_WIDTH_M: f32 = 5_000.0;
const CELL_M: f32 = 350.0;
const MAX_SIDE_CELLS: usize = 32;
const LAYERS: usize = 16;
/// It is this many times as high as the relief, with room for cloud above that, and ends about at the tropopause.
const HEIGHT_OVER_RELIEF: f32 = 1.3;
const HEADROOM_M: f32 = 2_400.0;
const MAX_HEIGHT_M: f32 = 12_000.0;

/// The air first runs for this share of the time that it takes to cross the box, so that cloud and rain can form.
const SPIN_UP_CROSSINGS: f32 = 0.8;
/// Its rain is then measured for this share.
const MEASURED_CROSSINGS: f32 = 0.3;
/// A crossing counts as at most this long, which bounds the cost on a large terrain.
const MAX_CROSSING_S: f32 = 4_000.0;
/// The driest column gets this share of the front's rain, so that a month's mean can be divided by.
const MIN_RAIN_SHARE: f32 = 0.01;
/// Cells along the longer side of a month's maps. They are finer than the box, so that they lose nothing of it.
pub const MAP_SIDE_CELLS: f32 = 48.0;

/// A grid over the terrain, with so many cells along its longer side.
pub fn grid_of(world: &World, longer_side: f32) -> Grid {
    let size_m = world.terrain.size_m();
    let counts = (longer_side * size_m / size_m.max_element()).round().max(Vec2::splat(2.0));
    Grid::stretched(counts.x as usize, counts.y as usize, size_m)
}

/// At the ground. The warming is against the incoming air at the same height.
pub struct Month {
    pub rain_mm_per_h: Raster,
    pub warming_c: Raster,
}

pub struct FrontSampler<'a> {
    world: &'a World,
    climate: &'a Climate,
    ground: Ground,
    /// Where the box's columns lie on the terrain.
    columns: Grid,
}

impl<'a> FrontSampler<'a> {
    pub fn new(world: &'a World, climate: &'a Climate, vapour: &Raster) -> Self {
        let (terrain, scale) = (&*world.terrain, world.settings.weather.weather_scale);
        let width_m = Ground::least_width_m(terrain, scale).max(MIN_WIDTH_M);
        let side = ((width_m / CELL_M) as usize).min(MAX_SIDE_CELLS);
        let height_m =
            (HEIGHT_OVER_RELIEF * scale * (terrain.max_m() - terrain.min_m()) + HEADROOM_M).min(MAX_HEIGHT_M);
        let lattice = Lattice { columns: side, rows: side, layers: LAYERS };
        let (ground, columns) = Ground::around(terrain, vapour, scale, lattice, [width_m, height_m]);
        Self { world, climate, ground, columns }
    }

    pub fn months(&self, solver: &Solver) -> Result<Vec<Month>, GpuError> {
        let _span = tracing::debug_span!("ecoclimate samples").entered();
        let month = |month: usize| {
            let draw = Random::new(self.world.settings.seed, month as u64, 0, Purpose::Sky)
                .gaussian_pair()
                .clamp_length_max(MAX_DEVIATIONS);
            let days = [self.day(solver, month, draw)?, self.day(solver, month, -draw)?];
            let [rain_mm_per_h, warming_c] = [0, 1].map(|map| {
                // The ground's steps would show in a single column.
                let around = [Vec2::ONE, -Vec2::ONE, Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)]
                    .map(|corner| 0.5 * corner * self.columns.cell_m);
                let at = |point_m: Vec2| {
                    days.iter().flat_map(|day| around.map(|offset_m| day[map].sample(point_m + offset_m))).sum::<f32>()
                        / (days.len() * around.len()) as f32
                };
                Raster::from_fn(grid_of(self.world, MAP_SIDE_CELLS), at)
            });
            Ok(Month { rain_mm_per_h, warming_c })
        };
        (0..12).into_par_iter().map(month).collect()
    }

    /// Runs a front's air until it has crossed the terrain, and then gives the rain and the warming by column.
    fn day(&self, solver: &Solver, month: usize, draw: Vec2) -> Result<[Raster; 2], GpuError> {
        let _span = tracing::debug_span!("ecoclimate day", month).entered();
        let Self { climate, ground, .. } = self;
        let (lattice, floor_m) = (ground.lattice, ground.floor_elevation_m);
        let floor_c = climate.temperature_c[month]
            + STANDARD_LAPSE_K_PER_M * (climate.reference_elevation_m - floor_m)
            + TEMPERATURE_DEVIATION_C * draw.x;
        let air_temperature_c = floor_c.clamp(FRONT_TEMPERATURE_C[0], FRONT_TEMPERATURE_C[1]);
        let moist_c_per_km =
            1_000.0 * moist_lapse_k_per_m(air_temperature_c + ZERO_C_K - PARCEL_COOLING_K, PARCEL_PRESSURE_PA);
        let settings = WeatherSettings {
            air_temperature_c,
            humidity: FRONT_HUMIDITY,
            mixed_layer_m: 0.0,
            humidity_aloft: FRONT_HUMIDITY,
            air_lapse_c_per_km: moist_c_per_km - STABILITY_C_PER_KM,
            inversion_m: NO_INVERSION_M,
            ..WeatherSettings::default()
        };
        let speed_m_per_s =
            (FRONT_WIND_FACTOR * climate.wind_m_per_s).clamp(FRONT_WIND_M_PER_S[0], FRONT_WIND_M_PER_S[1]);
        let forcing = Forcing {
            wind_m_per_s: speed_m_per_s * blowing_from(climate.wind_from_deg + WIND_DEVIATION_DEG * draw.y),
            renewal: BOUNDARY_RELAXATION,
            vapour_w_per_m2: LATENT_W_PER_M2_C * (air_temperature_c - EVAPORATION_FROM_C).max(0.0),
            rain_mm_per_h: (climate.precipitation_mm[month] / RAINY_H)
                .clamp(FRONT_RAIN_MM_PER_H[0], FRONT_RAIN_MM_PER_H[1]),
            ..Forcing::default()
        };
        let domain = Domain::new(ground, &Sounding::new(settings, floor_m), &forcing);
        let crossing_s = (lattice.columns as f32 * ground.cell_m.x / speed_m_per_s).min(MAX_CROSSING_S);
        let mut air = Air::background(&domain);
        solver.advance(&mut air, &domain, SPIN_UP_CROSSINGS * crossing_s)?;
        air.fallen_mm.fill(0.0);
        solver.advance(&mut air, &domain, MEASURED_CROSSINGS * crossing_s)?;

        let by_column = |value: &dyn Fn(usize, usize) -> f32| Raster {
            grid: self.columns,
            values: (0..self.columns.cells())
                .map(|cell| value(cell % lattice.columns, cell / lattice.columns))
                .collect(),
        };
        let rain_mm_per_h = |column: usize, row: usize| {
            (air.fallen_mm[row * lattice.line() + GHOST_CELLS + column] * 3_600.0 / (MEASURED_CROSSINGS * crossing_s))
                .max(MIN_RAIN_SHARE * forcing.rain_mm_per_h)
        };
        let warming_c = |column, row| {
            let layer = ground.solid_cells_at(column, row);
            let (cell, level) = (lattice.index(column, row, layer), domain.levels[layer]);
            level.exner * air.heat_k[cell] + LATENT_K * air.cloud[cell] - level.temperature_k()
        };
        Ok([by_column(&rain_mm_per_h), by_column(&warming_c)])
    }
}
