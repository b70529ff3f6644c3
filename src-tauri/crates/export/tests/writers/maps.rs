use std::path::Path;

use ecotone_export::maps::{Maps, heights_m};
use ecotone_export::{Engine, Selection};
use ecotone_world::{Region, Tiling};
use glam::Vec2;
use image::imageops::flip_vertical;
use image::{GrayImage, ImageBuffer, Luma};

use crate::fixture::{self, SIZE_M, assert_near, counter, cover, elevation_m, file_names, select_all, world};

const SIDE: u32 = 33;

type Heights = ImageBuffer<Luma<u16>, Vec<u16>>;

/// Returns the heights, and the import settings.
fn write(path: &Path, engine: Engine, tile: &Selection, all: &Selection) -> (Heights, String) {
    let is_png = path.extension().unwrap() == "png";
    let settings = Maps { engine, side: SIDE, layers: &[0] }.write(path, is_png, tile, all, &cover()).unwrap();
    if is_png {
        return (image::open(path).unwrap().as_luma16().unwrap().clone(), settings);
    }
    let bytes = std::fs::read(path).unwrap();
    assert_eq!(bytes.len() as u32, 2 * SIDE * SIDE);
    let values = bytes.chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect();
    (Heights::from_raw(SIDE, SIDE, values).unwrap(), settings)
}

fn weights(folder: &Path, name: &str) -> GrayImage {
    image::open(folder.join(name)).unwrap().into_luma8()
}

#[test]
fn unreals_settings_put_each_height_where_the_terrain_has_it() {
    let (world, counter, folder) = (world(), counter(), tempfile::tempdir().unwrap());
    let all = select_all(&world, &counter);
    let (heights, settings) = write(&folder.path().join("land.png"), Engine::Unreal, &all, &all);
    assert_eq!(std::fs::read_to_string(folder.path().join("land_scale.txt")).unwrap().trim(), settings);
    let words = settings.lines().skip(1).flat_map(|line| line.split([' ', ',']));
    let numbers: Vec<f32> = words.filter_map(|word| word.parse().ok()).collect();
    let [scale_x, scale_y, scale_z, x_cm, y_cm, z_cm] = numbers[..] else { panic!("{settings}") };
    for (column, row) in [(3, 5), (30, 8), (11, 28)] {
        // Unreal's y runs south, and its heights count in 128ths of the scale from the middle of their range.
        let point_m = Vec2::new(x_cm + scale_x * column as f32, -(y_cm + scale_y * row as f32)) / 100.0;
        let height_cm = z_cm + (f32::from(heights[(column, row)][0]) - 32_768.0) / 128.0 * scale_z;
        assert_near(&[height_cm / 100.0], &[elevation_m(point_m)], 0.002);
    }
}

#[test]
fn raw_heights_are_the_pngs_but_unitys_start_in_the_south() {
    let (world, counter, folder) = (world(), counter(), tempfile::tempdir().unwrap());
    let all = select_all(&world, &counter);
    let heights = |name, engine| write(&folder.path().join(name), engine, &all, &all).0;
    let png = heights("land.png", Engine::Unity);
    assert_eq!((png[(0, SIDE - 1)][0], png[(SIDE - 1, 0)][0]), (0, u16::MAX));
    assert_eq!(heights("land.r16", Engine::Unreal), png);
    assert_eq!(heights("land.raw", Engine::Unity), flip_vertical(&png));
}

#[test]
fn weight_maps_have_north_up_and_safe_names() {
    let (world, counter, folder) = (fixture::awkwardly_named_world(), counter(), tempfile::tempdir().unwrap());
    let all = select_all(&world, &counter);
    write(&folder.path().join("land.png"), Engine::Godot, &all, &all);
    let (grass, litter) = (weights(folder.path(), "land_grass.png"), weights(folder.path(), "land_litter.png"));
    assert_eq!([grass[(5, 2)][0], grass[(5, 30)][0], litter[(5, 2)][0]], [255, 0, 51]);

    let names = file_names(folder.path());
    assert_eq!(names.len(), 6, "{names:?}");
    let crowns = weights(folder.path(), names.iter().find(|name| name.starts_with("land_species_")).unwrap());
    // The tallest birch stands at 50, 12, and none at 50, 20.
    assert!(crowns[(25, 20)][0] > 100 && crowns[(25, 12)][0] == 0);
}

#[test]
fn neighbouring_tiles_share_their_edge_and_their_layers_even_with_no_plants() {
    let (world, counter, folder) = (fixture::empty_world(), counter(), tempfile::tempdir().unwrap());
    let all = select_all(&world, &counter);
    let tiles = all.tiles(Tiling::new(Region::whole(SIZE_M), 32.0).unwrap(), |_| true);
    let [west, east] =
        [0, 1].map(|x| write(&folder.path().join(format!("x{x}.png")), Engine::Unreal, &tiles[x].1, &all).0);
    assert!((0..SIDE).all(|row| west[(SIDE - 1, row)] == east[(0, row)] && west[(0, row)][0] < east[(0, row)][0]));
    assert!(weights(folder.path(), "x1_species_silver_birch.png").iter().all(|&weight| weight == 0));
    assert_near(&heights_m(&world), &[elevation_m(Vec2::ONE), elevation_m(SIZE_M - 1.0)], 1e-4);
}

#[test]
fn the_default_side_is_the_engines_first_that_loses_no_cell() {
    let world = fixture::empty_world();
    let side = |engine, size_m| Maps::side_for(engine, &world, Vec2::splat(size_m));
    assert_eq!([side(Engine::Unreal, 254.0), side(Engine::Unreal, 256.0), side(Engine::Unity, 1e6)], [127, 253, 4_097]);
}
