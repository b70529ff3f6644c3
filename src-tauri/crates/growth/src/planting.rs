//! Setting up a plot, and planting seedlings.

use std::sync::Arc;

use ecotone_world::landform::Landform;
use ecotone_world::{Region, Species, World, limits};
use glam::Vec2;

use crate::context::YearContext;
use crate::life::seeding;

/// Along a side of a plot's terrain. Level ground needs few.
const PLOT_CELLS: f32 = 4.0;

/// Level ground, all in detail, with one species in its ideal climate and no seeding.
pub fn trial_plot(species: &Species, side_m: f32, seed: u64) -> World {
    let side_m = side_m.clamp(*limits::REGION_SIDE_M.start(), *limits::REGION_SIDE_M.end());
    let terrain =
        Landform::Flat.generate(seed, side_m, side_m / PLOT_CELLS).expect("a region's side is a valid terrain's");
    let mut plot = World::new(terrain, vec![species.clone()], seed);
    plot.climate.temperature_c = [species.climate.temperature_c; 12];
    plot.climate.precipitation_mm = [species.climate.precipitation_mm / 12.0; 12];
    plot.settings.region = Region::centred(plot.terrain.size_m(), side_m);
    (plot.settings.seed_rain_per_ha, plot.settings.reproduction) = (0.0, false);
    plot
}

/// A [`trial_plot`] with a project's prototypes. Its seed is fixed, so what grows on it holds for any seed of theirs.
pub fn reference_plot(project: &World, species: &Species, side_m: f32) -> World {
    World { prototypes: Arc::clone(&project.prototypes), ..trial_plot(species, side_m, 0) }
}

/// Plants a seedling for each species index and point, and returns how many found open ground.
pub fn plant_seedlings(world: &mut World, spots: impl IntoIterator<Item = (u16, Vec2)>) -> usize {
    let context = YearContext::new(world);
    let seedling = |(species, point_m): (u16, Vec2)| {
        let ground_m = world.terrain.ground_m(point_m).filter(|_| !world.is_blocked(point_m))?;
        Some(seeding::seedling(&context, species, point_m.extend(ground_m)))
    };
    let seedlings: Vec<_> = spots.into_iter().filter_map(seedling).collect();
    for (plant, module) in &seedlings {
        let in_region = world.settings.region.contains(plant.position_m.truncate());
        let graph = if in_region { std::slice::from_ref(module) } else { &[] };
        world.plants.insert(*plant, graph, world.terrain.size_m());
    }
    seedlings.len()
}
