//! A closed wood of pines on smooth ground, whose rain then fails everywhere alike.

use std::sync::Arc;

use ecotone_document::Error;
use ecotone_world::{ClimateChange, Grid, Raster, Region, World};
use glam::Vec2;

use super::chart::{Chart, Style};
use super::patchiness::{Patchiness, stems_m};
use super::reading::{Outcome, Reading, Source};
use super::stands;
use super::statistics::mean;
use super::trial::{Trial, without_microclimate};

const SPACING_M: f32 = 4.0;

/// The drying valley's pines, soil and climate on other ground. The rain goes from one year's amount to another's.
fn pine_wood(
    trial: Trial,
    size_m: Vec2,
    elevation_m: fn(Vec2) -> f32,
    rains_mm: [(u32, f32); 2],
) -> Result<World, Error> {
    let mut world = trial.on_terrain(trial.project("drying-valley"), size_m, elevation_m)?;
    let graph_mm = world.climate.yearly_precipitation_mm();
    world.climate.changes = rains_mm
        .map(|(year, rain_mm)| ClimateChange { year, warming_c: 0.0, precipitation_factor: rain_mm / graph_mm })
        .into();
    stands::plant_evenly(&mut world, SPACING_M);
    Ok(world)
}

fn stem_map(title: &str, world: &World) -> Chart {
    let title = format!("{title}: {:.0} mm, year {}", world.climate_now().yearly_precipitation_mm(), world.year);
    let stems = stems_m(world, world.settings.region).map(|stem_m| (stem_m.x.into(), stem_m.y.into()));
    let [width_m, depth_m] = world.terrain.size_m().as_dvec2().to_array();
    let frame = [(0.0, depth_m), (0.0, 0.0), (width_m, 0.0)];
    Chart::new(title, "m", "m").with("", Style::Dots, stems).with("", Style::Reference, frame).pictured(world)
}

pub fn ribbons(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source = Source::own_range("Thesis Fig. 37. The measures and their ranges are ours");
    /// The valley runs from south to north, with straight sides and a rounded floor.
    const VALLEY_M: f32 = 300.0;
    const SLOPE: f32 = 0.04;
    const FLOOR_M: f32 = 6.0;
    const DRYING_STARTS: u32 = 30;
    const RAINS_MM: [(u32, f32); 2] = [(DRYING_STARTS, 800.0), (90, 330.0)];
    /// The pattern is measured every ten years after this one.
    const SETTLED_YEAR: u32 = 110;
    const MEASURED_YEARS: u32 = 120;
    const CENSUS_YEARS: u32 = 10;

    let valley_m = |point_m: Vec2| SLOPE * (point_m.x - VALLEY_M / 2.0).hypot(FLOOR_M);
    let mut world = pine_wood(trial, Vec2::new(VALLEY_M, trial.full_or_quick(120.0, 60.0)), valley_m, RAINS_MM)?;
    let mut control = without_microclimate(&world);
    let pattern = |world: &World| Patchiness::of(world, world.settings.region);
    let dry_patterns = |world: &mut World| {
        let mut patterns = Vec::new();
        stands::grow_unobserved(world, SETTLED_YEAR - world.year)?;
        stands::grow(world, MEASURED_YEARS, CENSUS_YEARS, |world| patterns.push(pattern(world)))?;
        Ok::<_, Error>(patterns)
    };
    stands::grow_unobserved(&mut world, DRYING_STARTS)?;
    let (closed, before) = (pattern(&world), stem_map("Before", &world));
    let (dry, dry_control) = (dry_patterns(&mut world)?, dry_patterns(&mut control)?);
    let banding = mean(dry.iter().map(|pattern| pattern.banding(Patchiness::BANDING_LAG_M).recip()));
    let [crossings, control_crossings] = [&dry, &dry_control].map(|run| mean(run.iter().map(Patchiness::crossings)));
    let readings = vec![
        Reading::new("cover-before", closed.cover(), [0.9, 1.0], SOURCE),
        Reading::new("cover-after", mean(dry.iter().map(Patchiness::cover)), [0.1, 0.6], SOURCE),
        Reading::new("ribbons-across-the-valley", crossings, [5.0, 30.0], SOURCE),
        Reading::new("banding-along-the-contours", banding, [1.3, 100.0], SOURCE),
        Reading::new("ribbons-without-feedback", control_crossings, [0.0, 2.0], SOURCE),
    ];
    Ok(Outcome {
        readings,
        charts: vec![before, stem_map("After", &world), stem_map("Without the feedback", &control)],
    })
}

struct Census {
    year: u32,
    /// The mean distance from the ground to the nearest stem.
    gap_m: f64,
    clumping: f64,
}

