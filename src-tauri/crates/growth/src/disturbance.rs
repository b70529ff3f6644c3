//! Events that strike many plants at once.

use std::sync::Arc;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Patch, Plant, Purpose, Random, Region, World};
use glam::Vec2;
use rayon::prelude::*;
use tracing::debug_span;

use crate::life::dead_wood;

/// A storm spares trees up to the first height, and has its full force from the second. It thus takes the canopy, and
/// leaves the saplings that replace it.
const WINDTHROW_FROM_M: f32 = 8.0;
const WINDTHROW_FULL_M: f32 = 25.0;
/// Thrown trees fall within this angle of the wind, so that the logs show its direction but do not lie parallel.
const FALL_SCATTER_RAD: f32 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Disturbance {
    /// Plants are cut and taken away.
    ClearCut,
    /// Tall trees are thrown down with the wind. Those under 8 m are spared, and those over 25 m take its full force.
    Windthrow,
    /// Plants die where they stand.
    Kill,
}

impl Disturbance {
    /// Strikes a share of the plants in an area, and returns how many living ones it killed.
    pub fn strike(self, world: &mut World, area: Region, share: f32) -> usize {
        let _span = debug_span!("disturbance").entered();
        let living_before = world.plants.living().count();
        let (terrain, seed, year) = (&world.terrain, world.settings.seed, world.year);
        let (east, north) = world.climate.wind_from_deg.to_radians().sin_cos();
        let downwind = -Vec2::new(east, north);
        let is_exposed = |plant: &Plant| {
            (plant.is_alive() || self == Self::ClearCut)
                && !plant.is_locked()
                && area.contains(plant.position_m.truncate())
        };
        let struck = |patch: &Patch| {
            let mut next = patch.emptied();
            // With the living counted into the key, a second strike in one year does not spare the same plants.
            let seed = seed ^ (patch.plants.iter().filter(|plant| plant.is_alive()).count() as u64) << 32;
            for plant in &patch.plants {
                let mut random = Random::new(seed, plant.id, year, Purpose::Disturbance);
                if !is_exposed(plant) || !random.chance(share * self.vulnerability(plant)) {
                    next.push(*plant, patch.modules_of(plant));
                    continue;
                }
                let (mut plant, mut modules) = (*plant, patch.modules_of(plant).to_vec());
                let leaves_wood = match self {
                    Self::ClearCut => false,
                    Self::Kill => dead_wood::wither(&mut plant, &mut modules, 0.0, &mut random),
                    Self::Windthrow => {
                        let toward = Vec2::from_angle(FALL_SCATTER_RAD * random.signed()).rotate(downwind);
                        dead_wood::topple(terrain, &mut plant, &mut modules, toward, &mut random)
                    }
                };
                if leaves_wood {
                    next.push(plant, &modules[..usize::from(plant.module_count)]);
                }
            }
            next
        };
        let patches = world.plants.patches.par_iter_mut().map(|(_, patch)| patch);
        patches.filter(|patch| patch.plants.iter().any(is_exposed)).for_each(|patch| *patch = Arc::new(struck(patch)));
        living_before - world.plants.living().count()
    }

    /// From 0 to 1.
    fn vulnerability(self, plant: &Plant) -> f32 {
        match self {
            Self::Windthrow => smoothstep(WINDTHROW_FROM_M, WINDTHROW_FULL_M, plant.height_m),
            Self::ClearCut | Self::Kill => 1.0,
        }
    }
}
