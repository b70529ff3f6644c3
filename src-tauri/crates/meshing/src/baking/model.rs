//! A plant's meshes.

use ecotone_world::{Module, Plant, World};
use glam::Vec3;

use super::mesh::Mesh;
use crate::geometry;

/// From 0 for every twig, through 1 for boughs, to 2 for clumps of leaves.
pub const LEVELS: u8 = 3;
/// A model has a mesh for each of these, and a species a texture.
pub const PARTS: [&str; 3] = ["bark", "twigs", "leaves"];
/// Thinner wood is left to the leaves' texture, which has twigs of its own.
const MIN_RADIUS_M: f32 = 0.006;

/// A plant with its foot at the origin, in the order of [`PARTS`]. Its trunk goes on into the ground, to meet a slope.
pub fn model(world: &World, plant: &Plant, modules: &[Module], level: u8) -> [Mesh; 3] {
    let species = &world.species[usize::from(plant.species)];
    let records = geometry::of_plant(world, &Plant { position_m: Vec3::ZERO, ..*plant }, modules, level);
    let mut meshes: [Mesh; 3] = Default::default();
    let least_m = if plant.is_alive() { MIN_RADIUS_M.min(0.2 * plant.trunk_diameter_m) } else { 0.0 };
    for (rings, along_m, repeats) in records.tubes.iter().chain(&records.ribbons).map(|segment| segment.unpack()) {
        let radius_m = rings[0].radius_m;
        let sides = if level > 0 { 3.0 + 8.0 * radius_m } else { 3.0 + 40.0 * radius_m }.min(10.0) as u32;
        if radius_m >= least_m && rings[0].centre_m != rings[1].centre_m {
            meshes[usize::from(2.0 * radius_m < species.appearance.bark.young_diameter_m)]
                .add_tube(rings, along_m, repeats, sides);
        }
    }
    records.cards.iter().for_each(|card| meshes[2].add_card(&card.unpack()));
    meshes
}
