//! What whole runs must keep to.

use std::collections::HashMap;
use std::sync::Arc;

use ecotone_gpu::Gpu;
use ecotone_growth::{Disturbance, Growth, fit_graphs_to_region, plant_seedlings, trial_plot};
use ecotone_world::landform::Landform;
use ecotone_world::{FieldName, Module, Obstacle, Plant, Raster, Region, Species, World};
use glam::{Vec2, Vec3};

const VALLEY: [&str; 6] =
    ["norway-spruce", "scots-pine", "english-oak", "european-beech", "silver-birch", "common-hazel"];

fn species(id: &str) -> Species {
    Species::built_in().into_iter().find(|species| species.id == id).unwrap()
}

fn hills(side_m: f32, seed: u64) -> World {
    World::new(Landform::Hills.generate(seed, side_m, 2.0).unwrap(), VALLEY.map(species).to_vec(), seed)
}

fn grow_with(growth: &mut Growth, mut world: World, years: u32) -> World {
    for _ in 0..years {
        growth.step(&mut world).unwrap();
        world.year += 1;
    }
    world.check().unwrap();
    world
}

fn grow(world: World, years: u32) -> World {
    grow_with(&mut Growth::on_cpu(), world, years)
}

fn lone(id: &str, seed: u64) -> World {
    let mut world = trial_plot(&species(id), 60.0, seed);
    plant_seedlings(&mut world, [(0, Vec2::splat(30.0))]);
    world
}

fn tip_m(plant: &Plant, module: &Module) -> Vec3 {
    plant.position_m + module.base_m + module.axis() * module.grown_length_m()
}

#[test]
fn a_whole_run_on_the_gpu_agrees_with_the_cpu_within_a_tenth() {
    let mut on_gpu = Growth::on_gpu(Gpu::open().unwrap()).unwrap();
    let summary = |world: World| {
        let plants = world.plants.living().count() as f32;
        [plants, world.plants.living().map(|plant| plant.height_m).sum::<f32>() / plants]
    };
    for seed in 1..=3 {
        let (cpu, gpu) =
            (summary(grow(hills(140.0, seed), 50)), summary(grow_with(&mut on_gpu, hills(140.0, seed), 50)));
        assert!(cpu[0] > 500.0 && cpu[1] > 2.0, "{cpu:?}");
        assert!((0..2).all(|i| (gpu[i] / cpu[i] - 1.0).abs() < 0.1), "seed {seed}: {gpu:?} against {cpu:?}");
    }
}

#[test]
fn every_species_grows_toward_its_height_and_no_further() {
    for species in Species::built_in() {
        let years =
            (2.0 * species.height_m / species.growth_m_per_year).max(6.0).min(0.7 * species.lifespan_years) as u32;
        let tallest_m = (1..=3)
            .flat_map(|seed| grow(lone(&species.id, seed), years).plants.living().map(|plant| plant.height_m).last())
            .fold(0.0, f32::max);
        assert!((0.4..1.25).contains(&(tallest_m / species.height_m)), "{} reaches {tallest_m} m", species.id);
    }
}

#[test]
fn wood_never_thins_and_a_stem_carries_the_pipes_of_its_branches() {
    let mut world = grow(hills(64.0, 1), 30);
    let mut growth = Growth::on_cpu();
    for _ in 0..10 {
        let before: HashMap<u64, f32> =
            world.plants.with_modules().map(|(plant, modules)| (plant.id, modules[0].diameter_m)).collect();
        world = grow_with(&mut growth, world, 1);
        for (plant, modules) in world.plants.with_modules() {
            assert!(before.get(&plant.id).is_none_or(|diameter_m| modules[0].diameter_m >= *diameter_m));
            let mut carried_m2 = vec![0.0; modules.len()];
            // A bud's first wood is its own.
            modules[1..].iter().for_each(|module| {
                carried_m2[usize::from(module.parent)] += module.diameter_m.powi(2) - (0.002 * module.length_m).powi(2)
            });
            assert!(
                modules
                    .iter()
                    .zip(carried_m2)
                    .all(|(module, carried_m2)| module.diameter_m.powi(2) >= 0.999 * carried_m2)
            );
        }
    }
}

#[test]
fn an_oak_forks_once_it_has_flowered_and_a_birch_dies_of_age() {
    let forks = |world: &World| {
        world.plants.with_modules().flat_map(|(_, modules)| modules).filter(|module| module.socket == 1).count()
    };
    for seed in 1..=3 {
        let young = grow(lone("english-oak", seed), 14);
        assert!(young.plants.living().all(|plant| !plant.is_mature()) && forks(&young) == 0);
        let old = grow(young, 40);
        assert!(old.plants.living().all(Plant::is_mature) && forks(&old) > 0);
        assert_eq!(grow(lone("silver-birch", seed), 150).plants.living().count(), 0);
    }
}

#[test]
fn nothing_grows_on_blocked_soil_or_where_the_density_is_zero() {
    for (field, barren) in [(FieldName::Blocked, 1.0), (FieldName::Density, 0.0)] {
        let mut world = hills(80.0, 1);
        let mask =
            Raster::from_fn(
                world.terrain.elevation_m().grid,
                |point_m| if point_m.x < 40.0 { barren } else { 1.0 - barren },
            );
        world.fields.insert(field, Arc::new(mask));
        let world = grow(world, 40);
        assert!(world.plants.living().count() > 50 && world.plants.iter().all(|plant| plant.position_m.x >= 40.0));
    }
}

