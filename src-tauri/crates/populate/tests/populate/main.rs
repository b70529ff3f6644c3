//! Populate on small, level worlds in the default climate, a cool temperate upland.

mod masks;
mod repeatability;
mod species;
mod trees;
mod understorey;

use std::sync::Arc;

use ecotone_canopy::Style;
use ecotone_populate::trees::CrownRasteriser;
use ecotone_populate::understorey::Statistics;
use ecotone_populate::{Allometry, Canopy, Populator};
use ecotone_world::{Density, FieldName, Grid, Plant, Raster, Region, Species, Specimens, Terrain, Unwatched, World};
use glam::Vec2;

/// Three trees, a shrub, a fern, and a cactus that cannot live here.
const FLORA: [&str; 6] = ["norway-spruce", "scots-pine", "silver-birch", "common-hazel", "male-fern", "saguaro"];
/// The canopy's trees are taller than this, and nothing in these tests' understorey is.
const TREE_M: f32 = 5.0;

/// A square of cells of 1 m.
fn map(side_m: f32, value: impl Fn(Vec2) -> f32 + Sync) -> Raster {
    Raster::from_fn(Grid::stretched(side_m as usize, side_m as usize, Vec2::splat(side_m)), value)
}

fn world_on(elevation_m: Raster, flora: &[&str]) -> World {
    let species: Vec<Species> = Species::built_in().into_iter().filter(|one| flora.contains(&&*one.id)).collect();
    assert_eq!(species.len(), flora.len());
    World::new(Terrain::new(elevation_m, None).unwrap(), species, 1)
}

fn plain(side_m: f32) -> World {
    world_on(map(side_m, |_| 0.0), &FLORA)
}

fn paint(world: &mut World, name: FieldName, value: impl Fn(Vec2) -> f32 + Sync) {
    world.fields.insert(name, Arc::new(map(world.terrain.size_m().x, value)));
}

fn conifer() -> Style {
    Style::built_in("conifer").unwrap()
}

/// What a populator borrows.
struct Tools {
    allometry: Allometry,
    statistics: Statistics,
    rasteriser: CrownRasteriser,
}

impl Tools {
    fn new(world: &World) -> Self {
        let allometry = Allometry::new(&world.species, &Specimens::default());
        Self { statistics: Statistics::of(world, &allometry), allometry, rasteriser: CrownRasteriser::default() }
    }

    fn populator<'a>(&'a self, canopy: Canopy<'a>) -> Populator<'a> {
        Populator {
            canopy,
            density: Density::Dense,
            weights: &[],
            ladder: &self.allometry,
            statistics: &self.statistics,
            surveyor: &self.rasteriser,
            refines: false,
            progress: &Unwatched,
        }
    }
}

fn filled(world: &World, populator: &Populator) -> World {
    let mut filled = world.clone();
    populator.fill(&mut filled, Region::whole(world.terrain.size_m())).unwrap();
    filled.check().unwrap();
    filled
}

fn populated(world: &World, canopy: Canopy) -> World {
    filled(world, &Tools::new(world).populator(canopy))
}

fn foot_m(plant: &Plant) -> Vec2 {
    plant.position_m.truncate()
}

fn trees(world: &World) -> Vec<Plant> {
    world.plants.iter().filter(|plant| plant.height_m > TREE_M).copied().collect()
}

/// The share of some points that lie under a crown.
fn cover(trees: &[Plant], points_m: impl Iterator<Item = Vec2>) -> f32 {
    let is_covered = |point_m| trees.iter().any(|tree| foot_m(tree).distance(point_m) <= tree.crown_radius_m);
    let (covered, all) =
        points_m.fold((0.0, 0.0), |(covered, all), at_m| (covered + f32::from(is_covered(at_m)), all + 1.0));
    covered / all
}

/// Points 2 m apart in a rectangle.
fn points_m(min_m: [f32; 2], max_m: [f32; 2]) -> impl Iterator<Item = Vec2> {
    let grid = Grid::covering(min_m.into(), max_m.into(), 2.0);
    (0..grid.cells()).map(move |cell| grid.centre_of(cell))
}
