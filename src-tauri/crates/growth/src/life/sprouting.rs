//! Attaching new modules to the terminals that have the vigour (thesis 2.5.2.1 and 2.5.3).

use bytemuck::Zeroable;
use ecotone_world::{Module, Plant, Prototype, Purpose, Random, Socket, Species, limits};
use glam::{Quat, Vec2, Vec3};

use super::orientation::{self, Bud, Search};
use crate::kernels::ageing::full_leaf_area_m2;
use crate::year::{Traits, Year};

/// The vigour that a module needs to extend its stem, and to bear a branch (v_min).
const STEM_VIGOUR: f32 = 0.12;
const BRANCH_VIGOUR: f32 = 0.3;
const REST_YEARS: u32 = 4;
/// The development of a module that has just opened.
const BUD_DEVELOPMENT: f32 = 0.04;
/// A bud's diameter over its module's length.
const BUD_SLENDERNESS: f32 = 0.002;
/// The length of a plant's first module over its order's.
const FIRST_MODULE_SHARE: f32 = 0.55;
/// How far a branch that no set angle holds turns in one step of the orientation search.
const SEARCH_STEP_RAD: f32 = 0.45;

/// One plant in its surroundings.
pub struct Site<'a> {
    pub year: &'a Year<'a>,
    pub plant: &'a Plant,
    pub traits: &'a Traits,
}

impl Site<'_> {
    /// Appends the new modules of the plant, whose old ones end `modules`.
    pub fn sprout(&self, modules: &mut Vec<Module>, search: &mut Search) {
        let first = self.plant.first_module as usize;
        let last_order = self.year.species(self.plant).form.orders.len() - 1;
        for index in first..modules.len() {
            let parent = &modules[index];
            let may_extend = (parent.development >= 1.0) & (parent.vigour >= STEM_VIGOUR);
            let may_branch = (usize::from(parent.order) < last_order) & (parent.vigour >= BRANCH_VIGOUR);
            // Little changes for a module that has stopped growing, so it looks at its buds only now and then.
            let is_due =
                (parent.mature_years == 0) | (u32::from(parent.key) + self.year.world.year).is_multiple_of(REST_YEARS);
            let mut tips = parent.tips * u16::from(is_due & (may_extend | may_branch));
            if tips == 0 {
                continue;
            }
            let prototype = self.year.prototype(parent.prototype);
            while tips != 0 && modules.len() - first < limits::MAX_MODULES_PER_PLANT {
                let bit = tips.trailing_zeros() as u8;
                tips &= tips - 1;
                let Some(terminal) = prototype.terminals.get(usize::from(bit)) else { break };
                let allowed = if terminal.socket == Socket::Lateral { may_branch } else { may_extend };
                if allowed
                    && modules[index].development >= prototype.nodes[usize::from(terminal.node)].reached
                    && let Some(child) = self.child(&modules[first..], index - first, bit, search)
                {
                    modules[index].tips &= !(1 << bit);
                    modules.push(Module { parent: (index - first) as u16, ..child });
                }
            }
        }
    }

    /// The module that a terminal bears, unless it is to stay a twig or has no room left to grow.
    fn child(&self, own: &[Module], index: usize, bit: u8, search: &mut Search) -> Option<Module> {
        let (species, parent) = (self.year.species(self.plant), &own[index]);
        let prototype = self.year.prototype(parent.prototype);
        let terminal = prototype.terminals[usize::from(bit)];
        let lateral = terminal.socket == Socket::Lateral;
        let parent_order = species.form.order(parent.order);
        // Keyed without the year, so that a terminal which stays a twig does so for good.
        let mut random = Random::new(self.plant.id, u64::from(parent.key), u32::from(bit), Purpose::Branching);
        if lateral && !random.chance(parent_order.branching) {
            return None;
        }
        let order_index = parent.order + u8::from(lateral);
        let order = species.form.order(order_index);
        let habit = species.form.habit(self.plant.is_mature());

        let node = &prototype.nodes[usize::from(terminal.node)];
        let base_m = parent.node_m(node, parent_order);
        let path_m = parent.path_m + parent.resistance * base_m.distance(parent.base_m);
        let resistance = order.resistance / if order_index == 0 { 1.0 } else { habit.crown_width };
        let room = 1.0 - path_m / self.traits.max_path_m;
        let length_m = order.module_m * (0.55 + 0.45 * room) * random.between(0.85, 1.15);
        if room * self.traits.max_path_m < if lateral { 0.6 } else { 0.35 } * resistance * length_m {
            return None;
        }

        let inner = node.parent.map(|inner| &prototype.nodes[usize::from(inner)]);
        let shoot =
            (base_m - inner.map_or(parent.base_m, |inner| parent.node_m(inner, parent_order))).normalize_or(Vec3::Z);
        let pull = match (order_index, terminal.socket) {
            (0, Socket::Fork) => order.pull * habit.apical_control,
            (0, _) | (_, Socket::Lateral) => order.pull,
            _ => 0.6 * order.pull,
        };
        let mut direction = orientation::preferred(shoot, order, pull, &mut random);
        let is_leader = order_index == 0 && terminal.socket == Socket::Axis;
        if self.year.world.settings.orientation_search && !is_leader {
            let step_rad = SEARCH_STEP_RAD * (1.1 - pull);
            direction = search.run(own, &Bud { parent: index, base_m, length_m, preferred: direction, step_rad });
        }
        // Branches trail over the ground, but do not enter it.
        let tip_m = self.plant.position_m + base_m + direction * length_m;
        let clearance_m = tip_m.z + order.tropism * length_m - self.year.world.terrain.surface_m(tip_m.truncate());
        if clearance_m < 0.15 * length_m {
            direction = (direction + Vec3::Z * (0.15 - clearance_m / length_m)).normalize_or(Vec3::Z);
        }

        let obstacles = &self.year.world.obstacles;
        direction = orientation::around(obstacles, self.plant.position_m + base_m, length_m, direction)?;

        // D' of thesis 2.5.2.1: a weak parent bears a less determinate child.
        let determinacy = habit.determinacy * order.determinacy * (0.8 + 0.2 * parent.vigour.min(1.0));
        let prototype = select(self.year, order.prototype.as_deref(), Vec2::new(habit.apical_control, determinacy));
        let rotation = orientation::rotation(direction, order, &mut random);
        // A stem takes over the part of the year that its parent did not need.
        let head_start = if lateral { 0.0 } else { (parent.development - 1.0).min(0.25) };
        let shape = Module {
            base_m,
            length_m,
            path_m,
            resistance,
            development: BUD_DEVELOPMENT.max(head_start),
            light: parent.light,
            vigour: parent.vigour,
            terminal: bit,
            order: order_index,
            socket: terminal.socket as u8,
            ..Module::zeroed()
        };
        Some(open(shape, self.year, species, prototype, rotation, &mut random))
    }
}

