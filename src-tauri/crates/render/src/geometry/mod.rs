//! Turns plants into the cards and segments that the shaders draw, at each level of detail.

mod boughs;
mod clumps;
mod graph;
mod grass;
mod records;
mod rosettes;
mod skeleton;
mod sprays;
mod tubes;

use std::borrow::Cow;

use ecotone_world::{Module, Patch, Plant, Prototype, Purpose, Random, Species, World};
use glam::Vec3;

pub use self::graph::{Joint, branch_graph};
pub use self::grass::{grass, sward_vigour};
pub use self::records::{CardKind, CardShape, Mesh, Ring, fold};
use crate::{Measure, Scene};

/// The level at which plants have every twig, and their leaves in sprays.
pub const NEAR: u8 = 0;
/// The level with a few boughs for each module.
pub const MID: u8 = 1;
/// The first level at which foliage is gathered into clumps. Each next one has clumps and tiles twice as wide.
pub const FAR: u8 = 2;

/// A lower plant stands in the shade that lies on the ground.
const LOW_M: f32 = 4.0;

/// A specimen has grown in the open. This is the share of that light which a row gets where it stands.
fn light_on(world: &World, plant: &Plant) -> f32 {
    if plant.height_m < LOW_M { (1.5 * world.light_on_ground(plant.position_m.truncate())).min(1.0) } else { 1.0 }
}

pub fn build(scene: &Scene, measure: Option<Measure>, level: u8, patches: &[&Patch]) -> Mesh {
    let trees = patches
        .iter()
        .flat_map(|patch| patch.plants.iter().map(|plant| Tree::new(scene, measure, level, patch, plant)));
    of_trees(&scene.world, trees, level)
}

/// One plant, with a graph that need not be the world's.
pub fn lone(world: &World, plant: &Plant, modules: &[Module], level: u8) -> Mesh {
    of_trees(world, [Tree::lone(world, plant, modules)].into_iter(), level)
}

fn of_trees<'a>(world: &World, trees: impl Iterator<Item = Tree<'a>>, level: u8) -> Mesh {
    let mut mesh = Mesh::default();
    match level {
        NEAR => trees.for_each(|tree| near(&tree, &mut mesh)),
        MID => trees.for_each(|tree| boughs::add(&tree, &mut mesh)),
        _ => clumps::add(world, trees, level - FAR, &mut mesh),
    }
    mesh
}

fn near(tree: &Tree, mesh: &mut Mesh) {
    let foliage = &tree.species.appearance.foliage;
    if foliage.shape.is_rosette() {
        rosettes::add(tree, 1.0, mesh);
    }
    if !foliage.basal {
        skeleton::for_each_limb(tree, |limb| {
            tubes::add(tree, limb, mesh);
            if tree.has_sprays() {
                sprays::add(tree, limb, mesh);
            }
        });
    }
}

/// A plant with all that is needed to draw it.
struct Tree<'a> {
    plant: &'a Plant,
    modules: Cow<'a, [Module]>,
    species: &'a Species,
    prototypes: &'a [Prototype],
    /// Shifts the colour of the whole crown, from -1 to 1.
    hue: f32,
    /// Its place on a ramp of false colours, from -1 to 1. Cards hold it in place of their hue.
    tint: Option<f32>,
}

impl<'a> Tree<'a> {
    fn new(scene: &'a Scene, measure: Option<Measure>, level: u8, patch: &'a Patch, plant: &'a Plant) -> Self {
        let modules = match patch.modules_of(plant) {
            // From afar a row is drawn as it is, and so is one that is small beside a clump.
            [] if level > FAR || (level == FAR && plant.height_m < LOW_M) => Cow::Borrowed(&[][..]),
            [] => {
                let mut modules = scene.specimens.modules_for(plant);
                let light = light_on(&scene.world, plant);
                modules.iter_mut().for_each(|module| module.light *= light);
                Cow::Owned(modules)
            }
            own => Cow::Borrowed(own),
        };
        Self {
            modules,
            tint: measure.map(|measure| 2.0 * measure.of(plant) - 1.0),
            ..Self::lone(&scene.world, plant, &[])
        }
    }

    fn lone(world: &'a World, plant: &'a Plant, modules: &'a [Module]) -> Self {
        Self {
            plant,
            modules: Cow::Borrowed(modules),
            species: &world.species[usize::from(plant.species)],
            prototypes: &world.prototypes,
            hue: Random::new(0, plant.id, 2, Purpose::Drawing).signed(),
            tint: None,
        }
    }

    /// The same numbers every year, so that a plant's leaves stay where they are.
    fn random(&self, module: &Module, part: u32) -> Random {
        Random::new(self.plant.id, u64::from(module.key), part, Purpose::Drawing)
    }

    /// How far a point moves in the wind, from 0 to 1.
    fn give(&self, local_m: Vec3) -> f32 {
        let reach = local_m.length() / self.plant.height_m.max(0.1);
        reach * reach * (0.15 + self.plant.height_m / 35.0).min(1.0)
    }

    /// The direction out of the crown, which shades its leaves as one rounded mass.
    fn outward(&self, local_m: Vec3) -> Vec3 {
        let Plant { height_m, crown_base_m, crown_radius_m, .. } = *self.plant;
        let depth_m = (height_m - crown_base_m).max(0.1);
        let rise = (local_m.z - crown_base_m) / depth_m;
        (local_m.truncate() / crown_radius_m.max(0.1)).extend(0.15 + rise * rise).normalize_or(Vec3::Z)
    }

    fn has_sprays(&self) -> bool {
        let foliage = &self.species.appearance.foliage;
        foliage.fullness > 0.0 && !foliage.shape.is_rosette()
    }

    /// The length of a spray, which is less on a seedling.
    fn spray_m(&self) -> f32 {
        self.species.appearance.foliage.spray_m.min(0.12 + 0.4 * self.plant.height_m)
    }
}

/// How open to the sky a module looks. The eye sees more light in a shaded crown than its leaves get from above.
fn openness(light: f32) -> f32 {
    0.5 * (light.sqrt() + light)
}
