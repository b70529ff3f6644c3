//! What the artist has painted or locked is respected.

use ecotone_populate::{Canopy, Populator};
use ecotone_world::{Density, FieldName, Plant};
use glam::{Vec2, Vec3};

use crate::{FLORA, Tools, conifer, cover, filled, foot_m, map, paint, plain, points_m, populated, trees, world_on};

#[test]
fn nothing_stands_on_empty_blocked_sown_or_flooded_ground_or_in_a_hole() {
    // Strips of 16 m from the west. Every other one is closed, each in its own way.
    let strip = |point_m: Vec2| (point_m.x / 16.0) as usize;
    let mut world =
        world_on(map(176.0, |point_m| if strip(point_m) == 9 { f32::NAN } else { 0.1 * point_m.y }), &FLORA);
    for (name, closed) in [(FieldName::Blocked, 3), (FieldName::Crop, 5), (FieldName::Water, 7)] {
        paint(&mut world, name, |point_m| f32::from(strip(point_m) == closed));
    }
    // The south end is enough.
    paint(&mut world, FieldName::Density, |point_m| f32::from(strip(point_m) != 1 && point_m.y < 32.0));
    let (tools, scan_m, style) = (Tools::new(&world), map(176.0, |_| 20.0), conifer());
    for (canopy, refines) in [(Canopy::Measured(&scan_m), false), (Canopy::Learned(&style), true)] {
        let world = filled(&world, &Populator { refines, ..tools.populator(canopy) });
        let mut counts = [0; 11];
        world.plants.iter().for_each(|plant| counts[strip(foot_m(plant))] += 1);
        assert!(counts.iter().enumerate().all(|(strip, &count)| (count == 0) == (strip % 2 == 1)), "{counts:?}");
        assert!(world.plants.iter().all(|plant| world.terrain.ground_m(foot_m(plant)) == Some(plant.position_m.z)));
    }
}

#[test]
fn sparse_paint_opens_the_canopy_and_the_sparse_setting_does_the_same() {
    let (bare, style) = (plain(256.0), conifer());
    let tools = Tools::new(&bare);
    let mut painted = bare.clone();
    paint(&mut painted, FieldName::Density, |_| 0.15);
    let [dense, by_paint, by_setting] = [(&bare, Density::Dense), (&painted, Density::Dense), (&bare, Density::Sparse)]
        .map(|(world, density)| {
            trees(&filled(world, &Populator { density, ..tools.populator(Canopy::Learned(&style)) }))
        });
    let [dense_cover, sparse_cover] = [&dense, &by_paint].map(|trees| cover(trees, points_m([0.0; 2], [256.0; 2])));
    assert!(dense_cover > 0.7 && (0.2..0.6).contains(&sparse_cover), "{dense_cover} and {sparse_cover}");
    // Near the edge they differ, since the two generators together see 64 m past it, where nothing is painted.
    let middle = |trees: &[Plant]| -> Vec<(Vec3, f32)> {
        let is_inside = |tree: &&Plant| (foot_m(tree) - 128.0).abs().max_element() < 24.0;
        trees.iter().filter(is_inside).map(|tree| (tree.position_m, tree.height_m)).collect()
    };
    assert!(middle(&by_paint).len() > 5);
    assert_eq!(middle(&by_paint), middle(&by_setting));
}

#[test]
fn a_locked_plant_stays_with_room_for_its_crown_and_an_unlocked_one_goes() {
    let mut world = plain(64.0);
    let veteran = Tools::new(&world).allometry.row(0, 31.0);
    for (x_m, flags) in [(20.0, Plant::LOCKED), (50.0, 0)] {
        world.plants.insert(Plant { position_m: Vec3::new(x_m, 30.0, 0.0), flags, ..veteran }, &[], Vec2::splat(64.0));
    }
    let locked = *world.plants.iter().find(|plant| plant.is_locked()).unwrap();
    let (old, new): (Vec<Plant>, Vec<Plant>) = trees(&populated(&world, Canopy::Measured(&map(64.0, |_| 20.0))))
        .into_iter()
        .partition(|tree| tree.height_m == veteran.height_m);
    assert_eq!(old, [locked]);
    assert!(new.len() > 50 && new.iter().all(|tree| foot_m(tree).distance(foot_m(&locked)) > locked.crown_radius_m));
}
