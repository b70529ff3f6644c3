//! Standing, moving and removing obstacles.

use ecotone_world::{Invalid, Obstacle, World, refuse};
use glam::Vec2;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{counted, masks, off_terrain};
use crate::Warnings;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
pub struct Placement {
    pub centre_m: [f32; 2],
    /// Width, depth and height.
    pub size_m: [f32; 3],
    /// Its turn clockwise from north.
    pub heading_deg: f32,
}

impl From<&Obstacle> for Placement {
    fn from(obstacle: &Obstacle) -> Self {
        let Obstacle { foot_m, size_m, heading_deg } = *obstacle;
        Self { centre_m: foot_m.truncate().into(), size_m: size_m.into(), heading_deg }
    }
}

pub fn add(world: &mut World, placement: Placement) -> Result<Warnings, Invalid> {
    insert(world, world.obstacles.len(), placement)
}

pub fn change(world: &mut World, index: usize, to: Option<Placement>) -> Result<Warnings, Invalid> {
    if index >= world.obstacles.len() {
        refuse!("there is no obstacle {index}: choose one of the project's {}", world.obstacles.len());
    }
    world.obstacles.remove(index);
    to.map_or(Ok(Warnings::new()), |placement| insert(world, index, placement))
}

fn insert(world: &mut World, index: usize, placement: Placement) -> Result<Warnings, Invalid> {
    let Placement { centre_m, size_m, heading_deg } = placement;
    let centre_m = Vec2::from(centre_m);
    let ground_m = world.terrain.ground_m(centre_m).ok_or_else(|| off_terrain(world, centre_m))?;
    world.obstacles.insert(index, Obstacle { foot_m: centre_m.extend(ground_m), size_m: size_m.into(), heading_deg });
    let removed = masks::clear_blocked_soil(world, [Vec2::ZERO, world.terrain.size_m()]);
    Ok(counted(removed, "removed from blocked soil").collect())
}
