//! Unfolds a plant's modules into limbs: the segments of their prototypes, placed, grown and given radii.
//!
//! At each node the thickest limb shares its ring with the one before, and the others start inside it. So a branch is
//! one unbroken tube, and a fork has no gap.

use ecotone_world::{Module, Prototype, Random, Socket};
use glam::{FloatExt, Vec3};

use super::Ring;
use super::tree::Tree;

/// The radius at the tip of a twig, for each metre of its module.
const TIP_SLENDERNESS: f32 = 0.002;
/// The share of a trunk's dead side shoots that stay on as stubs.
const STUB_SHARE: f32 = 0.3;
/// A stub keeps this much of its length, and is bent by up to this share of it.
const STUB_LENGTHS: [f32; 2] = [0.3, 1.0];
const STUB_BEND: f32 = 0.2;
/// The stem continues the tube unless a side limb has this many times its section, or twice its diameter.
const STEM_PREFERENCE: f32 = 4.0;
/// A succulent's tips, as radii over its stem's diameter: the trunk's is as thick as the stem, and an arm's 3/4 of it.
const SUCCULENT_TRUNK_RADIUS: f32 = 0.5;
const SUCCULENT_ARM_RADIUS: f32 = 0.375;
/// Where it leaves a fork, a second stem has this share of the fork's radius, and a side limb this multiple of its own.
const FORK_COLLAR: f32 = 0.75;
const BRANCH_COLLAR: f32 = 1.25;
/// Only thin wood bears leaves: up to this radius, and this much more for each metre of its module.
const LEAFY_RADIUS_M: f32 = 0.012;
const LEAFY_SLENDERNESS: f32 = 0.012;

/// One segment of a module's prototype, as it stands on the plant.
#[derive(Clone)]
pub struct Limb<'a> {
    pub module: &'a Module,
    /// That module's index, and the prototype's node at which it ends.
    pub module_and_node: (usize, u8),
    /// The limb from whose end it grows, by the order in which they are visited.
    pub previous: Option<usize>,
    /// It is that limb's way on, and no side shoot.
    pub continues: bool,
    pub start: Ring,
    /// Where it ends when fully grown, with the radius of its present tip.
    pub end: Ring,
    /// The share of it that has grown, now and a year ago.
    pub grown: f32,
    pub earlier: f32,
    /// The way from the root to its start.
    pub along_m: f32,
    pub is_leafy: bool,
    /// Nothing grows from its end yet.
    pub is_tip: bool,
    pub random: Random,
}

/// A prototype's node, placed, with what the pipe model says that it carries.
#[derive(Clone, Copy, Default)]
struct Fork {
    position_m: Vec3,
    /// The square of the diameter that all beyond this node needs.
    carried_m2: f32,
    /// The node that continues this one, or the direction of the module that does.
    next: Option<usize>,
    child_axis: Option<Vec3>,
    living_tip: bool,
    on_stem: bool,
}

pub fn for_each_limb<'a>(tree: &'a Tree, mut visit: impl FnMut(&Limb<'a>)) {
    let modules = &tree.modules;
    let mut children = vec![[0_u16; Prototype::MAX_TERMINALS]; modules.len()];
    let mut along_m = vec![0.0; modules.len()];
    for (index, module) in modules.iter().enumerate().skip(1) {
        let parent = usize::from(module.parent);
        children[parent][usize::from(module.terminal)] = index as u16;
        along_m[index] = along_m[parent] + module.base_m.distance(modules[parent].base_m);
    }
    // The limb that ends at each module's base.
    let (mut bearers, mut visited) = (vec![None; modules.len()], 0);
    for (index, ((module, children), along_m)) in modules.iter().zip(&children).zip(along_m).enumerate() {
        let prototype = &tree.prototypes[usize::from(module.prototype)];
        let forks = forks(tree, module, prototype, children);
        let mut ends = [bearers[index]; Prototype::MAX_NODES + 1];
        limbs(tree, index, prototype, &forks, along_m, &mut ends, |limb| {
            visit(limb);
            visited += 1;
            visited - 1
        });
        for (terminal, &child) in prototype.terminals.iter().zip(children).filter(|(_, child)| **child != 0) {
            bearers[usize::from(child)] = ends[usize::from(terminal.node)];
        }
    }
}