impl Census {
    fn of(world: &World, area: Region) -> Self {
        const SAMPLES_A_SIDE: usize = 40;
        let stems_m: Vec<Vec2> = stems_m(world, area).collect();
        let nearest_m = |point_m: Vec2| {
            stems_m.iter().map(|stem_m| stem_m.distance_squared(point_m)).fold(f32::NAN, f32::min).sqrt()
        };
        let samples = Grid { origin_m: area.origin_m, ..Grid::stretched(SAMPLES_A_SIDE, SAMPLES_A_SIDE, area.size_m) };
        let gap_m = Raster::from_fn(samples, nearest_m).mean().into();
        Self { year: world.year, gap_m, clumping: Patchiness::of(world, area).clumping }
    }
}

/// The rain falls by the same amount, fast or slowly.
pub fn tipping(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source = Source::own_range("Thesis Fig. 48. The measures and their ranges are ours");
    const WET_MM: f32 = 500.0;
    const DRY_MM: f32 = 155.0;
    const DRYING_STARTS: u32 = 60;
    const FAST_YEARS: u32 = 8;
    const SLOW_YEARS: u32 = 80;
    /// Gaps count as lasting from the first of these years after the drying has ended to the second.
    const LASTING_YEARS: [u32; 2] = [40, 100];
    const CENSUS_YEARS: u32 = 4;
    /// The pinyon's real one. With the library's, whole generations die together, whatever the rain does.
    const LIFESPAN_YEARS: f32 = 300.0;

    let mut gaps = Chart::new("From the ground to the nearest tree", "Year", "m");
    let mut clumpings = Chart::new("Clumping: 1 is chance", "Year", "Variance over mean");
    let mut charts = Vec::new();
    let mut run = |label: &str, drying_years: u32, has_microclimate: bool| {
        let rains_mm = [(DRYING_STARTS, WET_MM), (DRYING_STARTS + drying_years, DRY_MM)];
        let mut world = pine_wood(trial, Vec2::splat(trial.full_or_quick(200.0, 120.0)), |_| 0.0, rains_mm)?;
        (world.settings.seed_rain_per_ha, world.settings.site.microclimate) = (0.0, has_microclimate);
        Arc::make_mut(&mut world.species)[0].lifespan_years = LIFESPAN_YEARS;
        stands::grow_unobserved(&mut world, DRYING_STARTS)?;
        // Trees along the terrain's border outlast the rest, and would count as clumps.
        let (interior, mut censuses) = (stands::interior(&world), Vec::new());
        let observe = |world: &World| censuses.push(Census::of(world, interior));
        stands::grow(&mut world, drying_years + LASTING_YEARS[1], CENSUS_YEARS, observe)?;
        if has_microclimate {
            gaps.add(label, Style::Line, censuses.iter().map(|census| (census.year.into(), census.gap_m)));
            charts.push(stem_map(label, &world));
        }
        clumpings.add(label, Style::Line, censuses.iter().map(|census| (census.year.into(), census.clumping)));
        Ok::<_, Error>(censuses)
    };
    let (fast, slow) = (run("Fast", FAST_YEARS, true)?, run("Slow", SLOW_YEARS, true)?);
    let fast_control = run("Fast, no microclimate", FAST_YEARS, false)?;
    let slow_control = run("Slow, no microclimate", SLOW_YEARS, false)?;
    let lasting_gap_m = |censuses: &[Census], drying_years: u32| {
        let lasting = censuses.iter().filter(|census| census.year >= DRYING_STARTS + drying_years + LASTING_YEARS[0]);
        mean(lasting.map(|census| census.gap_m))
    };
    let most_clumping = |censuses: &[Census]| censuses.iter().map(|census| census.clumping).fold(0.0, f64::max);
    let (fast_m, slow_m) = (lasting_gap_m(&fast, FAST_YEARS), lasting_gap_m(&slow, SLOW_YEARS));
    let (first_m, halfway_m) = (slow[0].gap_m, slow[(SLOW_YEARS / 2 / CENSUS_YEARS) as usize].gap_m);
    let early_widening = (halfway_m - first_m) / (slow_m - first_m);
    let control_clumping = most_clumping(&fast_control).max(most_clumping(&slow_control));
    let readings = vec![
        Reading::new("widening-in-the-first-half-of-slow-drying", early_widening, [-0.1, 0.2], SOURCE),
        Reading::new("lasting-gaps-fast-over-slow", fast_m / slow_m, [1.5, 30.0], SOURCE),
        Reading::new("most-clumping", most_clumping(&fast), [3.0, 100.0], SOURCE),
        Reading::new("most-clumping-without-microclimate", control_clumping, [0.0, 1.5], SOURCE),
    ];
    charts.extend([gaps, clumpings]);
    Ok(Outcome { readings, charts })
}
