//! Stand-grown trees against the scanned ones of `../shared/data/trees`, where that folder exists.
//!
//! The data do not say how dense their stands are. Each of ours is planted so that its stems are as thick as the
//! measured ones when it is as tall, which leaves crowns and branches as the test.

use std::collections::HashMap;
use std::path::Path;

use ecotone_document::Simulation;
use ecotone_document::library::library_species;
use ecotone_growth::{plant_seedlings, trial_plot};
use ecotone_meshing::geometry::branch_graph;
use ecotone_world::{Module, Plant, Purpose, Random, Region, World};
use glam::Vec2;

use crate::shared_data::shared;

const SEEDS: [u64; 3] = [1, 2, 3];
const PLOT_M: f32 = 56.0;
/// Trees nearer than this to the edge get light from the side.
const BUFFER_M: f32 = 12.0;
/// How far a figure may lie from the measured one, as a share of that.
const TOLERANCE: f32 = 0.2;
/// Scans miss and thicken finer wood.
const MIN_BRANCH_DIAMETER_M: f32 = 0.02;

/// The checks that the model is known to fail, with the range of what it gives. A figure beyond that is a new failure.
const KNOWN_MISSES: &[(&str, [f32; 2])] = &[
    // Our crowns stop at their neighbours, where real ones interlock. A greater `crown_width` is not enough.
    ("european-beech/width-over-height", [0.27, 0.331]),
    ("norway-spruce/width-over-height", [0.165, 0.246]),
    ("douglas-fir/width-over-height", [0.14, 0.21]),
    // The pine thins itself early, and the survivors spread into the gaps.
    ("scots-pine/width-over-height", [0.325, 0.44]),
    // A trunk has about as many side shoots as the scanned ones have branches, but most stay under 2 cm.
    ("english-oak/trunk-branches", [5.0, 16.0]),
    ("european-beech/trunk-branches", [8.0, 16.0]),
    ("european-ash/trunk-branches", [9.0, 16.0]),
    ("sugar-maple/trunk-branches", [11.0, 16.0]),
];

/// A figure of ours for each seed, and the range in which their mean should lie.
struct Check {
    name: String,
    by_seed: [f32; SEEDS.len()],
    range: [f32; 2],
}

fn judge(checks: Vec<Check>) {
    let mut failures = Vec::new();
    for Check { name, by_seed, range } in checks {
        let mean = by_seed.iter().sum::<f32>() / by_seed.len() as f32;
        let is_within = |[low, high]: [f32; 2]| (low..=high).contains(&mean);
        let verdict = match KNOWN_MISSES.iter().find(|(known, _)| *known == name) {
            None if is_within(range) => "passes",
            Some((_, seen)) if is_within(*seen) && !is_within(range) => "is a known miss",
            Some(_) if is_within(range) => "fails, since it is no longer the miss that it is listed as",
            _ => "fails",
        };
        let line = format!("{name} {verdict}: {mean:.3} from {by_seed:.3?}, for {range:.3?}\n");
        if verdict.starts_with("fails") {
            failures.push(line);
        } else if verdict == "passes" {
            print!("{line}");
        } else {
            // Past the test runner's capture, so that it shows though the test passes.
            std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes()).unwrap();
        }
    }
    assert!(failures.is_empty(), "{}", failures.concat());
}

fn rows(path: &Path) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

