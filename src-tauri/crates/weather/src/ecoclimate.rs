//! The coupling of the thesis's Algorithm 1: rainy days are sampled for each month, and give maps of rain and warmth.
//!
//! The rain that reaches the ground gives the pattern and the climate graph the amount, scaled by the change that the
//! vegetation's vapour has made.

use std::sync::Arc;

use ecotone_gpu::GpuError;
use ecotone_world::{
    Climate, Ecoclimate, Environment, FieldName, Grid, Purpose, Random, Raster, WeatherSettings, World,
};
use glam::{FloatExt, Vec2};
use rayon::prelude::*;

#[allow(deprecated)]
pub use crate::deprecated::forget;
use crate::lattice::SPARE;
use crate::physics::{LATENT_K, STANDARD_LAPSE_K_PER_M, ZERO_C_K, moist_lapse_k_per_m};
use crate::sky::blowing_from;
use crate::{Air, Domain, Forcing, Ground, Lattice, Solver, Sounding, vapour};

/// The days are sampled again once any of these has changed by more: the vapour map on average, a month's temperature,
/// and a month's precipitation as a factor.
const VAPOUR_CHANGE: f32 = 0.1;
const WARMING_C: f32 = 2.0;
const RAIN_CHANGE: f32 = 1.5;

/// A month's two days lie on opposite sides of its means, by a normal draw with these deviations.
const SPREAD_C: f32 = 2.5;
const VEERING_DEG: f32 = 20.0;
/// A front's wind is stronger than the climate's mean, and its rain falls for about this long in a month.
const FRONT_WIND: f32 = 1.5;
const FRONT_WIND_M_PER_S: [f32; 2] = [4.0, 20.0];
const RAINY_H: f32 = 60.0;
const FRONT_RAIN_MM_PER_H: [f32; 2] = [0.5, 5.0];
/// The share of the rain that comes in showers and on other winds, and falls evenly.
const EVEN_SHARE: f32 = 0.4;
/// A front's air is nearly saturated, and a little more stable than a rising parcel.
const FRONT_HUMIDITY: f32 = 0.96;
const STABILITY_C_PER_KM: f32 = 0.7;
const LATENT_W_PER_M2_C: f32 = 10.0;
const RENEWAL: f32 = 3.0;

/// The box is coarse, and wide enough for rain to form in it.
const LEAST_WIDTH_M: f32 = 5_000.0;
const CELL_M: f32 = 350.0;
const MAX_CELLS: usize = 32;
const HEADROOM_M: f32 = 2_400.0;
const LAYERS: usize = 16;
const LONGEST_DAY_S: f32 = 4_000.0;
/// Cells along the longer side of a month's maps, and of the year's fields.
const MAP_SIDE: f32 = 48.0;
const FIELD_SIDE: f32 = 192.0;