/// The module of a seedling.
pub fn first_module(year: &Year, species: &Species, random: &mut Random) -> Module {
    let form = &species.form;
    let order = form.order(0);
    let named = form.base.as_deref().or(order.prototype.as_deref());
    let prototype =
        select(year, named, Vec2::new(form.young.apical_control, form.young.determinacy * order.determinacy));
    let direction = (Vec3::Z + 0.6 * order.wander * random.in_cube()).normalize();
    let shape = Module {
        length_m: FIRST_MODULE_SHARE * order.module_m * random.between(0.85, 1.15),
        resistance: 1.0,
        development: 2.5 * BUD_DEVELOPMENT,
        light: 1.0,
        vigour: 1.0,
        ..Module::zeroed()
    };
    open(shape, year, species, prototype, orientation::rotation(direction, order, random), random)
}

fn select(year: &Year, named: Option<&str>, morphospace: Vec2) -> u8 {
    let prototypes = &year.world.prototypes;
    let named = named.and_then(|id| prototypes.iter().position(|prototype| prototype.id == id));
    named.unwrap_or_else(|| Prototype::nearest(prototypes, morphospace)) as u8
}

/// Gives a placed module its prototype, its first wood and its first leaves.
fn open(shape: Module, year: &Year, species: &Species, prototype: u8, rotation: Quat, random: &mut Random) -> Module {
    let terminal_count = year.prototype(prototype).terminals.len();
    let mut module = Module {
        rotation: rotation.to_array(),
        diameter_m: (BUD_SLENDERNESS * shape.length_m)
            .max(species.physiology.stem_diameter_m * if shape.is_lateral() { 0.75 } else { 1.0 }),
        balance: 1.0,
        tips: ((1_u32 << terminal_count) - 1) as u16,
        prototype,
        terminal_count: terminal_count as u8,
        key: random.bits() as u16,
        growth: (shape.development / Module::GROWTH_UNIT) as u16,
        ..shape
    };
    module.leaf_area_m2 = full_leaf_area_m2(module.length_m, module.development, species.physiology.leaf_density);
    module
}
