//! A populated forest that grows on, with the module model in the west and the stand model in the east.

use ecotone_document::{Backend, Edit, Error, NewProject, Populate, canopy};
use ecotone_world::{Grid, Region, World};
use glam::Vec2;

use super::plot::{Chart, Style};
use super::statistics::mean;
use super::{Outcome, Reading, Trial, stands};

const SIZE_M: Vec2 = Vec2::new(240.0, 320.0);
/// Each side is measured in a strip this wide along the border.
const STRIP_M: f32 = 80.0;
const TREE_M: f32 = 5.0;

#[derive(Clone, Copy)]
struct Survey {
    cover: f64,
    canopy_m: f64,
    tree_m: f64,
}

type Measure = fn(&Survey) -> f64;

fn survey(world: &World, area: Region) -> Survey {
    let heights_m = canopy::heights_on(world, Grid::covering(area.origin_m, area.end_m(), 1.0));
    let plants_m = || stands::living_in(world, area).map(|plant| f64::from(plant.height_m));
    Survey {
        cover: mean(heights_m.values.iter().map(|&height_m| f64::from(height_m >= TREE_M))),
        canopy_m: heights_m.mean().into(),
        tree_m: mean(plants_m().filter(|&height_m| height_m >= TREE_M.into())),
    }
}

pub fn join(trial: Trial) -> Result<Outcome, Error> {
    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    for preset in ["valley", "boreal-forest", "sonoma"].into_iter().take(if trial.quick { 1 } else { 3 }) {
        let (mut world, _) = NewProject { seed: Some(trial.seed), ..NewProject::from_preset(preset) }.build()?;
        stands::reshape(&mut world, SIZE_M, |_| 0.0)?;
        world.settings.region.size_m.x = SIZE_M.x / 2.0;
        let (mut world, _) = Edit::Populate(Populate { backend: Backend::Cpu, ..Populate::default() }).apply(&world)?;
        let strips = [-STRIP_M, 0.0].map(|west_m| Region {
            origin_m: Vec2::new(SIZE_M.x / 2.0 + west_m, stands::EDGE_M),
            size_m: Vec2::new(STRIP_M, SIZE_M.y - 2.0 * stands::EDGE_M),
        });
        let first: Vec<u64> =
            world.plants.living().filter(|plant| plant.height_m >= TREE_M).map(|plant| plant.id).collect();
        let (first, mut years, mut left) = (std::collections::HashSet::<u64>::from_iter(first), Vec::new(), Vec::new());
        let mut observe =
            |world: &World| {
                years.push((f64::from(world.year), strips.map(|strip| survey(world, strip))));
                left.push(strips.map(|strip| {
                    stands::living_in(world, strip).filter(|plant| first.contains(&plant.id)).count() as f64
                }));
            };
        observe(&world);
        stands::grow(&mut world, 100, 2, observe)?;

        let (early, [inside, outside]) = (&years[..=10], years[years.len() - 1].1);
        let kept = early
            .iter()
            .flat_map(|(_, sides)| [0, 1].map(|side| sides[side].cover / early[0].1[side].cover))
            .fold(f64::INFINITY, f64::min);
        let wave = left[..=10]
            .windows(2)
            .flat_map(|pair| [0, 1].map(|side| (1.0 - pair[1][side] / pair[0][side]) / 2.0))
            .fold(0.0, f64::max);
        let mut read = |quantity, value, range| {
            readings.push(Reading::new(format!("{preset}-{quantity}"), value, range, "Our own ranges"))
        };
        read("least-cover-kept-in-20-years", kept, [0.8, 2.0]);
        read("worst-yearly-deaths-in-20-years", wave, [0.0, 0.05]);
        read("cover-outside-over-inside", outside.cover / inside.cover, [0.85, 1.15]);
        read("canopy-height-outside-over-inside", outside.canopy_m / inside.canopy_m, [0.85, 1.15]);
        read("tree-height-outside-over-inside", outside.tree_m / inside.tree_m, [0.85, 1.15]);
        let measures: [(&str, Measure); 3] = [
            ("share under trees", |own| own.cover),
            ("mean canopy height (m)", |own| own.canopy_m),
            ("mean height of the trees (m)", |own| own.tree_m),
        ];
        charts.extend(measures.map(|(axis, measure)| {
            let side = |side: usize| years.iter().map(move |(year, sides)| (*year, measure(&sides[side])));
            Chart::new(preset, "year", axis).with("module model", Style::Line, side(0)).with(
                "stand model",
                Style::Line,
                side(1),
            )
        }));
    }
    Ok(Outcome { readings, charts })
}
