//! The stand model against the module model.

use ecotone_growth::{Growth, plant_seedlings, step_stand, trial_plot};
use ecotone_world::{Environment, Plant, Region, Species, World};
use glam::Vec2;
use rayon::prelude::*;

const SIDE_M: f32 = 96.0;

fn plantation(id: &str, spacing_m: f32, seed: u64) -> World {
    let species = Species::built_in().into_iter().find(|species| species.id == id).unwrap();
    let (mut world, count) = (trial_plot(&species, SIDE_M, seed), (SIDE_M / spacing_m) as u32);
    world.settings.stand_model = true;
    let spot = |index: u32| (0, (Vec2::new((index % count) as f32, (index / count) as f32) + 0.5) * spacing_m);
    plant_seedlings(&mut world, (0..count * count).map(spot));
    world
}

fn without_graphs(mut world: World) -> World {
    world.settings.region = Region { origin_m: Vec2::ZERO, size_m: Vec2::splat(4.0) };
    ecotone_growth::fit_graphs_to_region(&mut world);
    world
}

fn grow(mut world: World, years: u32) -> World {
    let mut growth = Growth::on_cpu();
    for _ in 0..years {
        growth.step(&mut world).unwrap();
        step_stand(&mut world);
        world.year += 1;
    }
    world.check().unwrap();
    world
}

fn mean(world: &World, measure: impl Fn(&Plant) -> f32) -> f32 {
    world.plants.living().map(measure).sum::<f32>() / world.plants.living().count() as f32
}

#[test]
fn a_plantation_grows_equally_tall_and_wide_in_both_models() {
    for (id, seed) in [("european-beech", 1), ("scots-pine", 2), ("norway-spruce", 3)] {
        let planted = plantation(id, 8.0, seed);
        let (modules, stand) = (grow(planted.clone(), 60), grow(without_graphs(planted), 60));
        let height = mean(&stand, |plant| plant.height_m) / mean(&modules, |plant| plant.height_m);
        let width = mean(&stand, |plant| plant.crown_radius_m) / mean(&modules, |plant| plant.crown_radius_m);
        assert!((0.85..1.15).contains(&height) && (0.7..1.3).contains(&width), "{id}: {height}, {width}");
    }
}

#[test]
fn every_species_grows_in_the_open_about_equally_tall_in_both_models() {
    let mismatch = |species: &Species| {
        let spacing_m = species.height_m.max(3.0);
        let mut planted = trial_plot(species, 5.0 * spacing_m, 1);
        planted.settings.stand_model = true;
        let spot = |index: u32| (0, (Vec2::new((index % 3) as f32, (index / 3) as f32) + 1.5) * spacing_m);
        plant_seedlings(&mut planted, (0..9).map(spot));
        let years = (species.height_m / species.growth_m_per_year).min(0.6 * species.lifespan_years) as u32;
        let height_m = |world| mean(&grow(world, years), |plant| plant.height_m);
        let ratio = height_m(without_graphs(planted.clone())) / height_m(planted);
        (!(0.8..1.2).contains(&ratio)).then(|| format!("{}: {ratio}", species.id))
    };
    assert_eq!(Species::built_in().par_iter().filter_map(mismatch).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_shade_outside_the_region_shelters_a_plant_from_heat() {
    // Its copies share a cache, so the species is calibrated once.
    let planted = without_graphs(plantation("bilberry", 1.0, 1));
    let vigour = |environment, microclimate| {
        let mut world = planted.clone();
        let needs = world.species[0].climate;
        let mut warmer_c = (0..).map(|step| needs.temperature_c + 0.1 * step as f32);
        world.climate.temperature_c = [warmer_c.find(|&c| needs.warmth_adaptation(c) < 0.6).unwrap(); 12];
        (world.settings.environment, world.settings.site.microclimate) = (environment, microclimate);
        mean(&grow(world, 8), |plant| plant.vigour)
    };
    let without = vigour(Environment::Site, false);
    assert!(vigour(Environment::Site, true) > without);
    assert_eq!(vigour(Environment::Climate, true), without);
}
