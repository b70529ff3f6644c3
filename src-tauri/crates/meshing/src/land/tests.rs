use std::sync::Arc;

use ecotone_world::landform::Landform;
use ecotone_world::{FieldName, Grid, Patch, PatchKey, Plant, Raster, Species, Terrain, World};
use glam::{IVec2, Vec2, Vec3};

use super::shading::Shading;
use super::*;

const SIDE_M: f32 = 256.0;

fn world_of(elevation_m: impl Fn(Vec2) -> f32 + Sync) -> World {
    let raster = Raster::from_fn(Grid::stretched(128, 128, Vec2::splat(SIDE_M)), elevation_m);
    World::new(Terrain::new(raster, None).unwrap(), Species::built_in()[..1].to_vec(), 1)
}

fn valley() -> World {
    World::new(Landform::Valley.generate(1, SIDE_M, 2.0).unwrap(), Species::built_in()[..1].to_vec(), 1)
}

/// Points of the terrain's edge, each with the way out.
fn edge() -> impl Iterator<Item = (Vec2, Vec2)> {
    let sides = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].into_iter();
    sides.flat_map(|out| (-8..=8).map(move |step| (SIDE_M / 2.0 * (1.0 + out + out.perp() * step as f32 / 8.0), out)))
}

fn ring(radius_m: f32) -> impl Iterator<Item = Vec2> {
    (0..200).map(move |step| SIDE_M / 2.0 + radius_m * Vec2::from_angle(step as f32))
}

#[test]
fn made_up_land_meets_the_edge_and_rises_less_steeply_than_an_overview_looks_down() {
    let world = valley();
    let land = Land::of(&world);
    for (point_m, out) in edge() {
        let step_m = land.landform_m(point_m + 0.05 * out, FINEST_CELL_M) - world.terrain.surface_m(point_m);
        assert!(step_m.abs() < 0.15, "{step_m} m at {point_m}");
        for distance_m in [100.0, 300.0, 1_000.0, 5_000.0] {
            assert!(land.surface_m(point_m + distance_m * out) < world.terrain.max_m() + 0.6 * distance_m);
        }
    }
}

#[test]
fn gentle_terrain_has_mountains_far_off_and_a_level_plot_has_a_plain() {
    let highest_m = |world: &World| ring(25_000.0).map(|point_m| surface_m(world, point_m)).fold(f32::MIN, f32::max);
    assert!(highest_m(&world_of(|point_m| 0.03 * point_m.x)) > 1_000.0);
    assert!(highest_m(&world_of(|_| 0.0)) < 0.0);
}

#[test]
fn a_terrain_with_a_hole_in_its_edge_stays_a_block() {
    assert!(!Land::of(&world_of(|point_m| if point_m.length() < 30.0 { f32::NAN } else { 1.0 })).has_horizon());
}

#[test]
fn hummocks_stay_within_a_trunks_foot_and_crags_only_rise() {
    let rises_m = |slope: f32| {
        let world = world_of(|point_m| slope * point_m.x);
        let rises_m = ring(80.0).map(|point_m| surface_m(&world, point_m) - world.terrain.surface_m(point_m));
        rises_m.fold((f32::MAX, f32::MIN), |(low, high), rise_m| (low.min(rise_m), high.max(rise_m)))
    };
    let (gentle, cliff) = (rises_m(0.2), rises_m(1.5));
    assert!(gentle.0 > -0.25 && (0.03..0.25).contains(&gentle.1), "{gentle:?}");
    assert!(cliff.0 > -0.25 && cliff.1 > 2.0, "{cliff:?}");
}

#[test]
fn a_stream_is_level_across_falls_along_and_lies_between_its_banks() {
    let mut world = world_of(|point_m| 0.02 * point_m.y + 0.1 * (point_m.x - 128.0).abs());
    let grid = Grid::stretched(256, 256, Vec2::splat(SIDE_M));
    let water = Raster::from_fn(grid, |point_m| (0.5 + (5.0 - (point_m.x - 128.0).abs()) / 3.0).clamp(0.0, 1.0));
    world.fields.insert(FieldName::Water, Arc::new(water));
    let land = Land::of(&world);
    let level_m = |x: f32, y: f32| land.water_m(Vec2::new(x, y)).unwrap();
    for y in [60.0, 100.0, 140.0] {
        assert!((level_m(127.0, y) - level_m(128.0, y)).abs() < 0.02);
        assert!((level_m(128.0, y + 40.0) - level_m(128.0, y) - 0.8).abs() < 0.05);
        assert!(land.surface_m(Vec2::new(128.0, y)) < level_m(128.0, y) - 0.3);
        assert!(land.surface_m(Vec2::new(135.0, y)) > level_m(128.0, y) + 0.3);
        assert_eq!(land.water_m(Vec2::new(135.0, y)), None);
    }
}

#[test]
fn a_ridge_shades_its_lee_from_a_low_sun() {
    let world = world_of(|point_m| (60.0 - (point_m.x - 128.0).abs()).max(0.0));
    let [near, _] = Shading::new(&Land::of(&world).without_horizon()).in_sun(Vec3::new(1.0, 0.0, 0.5).normalize());
    let at = |x_m: f32| near.texels[near.width * near.width / 2 + (x_m / SIDE_M * near.width as f32) as usize];
    assert_eq!([at(50.0).x, at(200.0).x], [0.0, 1.0]);
    assert!(at(60.0).z < at(128.0).z - 0.05, "its foot sees less sky than its crest");
}

#[test]
fn the_woods_run_on_past_the_edge_as_dense_and_as_tall_as_they_are() {
    let mut world = world_of(|point_m| 0.03 * point_m.x);
    assert!(Woods::of(&world, &Land::of(&world)).is_none());
    for key in PatchKey::covering(Vec2::ZERO, Vec2::splat(SIDE_M - 1.0)) {
        let tree = |i: u8| {
            let point_m = key.origin_m() + 4.0 + 8.0 * Vec2::new(f32::from(i % 4), f32::from(i / 4));
            let position_m = point_m.extend(world.terrain.surface_m(point_m));
            Plant { position_m, height_m: 20.0, crown_radius_m: 4.0, ..bytemuck::Zeroable::zeroed() }
        };
        let patch = Patch::default().with_rows(key, (0..16).map(tree).collect(), Vec2::splat(SIDE_M));
        world.plants.patches.insert(key, Arc::new(patch));
    }
    let land = Land::of(&world);
    let woods = Woods::of(&world, &land).unwrap();
    assert!((woods.canopy().height_m - 20.0).abs() < 0.01);
    let beside: Vec<Plant> = (0..8).flat_map(|row| woods.surrounding_plants(&land, IVec2::new(-1, row))).collect();
    assert!((110..=128).contains(&beside.len()), "{} of 128", beside.len());
    for Plant { position_m, .. } in beside {
        assert!(land.is_made_up(position_m.truncate()) && position_m.z == land.surface_m(position_m.truncate()));
    }
    assert!(woods.surrounding_plants(&land, IVec2::new(3, 3)).is_empty());
    let far = land.sheet(Square::new(Vec2::new(-2.0 * SIDE_M, 0.0), SIDE_M));
    assert!((700..=1_024).contains(&woods.crowns(&far, 64).len()));
}
