//! The coupling of the thesis's Algorithm 1: rainy days are sampled for each month, and give maps of rain and warmth.
//!
//! The rain that reaches the ground gives the pattern and the climate graph the amount, scaled by the change that the
//! vegetation's vapour has made.

use std::sync::Arc;

use ecotone_gpu::GpuError;
use ecotone_world::{Climate, Ecoclimate, Environment, FieldName, Raster, World};
use glam::FloatExt;

#[allow(deprecated)]
pub use crate::deprecated::forget;
use crate::fronts::{FrontSampler, MAP_SIDE_CELLS, Month, grid_of};
use crate::process::ECOCLIMATE;
use crate::{Solver, vapour};

/// The days are sampled again once any of these has changed by more: the vapour map on average, a month's temperature,
/// and a month's precipitation as a factor. They are wide, so that few years have to wait for a sampling.
const RESAMPLE_VAPOUR_CHANGE: f32 = 0.1;
const RESAMPLE_WARMING_C: f32 = 2.0;
const RESAMPLE_RAIN_FACTOR: f32 = 1.5;
/// Added to a month's rain before that factor is taken, so that a change from 1 to 2 mm counts for nothing.
const NEGLIGIBLE_RAIN_MM: f32 = 10.0;
/// The share of the rain that comes in showers and on other winds, and falls evenly. Ours: no lee is left without rain.
const EVEN_SHARE: f32 = 0.4;
/// Added to each month's weight in the year's map, so that a climate with no rain has one too.
const MIN_WEIGHT_MM: f32 = 0.01;
/// Cells along the longer side of the year's fields. Plants read the nearest cell, so they are finer than the months'.
const FIELD_SIDE_CELLS: f32 = 192.0;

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
    let earlier = world.weather.ecoclimate.as_deref().filter(|old| old.vapour.grid == vapour.grid);
    let same_days =
        earlier.filter(|old| (old.seed, old.weather_scale) == (seed, weather_scale) && is_near(&old.climate, &climate));
    if same_days.is_some_and(|old| mean_difference(&old.vapour, &vapour) <= RESAMPLE_VAPOUR_CHANGE) {
        return Ok(false);
    }
    // The rain is compared with that of the very same days.
    let climate = same_days.map_or(climate, |old| old.climate.clone());
    let sample = |vapour: &Raster| FrontSampler::new(world, &climate, vapour).months(solver);
    let means = |months: &[Month]| std::array::from_fn(|month| mean_on_land(world, &months[month].rain_mm_per_h));
    tracing::info!(year = world.year, "sampling the ecoclimate's rainy days");
    let months = sample(&vapour)?;
    let means_mm_per_h: [f32; 12] = means(&months);
    let reference_mm_per_h = match (same_days, earlier) {
        (Some(old), _) => old.reference_mm_per_h,
        (None, Some(old)) => means(&sample(&old.reference_vapour)?),
        (None, None) => means_mm_per_h,
    };
    let ecoclimate = Ecoclimate {
        rain_shares: std::array::from_fn(|month| {
            months[month]
                .rain_mm_per_h
                .map(|mm_per_h| mm_per_h.lerp(means_mm_per_h[month], EVEN_SHARE) / reference_mm_per_h[month])
        }),
        warming_c: std::array::from_fn(|month| {
            let mean_c = mean_on_land(world, &months[month].warming_c);
            months[month].warming_c.map(|warming_c| warming_c - mean_c)
        }),
        reference_vapour: earlier.map_or(&vapour, |old| &old.reference_vapour).clone(),
        reference_mm_per_h,
        climate,
        seed,
        weather_scale,
        vapour,
    };
    let _span = tracing::debug_span!("ecoclimate fields").entered();
    let yearly = |maps: &[Raster; 12], weights: [f32; 12]| {
        let at = |point_m| maps.iter().zip(weights).map(|(map, weight)| weight * map.sample(point_m)).sum::<f32>();
        Arc::new(Raster::from_fn(grid_of(world, FIELD_SIDE_CELLS), |point_m| at(point_m) / weights.iter().sum::<f32>()))
    };
    let fields = [
        (
            FieldName::RainShare,
            yearly(
                &ecoclimate.rain_shares,
                ecoclimate.climate.precipitation_mm.map(|month_mm| month_mm + MIN_WEIGHT_MM),
            ),
        ),
        (FieldName::AirWarming, yearly(&ecoclimate.warming_c, [1.0; 12])),
    ];
    world.fields.extend(fields);
    world.weather.ecoclimate = Some(Arc::new(ecoclimate));
    Ok(true)
}

/// Removes the maps. The climate graph will hold for the vegetation that stands when they are next sampled.
pub fn clear(world: &mut World) {
    world.weather.ecoclimate = None;
    world.fields.retain(|name, _| ECOCLIMATE.written_fields().all(|written| written != *name));
}

fn is_near(old: &Climate, new: &Climate) -> bool {
    let is_month_near = |month: usize| {
        let [old_mm, new_mm] = [old, new].map(|climate| climate.precipitation_mm[month] + NEGLIGIBLE_RAIN_MM);
        (old.temperature_c[month] - new.temperature_c[month]).abs() <= RESAMPLE_WARMING_C
            && old_mm.max(new_mm) <= RESAMPLE_RAIN_FACTOR * old_mm.min(new_mm)
    };
    let fixed = |climate: &Climate| [climate.wind_m_per_s, climate.wind_from_deg, climate.reference_elevation_m];
    fixed(old) == fixed(new) && (0..12).all(is_month_near)
}

fn mean_difference(old: &Raster, new: &Raster) -> f32 {
    old.values.iter().zip(&new.values).map(|(old, new)| (old - new).abs()).sum::<f32>() / old.values.len() as f32
}

fn mean_on_land(world: &World, map: &Raster) -> f32 {
    let on_land = |point_m| world.terrain.ground_m(point_m).map_or(f32::NAN, |_| map.sample(point_m));
    Some(Raster::from_fn(grid_of(world, 2.0 * MAP_SIDE_CELLS), on_land).mean())
        .filter(|mean| mean.is_finite())
        .unwrap_or_else(|| map.mean())
}
