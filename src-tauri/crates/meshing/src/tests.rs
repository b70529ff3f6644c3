//! Grown plants, through the public functions.

use std::sync::Arc;

use ecotone_growth::{transplant, trial_plot};
use ecotone_world::{Climate, Module, Plant, Species, Specimen, Specimens, World};
use glam::{Vec2, Vec3};

use crate::baking::{self, LEVELS};
use crate::geometry::{self, Batch, Card, CardKind, FAR, MID, NEAR};

fn plot(id: &str) -> World {
    trial_plot(&Species::built_in().into_iter().find(|species| species.id == id).unwrap(), 32.0, 1)
}

/// A plot with one plant in its middle.
pub(crate) fn grown(id: &str, height_m: f32) -> (World, Plant, Vec<Module>) {
    let mut world = plot(id);
    transplant(&mut world, 0, [(Vec2::splat(16.0), height_m)]);
    let (plant, modules) =
        world.plants.with_modules().map(|(plant, modules)| (*plant, modules.to_vec())).next().unwrap();
    (world, plant, modules)
}

fn cards(batch: &Batch) -> Vec<Card> {
    batch.cards.iter().map(|card| card.unpack()).collect()
}

#[test]
fn each_level_has_its_kind_of_card_and_fewer_of_them() {
    let (world, plant, modules) = grown("silver-birch", 12.0);
    let counts = [(NEAR, CardKind::Spray), (MID, CardKind::Bough), (FAR, CardKind::Clump)].map(|(level, kind)| {
        let cards = cards(&geometry::of_plant(&world, &plant, &modules, level));
        assert!(
            cards.iter().all(|card| card.kind == kind && card.base_m.distance(plant.position_m) < 1.2 * plant.height_m)
        );
        cards.len()
    });
    assert!(counts[0] > counts[1] && counts[1] > counts[2] && counts[2] > 0, "{counts:?}");
}

#[test]
fn models_are_well_formed_stand_at_the_origin_and_are_as_tall_as_their_plants() {
    for (id, height_m) in [("silver-birch", 12.0), ("saguaro", 6.0), ("joshua-tree", 6.0)] {
        let (world, plant, modules) = grown(id, height_m);
        for mesh in (0..LEVELS).flat_map(|level| baking::model(&world, &plant, &modules, level)) {
            let vertices = mesh.positions_m.len();
            assert_eq!((mesh.normals.len(), mesh.uvs.len()), (vertices, vertices));
            assert!(mesh.triangles.as_flattened().iter().all(|&index| (index as usize) < vertices));
            assert!(mesh.positions_m.iter().all(|position_m| position_m.is_finite()));
            assert!(mesh.normals.iter().all(|normal| normal.is_normalized()));
        }
        let points_m = baking::model(&world, &plant, &modules, NEAR).map(|mesh| mesh.positions_m).concat();
        let [low_m, high_m] = [Vec3::min, Vec3::max].map(|pick| points_m.iter().copied().reduce(pick).unwrap());
        assert!(low_m.cmplt(Vec3::ZERO).all() && high_m.cmpgt(Vec3::ZERO).all(), "{id}: {low_m} to {high_m}");
        assert!((high_m.z / plant.height_m - 1.0).abs() < 0.2, "{id}: {} of {}", high_m.z, plant.height_m);
    }
}

#[test]
fn a_branch_graph_is_one_tree_from_the_foot() {
    let (world, plant, modules) = grown("silver-birch", 12.0);
    let joints = geometry::branch_graph(&world, &plant, &modules);
    assert!(joints.len() > modules.len() && joints[0].parent.is_none());
    for (index, joint) in joints.iter().enumerate().skip(1) {
        let parent = joint.parent.unwrap();
        assert!(parent < index && joints[parent].order <= joint.order && joint.diameter_m > 0.0);
    }
    assert!(geometry::branch_graph(&world, &plant, &[]).is_empty());
}

#[test]
fn a_plant_with_no_graph_borrows_a_specimens_and_a_false_colour_moves_no_card() {
    let (mut world, plant, modules) = grown("silver-birch", 12.0);
    world.plants = Default::default();
    world.plants.insert_with_id(plant, &[]);
    let patches: Vec<_> = world.plants.patches.values().map(Arc::as_ref).collect();
    let specimens = Specimens { by_species: vec![vec![Specimen { plant, modules }]] };
    let near = |specimens, share| cards(&geometry::of_patches(&world, specimens, &patches, NEAR, &|_| share));

    let no_specimens = Specimens::default();
    assert!(near(&no_specimens, None).is_empty());
    let (plain, tinted) = (near(&specimens, None), near(&specimens, Some(1.0)));
    assert!(plain.len() > 100 && plain.iter().any(|card| card.hue != plain[0].hue));
    assert!(plain.iter().map(|card| (card.base_m, 1.0)).eq(tinted.iter().map(|card| (card.base_m, card.hue))));
}

#[test]
fn a_birchs_leaf_texture_is_green_in_summer_and_only_twigs_in_winter() {
    let mut world = plot("silver-birch");
    world.climate = Climate::default();
    let [summer, winter] = [200.0, 15.0].map(|day| {
        world.settings.moment.day_of_year = day;
        let [bark, _, leaves] = baking::textures(&world, &world.species[0]);
        assert!(bark.pixels().all(|pixel| pixel[3] == 255));
        leaves.pixels().filter(|pixel| pixel[3] > 127).map(|pixel| pixel[1] > pixel[0]).collect::<Vec<_>>()
    });
    assert!(summer.iter().filter(|&&is_green| is_green).count() > summer.len() * 8 / 10);
    assert!(
        !winter.is_empty() && winter.len() < summer.len() / 4 && !winter.contains(&true),
        "{} of {}, {} green",
        winter.len(),
        summer.len(),
        winter.iter().filter(|&&is_green| is_green).count()
    );
}
