//! The patterns of dry land. Shrubs are planted evenly on even ground, and the rain is the same everywhere.

use ecotone_document::Error;
use ecotone_world::World;
use glam::Vec2;

use super::chart::{Chart, Style};
use super::patchiness::{Patchiness, stems_m};
use super::reading::{Outcome, Reading, Source};
use super::stands;
use super::statistics::mean;
use super::trial::{Trial, without_microclimate};

const SOURCE: Source = Source::own_range("Rietkerk et al. 2002. The measures and their ranges are ours");
const SPACING_M: f32 = 3.0;
/// The pattern is left to form for one such period, and measured at the end of each later one.
const PERIOD_YEARS: u32 = 100;
/// The rains under which the preset's shrub makes each pattern.
const GAPS_MM: f32 = 720.0;
const LABYRINTH_MM: f32 = 600.0;
const BANDS_MM: f32 = 480.0;
const SPOTS_MM: f32 = 450.0;

/// The dryland preset's climate, soil and shrub on a plane that rises to the north.
fn plane(trial: Trial, side_m: f32, slope: f32, rain_mm: f32) -> Result<World, Error> {
    let mut world = trial.on_terrain(trial.project("dryland"), Vec2::splat(side_m), |point_m| slope * point_m.y)?;
    world.climate.changes.clear();
    world.climate.set_yearly_precipitation_mm(rain_mm)?;
    stands::plant_evenly(&mut world, SPACING_M);
    Ok(world)
}

/// The pattern in each period but the first, and a map of the last.
fn grow_pattern(trial: Trial, title: &str, mut world: World) -> Result<(Vec<Patchiness>, Chart), Error> {
    let (years, area, mut patterns) = (trial.full_or_quick(500, 200), world.settings.region, Vec::new());
    stands::grow_unobserved(&mut world, PERIOD_YEARS)?;
    stands::grow(&mut world, years - PERIOD_YEARS, PERIOD_YEARS, |world| patterns.push(Patchiness::of(world, area)))?;
    let title = format!("{title}: {:.0} mm, year {years}", world.climate.yearly_precipitation_mm());
    let stems = stems_m(&world, area).map(|stem_m| (stem_m.x.into(), stem_m.y.into()));
    Ok((patterns, Chart::new(title, "m", "m").with("", Style::Dots, stems)))
}

pub fn dryland(trial: Trial) -> Result<Outcome, Error> {
    let level = |rain_mm| plane(trial, trial.full_or_quick(200.0, 128.0), 0.0, rain_mm);
    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    for (title, rain_mm, spottiness_range, winding_range) in [
        ("Gaps", GAPS_MM, [-1.0, -0.6], [0.5, 3.0]),
        ("Labyrinth", LABYRINTH_MM, [-0.6, 0.6], [3.0, 30.0]),
        ("Spots", SPOTS_MM, [0.6, 1.0], [0.5, 3.0]),
    ] {
        let (patterns, map) = grow_pattern(trial, title, level(rain_mm)?)?;
        let mut read = |quantity, value, range| {
            readings.push(Reading::new(format!("{}-{quantity}", title.to_lowercase()), value, range, SOURCE));
        };
        let least_clumping = patterns.iter().map(|pattern| pattern.clumping).fold(f64::INFINITY, f64::min);
        read("spottiness", mean(patterns.iter().map(Patchiness::spottiness)), spottiness_range);
        read("winding", mean(patterns.iter().map(Patchiness::winding)), winding_range);
        read("least-clumping", least_clumping, [1.5, 100.0]);
        read("last-cover", patterns.last().map_or(f64::NAN, Patchiness::cover), [0.1, 0.95]);
        charts.push(map);
    }
    let (patterns, map) = grow_pattern(trial, "Without the feedback", without_microclimate(&level(LABYRINTH_MM)?))?;
    let clumping = mean(patterns.iter().map(|pattern| pattern.clumping));
    readings.push(Reading::new("clumping-without-feedback", clumping, [0.0, 1.5], SOURCE));
    charts.push(map);
    Ok(Outcome { readings, charts })
}

/// The control is level.
pub fn bands(trial: Trial) -> Result<Outcome, Error> {
    /// Even in a quick run, since on less ground the level pattern leans one way by chance.
    const SIDE_M: f32 = 260.0;
    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    for (quantity, title, slope, range) in [
        ("banding-on-a-slope", "A slope of 3%, up to the north", 0.03, [1.3, 100.0]),
        ("banding-on-the-level", "Level", 0.0, [0.85, 1.15]),
    ] {
        let world = plane(trial, SIDE_M, slope, BANDS_MM)?;
        let (patterns, map) = grow_pattern(trial, title, world)?;
        let banding = mean(patterns.iter().map(|pattern| pattern.banding(Patchiness::BANDING_LAG_M)));
        readings.push(Reading::new(quantity, banding, range, SOURCE));
        charts.push(map);
    }
    Ok(Outcome { readings, charts })
}
