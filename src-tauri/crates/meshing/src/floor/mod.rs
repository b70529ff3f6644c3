//! The floor at walking distance: what covers the ground, and the grass, herbs, stones and dead wood that stand on it.
//!
//! None of it is simulated or stored. A [`Floor`] reads a world's fields, plants and season. It gives the maps that lay
//! out the [ground's materials](crate::textures::ground_materials), and for any square of ground the [`Item`]s of
//! each [`Kind`], by keyed random numbers. An item is an instance of one of its kind's few [`Model`]s.

mod cover;
mod kind;
mod litter;
mod models;
mod remains;
mod scatter;
mod shrubs;
mod spot;
#[cfg(test)]
mod tests;
mod wild_plants;

use ecotone_world::World;

pub use self::cover::{Palette, SwardMap};
pub use self::kind::{Finish, Kind, LEVELS, VARIANTS};
pub use self::litter::LitterMap;
pub use self::models::{Model, Vertex};
pub use self::scatter::Item;
use crate::Season;

/// What the floor follows from, for one year and season of a world.
#[non_exhaustive]
pub struct Floor {
    /// What grows on open ground.
    pub sward: SwardMap,
    /// What the trees drop.
    pub litter: LitterMap,
    /// The albedos of the ground.
    pub palette: Palette,
    season: Season,
    /// The yearly mean at the reference elevation.
    year_c: f32,
}

impl Floor {
    /// Passes once over the plants.
    pub fn of(world: &World) -> Self {
        let _span = tracing::debug_span!("survey floor").entered();
        let (season, year_c) = (Season::of(world), world.climate_now().mean_temperature_c());
        let (sward, litter) = rayon::join(|| SwardMap::new(world, &season, year_c), || LitterMap::new(world));
        Self { sward, litter, palette: Palette::new(&season, year_c), season, year_c }
    }
}

/// From 0 at the first edge to 1 at the second, which may be the lower.
#[inline]
fn ramp([from, to]: [f32; 2], value: f32) -> f32 {
    ecotone_world::noise::smoothstep(from, to, value)
}
