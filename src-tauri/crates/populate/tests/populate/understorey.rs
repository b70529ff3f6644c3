//! The understorey follows the light, the seeds and the rain, and keeps under the canopy.

use ecotone_populate::understorey::{Simulation, Spacing, Spot, UnderstoreyPlant};
use ecotone_populate::{Allometry, Canopy, Populator};
use ecotone_world::habitat::Habitat;
use ecotone_world::shade::CELL_M as SPOT_M;
use ecotone_world::{Plant, Purpose, Random, Specimens, World};
use glam::{Vec2, Vec3};

use crate::{TREE_M, Tools, filled, foot_m, map, plain, populated, world_on};

/// A plot of 16 m after 40 years.
fn simulated(world: &World, light: f32, seeds: f32) -> Vec<UnderstoreyPlant> {
    let place = Habitat::of_bare_ground(world).place(Vec3::ZERO, 0.5);
    let spot = Spot { place, light, seeds, sub_biome: 0, room: 1.0, most_m: f32::INFINITY };
    let allometry = Allometry::new(&world.species, &Specimens::default());
    let mut simulation = Simulation::new(world, &allometry, Vec2::ZERO, vec![Some(spot); 16], 0);
    (0..40).for_each(|_| simulation.year());
    simulation.herbs
}

#[test]
fn shade_leaves_only_the_species_that_bear_it_and_darkness_none() {
    let world = world_on(map(16.0, |_| 0.0), &["common-broom", "male-fern"]);
    let counts = |light| {
        let plants = simulated(&world, light, 1.0);
        ["common-broom", "male-fern"]
            .map(|id| plants.iter().filter(|plant| plant.species == world.species_index(id).unwrap()).count())
    };
    let [open, shaded, dark] = [1.0, 0.25, 0.01].map(counts);
    assert!(open[0] > 10 && shaded[0] == 0 && shaded[1] > 10 && dark == [0, 0], "{open:?} {shaded:?} {dark:?}");
}

#[test]
fn a_thinner_seed_bank_gives_fewer_plants_and_no_sapling_joins_the_canopy() {
    let world = world_on(map(16.0, |_| 0.0), &["silver-birch", "male-fern"]);
    let [none, thin, full] = [0.0, 0.05, 1.0].map(|seeds| simulated(&world, 1.0, seeds));
    assert!(none.is_empty() && !thin.is_empty() && full.len() > 2 * thin.len(), "{} {}", thin.len(), full.len());
    let birch = world.species_index("silver-birch").unwrap();
    let tallest_m = full.iter().filter(|plant| plant.species == birch).map(|plant| plant.height_m).fold(0.0, f32::max);
    assert!((1.0..=3.5).contains(&tallest_m), "{tallest_m}");
}

#[test]
fn nothing_shows_through_a_low_measured_canopy_or_fills_its_clearing() {
    let world = populated(&plain(96.0), Canopy::Measured(&map(96.0, |point_m| 5.2 * f32::from(point_m.x < 48.0))));
    let understorey: Vec<&Plant> = world.plants.iter().filter(|plant| plant.height_m < TREE_M).collect();
    assert!(understorey.len() > 200 && understorey.iter().all(|plant| plant.height_m <= 1.9));
    let under_trees = understorey.iter().filter(|plant| plant.position_m.x < 32.0).count();
    let in_clearing = understorey.iter().filter(|plant| plant.position_m.x > 64.0).count();
    assert!(in_clearing > 0 && under_trees > 2 * in_clearing, "{under_trees} and {in_clearing}");
}

#[test]
fn refining_moves_plants_within_their_spots_and_changes_nothing_else() {
    let (world, scan_m) = (plain(64.0), map(64.0, |_| 20.0));
    let tools = Tools::new(&world);
    let [drawn, refined] = [false, true]
        .map(|refines| filled(&world, &Populator { refines, ..tools.populator(Canopy::Measured(&scan_m)) }).plants);
    let in_spot = |plant: &Plant| Plant { position_m: (plant.position_m / SPOT_M).floor(), ..*plant };
    assert!(drawn.iter().map(in_spot).eq(refined.iter().map(in_spot)));
    let moved: Vec<_> = drawn.iter().zip(refined.iter()).filter(|(a, b)| foot_m(a) != foot_m(b)).collect();
    assert!(moved.len() > 100 && moved.iter().all(|(plant, _)| plant.height_m < TREE_M));
}

#[test]
fn the_pair_correlation_is_one_at_random_and_shows_the_distance_that_a_lattice_keeps() {
    let mut random = Random::new(1, 0, 0, Purpose::Planting);
    let scattered = (0..900).map(|_| (30.0 * Vec2::new(random.unit(), random.unit()), 1.0, 0)).collect();
    let [_, at_random] = Spacing::of(scattered, 30.0).correlation();
    assert!(at_random.iter().all(|ratio| (ratio - 1.0).abs() < 0.15), "{at_random:?}");

    // Its disks are 1.1 times the sum of their radii apart, which is in the fifth bin.
    let lattice =
        (0..196_u8).map(|index| (2.2 * Vec2::new((index % 14).into(), (index / 14).into()), 1.0, 0)).collect();
    let [_, in_rows] = Spacing::of(lattice, 14.0 * 2.2).correlation();
    assert!(in_rows[..4].iter().all(|&ratio| ratio < 0.1) && in_rows[4] > 2.0, "{in_rows:?}");
}
