//! Unfolds a plant's modules into limbs: the segments of their prototypes, placed, grown and given radii.
//!
//! At each node the thickest limb shares its ring with the one before, and the others start inside it. So a branch is
//! one unbroken tube, and a fork has no gap.

use ecotone_world::{Module, Prototype, Random, Socket};
use glam::Vec3;

use super::records::Ring;
use super::tree::Tree;

/// The radius at the tip of a twig, for each metre of its module.
const TIP_SLENDERNESS: f32 = 0.002;
/// The share of a trunk's dead side shoots that stay on as stubs.
const STUB_SHARE: f32 = 0.3;

pub struct Limb<'a> {
    pub module: &'a Module,
    /// That module's index, and the prototype's node at which it ends.
    pub place: (usize, u8),
    pub start: Ring,
    /// Where it ends when fully grown, with the radius of its present tip.
    pub end: Ring,
    /// The share of it that has grown, now and a year ago.
    pub grown: f32,
    pub earlier: f32,
    /// The way from the root to its start.
    pub along_m: f32,
    pub leafy: bool,
    /// Nothing grows from its end yet.
    pub is_tip: bool,
    pub random: Random,
}

#[derive(Clone, Copy, Default)]
struct Joint {
    position_m: Vec3,
    /// The square of the diameter that all beyond this node needs.
    carried_m2: f32,
    /// The node that continues this one, or the direction of the module that does.
    next: Option<usize>,
    onward: Option<Vec3>,
    living_tip: bool,
    on_stem: bool,
}

pub fn for_each_limb(tree: &Tree, mut visit: impl FnMut(&Limb)) {
    let modules = &tree.modules;
    let mut children = vec![[0_u16; Prototype::MAX_TERMINALS]; modules.len()];
    let mut along_m = vec![0.0; modules.len()];
    for (index, module) in modules.iter().enumerate().skip(1) {
        let parent = usize::from(module.parent);
        children[parent][usize::from(module.terminal)] = index as u16;
        along_m[index] = along_m[parent] + module.base_m.distance(modules[parent].base_m);
    }
    for (index, ((module, children), along_m)) in modules.iter().zip(&children).zip(along_m).enumerate() {
        let prototype = &tree.prototypes[usize::from(module.prototype)];
        let joints = joints(tree, module, prototype, children);
        limbs(tree, index, prototype, &joints, along_m, &mut visit);
    }
}

/// The prototype's nodes, and after them the module's base.
fn joints(tree: &Tree, module: &Module, prototype: &Prototype, children: &[u16]) -> [Joint; Prototype::MAX_NODES + 1] {
    let order = tree.species.form.order(module.order);
    let mut joints = [Joint::default(); Prototype::MAX_NODES + 1];
    for (joint, node) in joints.iter_mut().zip(&prototype.nodes) {
        joint.position_m = module.node_m(node, order);
    }
    joints[Prototype::MAX_NODES].position_m = module.base_m;
    let tip_m2 = (2.0 * TIP_SLENDERNESS * module.length_m).powi(2);
    for (bit, terminal) in prototype.terminals.iter().enumerate() {
        let joint = &mut joints[usize::from(terminal.node)];
        joint.on_stem = terminal.socket != Socket::Lateral;
        if children[bit] != 0 {
            let child = &tree.modules[usize::from(children[bit])];
            (joint.position_m, joint.onward) = (child.base_m, Some(child.axis()));
            joint.carried_m2 = child.diameter_m * child.diameter_m;
        } else if module.tips & (1 << bit) != 0 {
            (joint.carried_m2, joint.living_tip) = (tip_m2, true);
        }
    }
    for (index, node) in prototype.nodes.iter().enumerate().rev() {
        let joint = joints[index];
        let inner = node.parent.map_or(Prototype::MAX_NODES, usize::from);
        let rank = |joint: &Joint| joint.carried_m2 * if joint.on_stem { 4.0 } else { 1.0 };
        if joint.carried_m2 > 0.0 && joints[inner].next.is_none_or(|next| rank(&joints[next]) < rank(&joint)) {
            joints[inner].next = Some(index);
        }
        let inner = &mut joints[inner];
        inner.carried_m2 += joint.carried_m2;
        inner.living_tip |= joint.living_tip;
        inner.on_stem |= joint.on_stem;
    }
    joints
}