/// The prototype's nodes, and after them the module's base.
fn forks(tree: &Tree, module: &Module, prototype: &Prototype, children: &[u16]) -> [Fork; Prototype::MAX_NODES + 1] {
    let order = tree.species.form.order(module.order);
    let mut forks = [Fork::default(); Prototype::MAX_NODES + 1];
    for (fork, node) in forks.iter_mut().zip(&prototype.nodes) {
        fork.position_m = module.node_m(node, order);
    }
    forks[Prototype::MAX_NODES].position_m = module.base_m;
    let tip_m2 = (2.0 * TIP_SLENDERNESS * module.length_m).powi(2);
    for (bit, terminal) in prototype.terminals.iter().enumerate() {
        let fork = &mut forks[usize::from(terminal.node)];
        fork.on_stem = terminal.socket != Socket::Lateral;
        if children[bit] != 0 {
            let child = &tree.modules[usize::from(children[bit])];
            (fork.position_m, fork.child_axis) = (child.base_m, Some(child.axis()));
            fork.carried_m2 = child.diameter_m * child.diameter_m;
        } else if module.tips & (1 << bit) != 0 {
            (fork.carried_m2, fork.living_tip) = (tip_m2, true);
        }
    }
    for (index, node) in prototype.nodes.iter().enumerate().rev() {
        let fork = forks[index];
        let inner = node.parent.map_or(Prototype::MAX_NODES, usize::from);
        let rank = |fork: &Fork| fork.carried_m2 * if fork.on_stem { STEM_PREFERENCE } else { 1.0 };
        if fork.carried_m2 > 0.0 && forks[inner].next.is_none_or(|next| rank(&forks[next]) < rank(&fork)) {
            forks[inner].next = Some(index);
        }
        let inner = &mut forks[inner];
        inner.carried_m2 += fork.carried_m2;
        inner.living_tip |= fork.living_tip;
        inner.on_stem |= fork.on_stem;
    }
    forks
}

