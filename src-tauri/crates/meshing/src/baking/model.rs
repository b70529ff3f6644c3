//! A plant's meshes.

use ecotone_world::{Module, Plant, World};
use glam::Vec3;

use super::mesh::Mesh;
use crate::geometry;

/// The levels of detail that are exported: from 0 for every twig, through 1 for boughs, to 2 for clumps of leaves.
pub const LEVELS: u8 = 3;
/// A model has a mesh for each of these, and a species a texture.
pub const PARTS: [&str; 3] = ["bark", "twigs", "leaves"];
/// Thinner wood is left to the leaves' texture, which has twigs of its own.
const MIN_RADIUS_M: f32 = 0.006;
/// A seedling keeps its stem all the same: wood stays down to this radius over the trunk's diameter.
const MIN_RADIUS_SHARE: f32 = 0.2;
/// A tube gains sides with its radius, up to as many as the renderer draws. It gains them more slowly from afar.
const MIN_SIDES: f32 = 3.0;
const MAX_SIDES: f32 = 10.0;
const NEAR_SIDES_PER_M: f32 = 40.0;
const FAR_SIDES_PER_M: f32 = 8.0;

/// A plant with its foot at the origin, in the order of [`PARTS`]. Its trunk goes on into the ground, to meet a slope.
pub fn model(world: &World, plant: &Plant, modules: &[Module], level: u8) -> [Mesh; 3] {
    let _span = tracing::debug_span!("bake model", level).entered();
    let species = &world.species[usize::from(plant.species)];
    let batch = geometry::of_plant(world, &Plant { position_m: Vec3::ZERO, ..*plant }, modules, level);
    let [mut bark, mut twigs, mut leaves]: [Mesh; 3] = Default::default();
    let min_radius_m = if plant.is_alive() { MIN_RADIUS_M.min(MIN_RADIUS_SHARE * plant.trunk_diameter_m) } else { 0.0 };
    let sides_per_m = if level == geometry::NEAR { NEAR_SIDES_PER_M } else { FAR_SIDES_PER_M };
    for (rings, along_m, repeats) in batch.tubes.iter().chain(&batch.ribbons).map(|segment| segment.unpack()) {
        let radius_m = rings[0].radius_m;
        let sides = (MIN_SIDES + sides_per_m * radius_m).min(MAX_SIDES) as u32;
        if radius_m >= min_radius_m && rings[0].centre_m != rings[1].centre_m {
            let is_young = 2.0 * radius_m < species.appearance.bark.young_diameter_m;
            let mesh = if is_young { &mut twigs } else { &mut bark };
            mesh.add_tube(rings, along_m, repeats, sides);
        }
    }
    batch.cards.iter().for_each(|card| leaves.add_card(&card.unpack()));
    [bark, twigs, leaves]
}
