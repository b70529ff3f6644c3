//! Gives the rows in the detail region their graphs. The trees are grown again from seed, all together and in a few
//! hurried years, each toward the size that it has, so that every crown fits its neighbours.

use std::collections::HashMap;
use std::sync::Arc;

use ecotone_world::{PATCH_M, Patch, PatchKey, Plant, PlantTable, Region, Specimen, World};
use glam::Vec2;
use rayon::prelude::*;

use crate::life::seeding;
use crate::year::{Traits, Year};
use crate::{Growth, fit_graphs_to_region};

const YEARS: u32 = 30;
/// Smaller plants take a specimen's graph, and so does a tree that comes out under this share of its height.
const MIN_HEIGHT_M: f32 = 5.0;
const MIN_REACHED: f32 = 0.6;

/// The rows that the trees are to grow into, by id.
pub type Goals = HashMap<u64, Plant>;

/// A tree's traits while it is reared.
pub fn hurried(traits: Traits, goal: &Plant) -> Traits {
    let max_path_m = 1.12 * goal.height_m;
    Traits {
        max_path_m,
        growth_m_per_year: 2.4 * max_path_m / YEARS as f32,
        pipe_m2_per_m2: traits.pipe_m2_per_m2 * (0.7 * f32::from(goal.age_years) / YEARS as f32).max(0.5),
        ..traits
    }
}

pub fn regrow_graphs(world: &mut World) {
    let region = world.settings.region;
    let lacks_graph = |plant: &&Plant| plant.module_count == 0 && region.contains(plant.position_m.truncate());
    let rows = || world.plants.around(region.centre_m(), region.size_m.max_element() / 2.0).filter(lacks_graph);
    let near: Vec<_> =
        PatchKey::covering(region.origin_m, region.end_m()).filter_map(|key| world.plants.patches.get(&key)).collect();
    if !near.par_iter().any(|patch| patch.plants.iter().any(|plant| lacks_graph(&plant))) {
        return;
    }
    let goals: Goals = rows()
        .filter(|plant| plant.is_alive() && !plant.is_locked() && plant.height_m >= MIN_HEIGHT_M)
        .map(|plant| (plant.id, *plant))
        .collect();
    if !goals.is_empty() {
        let reared = grow_again(world, &goals);
        let graphs = |(key, patch): (&PatchKey, &mut Arc<Patch>)| {
            if let Some(grown) = reared.patches.get(key) {
                *patch = Arc::new(adopt(patch, grown, &goals));
            }
        };
        world.plants.patches.par_iter_mut().for_each(graphs);
    }
    fit_graphs_to_region(world);
}

fn grow_again(world: &World, goals: &Goals) -> PlantTable {
    let feet_m = || goals.values().map(|goal| goal.position_m.truncate());
    let (min_m, max_m) = (feet_m().fold(Vec2::INFINITY, Vec2::min), feet_m().fold(Vec2::ZERO, Vec2::max));
    let mut nursery = World { plants: PlantTable::default(), shares: Default::default(), ..world.clone() };
    nursery.settings.region = Region { origin_m: min_m, size_m: max_m - min_m };
    (nursery.settings.seed_rain_per_ha, nursery.settings.reproduction, nursery.climate) =
        (0.0, false, world.climate_now());
    nursery.climate.changes.clear();
    let year = Year::new(world);
    for key in PatchKey::covering(min_m - PATCH_M, max_m + PATCH_M) {
        let trees = world.plants.patches.get(&key).into_iter().flat_map(|patch| &patch.plants);
        for plant in trees.filter(|plant| plant.is_alive() && plant.height_m >= MIN_HEIGHT_M) {
            if goals.contains_key(&plant.id) {
                let (seedling, module) = seeding::seedling(&year, plant.species, plant.position_m);
                nursery.plants.insert_with_id(Plant { id: plant.id, ..seedling }, &[module]);
            } else {
                nursery.plants.insert_with_id(*plant, &[]);
            }
        }
    }
    let (neighbours, mut growth) = (nursery.plants.clone(), Growth::on_cpu());
    for year in 1..=YEARS {
        // The other trees only cast shade, and grow up with these.
        let share = (1.6 * year as f32 / YEARS as f32).min(1.0);
        for (patch, grown) in nursery.plants.patches.values_mut().zip(neighbours.patches.values()) {
            for (own, grown) in
                Arc::make_mut(patch).plants.iter_mut().zip(&grown.plants).filter(|(own, _)| own.module_count == 0)
            {
                *own = Plant { first_module: own.first_module, ..grown.scaled_to(share * grown.height_m) };
            }
        }
        growth.step_toward(&mut nursery, Some(goals)).expect("the CPU back end does not fail");
        nursery.year += 1;
    }
    nursery.plants
}

/// A patch whose rows have the graphs that were grown for them, at exactly their heights.
fn adopt(patch: &Patch, grown: &Patch, goals: &Goals) -> Patch {
    let (mut next, mut trees) = (patch.emptied(), grown.plants.iter().peekable());
    for plant in &patch.plants {
        let is_fit = |tree: &&Plant| {
            goals.contains_key(&tree.id) && tree.height_m >= MIN_REACHED * plant.height_m && tree.leaf_area_m2 > 0.0
        };
        match trees.next_if(|tree| tree.id == plant.id).filter(is_fit) {
            Some(tree) => {
                let sized = tree.scaled_to(plant.height_m);
                let Plant { crown_radius_m, crown_base_m, leaf_area_m2, .. } = sized;
                let row = Plant { crown_radius_m, crown_base_m, leaf_area_m2, ..*plant };
                next.push(
                    row,
                    &Specimen { plant: *tree, modules: grown.modules_of(tree).to_vec() }.turned_for(&row, 0.0),
                );
            }
            None => next.push(*plant, patch.modules_of(plant)),
        }
    }
    next
}
