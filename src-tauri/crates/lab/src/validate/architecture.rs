//! How crowns answer to their neighbours.

use ecotone_document::Error;
use ecotone_growth::mean_overlap;
use ecotone_world::{Module, Plant, World};
use glam::{Vec2, Vec3};

use super::plot::{Chart, Style};
use super::statistics::mean;
use super::{Outcome, Reading, Trial, stands};

/// The same oak stand with the orientation search and without.
pub fn orientation(trial: Trial) -> Result<Outcome, Error> {
    let mut chart = Chart::new("Overlap of leafy modules", "year", "share of a module's volume");
    let mut overlaps = Vec::new();
    for (label, search) in [("with the search", true), ("without", false)] {
        let mut world = stands::plantation(&stands::species("english-oak")?, 60.0, 7.5, trial.seed);
        world.settings.orientation_search = search;
        let mut by_year = Vec::new();
        stands::grow(&mut world, 80, 4, |world| by_year.push((f64::from(world.year), f64::from(mean_overlap(world)))))?;
        overlaps.push(mean(by_year.iter().map(|(_, overlap)| *overlap)));
        chart.add(label, Style::Line, by_year);
    }
    let source = "Makowski et al. 2019: the search cuts overlap clearly";
    Ok(Outcome {
        readings: vec![Reading::new("overlap-with-over-without", overlaps[0] / overlaps[1], [0.0, 0.7], source)],
        charts: vec![chart],
    })
}

/// Beeches of one age in the open, inside a stand, and along its western edge.
pub fn plasticity(trial: Trial) -> Result<Outcome, Error> {
    const YEARS: u32 = 70;
    const SPACING_M: f32 = 3.0;
    let beech = stands::species("european-beech")?;
    let [mut open, mut stand] = [(120.0, 40.0), (72.0, SPACING_M)]
        .map(|(side_m, spacing_m)| stands::plantation(&beech, side_m, spacing_m, trial.seed));
    stands::grow_unobserved(&mut open, YEARS)?;
    stands::grow_unobserved(&mut stand, YEARS)?;
    let core = stands::core(&stand);
    let alongside = |foot_m: Vec2| (core.origin_m.y..core.end_m().y).contains(&foot_m.y);
    let groups = [
        ("in the open", trees(&open, |_| true)),
        ("in the stand", trees(&stand, |foot_m| core.contains(foot_m))),
        ("at its western edge", trees(&stand, |foot_m| foot_m.x < SPACING_M && alongside(foot_m))),
    ];
    let average =
        |group: usize, measure: fn(&Tree) -> f32| mean(groups[group].1.iter().map(|tree| measure(tree).into()));
    let radius = |(plant, _): &Tree| plant.crown_radius_m;
    let base = |(plant, _): &Tree| plant.crown_base_m;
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
    let source = "Makowski et al. 2019: crowns are plastic. The margin is ours";
    Ok(Outcome {
        readings: vec![
            Reading::new("open-over-stand-crown-radius", average(0, radius) / average(1, radius), [1.5, 10.0], source),
            Reading::new("open-over-stand-crown-base", average(0, base) / average(1, base), [0.0, 0.6], source),
            Reading::new("edge-lean-in-crown-radii", average(2, lean), [0.2, 2.0], source),
            Reading::new(
                "inner-lean-in-crown-radii",
                average(1, lean),
                [-0.1, 0.1],
                "The control: inner trees lean no one way",
            ),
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
    let leafy = modules.iter().filter(|module| module.leaf_area_m2 > 0.0);
    leafy.map(|module| (module.base_m + 0.6 * module.grown_length_m() * module.axis(), module.leaf_area_m2))
}
