//! What each level of detail is made of.

use ecotone_world::{Module, Patch, Plant, Specimens, World};

use super::records::Batch;
use super::tree::{Tree, UNDERSTOREY_M};
use super::wood::Woodland;
use super::{boughs, clumps, sprays};
use crate::foliage::FoliageModels;

/// The level at which plants have every twig, and their leaves in sprays.
pub const NEAR: u8 = 0;
/// The level with a few boughs for each module.
pub const MID: u8 = 1;
/// The first level at which foliage is gathered into clumps. Each next one has clumps twice as wide.
pub const FAR: u8 = 2;

/// All the plants of some patches, where they stand. Those with no branch graph borrow one from `specimens`.
///
/// `false_colour` may give a plant's place on a colour ramp, from 0 to 1, which its cards then hold in place of a hue.
pub fn of_patches(
    world: &World,
    specimens: &Specimens,
    patches: &[&Patch],
    level: u8,
    false_colour: &dyn Fn(&Plant) -> Option<f32>,
) -> Batch {
    let _span = tracing::debug_span!("mesh plants", level).entered();
    let trees = patches.iter().flat_map(|patch| {
        patch.plants.iter().map(|plant| {
            let modules = patch.modules_of(plant);
            // From afar a crown's outline is enough, and so it is for a plant that is small beside a clump.
            let needs_branches = !(level > FAR || (level == FAR && plant.height_m < UNDERSTOREY_M));
            let tree = if modules.is_empty() && needs_branches {
                Tree::from_specimen(world, plant, specimens)
            } else {
                Tree::new(world, plant, modules)
            };
            Tree { tint: false_colour(plant).map(|share| 2.0 * share - 1.0), ..tree }
        })
    });
    of_trees(world, &Woodland::on_terrain(world), trees, level)
}

/// One plant, with a branch graph that need not be the world's.
pub fn of_plant(world: &World, plant: &Plant, modules: &[Module], level: u8) -> Batch {
    of_trees(world, &Woodland::on_level_ground(world), [Tree::new(world, plant, modules)].into_iter(), level)
}

fn of_trees<'a>(world: &World, woodland: &Woodland, trees: impl Iterator<Item = Tree<'a>>, level: u8) -> Batch {
    let (mut batch, mut wood, models) = (Batch::default(), Batch::default(), FoliageModels::new(&world.species));
    let trees = trees.inspect(|tree| woodland.add(tree, level, &mut wood));
    if level < FAR {
        let add = if level == NEAR { sprays::add } else { boughs::add };
        let leafy = trees.filter(|tree| tree.has_sprays() && tree.plant.is_alive());
        leafy.for_each(|tree| add(&tree, models.of(tree.plant.species), &mut batch));
    } else {
        clumps::add(world, &models, trees, level - FAR, &mut batch);
    }
    Batch { cards: batch.cards, ..wood }
}
