//! GreenLab's ground cover through a year of daily weather.

use std::sync::Arc;

use ecotone_document::Error;
use ecotone_site::Site;
use ecotone_site::cycle::WaterVariable;
use ecotone_site::cycle::cover::Cover;
use ecotone_world::{FieldName, Raster, WaterCycle};
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::trial::Trial;

const SOURCE: Source = Source::own_range("Le Chevalier et al. 2007, section 6. The ranges are ours");
const SIDE_M: f32 = 20.0;
/// The year's mean at elevation 0.
const TEMPERATURE_C: f32 = 12.0;
const DENSITIES_PER_M2: [f32; 4] = [1.0, 3.0, 7.0, 15.0];
const ELEVATIONS_M: [f32; 3] = [0.0, 400.0, 800.0];
/// The sowing that is compared between the elevations.
const USUAL_DENSITY_PER_M2: f32 = 7.0;
/// A crop has started once it has this much.
const STARTED_G_PER_M2: f64 = 20.0;

/// A level field's biomass on each day. What is left of the last season counts as nothing.
fn season_g_per_m2(trial: Trial, density_per_m2: f32, elevation_m: f32) -> Result<Vec<f64>, Error> {
    let mut world = trial.open_terrain(&["common-broom"], Vec2::splat(SIDE_M), |_| elevation_m)?;
    world.climate.set_mean_temperature_c(TEMPERATURE_C)?;
    world.settings.site.water_cycle = WaterCycle::Daily;
    let sowing = Raster::filled(world.terrain.elevation_m().grid, density_per_m2 / Cover::FULL_SOWING_PER_M2);
    world.fields.insert(FieldName::Crop, Arc::new(sowing));
    let mut days: Vec<f64> =
        Site::on_cpu().record(&world)?.curve(WaterVariable::CoverBiomassGPerM2).iter().map(|&g| g.into()).collect();
    let harvest = days.windows(2).position(|pair| pair[1] < pair[0]).map_or(0, |day| day + 1);
    days[..harvest].fill(0.0);
    Ok(days)
}

pub fn crops(trial: Trial) -> Result<Outcome, Error> {
    let by_day = |days: &[f64]| (1..).map(f64::from).zip(days.to_vec());
    let mut sowings = Chart::new("By density", "day", "biomass (g/m²)");
    let mut yields = Vec::new();
    for density in DENSITIES_PER_M2 {
        let days = season_g_per_m2(trial, density, 0.0)?;
        sowings.add(&format!("{density} plants/m²"), Style::Line, by_day(&days));
        yields.push((f64::from(density), days[days.len() - 1]));
    }
    let mut altitudes = Chart::new("By altitude", "day", "biomass (g/m²)");
    let mut starts = Vec::new();
    for elevation_m in ELEVATIONS_M {
        let days = season_g_per_m2(trial, USUAL_DENSITY_PER_M2, elevation_m)?;
        altitudes.add(&format!("{elevation_m} m"), Style::Line, by_day(&days));
        starts.push(days.iter().position(|&grams| grams > STARTED_G_PER_M2).map_or(f64::NAN, |day| day as f64));
    }
    let least_rise = yields.windows(2).map(|pair| pair[1].1 / pair[0].1).fold(f64::INFINITY, f64::min);
    let readings = vec![
        Reading::new("yield-at-15-times-the-density", yields[3].1 / yields[0].1, [1.5, 12.0], SOURCE),
        Reading::new("least-rise-with-density", least_rise, [1.0, 3.0], SOURCE),
        Reading::new(
            "least-days-later-for-400-m",
            (starts[1] - starts[0]).min(starts[2] - starts[1]),
            [5.0, 60.0],
            SOURCE,
        ),
    ];
    let harvests = Chart::new("The harvest", "plants/m²", "biomass (g/m²)")
        .with("", Style::Line, yields.iter().copied())
        .with("in proportion", Style::Reference, [(0.0, 0.0), (yields[3].1 / yields[0].1, yields[3].1)]);
    Ok(Outcome { readings, charts: vec![sowings, harvests, altitudes] })
}
