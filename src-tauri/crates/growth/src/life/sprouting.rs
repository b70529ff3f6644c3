//! Attaching new modules to the terminals that have the vigour (thesis 2.5.2.1 and 2.5.3).

use bytemuck::Zeroable;
use ecotone_world::{Module, Plant, Prototype, Purpose, Random, Socket, Species, limits};
use glam::{Quat, Vec2, Vec3};

use super::orientation::{self, Bud, OrientationSearch};
use crate::context::YearContext;
use crate::kernels::ageing::full_leaf_area_m2;
use crate::params::GrowthParams;

/// The vigour that a module needs to extend its stem, and to bear a branch (v_min). A branch needs more, so that a
/// shaded plant grows on toward the light before it spreads.
const MIN_VIGOUR_TO_EXTEND: f32 = 0.12;
const MIN_VIGOUR_TO_BRANCH: f32 = 0.3;
/// Little changes for a module that has stopped growing, so to save time it tries its buds only once in so many years.
const DORMANT_YEARS: u32 = 4;

/// The development of a module that has just opened, and of a seedling. Each needs some leaves to catch its first
/// light.
const BUD_DEVELOPMENT: f32 = 0.04;
const SEEDLING_DEVELOPMENT: f32 = 2.5 * BUD_DEVELOPMENT;
/// A stem takes over the development that its parent had past full length, up to this. A leader then loses no growth at
/// each joint, and yet no module appears half grown.
const MAX_HEAD_START: f32 = 0.25;
/// A new module's diameter over its length: a twig of 4 mm for a module of 2 m.
const BUD_DIAMETER_PER_LENGTH: f32 = 0.002;
/// A cactus's arms start this much thinner than its stem.
const BRANCH_DIAMETER_SHARE: f32 = 0.75;

/// A module's length over its order's `module_m` is the first of these at the limit of growth, and gains the second
/// toward the root. A crown is thus finest at its outside.
const OUTER_LENGTH_SHARE: f32 = 0.55;
const INNER_LENGTH_GAIN: f32 = 0.45;
/// Each length also varies at random between these factors, so that tiers of branches are not evenly spaced.
const MIN_LENGTH_FACTOR: f32 = 0.85;
const MAX_LENGTH_FACTOR: f32 = 1.15;
/// The length of a plant's first module over its order's. It is short, so that a seedling branches low.
const FIRST_MODULE_SHARE: f32 = 0.55;
/// A module opens only if this share of it can grow before the limit. That saves modules that would stay stubs. A stem
/// needs less than a branch, so that the leader gets near the full height.
const MIN_LENGTHS_TO_EXTEND: f32 = 0.35;
const MIN_LENGTHS_TO_BRANCH: f32 = 0.6;

/// The share of its order's pull toward the set angle that a branch feels after its first module, so that it curves
/// there gradually.
const CONTINUING_PULL_SHARE: f32 = 0.6;
/// A step of the orientation search turns a bud by SEARCH_STEP_RAD x (RIGID_PULL - pull): about 28 degrees with no
/// pull. RIGID_PULL is over 1, so that even a branch held fully to its angle can give way a little.
const SEARCH_STEP_RAD: f32 = 0.45;
const RIGID_PULL: f32 = 1.1;
/// A module's tip is lifted to this many of its lengths above the ground. Branches then trail, but do not enter it.
const GROUND_CLEARANCE: f32 = 0.15;
/// A seedling leans by this share of its trunk's `wander`, since the whole tree inherits the lean.
const SEEDLING_WANDER_SHARE: f32 = 0.6;
/// D' of thesis 2.5.2.1: a weak parent bears a less determinate child. There determinacy is in proportion to vigour.
/// Here only a fifth of it is, so that a shaded plant keeps its species' architecture.
const FIXED_DETERMINACY_SHARE: f32 = 0.8;
const VIGOUR_DETERMINACY_SHARE: f32 = 0.2;

/// A plant that is to sprout.
pub struct SproutingPlant<'a> {
    pub context: &'a YearContext<'a>,
    pub plant: &'a Plant,
    pub params: &'a GrowthParams,
}

