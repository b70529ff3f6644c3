//! One small landscape, which is lopsided on every axis so that a swap or a flip shows.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use ecotone_export::{Cover, ProgressCounter, Selection, Variants};
use ecotone_growth::transplant;
use ecotone_world::{Asset, Grid, Plant, Raster, Region, Species, Specimens, Terrain, Unwatched, World};
use glam::Vec2;

pub const SIZE_M: Vec2 = Vec2::new(64.0, 32.0);
/// Text that would be a formula, a path, a new cell, a new row or a new prim if it were not kept as text.
pub const AWKWARD: &str = "=1+1,\"a\"\n}/../b\\";

/// It rises twice as fast to the north as to the east.
pub fn elevation_m(point_m: Vec2) -> f32 {
    100.0 + 0.1 * point_m.x + 0.2 * point_m.y
}

fn grid() -> Grid {
    Grid::stretched(32, 16, SIZE_M)
}

pub fn empty_world() -> World {
    let birch = Species::built_in().into_iter().find(|species| species.id == "silver-birch").unwrap();
    let mut world = World::new(Terrain::new(Raster::from_fn(grid(), elevation_m), None).unwrap(), vec![birch], 1);
    world.settings.region = Region::whole(SIZE_M);
    world
}

/// Three young birches: two in the west and one in the east. They are grown once for all tests.
pub fn world() -> World {
    static GROWN: LazyLock<World> = LazyLock::new(|| {
        let mut world = empty_world();
        let spots = [(10.0, 6.0, 2.5), (20.0, 25.0, 3.5), (50.0, 12.0, 6.0)];
        transplant(&mut world, 0, spots.map(|(x, y, height_m)| (Vec2::new(x, y), height_m)));
        assert_eq!(world.plants.row_count(), 3);
        world
    });
    GROWN.clone()
}

pub fn awkwardly_named_world() -> World {
    with_species(|species| (species.id, species.name) = (AWKWARD.into(), AWKWARD.into()))
}

/// The artist's mesh is 2 m tall.
pub fn world_with_asset(path: &str) -> World {
    with_species(|species| species.assets = vec![Asset { path: path.into(), height_m: 2.0 }])
}

fn with_species(edit: impl FnOnce(&mut Species)) -> World {
    let mut world = world();
    edit(&mut Arc::make_mut(&mut world.species)[0]);
    world
}

pub fn plant(world: &World, id: u64) -> Plant {
    *world.plants.find(id).unwrap().0
}

pub fn counter() -> ProgressCounter<'static> {
    ProgressCounter::new(&Unwatched)
}

pub fn select_all<'a>(world: &'a World, counter: &'a ProgressCounter<'a>) -> Selection<'a> {
    Selection::new(world, Region::whole(SIZE_M), counter, |patch| vec![true; patch.plants.len()])
}

pub fn variants(selection: &Selection) -> Variants {
    Variants::choose(selection, |_| Specimens::default())
}

/// Grass lies in the north, litter everywhere, and nothing is wet.
pub fn cover() -> Cover {
    Cover {
        grass: Arc::new(Raster::from_fn(grid(), |point_m| f32::from(point_m.y > 16.0))),
        litter: Arc::new(Raster::filled(grid(), 0.2)),
        wetness: Arc::new(Raster::filled(grid(), 0.0)),
    }
}

pub fn file_names(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[track_caller]
pub fn assert_near(found: &[f32], expected: &[f32], tolerance: f32) {
    let are_near = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(are_near, "{found:?} is not within {tolerance} of {expected:?}");
}