fn limbs(
    tree: &Tree,
    module_index: usize,
    prototype: &Prototype,
    joints: &[Joint],
    base_along_m: f32,
    visit: &mut impl FnMut(&Limb),
) {
    let (module, base) = (&tree.modules[module_index], &joints[Prototype::MAX_NODES]);
    let base_m2 = module.diameter_m * module.diameter_m;
    // The pipes of shed branches and of the module's own past leaves thin out along the stem.
    let spare_m2 = (base_m2 - base.carried_m2).max(0.0);
    let squeeze = (base_m2 / base.carried_m2.max(1e-12)).min(1.0);
    let fleshy_m = tree.species.physiology.stem_diameter_m;
    let stem_end = module.development.min(1.0);
    let young = f32::from(module.mature_years) < tree.species.physiology.leaf_years;

    let mut rings = [Ring { centre_m: module.base_m, radius_m: module.diameter_m / 2.0, direction: module.axis() };
        Prototype::MAX_NODES + 1];
    for (index, (node, joint)) in prototype.nodes.iter().zip(joints).enumerate() {
        let inner = node.parent.map_or(Prototype::MAX_NODES, usize::from);
        let begins = node.parent.map_or(0.0, |parent| prototype.nodes[usize::from(parent)].reached);
        let grown_at = |development: f32| ((development - begins) / (node.reached - begins)).clamp(0.0, 1.0);
        let mut random = tree.random(module, index as u32);
        let mut grown = grown_at(module.development);
        let is_dead = joint.carried_m2 == 0.0;
        let is_stub = random.chance(STUB_SHARE) && module.order == 0 && joints[inner].carried_m2 > 0.0;
        // A fleshy stem has no twigs: a side shoot shows only once it is an arm.
        let is_bud = fleshy_m > 0.0 && !joint.on_stem && joint.onward.is_none();
        if grown == 0.0 || is_bud || (is_dead && !is_stub && !joint.on_stem) {
            continue;
        }
        let from_m = joints[inner].position_m;
        let mut reach_m = joint.position_m - from_m;
        let heading = reach_m.normalize_or(Vec3::Z);
        let outgoing = joint.next.map(|next| (joints[next].position_m - joint.position_m).normalize_or(heading));
        let direction = joint.onward.unwrap_or_else(|| (heading + outgoing.unwrap_or(heading)).normalize_or(heading));
        let jitter = random.in_cube();
        if is_dead && !joint.on_stem {
            reach_m = (reach_m + jitter * 0.2 * reach_m.length()) * random.between(0.3, 1.0);
            grown = 1.0;
        }

        let own_spare = if joint.on_stem { (1.0 - node.reached / stem_end).max(0.0) } else { 0.0 };
        let carried_m2 = if joint.onward.is_some() { joint.carried_m2 } else { joint.carried_m2 * squeeze };
        let tip_radius_m = (TIP_SLENDERNESS * module.length_m)
            .max(fleshy_m * if joint.on_stem && module.order == 0 { 0.5 } else { 0.375 });
        let radius_m = if grown < 1.0 {
            tip_radius_m
        } else {
            ((carried_m2 + spare_m2 * own_spare).sqrt() / 2.0).max(tip_radius_m)
        };
        rings[index] = Ring { centre_m: from_m + reach_m, radius_m, direction };
        let continues = joints[inner].next.map_or(joint.on_stem, |next| next == index);
        let start = if continues {
            rings[inner]
        } else {
            let collar_m = if joint.on_stem { rings[inner].radius_m * 0.75 } else { 1.25 * radius_m + tip_radius_m };
            Ring { centre_m: from_m, radius_m: collar_m.max(radius_m).min(rings[inner].radius_m), direction: heading }
        };
        let is_tip = grown < 1.0 || (joint.next.is_none() && joint.onward.is_none());
        let thin = start.radius_m < 0.012 * module.length_m + 0.012;
        visit(&Limb {
            module,
            place: (module_index, index as u8),
            start,
            end: rings[index],
            grown,
            earlier: grown_at(module.earlier_development()),
            along_m: base_along_m + from_m.distance(module.base_m),
            leafy: module.leaf_area_m2 > 0.0 && !is_dead && (is_tip || (thin && (joint.living_tip || young))),
            is_tip,
            random,
        });
    }
}