fn median(values: impl Iterator<Item = f32>) -> f32 {
    let mut values: Vec<f32> = values.collect();
    values.sort_by(f32::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

/// An even-aged stand in its ideal climate, in the year in which its median tree reaches a height.
fn stand(id: &str, spacing_m: f32, height_m: f32, seed: u64) -> World {
    let species = library_species(&[id.to_owned()]).unwrap().remove(0);
    let (mut world, side) = (trial_plot(&species, PLOT_M, seed), (PLOT_M / spacing_m) as u64);
    let seedling = |index: u64| {
        let offset = 0.4 * Random::new(seed, index, 0, Purpose::Planting).in_cube().truncate();
        (0, (Vec2::new((index % side) as f32, (index / side) as f32) + 0.5 + offset) * spacing_m)
    };
    plant_seedlings(&mut world, (0..side * side).map(seedling));
    let mut simulation = Simulation::on(None);
    while over_trees(&world, |tree, _| tree.height_m) < height_m {
        assert!((world.year as f32) < species.lifespan_years, "{id} never reaches {height_m} m");
        simulation.step(&mut world).unwrap();
    }
    world
}

/// The median over the living trees inside the buffer.
fn over_trees(world: &World, measure: impl Fn(&Plant, &[Module]) -> f32) -> f32 {
    let inside = Region::centred(world.terrain.size_m(), PLOT_M - 2.0 * BUFFER_M);
    let trees = world.plants.with_modules();
    let trees = trees.filter(|(tree, _)| tree.is_alive() && inside.contains(tree.position_m.truncate()));
    median(trees.map(|(tree, modules)| measure(tree, modules)))
}

#[test]
fn stand_grown_crowns_have_the_measured_proportions() {
    let Some(folder) = shared("trees") else { return };
    let (scanned, mut checks) = (rows(&folder.join("scanned_trees.csv")), Vec::new());
    for (id, scientific_name, spacing_m) in [
        ("european-beech", "Fagus sylvatica", 2.8),
        ("norway-spruce", "Picea abies", 2.2),
        ("scots-pine", "Pinus sylvestris", 4.0),
        ("douglas-fir", "Pseudotsuga menziesii", 4.3),
    ] {
        let is_counted = |row: &&HashMap<String, String>| {
            row["species"] == scientific_name && row["state"] == "alive" && !row["dbh_field_cm"].is_empty()
        };
        let measured = |column: &str, figure: fn(f32, f32) -> f32| {
            let trees = scanned.iter().filter(is_counted);
            median(trees.filter_map(|row| Some(figure(row[column].parse().ok()?, row["height_lidar_m"].parse().ok()?))))
        };
        let stands = SEEDS.map(|seed| stand(id, spacing_m, measured("height_lidar_m", |height_m, _| height_m), seed));
        let mut compare = |quantity: &str, real: f32, ours: fn(&Plant) -> f32| {
            checks.push(Check {
                name: format!("{id}/{quantity}"),
                by_seed: stands.each_ref().map(|world| over_trees(world, |tree, _| ours(tree))),
                range: [real * (1.0 - TOLERANCE), real * (1.0 + TOLERANCE)],
            })
        };
        compare("stem-m", measured("dbh_field_cm", |stem_cm, _| stem_cm / 100.0), |tree| tree.trunk_diameter_m);
        compare(
            "width-over-height",
            measured("crown_diameter_lidar_m", |width_m, height_m| width_m / height_m),
            |tree| 2.0 * tree.crown_radius_m / tree.height_m,
        );
        // The recorded base of a beech's crown is near the ground, by a definition that the data do not give.
        if id != "european-beech" {
            let real = measured("green_crown_base_field_m", |base_m, height_m| 1.0 - base_m / height_m);
            compare("crown-ratio", real, |tree| 1.0 - tree.crown_base_m / tree.height_m);
        }
    }
    judge(checks);
}

/// The angle in degrees at which each branch leaves the trunk, which is the thickest limb at every fork.
fn trunk_branches_deg(world: &World, tree: &Plant, modules: &[Module]) -> Vec<f32> {
    let joints = branch_graph(world, tree, modules);
    let limb_m = |end: usize| joints[end].position_m - joints[joints[end].parent.unwrap()].position_m;
    let (mut fork, mut angles_deg) = (0, Vec::new());
    loop {
        let limbs: Vec<usize> = (fork..joints.len()).filter(|&end| joints[end].parent == Some(fork)).collect();
        let thickest = limbs.iter().max_by(|a, b| joints[**a].diameter_m.total_cmp(&joints[**b].diameter_m));
        let Some(&stem) = thickest else { return angles_deg };
        let is_branch = |end: &&usize| fork > 0 && **end != stem && joints[**end].diameter_m >= MIN_BRANCH_DIAMETER_M;
        angles_deg
            .extend(limbs.iter().filter(is_branch).map(|&end| limb_m(end).angle_between(limb_m(fork)).to_degrees()));
        fork = stem;
    }
}

#[test]
fn broadleaves_branch_as_the_scanned_trees_of_wytham_do() {
    let Some(folder) = shared("trees") else { return };
    let mut scanned = rows(&folder.join("qsm_summary.csv"));
    scanned.retain(|row| row["plant"].starts_with("wytham"));
    let column = |name: &'static str| scanned.iter().map(move |row| crate::number(row, name));
    let range = |name| [column(name).fold(f32::INFINITY, f32::min), column(name).fold(0.0, f32::max)];
    let mut checks = Vec::new();
    // The scans name no species. These are ours that grow in that wood, with a maple for its sycamore.
    for (id, spacing_m) in [
        ("english-oak", 3.4),
        ("european-beech", 3.8),
        ("european-ash", 6.0),
        ("sugar-maple", 4.0),
        ("silver-birch", 6.0),
    ] {
        let stands = SEEDS.map(|seed| stand(id, spacing_m, median(column("height_m")), seed));
        let mut compare = |quantity: &str, range, ours: &dyn Fn(&World, &Plant, &[Module]) -> f32| {
            let by_seed = stands.each_ref().map(|world| over_trees(world, |tree, modules| ours(world, tree, modules)));
            checks.push(Check { name: format!("{id}/{quantity}"), by_seed, range });
        };
        let stem_m = median(column("dbh_cm")) / 100.0;
        let stems_m = [stem_m * (1.0 - TOLERANCE), stem_m * (1.0 + TOLERANCE)];
        compare("stem-m-as-at-wytham", stems_m, &|_, tree, _| tree.trunk_diameter_m);
        compare("trunk-branches", range("branches_order1"), &|world, tree, modules| {
            trunk_branches_deg(world, tree, modules).len() as f32
        });
        compare("branch-angle-deg", range("median_angle_order1_deg"), &|world, tree, modules| {
            let angles_deg = trunk_branches_deg(world, tree, modules);
            if angles_deg.is_empty() { 0.0 } else { median(angles_deg.into_iter()) }
        });
    }
    judge(checks);
}
