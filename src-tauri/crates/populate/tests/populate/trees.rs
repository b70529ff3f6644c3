//! The trees fit the canopy that they are given.

use ecotone_populate::Canopy;
use glam::Vec2;

use crate::{conifer, cover, foot_m, map, plain, points_m, populated, trees, world_on};

#[test]
fn each_lone_crown_of_a_scan_gets_one_tree_of_its_height_under_its_peak() {
    let crowns = [(Vec2::new(15.3, 14.8), 12.0), (Vec2::new(45.6, 20.2), 20.0), (Vec2::new(30.5, 46.5), 28.0)];
    let scan_m = map(64.0, |point_m| {
        let dome_m = |(peak_m, top_m): (Vec2, f32)| match point_m.distance(peak_m) / (0.15 * top_m) {
            share if share < 1.0 => top_m * (1.0 - 0.4 * share * share),
            _ => 0.0,
        };
        crowns.into_iter().map(dome_m).sum()
    });
    let trees = trees(&populated(&plain(64.0), Canopy::Measured(&scan_m)));
    assert_eq!(trees.len(), crowns.len());
    for (peak_m, top_m) in crowns {
        let tree = trees.iter().find(|tree| foot_m(tree).distance(peak_m) < 0.5).expect("a tree is under each peak");
        assert!((tree.height_m / top_m - 1.0).abs() < 0.05, "{} for {top_m}", tree.height_m);
        assert!((tree.crown_radius_m - 0.15 * top_m).abs() < 1.0, "{} for {top_m}", tree.crown_radius_m);
    }
}

#[test]
fn a_smooth_canopy_is_covered_at_its_heights_and_its_clearing_is_not() {
    let height_m = |point_m: Vec2| [12.0, 0.0, 25.0][(point_m.x / 40.0) as usize];
    let trees = trees(&populated(&plain(120.0), Canopy::Measured(&map(120.0, height_m))));
    assert!(trees.iter().all(|tree| tree.height_m == height_m(foot_m(tree))));
    let covers = [4.0, 44.0, 84.0].map(|west_m| cover(&trees, points_m([west_m, 4.0], [west_m + 32.0, 116.0])));
    assert!(covers[0] > 0.85 && covers[1] < 0.01 && covers[2] > 0.85, "{covers:?}");
}

#[test]
fn trees_stand_further_apart_than_at_random_and_tall_ones_most() {
    let [low, tall] = [10.0, 30.0].map(|height_m| {
        let trees = trees(&populated(&plain(96.0), Canopy::Measured(&map(96.0, |_| height_m))));
        let nearest_m = |index: usize| {
            let others = trees.iter().enumerate().filter(|(other, _)| *other != index);
            others.map(|(_, other)| foot_m(other).distance(foot_m(&trees[index]))).fold(f32::INFINITY, f32::min)
        };
        let distances_m: Vec<f32> = (0..trees.len()).map(nearest_m).collect();
        assert!(distances_m.iter().all(|&distance_m| distance_m > 1.0));
        // Clark and Evans's ratio is 1 for points at random, and 2.15 for a hexagonal lattice.
        let mean_m = distances_m.iter().sum::<f32>() / trees.len() as f32;
        let ratio = mean_m * 2.0 * (trees.len() as f32).sqrt() / 96.0;
        assert!(ratio > 1.4, "{ratio} at {height_m} m");
        mean_m
    });
    assert!(tall > 1.4 * low, "{tall} and {low}");
}

#[test]
fn a_measured_height_is_kept_and_a_learned_one_stays_under_what_the_species_reaches() {
    let mut world = world_on(map(96.0, |_| 0.0), &["silver-birch"]);
    std::sync::Arc::make_mut(&mut world.species)[0].height_m = 10.0;
    let tallest_m = |canopy| trees(&populated(&world, canopy)).iter().map(|tree| tree.height_m).fold(0.0, f32::max);
    let (scan_m, style) = (map(96.0, |_| 35.0), conifer());
    assert_eq!(tallest_m(Canopy::Measured(&scan_m)), 35.0);
    assert!((7.0..10.0).contains(&tallest_m(Canopy::Learned(&style))));
}
