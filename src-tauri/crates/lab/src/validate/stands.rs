//! Setting up and measuring experimental plots.

use std::sync::Arc;

use ecotone_document::library::library_species;
use ecotone_document::{Backend, Error, NewProject, Simulation};
use ecotone_growth::{plant_seedlings, trial_plot};
use ecotone_world::{Grid, Plant, Purpose, Random, Raster, Region, Species, Terrain, Unwatched, World};
use glam::Vec2;

/// Plants nearer than this to a plot's edge get light from the side, and are not measured.
pub const EDGE_M: f32 = 15.0;

pub fn species(id: &str) -> Result<Species, Error> {
    Ok(library_species(&[id.to_owned()])?.remove(0))
}

/// An even-aged stand in the species' ideal climate, with one seedling somewhere in each square of `spacing_m`.
pub fn plantation(species: &Species, side_m: f32, spacing_m: f32, seed: u64) -> World {
    let mut world = trial_plot(species, side_m, seed);
    plant_evenly(&mut world, spacing_m);
    world
}

/// Sets out the first species on all the ground.
pub fn plant_evenly(world: &mut World, spacing_m: f32) {
    let (count, seed) = ((world.terrain.size_m() / spacing_m).as_uvec2(), world.settings.seed);
    let spot = |index: u32| {
        let jitter = Random::new(seed, index.into(), 0, Purpose::Planting).in_cube().truncate();
        (0, (Vec2::new((index % count.x) as f32, (index / count.x) as f32) + 0.5 + 0.4 * jitter) * spacing_m)
    };
    plant_seedlings(world, (0..count.element_product()).map(spot));
}

/// Gives an empty world other ground, all in detail, with the climate's temperatures at elevation 0.
pub fn reshape(world: &mut World, size_m: Vec2, elevation_m: impl Fn(Vec2) -> f32 + Sync) -> Result<(), Error> {
    let grid = Grid::stretched(size_m.x as usize, size_m.y as usize, size_m);
    world.terrain = Arc::new(Terrain::new(Raster::from_fn(grid, elevation_m), None)?);
    (world.settings.region, world.climate.reference_elevation_m) = (Region { origin_m: Vec2::ZERO, size_m }, 0.0);
    world.fields.clear();
    world.weather = Default::default();
    Ok(())
}

/// Level, empty ground in the default climate, open to the seed rain of some species, or of all if none is named.
pub fn open_ground(ids: &[&str], side_m: f32, seed: u64) -> Result<World, Error> {
    let species = (!ids.is_empty()).then(|| ids.iter().map(|&id| id.to_owned()).collect());
    let mut project = NewProject { species, seed: Some(seed), ..NewProject::from_preset("bare") };
    project.scale.width_m = Some(side_m);
    let (mut world, _) = project.build()?;
    (world.settings.seed_rain_per_ha, world.settings.reproduction) = (ecotone_world::Settings::SEED_RAIN_PER_HA, true);
    Ok(world)
}

/// Grows on the CPU, and lets `observe` see the world after every `interval_years`.
pub fn grow(world: &mut World, years: u32, interval_years: u32, mut observe: impl FnMut(&World)) -> Result<(), Error> {
    let mut simulation = Simulation::new(Backend::Cpu)?;
    for _ in 0..years / interval_years {
        simulation.grow(world, interval_years, &Unwatched)?;
        observe(world);
    }
    Ok(())
}

pub fn grow_unobserved(world: &mut World, years: u32) -> Result<(), Error> {
    grow(world, years, years, |_| {})
}

/// The plot without its edge.
pub fn core(world: &World) -> Region {
    Region::centred(world.terrain.size_m(), world.terrain.size_m().x - 2.0 * EDGE_M)
}

pub fn hectares(area: Region) -> f64 {
    f64::from(area.size_m.element_product()) / 10_000.0
}

pub fn living_in(world: &World, area: Region) -> impl Iterator<Item = &Plant> {
    world.plants.living().filter(move |plant| area.contains(plant.position_m.truncate()))
}

/// The leaf area of each species over the ground's.
pub fn leaf_area_indices(world: &World, area: Region) -> Vec<f64> {
    let mut indices = vec![0.0; world.species.len()];
    for plant in living_in(world, area) {
        indices[usize::from(plant.species)] += f64::from(plant.leaf_area_m2 / area.size_m.element_product());
    }
    indices
}
