//! Properties of the floor on a small, level plot.

use std::sync::Arc;

use ecotone_growth::{transplant, trial_plot};
use ecotone_world::{Climate, FieldName, Grid, Raster, Species, World};
use glam::{IVec2, Vec2};

use super::{Finish, Floor, Item, Kind, LEVELS, VARIANTS};
use crate::land::Land;

const SIDE_M: f32 = 32.0;

/// A temperate meadow in July.
fn meadow(species: &str) -> World {
    let species = Species::built_in().into_iter().find(|known| known.id == species).unwrap();
    let mut world = trial_plot(&species, SIDE_M, 1);
    world.climate = Climate { reference_elevation_m: world.terrain.median_m(), ..Climate::default() };
    world.settings.moment.day_of_year = 200.0;
    set(&mut world, FieldName::Sward, |_| 2.5);
    world
}

/// The same under a closed stand of an age.
fn wood(species: &str, age_years: u16) -> World {
    let mut world = meadow(species);
    transplant(&mut world, 0, (0..9).map(|i| (6.0 + 10.0 * Vec2::new((i % 3) as f32, (i / 3) as f32), 8.0)));
    for plant in world.plants.patches.values_mut().flat_map(|patch| &mut Arc::make_mut(patch).plants) {
        (plant.age_years, plant.crown_radius_m) = (age_years, 6.0);
    }
    set(&mut world, FieldName::GroundLight, |_| 0.02);
    world
}

fn set(world: &mut World, name: FieldName, value: impl Fn(Vec2) -> f32 + Sync) {
    world.fields.insert(name, Arc::new(Raster::from_fn(Grid::stretched(32, 32, Vec2::splat(SIDE_M)), value)));
}

fn items(world: &World, name: &str) -> Vec<Item> {
    let (floor, kind) = (Floor::of(world), Kind::all().find(|kind| kind.name == name).unwrap());
    let land = Land::of(world).without_horizon();
    let squares = (SIDE_M / kind.square_m()).ceil() as i32;
    (0..squares * squares).flat_map(|i| floor.items(world, &land, kind, IVec2::new(i % squares, i / squares))).collect()
}

#[test]
fn grass_keeps_off_roads_and_water_and_out_of_winter() {
    let mut world = meadow("silver-birch");
    let sward = items(&world, "sward within a few steps");
    assert!(sward.len() > 10_000, "{}", sward.len());
    assert_eq!(sward, items(&world, "sward within a few steps"));

    for name in [FieldName::Road, FieldName::Water] {
        let mut world = world.clone();
        set(&mut world, name, |point_m| f32::from(point_m.x < 16.0));
        let beside = items(&world, "sward within a few steps");
        assert!(beside.len() > sward.len() * 4 / 10 && beside.iter().all(|tuft| tuft.position_m.x > 15.0));
    }

    world.climate.temperature_c = [-5.0; 12];
    assert!(items(&world, "sward within a few steps").is_empty());
}

#[test]
fn a_crop_stands_in_rows_with_no_grass_between() {
    let mut world = meadow("silver-birch");
    assert!(items(&world, "crop").is_empty());
    set(&mut world, FieldName::Crop, |_| 1.0);
    let crop = items(&world, "crop");
    let is_in_row = |item: &Item| (item.position_m.x / 0.8 - (item.position_m.x / 0.8).round()).abs() < 1e-3;
    assert!(crop.len() > 1_000 && crop.iter().all(is_in_row));
    assert!(items(&world, "near sward").is_empty());
}

#[test]
fn litter_is_that_of_the_trees_above_and_dead_wood_comes_with_age() {
    // The map holds a trace of plain litter everywhere, which strays a few leaves into any wood.
    let counts = |world: &World| {
        ["near sward", "fallen leaves", "fallen lobed leaves", "cones", "fallen bough"]
            .map(|name| items(world, name).len() > 25)
    };
    assert_eq!(counts(&meadow("european-beech")), [true, false, false, false, false]);
    assert_eq!(counts(&wood("european-beech", 120)), [false, true, false, false, true]);
    assert_eq!(counts(&wood("english-oak", 10)), [false, false, true, false, false]);
    let [_, _, lobed, cones, _] = counts(&wood("norway-spruce", 120));
    assert!(cones && !lobed);
}

#[test]
fn every_model_is_sound_and_gets_cheaper_with_distance() {
    for (kind, variant) in Kind::all().flat_map(|kind| (0..VARIANTS).map(move |variant| (kind, variant))) {
        let levels: [_; LEVELS] = std::array::from_fn(|level| kind.model(variant, level));
        assert!(levels.is_sorted_by(|a, b| a.vertices.len() >= b.vertices.len()), "{}", kind.name);
        for model in levels {
            let corners = model.triangles.as_flattened();
            assert!(!corners.is_empty() && corners.iter().all(|&i| usize::from(i) < model.vertices.len()));
            let numbers: &[f32] = bytemuck::cast_slice(&model.vertices);
            assert!(numbers.iter().all(|number| number.is_finite()), "{}", kind.name);
            if kind.finish == Finish::Stone {
                assert!(model.vertices.iter().map(|vertex| vertex.normal.z).sum::<f32>() > 0.0, "{}", kind.name);
            }
        }
    }
}
