//! Planting, growing and measuring experimental plots.

use ecotone_document::library::library_species;
use ecotone_document::{Backend, Error, Simulation};
use ecotone_growth::{plant_seedlings, trial_plot};
use ecotone_world::{Plant, Purpose, Random, Region, Species, Unwatched, World};
use glam::Vec2;

/// Plants nearer than this to a plot's edge get light from the side, and are not measured.
pub const BUFFER_M: f32 = 15.0;
/// A plant of this height counts as a tree.
pub const TREE_HEIGHT_M: f32 = 5.0;
/// How far a planted seedling may stand from the middle of its square, as a share of the square's side.
const JITTER: f32 = 0.4;
const M2_PER_HA: f64 = 10_000.0;

pub fn species(id: &str) -> Result<Species, Error> {
    Ok(library_species(&[id.to_owned()])?.remove(0))
}

/// An even-aged stand in the species' ideal climate, with one seedling somewhere in each square of `spacing_m`.
pub fn plantation(species: &Species, side_m: f32, spacing_m: f32, seed: u64) -> World {
    let mut world = trial_plot(species, side_m, seed);
    plant_evenly(&mut world, spacing_m);
    world
}

/// Plants the first species on all the ground.
pub fn plant_evenly(world: &mut World, spacing_m: f32) {
    let (count, seed) = ((world.terrain.size_m() / spacing_m).as_uvec2(), world.settings.seed);
    let seedling = |index: u32| {
        let offset = Random::new(seed, index.into(), 0, Purpose::Planting).in_cube().truncate();
        (0, (Vec2::new((index % count.x) as f32, (index / count.x) as f32) + 0.5 + JITTER * offset) * spacing_m)
    };
    plant_seedlings(world, (0..count.element_product()).map(seedling));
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
    Simulation::new(Backend::Cpu)?.grow(world, years, &Unwatched)
}

/// A square plot without its buffer.
pub fn interior(world: &World) -> Region {
    Region::centred(world.terrain.size_m(), world.terrain.size_m().x - 2.0 * BUFFER_M)
}

pub fn hectares(area: Region) -> f64 {
    f64::from(area.size_m.element_product()) / M2_PER_HA
}

pub fn living_in(world: &World, area: Region) -> impl Iterator<Item = &Plant> {
    world.plants.living().filter(move |plant| area.contains(plant.position_m.truncate()))
}

pub fn living_wood_m3_per_ha(world: &World, area: Region) -> f64 {
    living_in(world, area).map(|plant| f64::from(plant.wood_m3)).sum::<f64>() / hectares(area)
}

/// The leaf area of each species over the ground's.
pub fn leaf_area_indices(world: &World, area: Region) -> Vec<f64> {
    let mut indices = vec![0.0; world.species.len()];
    for plant in living_in(world, area) {
        indices[usize::from(plant.species)] += f64::from(plant.leaf_area_m2 / area.size_m.element_product());
    }
    indices
}
