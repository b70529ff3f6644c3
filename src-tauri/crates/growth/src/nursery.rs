//! Trees grown aside, for the plants that have a row but no graph of their own.

use std::sync::Arc;

use ecotone_world::{Climate, Plant, Region, Specimen, Specimens, World, valley};
use glam::Vec2;
use rayon::prelude::*;

use crate::{Growth, seedling};

/// A specimen is kept each time that a tree has grown by this factor.
const HEIGHT_STEP: f32 = 1.2;

/// Specimens of all sizes of each species that `wanted` accepts.
pub fn grow_specimens(world: &World, wanted: impl Fn(u16) -> bool + Sync) -> Specimens {
    let of_species = |species| if wanted(species) { grow_grove(world, species) } else { Vec::new() };
    Specimens { by_species: (0..world.species.len() as u16).into_par_iter().map(of_species).collect() }
}

/// Grows a grove of nine in the species' ideal climate, and keeps its crowded middle tree and its freer corner ones.
fn grow_grove(world: &World, index: u16) -> Vec<Specimen> {
    let species = &world.species[usize::from(index)];
    let spacing_m = 0.2 * species.height_m;
    let side_m = 4.0 * spacing_m + 4.0;
    let terrain = valley::flat(side_m, side_m / 4.0).expect("a species' height is within a terrain's limits");
    let mut grove =
        World { prototypes: Arc::clone(&world.prototypes), ..World::new(terrain, vec![species.clone()], 0) };
    grove.climate = Climate {
        temperature_c: [species.climate.temperature_c; 12],
        precipitation_mm: [species.climate.precipitation_mm / 12.0; 12],
        ..grove.climate
    };
    (grove.settings.seed_rain_per_ha, grove.settings.reproduction) = (0.0, false);
    let middle_m = Vec2::splat(side_m / 2.0);
    for spot in 0..9 {
        let position_m = middle_m + spacing_m * (Vec2::new((spot % 3) as f32, (spot / 3) as f32) - 1.0);
        let (plant, module) = seedling(&grove, 0, position_m.extend(0.0));
        grove.plants.insert(plant, &[module], grove.terrain.size_m());
    }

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
                (false, _) => fitted.push(*plant, &[]),
            }
        }
        *patch = Arc::new(fitted);
    });
}
