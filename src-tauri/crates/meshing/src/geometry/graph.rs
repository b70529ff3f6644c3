//! A plant's limbs as a graph of joints.

use ecotone_world::{Module, Plant, World};
use glam::Vec3;
use rustc_hash::FxHashMap;

use super::skeleton;
use super::tree::Tree;

/// A point at which limbs meet or end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Joint {
    /// An earlier joint. Only the first, at the foot, has none.
    pub parent: Option<usize>,
    /// From the foot.
    pub position_m: Vec3,
    /// Of the limb that ends here.
    pub diameter_m: f32,
    /// 0 on the trunk, 1 on its branches, and so on.
    pub order: u8,
}

/// The joints of the limbs that [`NEAR`](super::NEAR) draws, each after its parent. It is empty without modules.
pub fn branch_graph(world: &World, plant: &Plant, modules: &[Module]) -> Vec<Joint> {
    let Some(root) = modules.first() else { return Vec::new() };
    let mut joints = vec![Joint { parent: None, position_m: root.base_m, diameter_m: root.diameter_m, order: 0 }];
    // By module and node, and each module's base.
    let (mut ends, mut bases) = (FxHashMap::default(), vec![0; modules.len()]);
    skeleton::for_each_limb(&Tree::new(world, plant, modules), |limb| {
        let (parent, (index, node)) = (usize::from(limb.module.parent), limb.module_and_node);
        if index > 0 {
            let terminal = world.prototypes[usize::from(modules[parent].prototype)]
                .terminals
                .get(usize::from(limb.module.terminal));
            bases[index] =
                terminal.and_then(|terminal| ends.get(&(parent, terminal.node)).copied()).unwrap_or(bases[parent]);
        }
        let inner = world.prototypes[usize::from(limb.module.prototype)].nodes[usize::from(node)].parent;
        let (parent, end) =
            (inner.and_then(|inner| ends.get(&(index, inner)).copied()).unwrap_or(bases[index]), limb.ring(limb.grown));
        ends.insert(limb.module_and_node, joints.len());
        joints.push(Joint {
            parent: Some(parent),
            position_m: end.centre_m,
            diameter_m: 2.0 * end.radius_m,
            order: limb.module.order,
        });
    });
    joints
}