/// Samples the days if that is due, and says whether it was. Outside the `ecoclimate` environment it removes the maps.
///
/// Only a GPU can fail, and the world is then unchanged.
pub fn refresh(world: &mut World, solver: &Solver) -> Result<bool, GpuError> {
    if world.settings.environment != Environment::Ecoclimate {
        clear(world);
        return Ok(false);
    }
    let (climate, vapour) = (world.climate_now(), vapour::map(world));
    let (seed, weather_scale) = (world.settings.seed, world.settings.weather.weather_scale);
    let earlier = world.weather.ecoclimate.as_deref().filter(|own| own.vapour.grid == vapour.grid);
    let same_days =
        earlier.filter(|own| (own.seed, own.weather_scale) == (seed, weather_scale) && is_near(&own.climate, &climate));
    if same_days.is_some_and(|own| mean_difference(&own.vapour, &vapour) <= VAPOUR_CHANGE) {
        return Ok(false);
    }
    // The rain is held against that of the very same days.
    let climate = same_days.map_or(climate, |own| own.climate.clone());
    let sample = |vapour: &Raster| Sampler::new(world, &climate, vapour).months(solver);
    let means = |months: &[Month]| std::array::from_fn(|month| mean_on_land(world, &months[month].rain_mm_per_h));
    let months = sample(&vapour)?;
    let means_mm_per_h: [f32; 12] = means(&months);
    let reference_mm_per_h = match (same_days, earlier) {
        (Some(own), _) => own.reference_mm_per_h,
        (None, Some(own)) => means(&sample(&own.reference_vapour)?),
        (None, None) => means_mm_per_h,
    };
    let ecoclimate = Ecoclimate {
        rain_shares: std::array::from_fn(|month| {
            months[month]
                .rain_mm_per_h
                .map(|own| own.lerp(means_mm_per_h[month], EVEN_SHARE) / reference_mm_per_h[month])
        }),
        warming_c: std::array::from_fn(|month| {
            let mean_c = mean_on_land(world, &months[month].warming_c);
            months[month].warming_c.map(|own_c| own_c - mean_c)
        }),
        reference_vapour: earlier.map_or(&vapour, |own| &own.reference_vapour).clone(),
        reference_mm_per_h,
        climate,
        seed,
        weather_scale,
        vapour,
    };
    let yearly = |maps: &[Raster; 12], weights: [f32; 12]| {
        let at = |point_m| maps.iter().zip(weights).map(|(map, weight)| weight * map.sample(point_m)).sum::<f32>();
        Arc::new(Raster::from_fn(grid_of(world, FIELD_SIDE), |point_m| at(point_m) / weights.iter().sum::<f32>()))
    };
    let fields = [
        (
            FieldName::RainShare,
            yearly(&ecoclimate.rain_shares, ecoclimate.climate.precipitation_mm.map(|own_mm| own_mm + 0.01)),
        ),
        (FieldName::AirWarming, yearly(&ecoclimate.warming_c, [1.0; 12])),
    ];
    world.fields.extend(fields);
    world.weather.ecoclimate = Some(Arc::new(ecoclimate));
    Ok(true)
}

/// Removes the maps. The graph will hold for the vegetation that stands when they are next sampled.
pub fn clear(world: &mut World) {
    world.weather.ecoclimate = None;
    world.fields.retain(|name, _| !FieldName::WEATHER.contains(name));
}

fn is_near(old: &Climate, new: &Climate) -> bool {
    let is_month_near = |month: usize| {
        let [old_mm, new_mm] = [old, new].map(|own| own.precipitation_mm[month] + 10.0);
        (old.temperature_c[month] - new.temperature_c[month]).abs() <= WARMING_C
            && old_mm.max(new_mm) <= RAIN_CHANGE * old_mm.min(new_mm)
    };
    let fixed = |own: &Climate| [own.wind_m_per_s, own.wind_from_deg, own.reference_elevation_m];
    fixed(old) == fixed(new) && (0..12).all(is_month_near)
}

fn mean_difference(old: &Raster, new: &Raster) -> f32 {
    old.values.iter().zip(&new.values).map(|(old, new)| (old - new).abs()).sum::<f32>() / old.values.len() as f32
}

fn grid_of(world: &World, longer_side: f32) -> Grid {
    let size_m = world.terrain.size_m();
    let counts = (longer_side * size_m / size_m.max_element()).round().max(Vec2::splat(2.0));
    Grid::stretched(counts.x as usize, counts.y as usize, size_m)
}

fn mean_on_land(world: &World, map: &Raster) -> f32 {
    let on_land = |point_m| world.terrain.ground_m(point_m).map_or(f32::NAN, |_| map.sample(point_m));
    Some(Raster::from_fn(grid_of(world, 2.0 * MAP_SIDE), on_land).mean())
        .filter(|mean| mean.is_finite())
        .unwrap_or_else(|| map.mean())
}

/// At the ground. The warming is against the incoming air at the same height.
struct Month {
    rain_mm_per_h: Raster,
    warming_c: Raster,
}

struct Sampler<'a> {
    world: &'a World,
    climate: &'a Climate,
    ground: Ground,
    /// Where the box's columns lie on the terrain.
    columns: Grid,
}

impl<'a> Sampler<'a> {
    fn new(world: &'a World, climate: &'a Climate, vapour: &Raster) -> Self {
        let (terrain, scale) = (&*world.terrain, world.settings.weather.weather_scale);
        let width_m = Ground::least_width_m(terrain, scale).max(LEAST_WIDTH_M);
        let side = ((width_m / CELL_M) as usize).min(MAX_CELLS);
        let height_m = (1.3 * scale * (terrain.max_m() - terrain.min_m()) + HEADROOM_M).min(12_000.0);
        let lattice = Lattice { columns: side, rows: side, layers: LAYERS };
        let (ground, columns) = Ground::around(terrain, vapour, scale, lattice, [width_m, height_m]);
        Self { world, climate, ground, columns }
    }