/// `ends` gains the number that `visit` gives the limb which ends at each node.
fn limbs<'a>(
    tree: &'a Tree,
    module_index: usize,
    prototype: &Prototype,
    forks: &[Fork],
    base_along_m: f32,
    ends: &mut [Option<usize>],
    mut visit: impl FnMut(&Limb<'a>) -> usize,
) {
    let (module, base) = (&tree.modules[module_index], &forks[Prototype::MAX_NODES]);
    let base_m2 = module.diameter_m * module.diameter_m;
    // The pipes of shed branches and of the module's past leaves thin out along the stem.
    let spare_m2 = (base_m2 - base.carried_m2).max(0.0);
    let pipe_scale = (base_m2 / base.carried_m2.max(1e-12)).min(1.0);
    let succulent_diameter_m = tree.species.physiology.stem_diameter_m;
    let stem_end = module.development.min(1.0);
    let keeps_leaves = f32::from(module.mature_years) < tree.species.physiology.leaf_years;

    let mut rings = [Ring { centre_m: module.base_m, radius_m: module.diameter_m / 2.0, direction: module.axis() };
        Prototype::MAX_NODES + 1];
    for (index, (node, fork)) in prototype.nodes.iter().zip(forks).enumerate() {
        let inner = node.parent.map_or(Prototype::MAX_NODES, usize::from);
        let begins = node.parent.map_or(0.0, |parent| prototype.nodes[usize::from(parent)].reached);
        let grown_at = |development: f32| ((development - begins) / (node.reached - begins)).clamp(0.0, 1.0);
        let mut random = tree.random(module, index as u32);
        let mut grown = grown_at(module.development);
        let is_dead = fork.carried_m2 == 0.0;
        let is_stub = random.chance(STUB_SHARE) && module.order == 0 && forks[inner].carried_m2 > 0.0;
        // A succulent has no twigs: a side shoot shows only once it is an arm.
        let is_bud = succulent_diameter_m > 0.0 && !fork.on_stem && fork.child_axis.is_none();
        if grown == 0.0 || is_bud || (is_dead && !is_stub && !fork.on_stem) {
            continue;
        }
        let from_m = forks[inner].position_m;
        let mut chord_m = fork.position_m - from_m;
        let heading = chord_m.normalize_or(Vec3::Z);
        let outgoing = fork.next.map(|next| (forks[next].position_m - fork.position_m).normalize_or(heading));
        let direction =
            fork.child_axis.unwrap_or_else(|| (heading + outgoing.unwrap_or(heading)).normalize_or(heading));
        let jitter = random.in_cube();
        if is_dead && !fork.on_stem {
            chord_m =
                (chord_m + jitter * STUB_BEND * chord_m.length()) * random.between(STUB_LENGTHS[0], STUB_LENGTHS[1]);
            grown = 1.0;
        }

        let spare_share = if fork.on_stem { (1.0 - node.reached / stem_end).max(0.0) } else { 0.0 };
        let carried_m2 = if fork.child_axis.is_some() { fork.carried_m2 } else { fork.carried_m2 * pipe_scale };
        let tip_radius_m = (TIP_SLENDERNESS * module.length_m).max(
            succulent_diameter_m
                * if fork.on_stem && module.order == 0 { SUCCULENT_TRUNK_RADIUS } else { SUCCULENT_ARM_RADIUS },
        );
        let radius_m = if grown < 1.0 {
            tip_radius_m
        } else {
            ((carried_m2 + spare_m2 * spare_share).sqrt() / 2.0).max(tip_radius_m)
        };
        rings[index] = Ring { centre_m: from_m + chord_m, radius_m, direction };
        let continues = forks[inner].next.map_or(fork.on_stem, |next| next == index);
        let start = if continues {
            rings[inner]
        } else {
            let collar_m = if fork.on_stem {
                rings[inner].radius_m * FORK_COLLAR
            } else {
                BRANCH_COLLAR * radius_m + tip_radius_m
            };
            Ring { centre_m: from_m, radius_m: collar_m.max(radius_m).min(rings[inner].radius_m), direction: heading }
        };
        let is_tip = grown < 1.0 || (fork.next.is_none() && fork.child_axis.is_none());
        let is_thin = start.radius_m < LEAFY_SLENDERNESS * module.length_m + LEAFY_RADIUS_M;
        ends[index] = Some(visit(&Limb {
            module,
            module_and_node: (module_index, index as u8),
            previous: ends[inner],
            continues,
            start,
            end: rings[index],
            grown,
            earlier: grown_at(module.earlier_development()),
            along_m: base_along_m + from_m.distance(module.base_m),
            is_leafy: module.leaf_area_m2 > 0.0
                && !is_dead
                && (is_tip || (is_thin && (fork.living_tip || keeps_leaves))),
            is_tip,
            random,
        }));
    }
}

impl Limb<'_> {
    pub fn heading(&self) -> Vec3 {
        (self.end.centre_m - self.start.centre_m).normalize_or(Vec3::Z)
    }

    /// The ring at a share of the full length, on the Hermite cubic that leaves and arrives in the end rings'
    /// directions.
    pub fn ring(&self, share: f32) -> Ring {
        let chord_m = self.end.centre_m - self.start.centre_m;
        let [leaving_m, arriving_m] =
            [self.start.direction, self.end.direction].map(|direction| direction * chord_m.length());
        let square = 3.0 * chord_m - 2.0 * leaving_m - arriving_m;
        let cube = leaving_m + arriving_m - 2.0 * chord_m;
        Ring {
            centre_m: self.start.centre_m + share * (leaving_m + share * (square + share * cube)),
            radius_m: self.start.radius_m.lerp(self.end.radius_m, share / self.grown),
            direction: (leaving_m + share * (2.0 * square + 3.0 * share * cube)).normalize_or(self.start.direction),
        }
    }
}