#[test]
fn a_tree_grows_around_a_wall() {
    let wall = Obstacle { foot_m: Vec3::new(36.0, 30.0, 0.0), size_m: Vec3::new(8.0, 30.0, 12.0), heading_deg: 0.0 };
    let inside = |world: &World| {
        world
            .plants
            .with_modules()
            .map(|(plant, modules)| modules.iter().filter(|module| wall.contains(tip_m(plant, module), 0.0)).count())
            .sum::<usize>()
    };
    for seed in 1..=3 {
        let free = grow(lone("english-oak", seed), 70);
        let walled = grow(World { obstacles: vec![wall], ..lone("english-oak", seed) }, 70);
        assert!(inside(&free) > 0 && inside(&walled) == 0);
        let (plant, modules) = walled.plants.with_modules().next().unwrap();
        assert!(
            modules.iter().any(|module| wall.covers(tip_m(plant, module).truncate(), 0.0)),
            "the crown reaches over the roof"
        );
    }
}

#[test]
fn killed_trees_stand_then_fall_then_rot() {
    let mut world = grow(hills(100.0, 1), 60);
    (world.settings.seed_rain_per_ha, world.settings.reproduction) = (0.0, false);
    let everywhere = world.settings.region;
    let counts = |world: &World| {
        [false, true]
            .map(|fallen| world.plants.iter().filter(|plant| !plant.is_alive() && plant.is_fallen() == fallen).count())
    };
    Disturbance::Kill.strike(&mut world, everywhere, 1.0);
    let [snags, logs] = counts(&world);
    assert!(world.plants.living().count() == 0 && snags > 100);
    let later = grow(world, 10);
    assert!(counts(&later)[0] < snags / 2 && counts(&later)[1] > logs);
    assert_eq!(grow(later, 250).plants.row_count(), 0);
}

#[test]
fn a_storm_throws_tall_trees_downwind_and_a_clear_cut_keeps_to_its_area() {
    let grown = grow(hills(100.0, 1), 60);
    let area = Region { origin_m: Vec2::ZERO, size_m: Vec2::new(50.0, 100.0) };
    let beyond = |world: &World| world.plants.iter().filter(|plant| plant.position_m.x > 50.0).count();
    let mut cut = grown.clone();
    Disturbance::ClearCut.strike(&mut cut, area, 1.0);
    assert_eq!((cut.plants.row_count(), beyond(&cut)), (beyond(&grown), beyond(&grown)));

    let mut stormed = grown.clone();
    assert!(Disturbance::Windthrow.strike(&mut stormed, area, 1.0) > 20);
    let small = |world: &World| world.plants.living().filter(|plant| plant.height_m < 8.0).count();
    assert_eq!(small(&stormed), small(&grown));
    // The wind is from the west.
    let thrown: Vec<_> =
        stormed.plants.with_modules().filter(|(plant, _)| plant.is_fallen() && plant.dead_years == 1).collect();
    assert!(thrown.len() > 10 && thrown.iter().all(|(_, modules)| modules[0].axis().x > 0.7));
}

#[test]
fn moving_the_region_gives_and_takes_graphs_and_keeps_the_rows_and_their_shade() {
    let grown = grow(hills(120.0, 1), 50);
    let rows = |world: &World| world.plants.living().map(|plant| (plant.id, plant.height_m)).collect::<Vec<_>>();
    let mut moved = grown.clone();
    moved.settings.region = Region { origin_m: Vec2::ZERO, size_m: Vec2::new(50.0, 120.0) };
    fit_graphs_to_region(&mut moved);
    assert_eq!(rows(&moved), rows(&grown));
    assert!(moved.plants.iter().all(|plant| (plant.module_count > 0) == (plant.position_m.x <= 50.0)));

    let light_beyond = |world: World| {
        let world = grow(world, 1);
        (20..100).map(|y| world.field(FieldName::GroundLight).at(Vec2::new(62.0, y as f32))).sum::<f32>() / 80.0
    };
    assert!(
        (light_beyond(moved.clone()) - light_beyond(grown.clone())).abs() < 0.1 && light_beyond(grown.clone()) < 0.4
    );

    moved.settings.region = grown.settings.region;
    fit_graphs_to_region(&mut moved);
    assert!(moved.plants.iter().all(|plant| plant.module_count > 0));
    let tall = |world: World| grow(world, 5).plants.living().filter(|plant| plant.height_m > 15.0).count() as f32;
    assert!(tall(moved) > 0.8 * tall(grown));
}

#[test]
fn a_local_edit_changes_nothing_far_away() {
    let grown = grow(hills(400.0, 1), 14);
    let mut edited = grown.clone();
    assert!(
        Disturbance::ClearCut.strike(&mut edited, Region { origin_m: Vec2::ZERO, size_m: Vec2::splat(30.0) }, 1.0) > 0
    );
    let far = |world: World| {
        grow(world, 3).plants.iter().filter(|plant| plant.position_m.x > 320.0).copied().collect::<Vec<_>>()
    };
    assert_eq!(far(edited), far(grown));
}
