use std::sync::Mutex;

use ecotone_export::{ProgressCounter, Selection, lists};
use ecotone_world::{Progress, Region, Tiling};
use glam::Vec2;

use crate::fixture::{SIZE_M, counter, file_names, select_all, variants, world};

fn ids(selection: &Selection) -> Vec<u64> {
    selection.in_order().map(|(plant, _)| plant.id).collect()
}

#[test]
fn the_area_the_filter_and_the_heroes_each_take_their_plants() {
    let (world, counter) = (world(), counter());
    let all = ids(&select_all(&world, &counter));
    let west = Region { origin_m: Vec2::ZERO, size_m: Vec2::splat(32.0) };
    let is_northern =
        |patch: &ecotone_world::Patch| patch.plants.iter().map(|plant| plant.position_m.y > 10.0).collect();
    assert_eq!(ids(&Selection::new(&world, west, &counter, is_northern)), [all[1]]);

    let mut selection = select_all(&world, &counter);
    selection.extract_heroes(|plant| plant.id == all[1]);
    assert_eq!((ids(&selection), selection.heroes[0].0.id), (vec![all[0], all[2]], all[1]));
}

#[test]
fn each_plant_and_hero_is_in_one_tile_and_empty_tiles_are_kept() {
    let (world, counter) = (world(), counter());
    let mut selection = select_all(&world, &counter);
    selection.extract_heroes(|plant| plant.position_m.x > 32.0);
    let tiles = selection.tiles(Tiling::new(Region::whole(SIZE_M), 16.0).unwrap(), |_| true);
    let counts: Vec<_> = tiles.iter().map(|(_, tile)| (tile.count(), tile.heroes.len())).collect();
    assert_eq!(counts, [(1, 0), (0, 0), (0, 0), (0, 1), (0, 0), (1, 0), (0, 0), (0, 0)]);
    assert!(tiles.iter().all(|(place, tile)| tile.area.origin_m == 16.0 * place.as_vec2()));
}

#[test]
fn an_instance_is_as_tall_as_its_plant() {
    let (world, counter) = (world(), counter());
    let variants = variants(&select_all(&world, &counter));
    assert!(variants.all.len() > 1);
    for plant in world.plants.iter() {
        let instance = variants.instance(&world, plant, |_| false);
        assert!((instance.height_scale * variants.all[instance.kind].plant.height_m - plant.height_m).abs() < 1e-4);
    }
}

struct Watcher {
    reports: Mutex<Vec<(u64, u64)>>,
    cancels: bool,
}

impl Progress for Watcher {
    fn report(&self, done: u64, total: u64) {
        self.reports.lock().unwrap().push((done, total));
    }

    fn cancelled(&self) -> bool {
        self.cancels
    }
}

#[test]
fn progress_reaches_its_total_and_a_cancelled_export_leaves_the_old_file() {
    let (world, folder) = (world(), tempfile::tempdir().unwrap());
    let path = folder.path().join("plants.csv");
    for cancels in [false, true] {
        std::fs::write(&path, "old").unwrap();
        let watcher = Watcher { reports: Mutex::default(), cancels };
        let counter = ProgressCounter::new(&watcher);
        counter.expect(3);
        let written = lists::write_plants(&path, &select_all(&world, &counter), |patch| vec![true; patch.plants.len()]);
        assert_eq!(watcher.reports.lock().unwrap().last(), Some(&(3, 3)));
        assert_eq!((written.is_err(), std::fs::read_to_string(&path).unwrap() == "old"), (cancels, cancels));
        assert_eq!(file_names(folder.path()), ["plants.csv"]);
    }
}
