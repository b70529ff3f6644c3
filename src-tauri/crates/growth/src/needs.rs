//! What holds one plant back.

use ecotone_world::habitat::light_response;
use ecotone_world::{Module, Plant, World};

use crate::context::YearContext;

/// How far each of a plant's needs is met, from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Needs {
    pub light: f32,
    pub warmth: f32,
    /// Water: it falls with too little, and with waterlogging.
    pub rain: f32,
    pub soil: f32,
    /// 1 until senescence begins, and then falling to 0.
    pub youth: f32,
    /// Whether the place is colder, and whether it is drier, than the species' ideal.
    pub is_cold: bool,
    pub is_dry: bool,
    /// The limit that its height nears here, and never quite reaches.
    pub full_height_m: f32,
}

impl Needs {
    pub fn of(world: &World, plant: &Plant, modules: &[Module]) -> Self {
        let context = YearContext::new(world);
        let species = context.species(plant);
        let fit = context.habitat.fit(plant.species, plant.position_m, plant.height_m);
        let water_sufficiency = context.habitat.water_sufficiency(plant.position_m.truncate());
        let water = fit.rain * water_sufficiency;
        let lit_leaf_m2 = |module: &Module| module.leaf_area_m2 * light_response(module.light, species.shade_tolerance);
        let leaf_m2: f32 = modules.iter().map(|module| module.leaf_area_m2).sum();
        let mean_response = if leaf_m2 > 0.0 { modules.iter().map(lit_leaf_m2).sum::<f32>() / leaf_m2 } else { 1.0 };
        Self {
            // The square root, since even a lone crown shades most of its own leaves.
            light: fit.sun * mean_response.sqrt(),
            warmth: fit.warmth,
            rain: water.min(fit.aeration),
            soil: fit.soil,
            youth: context.individual(plant).senescence_factor,
            is_cold: fit.temperature_c < species.climate.temperature_c,
            is_dry: fit.aeration > water
                && (water_sufficiency < fit.rain || fit.precipitation_mm < species.climate.precipitation_mm),
            full_height_m: context.params(plant).max_path_m,
        }
    }
}
