//! A plant's meshes.

use ecotone_world::{Module, Plant, World};
use glam::Vec3;

use super::mesh::Mesh;
use super::wood;
use crate::foliage::FoliageModel;
use crate::geometry;

/// The levels of detail that are exported: from 0 for every twig, through 1 for boughs, to 2 for clumps of leaves.
pub const LEVELS: u8 = 3;
/// A model has a mesh for each of these, and a species a texture.
pub const PARTS: [&str; 3] = ["bark", "twigs", "leaves"];
/// Thinner wood is left to the leaves' texture, which has twigs of its own.
const MIN_RADIUS_M: f32 = 0.006;
/// A seedling keeps its stem all the same: wood stays down to this radius over the trunk's diameter.
const MIN_RADIUS_SHARE: f32 = 0.2;

/// A plant with its foot at the origin, in the order of [`PARTS`]. Its trunk goes on into the ground, to meet a slope.
pub fn model(world: &World, plant: &Plant, modules: &[Module], level: u8) -> [Mesh; 3] {
    let _span = tracing::debug_span!("bake model", level).entered();
    let species = &world.species[usize::from(plant.species)];
    let has_blades = wood::has_blades(species);
    // A rosette's picture has no clumps in it.
    let level = if has_blades { level.min(geometry::MID) } else { level };
    let batch = geometry::of_plant(world, &Plant { position_m: Vec3::ZERO, ..*plant }, modules, level);
    let [mut bark, mut twigs, mut leaves]: [Mesh; 3] = Default::default();
    let min_radius_m = if plant.is_alive() { MIN_RADIUS_M.min(MIN_RADIUS_SHARE * plant.trunk_diameter_m) } else { 0.0 };
    wood::add_wood(&batch, min_radius_m, &mut bark, &mut twigs);
    if has_blades {
        wood::add_blades(&batch, species, &mut leaves);
    } else if !batch.cards.is_empty() {
        let foliage = FoliageModel::of(species);
        batch.cards.iter().for_each(|card| super::leaves::add_card(&mut leaves, &foliage, &card.unpack()));
    }
    [bark, twigs, leaves]
}
