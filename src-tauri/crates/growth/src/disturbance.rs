//! Events that strike many plants at once.

use std::sync::Arc;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Plant, Purpose, Random, Region, World};
use glam::Vec2;
use rayon::prelude::*;

use crate::life::dead_wood;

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
        let before = world.plants.living().count();
        let (terrain, seed, year) = (&world.terrain, world.settings.seed, world.year);
        let (east, north) = world.climate.wind_from_deg.to_radians().sin_cos();
        let exposed = |plant: &Plant| {
            (plant.is_alive() || self == Self::ClearCut)
                && !plant.is_locked()
                && area.contains(plant.position_m.truncate())
        };
        world.plants.patches.par_iter_mut().filter(|(_, patch)| patch.plants.iter().any(exposed)).for_each(
            |(_, patch)| {
                let mut next = patch.emptied();
                // The survivors' number is in the key, so that a second blow in one year does not spare the same plants.
                let blow = seed ^ (patch.plants.iter().filter(|plant| plant.is_alive()).count() as u64) << 32;
                for plant in &patch.plants {
                    let (modules, mut random) =
                        (patch.modules_of(plant), Random::new(blow, plant.id, year, Purpose::Disturbance));
                    let risk =
                        if self == Self::Windthrow { share * smoothstep(8.0, 25.0, plant.height_m) } else { share };
                    match self {
                        _ if !exposed(plant) || !random.chance(risk) => next.push(*plant, modules),
                        Self::ClearCut => {}
                        Self::Kill => dead_wood::leave_dead(*plant, modules, 0.0, &mut random, &mut next),
                        Self::Windthrow => {
                            let toward = Vec2::from_angle(0.5 * random.signed()).rotate(-Vec2::new(east, north));
                            dead_wood::fell(terrain, *plant, modules, toward, &mut random, &mut next);
                        }
                    }
                }
                *patch = Arc::new(next);
            },
        );
        before - world.plants.living().count()
    }
}
