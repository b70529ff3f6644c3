//! Gives graphs to the trees in the detail region that lack one, as after Populate. They are grown again from seed, all
//! together and each toward the size that it has, so that every crown fits its neighbours.

use std::sync::Arc;

use ecotone_world::{PATCH_M, Patch, PatchKey, Plant, PlantTable, Region, Specimen, World};
use glam::Vec2;
use rayon::prelude::*;
use tracing::debug_span;

use crate::context::YearContext;
use crate::graphs::fit_graphs_to_region;
use crate::life::seeding;
use crate::regrowth_targets::{REGROWTH_STEPS, Targets};
use crate::step::Growth;

/// Smaller plants are many, and their crowns seldom meet. They take a specimen's graph.
const MIN_HEIGHT_M: f32 = 5.0;
/// So does a tree that comes out under this share of its height, whose graph would look coarse when scaled up.
const MIN_HEIGHT_SHARE: f32 = 0.6;
/// The trees that only cast shade grow evenly, and have their full size after 1 / this of the steps. That keeps them
/// about level with the regrown ones, which also gain most of their height before the end.
const NEIGHBOUR_SPEED: f32 = 1.6;

/// Gives a graph to every plant in the detail region that lacks one. It does nothing, quickly, if none does.
pub fn regrow_graphs(world: &mut World) {
    let _span = debug_span!("regrow graphs").entered();
    let region = world.settings.region;
    let lacks_graph = |plant: &Plant| plant.module_count == 0 && region.contains(plant.position_m.truncate());
    let patches: Vec<_> =
        PatchKey::covering(region.origin_m, region.end_m()).filter_map(|key| world.plants.patches.get(&key)).collect();
    if !patches.par_iter().any(|patch| patch.plants.iter().any(lacks_graph)) {
        return;
    }
    let targets: Targets = world
        .plants
        .around(region.centre_m(), region.size_m.max_element() / 2.0)
        .filter(|plant| lacks_graph(plant) && is_living_tree(plant) && !plant.is_locked())
        .map(|plant| (plant.id, *plant))
        .collect();
    if !targets.is_empty() {
        tracing::info!(trees = targets.len(), "regrowing graphs");
        let regrown = grow_from_seed(world, &targets);
        let _span = debug_span!("attach graphs").entered();
        world.plants.patches.par_iter_mut().for_each(|(key, patch)| {
            if let Some(regrown) = regrown.patches.get(key) {
                *patch = Arc::new(with_regrown_graphs(patch, regrown, &targets));
            }
        });
    }
    fit_graphs_to_region(world);
}

fn is_living_tree(plant: &Plant) -> bool {
    plant.is_alive() && plant.height_m >= MIN_HEIGHT_M
}

fn grow_from_seed(world: &World, targets: &Targets) -> PlantTable {
    let mut scratch = scratch_world(world, targets);
    let (at_start, mut growth) = (scratch.plants.clone(), Growth::on_cpu());
    for step in 1..=REGROWTH_STEPS {
        let height_share = (NEIGHBOUR_SPEED * step as f32 / REGROWTH_STEPS as f32).min(1.0);
        for (patch, at_start) in scratch.plants.patches.values_mut().zip(at_start.patches.values()) {
            let pairs = Arc::make_mut(patch).plants.iter_mut().zip(&at_start.plants);
            for (neighbour, full_size) in pairs.filter(|(plant, _)| plant.module_count == 0) {
                let scaled = full_size.scaled_to(height_share * full_size.height_m);
                *neighbour = Plant { first_module: neighbour.first_module, ..scaled };
            }
        }
        growth.step_toward(&mut scratch, Some(targets)).expect("the CPU back end does not fail");
        scratch.year += 1;
    }
    scratch.plants
}

/// A world with a seedling in each target's place, and no seeding. The trees about them have no graphs there, and only
/// cast shade.
fn scratch_world(world: &World, targets: &Targets) -> World {
    let feet_m = || targets.values().map(|target| target.position_m.truncate());
    let (min_m, max_m) = (feet_m().fold(Vec2::INFINITY, Vec2::min), feet_m().fold(Vec2::ZERO, Vec2::max));
    let mut scratch = World { plants: PlantTable::default(), shares: Default::default(), ..world.clone() };
    scratch.settings.region = Region { origin_m: min_m, size_m: max_m - min_m };
    (scratch.settings.seed_rain_per_ha, scratch.settings.reproduction) = (0.0, false);
    scratch.climate = world.climate_now();
    scratch.climate.changes.clear();
    let context = YearContext::new(world);
    for key in PatchKey::covering(min_m - PATCH_M, max_m + PATCH_M) {
        let plants = world.plants.patches.get(&key).into_iter().flat_map(|patch| &patch.plants);
        for tree in plants.filter(|plant| is_living_tree(plant)) {
            if targets.contains_key(&tree.id) {
                let (seedling, module) = seeding::seedling(&context, tree.species, tree.position_m);
                scratch.plants.insert_with_id(Plant { id: tree.id, ..seedling }, &[module]);
            } else {
                scratch.plants.insert_with_id(*tree, &[]);
            }
        }
    }
    scratch
}

/// A patch whose trees have the graphs and the crowns that were regrown for them, scaled to exactly their heights.
fn with_regrown_graphs(patch: &Patch, regrown: &Patch, targets: &Targets) -> Patch {
    // Both patches hold their plants in the same order.
    let (mut next, mut trees) = (patch.emptied(), regrown.plants.iter().peekable());
    for plant in &patch.plants {
        let is_usable = |tree: &&Plant| {
            targets.contains_key(&tree.id)
                && tree.height_m >= MIN_HEIGHT_SHARE * plant.height_m
                && tree.leaf_area_m2 > 0.0
        };
        match trees.next_if(|tree| tree.id == plant.id).filter(is_usable) {
            Some(tree) => {
                let Plant { crown_radius_m, crown_base_m, leaf_area_m2, .. } = tree.scaled_to(plant.height_m);
                let plant = Plant { crown_radius_m, crown_base_m, leaf_area_m2, ..*plant };
                let specimen = Specimen { plant: *tree, modules: regrown.modules_of(tree).to_vec() };
                next.push(plant, &specimen.turned_for(&plant, 0.0));
            }
            None => next.push(*plant, patch.modules_of(plant)),
        }
    }
    next
}
