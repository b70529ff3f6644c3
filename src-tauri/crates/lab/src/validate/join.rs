//! A populated forest that grows on, with the module model in the west and the stand model in the east.

use std::collections::HashSet;

use ecotone_document::{Backend, Edit, Error, Populate, canopy};
use ecotone_world::{Grid, Region, World};
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Range, Reading, Source};
use super::stands::{self, BUFFER_M, TREE_HEIGHT_M};
use super::statistics::mean;
use super::trial::Trial;

const SOURCE: Source = Source::own_range("Our own ranges");
/// A quick run grows only the first.
const PRESETS: [&str; 4] = ["valley", "boreal-forest", "sonoma", "tropical-rainforest"];
/// The width of each model's half of the plot.
const HALF_M: f32 = 120.0;
/// Each side is measured in a strip this wide along the border.
const STRIP_M: f32 = 80.0;
const YEARS: u32 = 100;
/// A forest that does not suit its model would collapse within these first years.
const EARLY_YEARS: u32 = 20;
const CENSUS_YEARS: u32 = 2;
/// For the stand model's value over the module model's.
const ALIKE: Range = [0.85, 1.15];

/// Of one side of the border.
#[derive(Clone, Copy)]
struct Census {
    tree_cover: f64,
    canopy_height_m: f64,
    tree_height_m: f64,
    /// The mean of all plants, seedlings included.
    plant_height_m: f64,
    /// Those of the trees that Populate placed which still live.
    first_trees: f64,
}

impl Census {
    fn of(world: &World, area: Region, first_tree_ids: &HashSet<u64>) -> Self {
        let canopy_m = canopy::heights_on(world, Grid::covering(area.origin_m, area.end_m(), 1.0));
        let heights_m = || stands::living_in(world, area).map(|plant| f64::from(plant.height_m));
        Self {
            tree_cover: mean(canopy_m.values.iter().map(|&height_m| f64::from(height_m >= TREE_HEIGHT_M))),
            canopy_height_m: canopy_m.mean().into(),
            tree_height_m: mean(heights_m().filter(|&height_m| height_m >= TREE_HEIGHT_M.into())),
            plant_height_m: mean(heights_m()),
            first_trees: stands::living_in(world, area).filter(|plant| first_tree_ids.contains(&plant.id)).count()
                as f64,
        }
    }
}

/// The name of a check, the label of a chart's axis, and the quantity.
type Comparison = (&'static str, &'static str, fn(&Census) -> f64);

const COMPARISONS: [Comparison; 4] = [
    ("cover", "share under trees", |census| census.tree_cover),
    ("canopy-height", "mean canopy height (m)", |census| census.canopy_height_m),
    ("tree-height", "mean height of the trees (m)", |census| census.tree_height_m),
    ("plant-height", "mean height of all plants (m)", |census| census.plant_height_m),
];

/// Each year of a census from the first on, with the census inside the detail region and the one outside.
fn grow_both_sides(trial: Trial, preset: &str) -> Result<Vec<(f64, [Census; 2])>, Error> {
    let size_m = Vec2::new(2.0 * HALF_M, trial.full_or_quick(320.0, 160.0));
    let mut world = trial.on_terrain(trial.project(preset), size_m, |_| 0.0)?;
    world.settings.region.size_m.x = HALF_M;
    let (mut world, _) = Edit::Populate(Populate { backend: Backend::Cpu, ..Populate::default() }).apply(&world)?;
    let strips = [HALF_M - STRIP_M, HALF_M].map(|west_m| Region {
        origin_m: Vec2::new(west_m, BUFFER_M),
        size_m: Vec2::new(STRIP_M, size_m.y - 2.0 * BUFFER_M),
    });
    let first_tree_ids: HashSet<u64> =
        world.plants.living().filter(|plant| plant.height_m >= TREE_HEIGHT_M).map(|plant| plant.id).collect();
    let mut censuses = Vec::new();
    let mut observe = |world: &World| {
        censuses.push((f64::from(world.year), strips.map(|strip| Census::of(world, strip, &first_tree_ids))));
    };
    observe(&world);
    stands::grow(&mut world, YEARS, CENSUS_YEARS, observe)?;
    Ok(censuses)
}

pub fn join(trial: Trial) -> Result<Outcome, Error> {
    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    for preset in PRESETS.into_iter().take(trial.full_or_quick(PRESETS.len(), 1)) {
        let censuses = grow_both_sides(trial, preset)?;
        let early = &censuses[..=(EARLY_YEARS / CENSUS_YEARS) as usize];
        let ((_, first), (_, [inside, outside])) = (censuses[0], censuses[censuses.len() - 1]);
        let least_cover_kept = early
            .iter()
            .flat_map(|(_, sides)| [0, 1].map(|side| sides[side].tree_cover / first[side].tree_cover))
            .fold(f64::INFINITY, f64::min);
        let worst_yearly_deaths = early
            .windows(2)
            .flat_map(|pair| [0, 1].map(|side| 1.0 - pair[1].1[side].first_trees / pair[0].1[side].first_trees))
            .fold(0.0, f64::max)
            / f64::from(CENSUS_YEARS);
        let mut read = |quantity: &str, value, range| {
            readings.push(Reading::new(format!("{preset}-{quantity}"), value, range, SOURCE));
        };
        read("least-cover-kept-in-20-years", least_cover_kept, [0.8, 2.0]);
        read("worst-yearly-deaths-in-20-years", worst_yearly_deaths, [0.0, 0.05]);
        for (quantity, axis, measure) in COMPARISONS {
            read(&format!("{quantity}-outside-over-inside"), measure(&outside) / measure(&inside), ALIKE);
            let course = |side: usize| censuses.iter().map(move |(year, sides)| (*year, measure(&sides[side])));
            let chart = Chart::new(preset, "year", axis).with("module model", Style::Line, course(0));
            charts.push(chart.with("stand model", Style::Line, course(1)));
        }
    }
    Ok(Outcome { readings, charts })
}