    fn months(&self, solver: &Solver) -> Result<Vec<Month>, GpuError> {
        let month = |month: usize| {
            let draw = Random::new(self.world.settings.seed, month as u64, 0, Purpose::Sky)
                .gaussian_pair()
                .clamp_length_max(2.0);
            let days = [self.day(solver, month, draw)?, self.day(solver, month, -draw)?];
            let [rain_mm_per_h, warming_c] = [0, 1].map(|map| {
                // The ground's steps would show in a single column.
                let around = [Vec2::ONE, -Vec2::ONE, Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)]
                    .map(|way| 0.5 * way * self.columns.cell_m);
                let at = |point_m: Vec2| {
                    days.iter().flat_map(|day| around.map(|way_m| day[map].sample(point_m + way_m))).sum::<f32>() / 8.0
                };
                Raster::from_fn(grid_of(self.world, MAP_SIDE), at)
            });
            Ok(Month { rain_mm_per_h, warming_c })
        };
        (0..12).into_par_iter().map(month).collect()
    }

    /// Runs a front's air until it has crossed the terrain, and then gives the rain and the warming by column.
    fn day(&self, solver: &Solver, month: usize, draw: Vec2) -> Result<[Raster; 2], GpuError> {
        let Self { climate, ground, .. } = self;
        let (lattice, floor_m) = (ground.lattice, ground.floor_elevation_m);
        let floor_c = climate.temperature_c[month]
            + STANDARD_LAPSE_K_PER_M * (climate.reference_elevation_m - floor_m)
            + SPREAD_C * draw.x;
        let air_temperature_c = floor_c.clamp(-30.0, 35.0);
        let moist_c_per_km = 1_000.0 * moist_lapse_k_per_m(air_temperature_c + ZERO_C_K - 4.0, 90_000.0);
        let settings = WeatherSettings {
            air_temperature_c,
            humidity: FRONT_HUMIDITY,
            mixed_layer_m: 0.0,
            humidity_aloft: FRONT_HUMIDITY,
            air_lapse_c_per_km: moist_c_per_km - STABILITY_C_PER_KM,
            inversion_m: 20_000.0,
            ..WeatherSettings::default()
        };
        let speed_m_per_s = (FRONT_WIND * climate.wind_m_per_s).clamp(FRONT_WIND_M_PER_S[0], FRONT_WIND_M_PER_S[1]);
        let day = Forcing {
            wind_m_per_s: speed_m_per_s * blowing_from(climate.wind_from_deg + VEERING_DEG * draw.y),
            renewal: RENEWAL,
            vapour_w_per_m2: LATENT_W_PER_M2_C * (air_temperature_c + 5.0).max(0.0),
            rain_mm_per_h: (climate.precipitation_mm[month] / RAINY_H)
                .clamp(FRONT_RAIN_MM_PER_H[0], FRONT_RAIN_MM_PER_H[1]),
            ..Forcing::default()
        };
        let domain = Domain::new(ground, &Sounding::new(settings, floor_m), &day);
        let crossing_s = (lattice.columns as f32 * ground.cell_m.x / speed_m_per_s).min(LONGEST_DAY_S);
        let mut air = Air::background(&domain);
        solver.advance(&mut air, &domain, 0.8 * crossing_s)?;
        air.fallen_mm.fill(0.0);
        solver.advance(&mut air, &domain, 0.3 * crossing_s)?;

        let by_column = |value: &dyn Fn(usize, usize) -> f32| Raster {
            grid: self.columns,
            values: (0..self.columns.cells())
                .map(|cell| value(cell % lattice.columns, cell / lattice.columns))
                .collect(),
        };
        let rain_mm_per_h = |column: usize, row: usize| {
            (air.fallen_mm[row * lattice.line() + SPARE + column] * 3_600.0 / (0.3 * crossing_s))
                .max(0.01 * day.rain_mm_per_h)
        };
        let warming_c = |column, row| {
            let layer = ground.solid_cells_at(column, row);
            let (cell, level) = (lattice.index(column, row, layer), domain.levels[layer]);
            level.exner * air.heat_k[cell] + LATENT_K * air.cloud[cell] - level.temperature_k()
        };
        Ok([by_column(&rain_mm_per_h), by_column(&warming_c)])
    }
}