impl SproutingPlant<'_> {
    /// Appends the new modules of the plant, whose old ones end `modules`.
    pub fn sprout(&self, modules: &mut Vec<Module>, search: &mut OrientationSearch) {
        let first = self.plant.first_module as usize;
        let last_order = self.context.species(self.plant).form.orders.len() - 1;
        for index in first..modules.len() {
            let parent = &modules[index];
            let may_extend = (parent.development >= 1.0) & (parent.vigour >= MIN_VIGOUR_TO_EXTEND);
            let may_branch = (usize::from(parent.order) < last_order) & (parent.vigour >= MIN_VIGOUR_TO_BRANCH);
            let is_due = (parent.mature_years == 0)
                | (u32::from(parent.key) + self.context.world.year).is_multiple_of(DORMANT_YEARS);
            let mut tips = parent.tips * u16::from(is_due & (may_extend | may_branch));
            if tips == 0 {
                continue;
            }
            let prototype = self.context.prototype(parent.prototype);
            while tips != 0 && modules.len() - first < limits::MAX_MODULES_PER_PLANT {
                let terminal_index = tips.trailing_zeros() as u8;
                tips &= tips - 1;
                let Some(terminal) = prototype.terminals.get(usize::from(terminal_index)) else { break };
                let allowed = if terminal.socket == Socket::Lateral { may_branch } else { may_extend };
                if allowed
                    && modules[index].development >= prototype.nodes[usize::from(terminal.node)].reached
                    && let Some(child) = self.child(&modules[first..], index - first, terminal_index, search)
                {
                    modules[index].tips &= !(1 << terminal_index);
                    modules.push(Module { parent: (index - first) as u16, ..child });
                }
            }
        }
    }

    /// The module that a terminal bears, unless it is to stay a twig or has no room left to grow.
    fn child(
        &self,
        modules: &[Module],
        parent_index: usize,
        terminal_index: u8,
        search: &mut OrientationSearch,
    ) -> Option<Module> {
        let (species, parent) = (self.context.species(self.plant), &modules[parent_index]);
        let prototype = self.context.prototype(parent.prototype);
        let terminal = prototype.terminals[usize::from(terminal_index)];
        let is_lateral = terminal.socket == Socket::Lateral;
        let parent_order = species.form.order(parent.order);
        // Keyed without the year, so that a terminal which stays a twig does so for good.
        let mut random =
            Random::new(self.plant.id, u64::from(parent.key), u32::from(terminal_index), Purpose::Branching);
        if is_lateral && !random.chance(parent_order.branching) {
            return None;
        }
        let order_index = parent.order + u8::from(is_lateral);
        let order = species.form.order(order_index);
        let habit = species.form.habit(self.plant.is_mature());

        let node = &prototype.nodes[usize::from(terminal.node)];
        let base_m = parent.node_m(node, parent_order);
        let path_m = parent.path_m + parent.resistance * base_m.distance(parent.base_m);
        let resistance = order.resistance / if order_index == 0 { 1.0 } else { habit.crown_width };
        // The share of the path from the root that is left to grow.
        let path_left_share = 1.0 - path_m / self.params.max_path_m;
        let length_m = order.module_m
            * (OUTER_LENGTH_SHARE + INNER_LENGTH_GAIN * path_left_share)
            * random.between(MIN_LENGTH_FACTOR, MAX_LENGTH_FACTOR);
        let min_lengths_left = if is_lateral { MIN_LENGTHS_TO_BRANCH } else { MIN_LENGTHS_TO_EXTEND };
        if path_left_share * self.params.max_path_m < min_lengths_left * resistance * length_m {
            return None;
        }

        let inner = node.parent.map(|inner| &prototype.nodes[usize::from(inner)]);
        let shoot =
            (base_m - inner.map_or(parent.base_m, |inner| parent.node_m(inner, parent_order))).normalize_or(Vec3::Z);
        let pull = match (order_index, terminal.socket) {
            (0, Socket::Fork) => order.pull * habit.apical_control,
            (0, _) | (_, Socket::Lateral) => order.pull,
            _ => CONTINUING_PULL_SHARE * order.pull,
        };
        let mut direction = orientation::preferred_direction(shoot, order, pull, &mut random);
        let is_leader = order_index == 0 && terminal.socket == Socket::Axis;
        if self.context.world.settings.orientation_search && !is_leader {
            let step_rad = SEARCH_STEP_RAD * (RIGID_PULL - pull);
            direction = search.best_direction(
                modules,
                &Bud { parent: parent_index, base_m, length_m, preferred: direction, step_rad },
            );
        }
        let tip_m = self.plant.position_m + base_m + direction * length_m;
        let clearance_m = tip_m.z + order.tropism * length_m - self.context.world.terrain.surface_m(tip_m.truncate());
        if clearance_m < GROUND_CLEARANCE * length_m {
            direction = (direction + Vec3::Z * (GROUND_CLEARANCE - clearance_m / length_m)).normalize_or(Vec3::Z);
        }

        let obstacles = &self.context.world.obstacles;
        direction = orientation::avoid_obstacles(obstacles, self.plant.position_m + base_m, length_m, direction)?;

        let determinacy = habit.determinacy
            * order.determinacy
            * (FIXED_DETERMINACY_SHARE + VIGOUR_DETERMINACY_SHARE * parent.vigour.min(1.0));
        let prototype =
            select_prototype(self.context, order.prototype.as_deref(), Vec2::new(habit.apical_control, determinacy));
        let rotation = orientation::rotation(direction, order, &mut random);
        let head_start = if is_lateral { 0.0 } else { (parent.development - 1.0).min(MAX_HEAD_START) };
        let placed = Module {
            base_m,
            length_m,
            path_m,
            resistance,
            development: BUD_DEVELOPMENT.max(head_start),
            light: parent.light,
            vigour: parent.vigour,
            terminal: terminal_index,
            order: order_index,
            socket: terminal.socket as u8,
            ..Module::zeroed()
        };
        Some(open_bud(placed, self.context, species, prototype, rotation, &mut random))
    }
}

