//! Giving plants the graphs of specimens, and taking graphs away outside the detail region.

use std::sync::Arc;

use ecotone_world::{Plant, Specimen, World};
use glam::Vec2;
use rayon::prelude::*;
use tracing::debug_span;

use crate::specimens::{grow_specimens, specimens_of};

/// Plants a grown plant for each point and height, as a copy of the specimen nearest to that height. The caller checks
/// the ground.
pub fn transplant(world: &mut World, species: u16, spots: impl IntoIterator<Item = (Vec2, f32)>) {
    let specimens = specimens_of(world, species);
    for (point_m, height_m) in spots {
        let mismatch_m = |specimen: &&Specimen| (specimen.plant.height_m - height_m).abs();
        let Some(specimen) = specimens.iter().min_by(|a, b| mismatch_m(a).total_cmp(&mismatch_m(b))) else { return };
        let position_m = point_m.extend(world.terrain.surface_m(point_m));
        // This id only chooses how the graph is turned. The table assigns the real one.
        let id = u64::from(point_m.x.to_bits() ^ point_m.y.to_bits());
        let plant = Plant { id, position_m, species, debt: 0.0, ..specimen.plant };
        let modules = if world.settings.region.contains(point_m) { specimen.modules_for(&plant) } else { Vec::new() };
        world.plants.insert(plant, &modules, world.terrain.size_m());
    }
}

/// Takes the graphs from the plants outside the detail region, and gives a specimen's to each inside it that has none.
pub fn fit_graphs_to_region(world: &mut World) {
    let _span = debug_span!("fit graphs to region").entered();
    let region = world.settings.region;
    let is_inside = |plant: &Plant| region.contains(plant.position_m.truncate());
    let has_graph = |plant: &Plant| plant.module_count > 0;
    let mut wanted = vec![false; world.species.len()];
    for plant in world.plants.iter().filter(|plant| is_inside(plant) && !has_graph(plant)) {
        wanted[usize::from(plant.species)] = true;
    }
    let specimens = grow_specimens(world, |species| wanted[usize::from(species)]);

    world.plants.patches.par_iter_mut().for_each(|(_, patch)| {
        if patch.plants.iter().all(|plant| is_inside(plant) == has_graph(plant)) {
            return;
        }
        let mut fitted = patch.emptied();
        for plant in &patch.plants {
            match (is_inside(plant), has_graph(plant)) {
                (true, true) => fitted.push(*plant, patch.modules_of(plant)),
                (true, false) => fitted.push(*plant, &specimens.modules_for(plant)),
                // A log cannot be drawn without its graph.
                (false, _) if plant.is_fallen() => {}
                (false, _) => fitted.push(*plant, &[]),
            }
        }
        *patch = Arc::new(fitted);
    });
}
