//! The patterns of dry land. Shrubs are set out evenly on even ground, and the rain is the same everywhere.

use ecotone_document::{Error, NewProject};
use ecotone_world::{Region, World};

use super::patchiness::{Patchiness, stems_m};
use super::plot::{Chart, Style};
use super::statistics::mean;
use super::{Outcome, Reading, Trial, stands};

const SOURCE: &str = "Rietkerk et al. 2002. The measures and their ranges are ours";

/// The dryland preset's climate, soil and shrub on a plane that rises to the north.
fn plane(side_m: f32, rise: f32, rain_mm: f32, seed: u64) -> Result<World, Error> {
    let (mut world, _) = NewProject { seed: Some(seed), ..NewProject::from_preset("dryland") }.build()?;
    stands::reshape(&mut world, [side_m; 2].into(), |point_m| rise * point_m.y)?;
    world.climate.changes.clear();
    world.climate.set_yearly_precipitation_mm(rain_mm)?;
    stands::plant_evenly(&mut world, 3.0);
    Ok(world)
}

/// The pattern in each of the last centuries, and a map of the last.
fn watch(title: &str, mut world: World, area: Region, trial: Trial) -> Result<(Vec<Patchiness>, Chart), Error> {
    let (years, mut centuries) = (if trial.quick { 200 } else { 500 }, Vec::new());
    stands::grow_unobserved(&mut world, 100)?;
    stands::grow(&mut world, years - 100, 100, |world| centuries.push(Patchiness::of(world, area)))?;
    let title = format!("{title}: {:.0} mm, year {years}", world.climate.yearly_precipitation_mm());
    let stems = stems_m(&world, area).map(|stem_m| (stem_m.x.into(), stem_m.y.into()));
    Ok((centuries, Chart::new(title, "m", "m").with("", Style::Dots, stems)))
}

fn usual(centuries: &[Patchiness], measure: impl Fn(&Patchiness) -> f64) -> f64 {
    mean(centuries.iter().map(measure))
}

pub fn dryland(trial: Trial) -> Result<Outcome, Error> {
    const SIDE_M: f32 = 200.0;
    let area = Region::centred([SIDE_M; 2].into(), SIDE_M);
    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    let kinds = [("Gaps", 720.0, [-1.0, -0.6]), ("Labyrinth", 600.0, [-0.6, 0.6]), ("Spots", 450.0, [0.6, 1.0])];
    for (title, rain_mm, spottiness) in kinds {
        let (centuries, map) = watch(title, plane(SIDE_M, 0.0, rain_mm, trial.seed)?, area, trial)?;
        let least_clumping = centuries.iter().map(|own| own.clumping).fold(f64::INFINITY, f64::min);
        let name = title.to_lowercase();
        let winding = if title == "Labyrinth" { [3.0, 30.0] } else { [0.5, 3.0] };
        readings.extend([
            Reading::new(format!("{name}-spottiness"), usual(&centuries, Patchiness::spottiness), spottiness, SOURCE),
            Reading::new(format!("{name}-winding"), usual(&centuries, Patchiness::winding), winding, SOURCE),
            Reading::new(format!("{name}-least-clumping"), least_clumping, [1.5, 100.0], SOURCE),
            Reading::new(
                format!("{name}-last-cover"),
                usual(&centuries[centuries.len() - 1..], Patchiness::cover),
                [0.1, 0.95],
                SOURCE,
            ),
        ]);
        charts.push(map);
    }
    let mut control = plane(SIDE_M, 0.0, 600.0, trial.seed)?;
    control.settings.site.microclimate = false;
    let (centuries, map) = watch("Without the feedback", control, area, Trial { quick: true, ..trial })?;
    readings.push(Reading::new("clumping-without-feedback", usual(&centuries, |own| own.clumping), [0.0, 1.5], SOURCE));
    charts.push(map);
    Ok(Outcome { readings, charts })
}

pub fn bands(trial: Trial) -> Result<Outcome, Error> {
    const SIDE_M: f32 = 260.0;
    const LAG_M: f32 = 10.0;
    let area = Region::centred([SIDE_M; 2].into(), SIDE_M);
    let (sloping, map) = watch("A slope of 3%, up to the north", plane(SIDE_M, 0.03, 480.0, trial.seed)?, area, trial)?;
    let (level, control) =
        watch("Level", plane(SIDE_M, 0.0, 480.0, trial.seed)?, area, Trial { quick: true, ..trial })?;
    let readings = vec![
        Reading::new("banding-on-a-slope", usual(&sloping, |own| own.banding(LAG_M)), [1.3, 100.0], SOURCE),
        Reading::new("banding-on-the-level", usual(&level, |own| own.banding(LAG_M)), [0.85, 1.15], SOURCE),
    ];
    Ok(Outcome { readings, charts: vec![map, control] })
}
