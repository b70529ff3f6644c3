//! How crowns answer to their neighbours.

use ecotone_document::Error;
use ecotone_growth::mean_overlap;
use ecotone_world::{Module, Plant, World};
use glam::{Vec2, Vec3};

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands;
use super::statistics::mean;
use super::trial::Trial;

/// The same oak stand with the orientation search and without.
pub fn orientation(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source = Source::own_range("Makowski et al. 2019: the search cuts overlap clearly");
    const SIDE_M: f32 = 60.0;
    /// Wide enough for broad crowns with many modules.
    const SPACING_M: f32 = 7.5;
    const YEARS: u32 = 80;
    const CENSUS_YEARS: u32 = 4;
    let mut chart = Chart::new("Overlap of leafy modules", "year", "share of a module's volume");
    let mut overlaps = Vec::new();
    for (label, search) in [("with the search", true), ("without", false)] {
        let mut world = stands::plantation(&stands::species("english-oak")?, SIDE_M, SPACING_M, trial.seed);
        world.settings.orientation_search = search;
        let mut by_year = Vec::new();
        stands::grow(&mut world, YEARS, CENSUS_YEARS, |world| {
            by_year.push((f64::from(world.year), f64::from(mean_overlap(world))))
        })?;
        overlaps.push(mean(by_year.iter().map(|(_, overlap)| *overlap)));
        chart.add(label, Style::Line, by_year);
    }
    Ok(Outcome {
        readings: vec![Reading::new("overlap-with-over-without", overlaps[0] / overlaps[1], [0.0, 0.7], SOURCE)],
        charts: vec![chart],
    })
}

/// Beeches of one age in the open, inside a stand, and along its western edge.
pub fn plasticity(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source = Source::own_range("Makowski et al. 2019: crowns are plastic. The margin is ours");
    const CONTROL: Source = Source::own_range("The control: inner trees lean no one way");
    const YEARS: u32 = 70;
    const STAND_SIDE_M: f32 = 72.0;
    const SPACING_M: f32 = 3.0;
    /// Nine trees, each too far from the next to be shaded by it.
    const OPEN_SIDE_M: f32 = 120.0;
    const OPEN_SPACING_M: f32 = 40.0;
    const OPEN: usize = 0;
    const INSIDE: usize = 1;
    const EDGE: usize = 2;
    let beech = stands::species("european-beech")?;
    let [mut open, mut stand] = [(OPEN_SIDE_M, OPEN_SPACING_M), (STAND_SIDE_M, SPACING_M)]
        .map(|(side_m, spacing_m)| stands::plantation(&beech, side_m, spacing_m, trial.seed));
    stands::grow_unobserved(&mut open, YEARS)?;
    stands::grow_unobserved(&mut stand, YEARS)?;
    let interior = stands::interior(&stand);
    let alongside = |foot_m: Vec2| (interior.origin_m.y..interior.end_m().y).contains(&foot_m.y);
    let groups = [
        ("in the open", trees(&open, |_| true)),
        ("in the stand", trees(&stand, |foot_m| interior.contains(foot_m))),
        ("at its western edge", trees(&stand, |foot_m| foot_m.x < SPACING_M && alongside(foot_m))),
    ];
    let average =
        |group: usize, measure: fn(&Tree) -> f32| mean(groups[group].1.iter().map(|tree| measure(tree).into()));
    let radius = |(plant, _): &Tree| plant.crown_radius_m;
    let base = |(plant, _): &Tree| plant.crown_base_m;
    // How far west of the stem the leaves are centred, in crown radii.
    let lean = |(plant, modules): &Tree| {
        -leaves(modules).map(|(at_m, area_m2)| at_m.x * area_m2).sum::<f32>()
            / plant.leaf_area_m2
            / plant.crown_radius_m
    };

    let chart = |(title, trees): &(&str, Vec<Tree>)| {
        let mut by_leaves: Vec<&Tree> = trees.iter().collect();
        by_leaves.sort_by(|a, b| a.0.leaf_area_m2.total_cmp(&b.0.leaf_area_m2));
        let modules = by_leaves.get(by_leaves.len() / 2).map_or(&[][..], |(_, modules)| modules);
        let frame = [(-16.0, 0.0), (16.0, 0.0), (0.0, 0.0), (0.0, 30.0)];
        let points = leaves(modules).map(|(at_m, _)| (at_m.x.into(), at_m.z.into()));
        Chart::new(format!("The median crown {title}"), "east (m)", "height (m)")
            .with("", Style::Reference, frame)
            .with("", Style::Dots, points)
    };
    Ok(Outcome {
        readings: vec![
            Reading::new(
                "open-over-stand-crown-radius",
                average(OPEN, radius) / average(INSIDE, radius),
                [1.5, 10.0],
                SOURCE,
            ),
            Reading::new("open-over-stand-crown-base", average(OPEN, base) / average(INSIDE, base), [0.0, 0.6], SOURCE),
            Reading::new("edge-lean-in-crown-radii", average(EDGE, lean), [0.2, 2.0], SOURCE),
            Reading::new("inner-lean-in-crown-radii", average(INSIDE, lean), [-0.1, 0.1], CONTROL),
        ],
        charts: groups.iter().map(chart).collect(),
    })
}

type Tree<'a> = (&'a Plant, &'a [Module]);

fn trees(world: &World, stands_at: impl Fn(Vec2) -> bool) -> Vec<Tree<'_>> {
    world
        .plants
        .with_modules()
        .filter(|(plant, _)| plant.leaf_area_m2 > 0.0 && stands_at(plant.position_m.truncate()))
        .collect()
}

/// The place and the area of each leafy module.
fn leaves(modules: &[Module]) -> impl Iterator<Item = (Vec3, f32)> {
    /// Where along a module its leaves are taken to be centred.
    const LEAF_CENTRE: f32 = 0.6;
    let leafy = modules.iter().filter(|module| module.leaf_area_m2 > 0.0);
    leafy.map(|module| (module.base_m + LEAF_CENTRE * module.grown_length_m() * module.axis(), module.leaf_area_m2))
}
