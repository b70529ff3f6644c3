//! Planting, and the trees grown aside for the plants that have a row but no graph of their own.

use std::sync::Arc;

use ecotone_world::landform::Landform;
use ecotone_world::{Plant, Region, Species, Specimen, Specimens, World, limits};
use glam::Vec2;
use rayon::prelude::*;

use crate::Growth;
use crate::life::seeding;
use crate::memory::Memory;
use crate::year::Year;

/// A specimen is kept each time that a tree has grown by this factor.
const HEIGHT_STEP: f32 = 1.2;

/// Level ground, all in detail, with one species in its ideal climate and no seeding.
pub fn trial_plot(species: &Species, side_m: f32, seed: u64) -> World {
    let side_m = side_m.clamp(*limits::REGION_SIDE_M.start(), *limits::REGION_SIDE_M.end());
    let terrain = Landform::Flat.generate(seed, side_m, side_m / 4.0).expect("a region's side is a valid terrain's");
    let mut plot = World::new(terrain, vec![species.clone()], seed);
    plot.climate.temperature_c = [species.climate.temperature_c; 12];
    plot.climate.precipitation_mm = [species.climate.precipitation_mm / 12.0; 12];
    plot.settings.region = Region::centred(plot.terrain.size_m(), side_m);
    (plot.settings.seed_rain_per_ha, plot.settings.reproduction) = (0.0, false);
    plot
}

/// Plants seedlings of the given species, and returns how many found open ground.
pub fn plant_seedlings(world: &mut World, spots: impl IntoIterator<Item = (u16, Vec2)>) -> usize {
    let year = Year::new(world);
    let seedling = |(species, point_m): (u16, Vec2)| {
        let ground_m = world.terrain.ground_m(point_m).filter(|_| !world.is_blocked(point_m))?;
        Some(seeding::seedling(&year, species, point_m.extend(ground_m)))
    };
    let seedlings: Vec<_> = spots.into_iter().filter_map(seedling).collect();
    for (plant, module) in &seedlings {
        let in_region = world.settings.region.contains(plant.position_m.truncate());
        world.plants.insert(*plant, &[*module][..usize::from(in_region)], world.terrain.size_m());
    }
    seedlings.len()
}

/// Specimens of all sizes of each species that `wanted` accepts.
pub fn grow_specimens(world: &World, wanted: impl Fn(u16) -> bool + Sync) -> Specimens {
    let of_species = |species| if wanted(species) { grove(world, species).to_vec() } else { Vec::new() };
    Specimens { by_species: (0..world.species.len() as u16).into_par_iter().map(of_species).collect() }
}

/// Sets out plants that are grown already, each like the specimen nearest to its height. The caller checks the ground.
pub fn transplant(world: &mut World, species: u16, spots: impl IntoIterator<Item = (Vec2, f32)>) {
    let grove = grove(world, species);
    for (point_m, height_m) in spots {
        let unlikeness = |specimen: &&Specimen| (specimen.plant.height_m - height_m).abs();
        let Some(specimen) = grove.iter().min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b))) else { return };
        let position_m = point_m.extend(world.terrain.surface_m(point_m));
        // The id only chooses its turn. The table gives it its own.
        let id = u64::from(point_m.x.to_bits() ^ point_m.y.to_bits());
        let plant = Plant { id, position_m, species, debt: 0.0, ..specimen.plant };
        let modules = if world.settings.region.contains(point_m) { specimen.modules_for(&plant) } else { Vec::new() };
        world.plants.insert(plant, &modules, world.terrain.size_m());
    }
}

fn grove(world: &World, index: u16) -> Arc<Vec<Specimen>> {
    static GROVES: Memory<Vec<Specimen>> = Memory::new();
    GROVES.recall(world, index, |species| grow_grove(world, species))
}

/// Grows a grove of nine in the species' ideal climate, and keeps its crowded middle tree and its freer corner ones.
fn grow_grove(world: &World, species: &Species) -> Vec<Specimen> {
    let spacing_m = 0.2 * species.height_m;
    let side_m = 4.0 * spacing_m + 4.0;
    let mut grove = World { prototypes: Arc::clone(&world.prototypes), ..trial_plot(species, side_m, 0) };
    let spots = (0..9).map(|spot| side_m / 2.0 + spacing_m * (Vec2::new((spot % 3) as f32, (spot / 3) as f32) - 1.0));
    plant_seedlings(&mut grove, spots.map(|point_m| (0, point_m)));

    let mut growth = Growth::on_cpu();
    let mut specimens = Vec::new();
    let mut next_height_m = 0.0;
    let years = species.lifespan_years.min(3.0 * species.height_m / species.growth_m_per_year) as u32;
    for year in 0..=years {
        let tallest_m = grove.plants.living().fold(0.0, |most, plant| plant.height_m.max(most));
        if tallest_m >= next_height_m || year == years {
            next_height_m = HEIGHT_STEP * tallest_m;
            let on_diagonal = |plant: &Plant| (plant.position_m.x - plant.position_m.y).abs() < 0.1 * spacing_m;
            let kept = grove.plants.with_modules().filter(|(plant, _)| plant.is_alive() && on_diagonal(plant));
            specimens.extend(kept.map(|(plant, modules)| Specimen { plant: *plant, modules: modules.to_vec() }));
        }
        growth.step(&mut grove).expect("the CPU back end does not fail");
        grove.year += 1;
    }
    specimens
}

/// Takes the graphs from the plants outside the detail region, and gives one to each living plant inside it.
pub fn fit_graphs_to_region(world: &mut World) {
    let region: Region = world.settings.region;
    let inside = |plant: &Plant| region.contains(plant.position_m.truncate());
    let lacks_graph = |plant: &Plant| inside(plant) && plant.module_count == 0;
    let mut wanted = vec![false; world.species.len()];
    for plant in world.plants.iter().filter(|plant| lacks_graph(plant)) {
        wanted[usize::from(plant.species)] = true;
    }
    let specimens = grow_specimens(world, |species| wanted[usize::from(species)]);

    world.plants.patches.par_iter_mut().for_each(|(_, patch)| {
        if patch.plants.iter().all(|plant| inside(plant) == (plant.module_count > 0)) {
            return;
        }
        let mut fitted = patch.emptied();
        for plant in &patch.plants {
            match (inside(plant), lacks_graph(plant)) {
                (true, true) => fitted.push(*plant, &specimens.modules_for(plant)),
                (true, false) => fitted.push(*plant, patch.modules_of(plant)),
                // A log cannot be drawn from its row.
                (false, _) if plant.is_fallen() => {}
                (false, _) => fitted.push(*plant, &[]),
            }
        }
        *patch = Arc::new(fitted);
    });
}
