//! Released names that have a better one now.

use ecotone_world::{Species, World};
use glam::Vec2;

use crate::life::death::years_before_background_death;
use crate::planting::{plant_seedlings, trial_plot};
use crate::regrowth::regrow_graphs;

#[deprecated(note = "use `trial_plot`")]
pub fn plot_for(species: &Species, side_m: f32, seed: u64) -> World {
    trial_plot(species, side_m, seed)
}

#[deprecated(note = "use `plant_seedlings`")]
pub fn set_out(world: &mut World, spots: impl IntoIterator<Item = (u16, Vec2)>) -> usize {
    plant_seedlings(world, spots)
}

#[deprecated(note = "use `regrow_graphs`")]
pub fn rear(world: &mut World) {
    regrow_graphs(world);
}

#[deprecated(note = "use `years_before_background_death`")]
pub fn years_spared(species: &Species, id: u64, seed: u64) -> u32 {
    years_before_background_death(species, id, seed)
}
