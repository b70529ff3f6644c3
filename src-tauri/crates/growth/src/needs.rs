//! What holds one plant back.

use ecotone_world::habitat::exposure;
use ecotone_world::{Module, Plant, World};

use crate::year::Year;

/// How far each need is met, from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Needs {
    pub light: f32,
    pub warmth: f32,
    pub rain: f32,
    pub soil: f32,
    /// What old age has left of its prime.
    pub youth: f32,
    /// Whether the place is colder, and whether it is drier, than the species' ideal.
    pub is_cold: bool,
    pub is_dry: bool,
    /// The height that it can reach here.
    pub full_height_m: f32,
}

impl Needs {
    pub fn of(world: &World, plant: &Plant, modules: &[Module]) -> Self {
        let year = Year::new(world);
        let species = year.species(plant);
        let fit = year.habitat.fit(plant.species, plant.position_m, plant.height_m);
        let slaking = year.habitat.water_stress_factor(plant.position_m.truncate());
        let caught = |module: &Module| module.leaf_area_m2 * exposure(module.light, species.shade_tolerance);
        let leaf_area_m2: f32 = modules.iter().map(|module| module.leaf_area_m2).sum();
        Self {
            // The root, since even a lone crown shades most of its own leaves.
            light: fit.sun
                * if leaf_area_m2 > 0.0 {
                    (modules.iter().map(caught).sum::<f32>() / leaf_area_m2).sqrt()
                } else {
                    1.0
                },
            warmth: fit.warmth,
            rain: (fit.rain * slaking).min(fit.aeration),
            soil: fit.soil,
            youth: year.constitution(plant).1,
            is_cold: fit.temperature_c < species.climate.temperature_c,
            is_dry: fit.aeration > fit.rain * slaking
                && (slaking < fit.rain || fit.precipitation_mm < species.climate.precipitation_mm),
            full_height_m: year.traits(plant).max_path_m,
        }
    }
}
