//! The stages of a year that add and remove modules and plants. They follow the kernels, and run on the CPU.

pub mod dead_wood;
pub mod death;
mod measuring;
mod orientation;
mod pruning;
pub mod seeding;
mod shedding;
mod sprouting;

use ecotone_world::{Patch, Plant};
use tracing::debug_span;

use self::death::Fate;
use self::orientation::OrientationSearch;
use self::sprouting::SproutingPlant;
use crate::context::YearContext;
use crate::kernels::light_grid::LightGrid;
use crate::kernels::overlap::SphereIndex;
use crate::params::GrowthParams;

/// Takes a patch whose modules have been aged through death, shedding and sprouting, and returns next year's.
///
/// The first two stages work in place, and leave gaps among the modules. Sprouting closes them, as it copies each plant
/// into the new patch and appends its new modules.
pub fn next_patch(
    context: &YearContext,
    light_grid: &LightGrid,
    spheres: &SphereIndex,
    mut patch: Patch,
    params: &[GrowthParams],
) -> Patch {
    if patch.plants.is_empty() {
        return patch;
    }
    let span = debug_span!("death").entered();
    let decide = |plant: &mut Plant| {
        let modules = &mut patch.modules[plant.module_range()];
        death::decide_fate(context, plant, modules)
    };
    let fates: Vec<Fate> = patch.plants.iter_mut().map(decide).collect();
    span.exit();

    let span = debug_span!("shedding").entered();
    let mut scratch = Vec::new();
    for ((plant, params), _) in
        patch.plants.iter_mut().zip(params).zip(&fates).filter(|(_, fate)| **fate == Fate::Grows)
    {
        let modules = &mut patch.modules[plant.module_range()];
        shedding::shed(context, plant, params, modules, &mut scratch);
    }
    span.exit();

    let span = debug_span!("sprouting").entered();
    let (mut next, mut search) = (with_room_to_grow(&patch), OrientationSearch::new(spheres));
    for ((plant, params), &fate) in patch.plants.iter().zip(params).zip(&fates).filter(|(_, fate)| **fate != Fate::Gone)
    {
        next.push(*plant, patch.modules_of(plant));
        if let (Fate::Grows, Some(plant)) = (fate, next.plants.last_mut()) {
            search.start_plant(light_grid.local_m(plant.position_m));
            SproutingPlant { context, plant, params }.sprout(&mut next.modules, &mut search);
            plant.module_count = (next.modules.len() - plant.first_module as usize) as u16;
        }
    }
    span.exit();

    let _span = debug_span!("measuring").entered();
    let remaining = fates.iter().filter(|fate| **fate != Fate::Gone);
    for (plant, _) in next.plants.iter_mut().zip(remaining).filter(|(_, fate)| **fate == Fate::Grows) {
        let modules = &next.modules[plant.module_range()];
        measuring::measure(context, plant, modules);
    }
    next
}

/// An empty patch that can take an eighth more than this one, so that a usual year need not move its arrays.
fn with_room_to_grow(patch: &Patch) -> Patch {
    let capacity = |count: usize| count + count / 8 + 16;
    Patch {
        plants: Vec::with_capacity(capacity(patch.plants.len())),
        modules: Vec::with_capacity(capacity(patch.modules.len())),
        births: patch.births,
    }
}
