//! The land as it is drawn.

use ecotone_world::World;
use glam::Vec2;

/// The elevation of the ground as it is drawn, with the relief that is finer than the terrain's cells.
pub fn surface_m(world: &World, point_m: Vec2) -> f32 {
    world.terrain.surface_m(point_m)
}