/// The module of a seedling.
pub fn first_module(context: &YearContext, species: &Species, random: &mut Random) -> Module {
    let form = &species.form;
    let order = form.order(0);
    let named = form.base.as_deref().or(order.prototype.as_deref());
    let prototype = select_prototype(
        context,
        named,
        Vec2::new(form.young.apical_control, form.young.determinacy * order.determinacy),
    );
    let direction = (Vec3::Z + SEEDLING_WANDER_SHARE * order.wander * random.in_cube()).normalize();
    let placed = Module {
        length_m: FIRST_MODULE_SHARE * order.module_m * random.between(MIN_LENGTH_FACTOR, MAX_LENGTH_FACTOR),
        resistance: 1.0,
        development: SEEDLING_DEVELOPMENT,
        light: 1.0,
        vigour: 1.0,
        ..Module::zeroed()
    };
    open_bud(placed, context, species, prototype, orientation::rotation(direction, order, random), random)
}

/// The prototype that the species names, or else the nearest to a point of apical control and determinacy.
fn select_prototype(context: &YearContext, named: Option<&str>, morphospace: Vec2) -> u8 {
    let prototypes = &context.world.prototypes;
    let named = named.and_then(|id| prototypes.iter().position(|prototype| prototype.id == id));
    named.unwrap_or_else(|| Prototype::nearest(prototypes, morphospace)) as u8
}

/// Gives a placed module its prototype, its first wood and its first leaves.
fn open_bud(
    placed: Module,
    context: &YearContext,
    species: &Species,
    prototype: u8,
    rotation: Quat,
    random: &mut Random,
) -> Module {
    let terminal_count = context.prototype(prototype).terminals.len();
    let mut module = Module {
        rotation: rotation.to_array(),
        diameter_m: (BUD_DIAMETER_PER_LENGTH * placed.length_m)
            .max(species.physiology.stem_diameter_m * if placed.is_lateral() { BRANCH_DIAMETER_SHARE } else { 1.0 }),
        balance: 1.0,
        tips: ((1_u32 << terminal_count) - 1) as u16,
        prototype,
        terminal_count: terminal_count as u8,
        key: random.bits() as u16,
        growth: (placed.development / Module::GROWTH_UNIT) as u16,
        ..placed
    };
    module.leaf_area_m2 = full_leaf_area_m2(module.length_m, module.development, species.physiology.leaf_density);
    module
}
