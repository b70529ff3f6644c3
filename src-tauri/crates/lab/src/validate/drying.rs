//! A closed wood of pines on smooth ground, whose rain then fails everywhere alike.

use std::sync::Arc;

use ecotone_document::{Error, NewProject};
use ecotone_world::{ClimateChange, Grid, Raster, Region, World};
use glam::Vec2;

use super::patchiness::{Patchiness, stems_m};
use super::plot::{Chart, Style};
use super::statistics::mean;
use super::{Outcome, Reading, Trial, stands};

/// The drying valley's pines, soil and climate on other ground. The rain goes from one year's amount to another's.
fn wood(size_m: Vec2, elevation_m: fn(Vec2) -> f32, rains_mm: [(u32, f32); 2], seed: u64) -> Result<World, Error> {
    let (mut world, _) = NewProject { seed: Some(seed), ..NewProject::from_preset("drying-valley") }.build()?;
    stands::reshape(&mut world, size_m, elevation_m)?;
    let graph_mm = world.climate.yearly_precipitation_mm();
    world.climate.changes = rains_mm
        .map(|(year, own_mm)| ClimateChange { year, warming_c: 0.0, precipitation_factor: own_mm / graph_mm })
        .into();
    stands::plant_evenly(&mut world, 4.0);
    Ok(world)
}

fn map(title: &str, world: &World) -> Chart {
    let title = format!("{title}: {:.0} mm, year {}", world.climate_now().yearly_precipitation_mm(), world.year);
    let stems = stems_m(world, world.settings.region).map(|stem_m| (stem_m.x.into(), stem_m.y.into()));
    let [width_m, depth_m] = world.terrain.size_m().as_dvec2().to_array();
    let frame = [(0.0, depth_m), (0.0, 0.0), (width_m, 0.0)];
    Chart::new(title, "m", "m").with("", Style::Dots, stems).with("", Style::Reference, frame).pictured(world)
}

pub fn ribbons(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: &str = "Thesis Fig. 37. The measures and their ranges are ours";
    let valley = |point_m: Vec2| 0.04 * (point_m.x - 150.0).hypot(6.0);
    let mut world = wood(Vec2::new(300.0, 120.0), valley, [(30, 800.0), (90, 330.0)], trial.seed)?;
    let mut control = world.clone();
    control.settings.site.microclimate = false;
    let pattern = |world: &World| Patchiness::of(world, world.settings.region);
    stands::grow_unobserved(&mut world, 30)?;
    let (closed, mut charts, mut dry) = (pattern(&world), vec![map("Before", &world)], Vec::new());
    stands::grow_unobserved(&mut world, 80)?;
    stands::grow(&mut world, 120, 10, |world| dry.push(pattern(world)))?;
    stands::grow_unobserved(&mut control, 230)?;
    charts.extend([map("After", &world), map("Without the feedback", &control)]);
    let usual = |measure: fn(&Patchiness) -> f64| mean(dry.iter().map(measure));
    let readings = vec![
        Reading::new("cover-before", closed.cover(), [0.9, 1.0], SOURCE),
        Reading::new("cover-after", usual(Patchiness::cover), [0.1, 0.6], SOURCE),
        Reading::new("ribbons-across-the-valley", usual(Patchiness::crossings), [5.0, 30.0], SOURCE),
        Reading::new("banding-along-the-contours", usual(|own| own.banding(10.0).recip()), [1.3, 100.0], SOURCE),
        Reading::new("ribbons-without-feedback", pattern(&control).crossings(), [0.0, 2.0], SOURCE),
    ];
    Ok(Outcome { readings, charts })
}

/// The mean distance from the ground to the nearest stem.
fn gap_m(world: &World, area: Region) -> f64 {
    let stems_m: Vec<Vec2> = stems_m(world, area).collect();
    let nearest_m =
        |point_m: Vec2| stems_m.iter().map(|stem_m| stem_m.distance_squared(point_m)).fold(f32::NAN, f32::min).sqrt();
    Raster::from_fn(Grid { origin_m: area.origin_m, ..Grid::stretched(40, 40, area.size_m) }, nearest_m).mean().into()
}

pub fn tipping(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: &str = "Thesis Fig. 48. The measures and their ranges are ours";
    const START: u32 = 60;
    const FAST_YEARS: u32 = 8;
    const SLOW_YEARS: u32 = 80;
    /// Gaps count as lasting from the first of these years after the drying has ended to the second.
    const LASTING: [u32; 2] = [40, 100];
    let mut gaps = Chart::new("From the ground to the nearest tree", "Year", "m");
    let mut clumpings = Chart::new("Clumping: 1 is chance", "Year", "Variance over mean");
    let (mut charts, mut runs) = (Vec::new(), Vec::new());
    for (label, years, has_microclimate) in [
        ("Fast", FAST_YEARS, true),
        ("Slow", SLOW_YEARS, true),
        ("Fast, no microclimate", FAST_YEARS, false),
        ("Slow, no microclimate", SLOW_YEARS, false),
    ] {
        let mut world = wood(Vec2::splat(200.0), |_| 0.0, [(START, 500.0), (START + years, 155.0)], trial.seed)?;
        (world.settings.seed_rain_per_ha, world.settings.site.microclimate) = (0.0, has_microclimate);
        // Their real span. With the library's, whole generations die together, whatever the rain does.
        Arc::make_mut(&mut world.species)[0].lifespan_years = 300.0;
        stands::grow_unobserved(&mut world, START)?;
        // Trees along the terrain's border outlast the rest, and would count as clumps.
        let (core, mut course) = (stands::core(&world), Vec::new());
        let note = |world: &World| course.push((world.year, gap_m(world, core), Patchiness::of(world, core).clumping));
        stands::grow(&mut world, years + LASTING[1], 4, note)?;
        if has_microclimate {
            gaps.add(label, Style::Line, course.iter().map(|&(year, gap_m, _)| (year.into(), gap_m)));
            charts.push(map(label, &world));
        }
        clumpings.add(label, Style::Line, course.iter().map(|&(year, _, clumping)| (year.into(), clumping)));
        runs.push(course);
    }
    let gap_in = |run: usize, years: std::ops::Range<u32>| {
        mean(runs[run].iter().filter(|own| years.contains(&own.0)).map(|own| own.1))
    };
    let lasting_m = |run: usize, years: u32| gap_in(run, START + years + LASTING[0]..u32::MAX);
    let most_clumping = |run: usize| runs[run].iter().map(|own| own.2).fold(0.0, f64::max);
    let (fast_m, slow_m) = (lasting_m(0, FAST_YEARS), lasting_m(1, SLOW_YEARS));
    let (first_m, halfway_m) = (runs[1][0].1, runs[1][SLOW_YEARS as usize / 8].1);
    let readings = vec![
        Reading::new(
            "widening-in-the-first-half-of-slow-drying",
            (halfway_m - first_m) / (slow_m - first_m),
            [-0.1, 0.2],
            SOURCE,
        ),
        Reading::new("lasting-gaps-fast-over-slow", fast_m / slow_m, [1.5, 30.0], SOURCE),
        Reading::new("most-clumping", most_clumping(0), [3.0, 100.0], SOURCE),
        Reading::new("most-clumping-without-microclimate", most_clumping(2).max(most_clumping(3)), [0.0, 1.5], SOURCE),
    ];
    charts.extend([gaps, clumpings]);
    Ok(Outcome { readings, charts })
}
