//! The site chooses the species, unless the artist does.

use std::sync::Arc;

use ecotone_populate::{Canopy, Populator};
use ecotone_world::{Plant, Region, World};

use crate::{Tools, filled, map, plain, populated, trees, world_on};

fn share(world: &World, id: &str, is_counted: impl Fn(&Plant) -> bool) -> f32 {
    let (species, counted) =
        (world.species_index(id).unwrap(), Vec::from_iter(trees(world).into_iter().filter(is_counted)));
    counted.iter().filter(|tree| tree.species == species).count() as f32 / counted.len() as f32
}

#[test]
fn a_cactus_stands_nowhere_even_if_asked_for_and_a_shrub_stays_out_of_the_canopy() {
    let (mut world, scan_m) = (plain(96.0), map(96.0, |_| 15.0));
    world.settings.populate.target_share.insert("saguaro".into(), 0.5);
    world.shares.insert("saguaro".into(), Arc::new(map(96.0, |_| 1.0)));
    let tools = Tools::new(&world);
    let unweighted = tools.populator(Canopy::Measured(&scan_m));
    let world = filled(&world, &Populator { weights: &unweighted.fit_shares(&world), ..unweighted });
    let cactus = world.species_index("saguaro").unwrap();
    assert!(world.plants.iter().all(|plant| plant.species != cactus));
    assert_eq!(share(&world, "common-hazel", |_| true), 0.0);
}

#[test]
fn oak_holds_the_foot_of_a_mountain_and_larch_its_top_up_to_a_tree_line() {
    let mut world = world_on(map(192.0, |point_m| 0.25 * point_m.x), &["english-oak", "european-larch"]);
    // From 10 °C in the west to -9 °C in the east.
    (world.climate.reference_elevation_m, world.climate.lapse_c_per_km) = (5.5, 400.0);
    // No real climate cools so fast, so the world would fail the check that `populated` makes.
    let (mut forest, scan_m) = (world.clone(), map(192.0, |_| 15.0));
    let whole = Region::whole(world.terrain.size_m());
    Tools::new(&world).populator(Canopy::Measured(&scan_m)).fill(&mut forest, whole).unwrap();
    assert_eq!(share(&forest, "english-oak", |tree| tree.position_m.x < 30.0), 1.0);
    assert_eq!(share(&forest, "european-larch", |tree| tree.position_m.x > 90.0), 1.0);
    assert!(forest.plants.iter().all(|plant| plant.position_m.x < 160.0));
}

#[test]
fn target_shares_are_met_within_two_points() {
    let (mut world, scan_m) = (plain(256.0), map(256.0, |_| 10.0));
    let tools = Tools::new(&world);
    for targets in [[0.7, 0.1], [0.0, 0.6]] {
        let ids = ["scots-pine", "silver-birch"];
        world.settings.populate.target_share = ids.map(String::from).into_iter().zip(targets).collect();
        let unweighted = tools.populator(Canopy::Measured(&scan_m));
        let forest = filled(&world, &Populator { weights: &unweighted.fit_shares(&world), ..unweighted });
        let shares = ids.map(|id| share(&forest, id, |_| true));
        assert!(shares.iter().zip(targets).all(|(share, target)| (share - target).abs() < 0.02), "{shares:?}");
    }
}

#[test]
fn a_painted_share_is_met_under_the_brush_and_changes_no_tree_away_from_it() {
    let (mut world, scan_m) = (plain(256.0), map(256.0, |_| 10.0));
    let before = populated(&world, Canopy::Measured(&scan_m));
    world.shares.insert("common-hazel".into(), Arc::new(map(256.0, |point_m| 0.6 * f32::from(point_m.x < 160.0))));
    let after = populated(&world, Canopy::Measured(&scan_m));
    let under_brush = share(&after, "common-hazel", |tree| tree.position_m.x < 155.0);
    assert!((under_brush - 0.6).abs() < 0.02, "{under_brush}");
    let away = |world: &World| Vec::from_iter(trees(world).into_iter().filter(|tree| tree.position_m.x >= 192.0));
    assert!(away(&after).len() > 100 && away(&before) == away(&after));
}
