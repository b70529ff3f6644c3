//! The leaves of a near plant: a card for each spray.

use super::billows::Billows;
use super::clothing::{Shoot, Spray, clothe};
use super::leaf_area::{Leafage, sprouting_share};
use super::skeleton::{self, Limb};
use super::tree::{Tree, openness};
use super::{Batch, Card, CardKind, Condition};
use crate::foliage::FoliageModel;

const HUE_SPREAD: f32 = 0.3;
/// The share of a fertile module's sprays that bear anything.
pub const FERTILE_SHARE: f32 = 0.6;
/// A limb of order 0 is the trunk if it is steeper than this.
const TRUNK_RISE: f32 = 0.9;
/// At the top of a spire a spray has this share of its length, and gains this much for each metre below.
const TOP_SPRAY_SHARE: f32 = 0.3;
const SPIRE_TAPER: f32 = 0.3;
/// Its leader has this share of a spray's width, and stands this many sprays clear of the rest.
const LEADER_WIDTH_SHARE: f32 = 0.35;
const BARE_LEADER_SPRAYS: f32 = 0.5;
/// A spray slides back along itself by up to this share of its length, so as not to overtop its plant.
const MAX_SETBACK: f32 = 0.8;
/// The weight of the way out of its billow, beside the way out of the crown, in a card's normal.
pub const BILLOW_NORMAL_WEIGHT: f32 = 1.8;

pub fn add(tree: &Tree, model: &FoliageModel, batch: &mut Batch) {
    let (mut shoots, mut bearer) = (Vec::new(), 0);
    let billows = Billows::new(tree.species, tree.plant, model.twig.crown.patchiness_share);
    skeleton::for_each_limb(tree, |limb| {
        if limb.module_and_node.0 != bearer {
            add_module(tree, model, bearer, &shoots, batch);
            shoots.clear();
            bearer = limb.module_and_node.0;
        }
        let density = if limb.is_leafy { 1.0 } else { sprouting_share(tree.species, &model.twig.crown, limb.module) };
        shoots.extend((density > 0.0).then(|| shoot(tree, limb, density * billows.density(limb.end.centre_m))));
    });
    add_module(tree, model, bearer, &shoots, batch);
}

fn shoot(tree: &Tree, limb: &Limb, density: f32) -> Shoot {
    Shoot {
        points_m: [0.0, 0.5, 1.0].map(|share| limb.ring(share * limb.grown).centre_m),
        is_tip: limb.is_tip && limb.is_leafy,
        is_trunk: limb.module.order == 0 && tree.species.form.base.is_none() && limb.heading().z > TRUNK_RISE,
        density,
        sweep: if limb.module.order == 0 { limb.heading() } else { limb.module.axis() },
        earlier_share: limb.earlier / limb.grown,
        random: limb.random.clone(),
    }
}

fn add_module(tree: &Tree, model: &FoliageModel, index: usize, shoots: &[Shoot], batch: &mut Batch) {
    let Some(module) = tree.modules.get(index).filter(|_| !shoots.is_empty()) else { return };
    let (crown, height_m) = (&model.twig.crown, tree.plant.height_m);
    let Some(leafage) = Leafage::of(tree.species, tree.plant, crown, module) else { return };
    let spray_m = leafage.spray_m * crown.spray_length_share;
    let count = leafage.area_m2 / (2.0 * model.cover(CardKind::Spray) * spray_m * spray_m);
    let (is_dead, fertile_share) =
        (tree.has_died_back(module, crown.dead_share), FERTILE_SHARE * tree.fertility(module.light));
    clothe(&tree.species.appearance.foliage, crown, shoots, count, spray_m, |spray| {
        let Spray { mut base_m, mut length_m, across, earlier_size, is_leader, mut random } = spray;
        let (mut ceiling_m, mut width_share) = (height_m, 1.0);
        if tree.is_spire() && is_leader {
            width_share = LEADER_WIDTH_SHARE;
        } else if tree.is_spire() {
            length_m *= (TOP_SPRAY_SHARE + SPIRE_TAPER * (height_m - base_m.z).max(0.0) / spray_m).min(1.0);
            ceiling_m -= BARE_LEADER_SPRAYS * spray_m;
        }
        if length_m.z > 0.0 {
            base_m -= length_m * ((base_m.z + length_m.z - ceiling_m) / length_m.z).clamp(0.0, MAX_SETBACK);
        }
        let centre_m = base_m + length_m / 2.0;
        let card = Card {
            kind: CardKind::Spray,
            condition: Condition::new(is_dead, random.chance(fertile_share)),
            base_m: tree.plant.position_m + base_m,
            length_m,
            half_width_m: across * width_share * length_m.length() / 2.0,
            normal: tree.outward(centre_m) + BILLOW_NORMAL_WEIGHT * leafage.billows.outward(centre_m),
            species: tree.plant.species,
            hue: tree.card_hue(module.light, HUE_SPREAD, &mut random),
            openness: openness(module.light),
            dither: random.unit(),
            sway: tree.sway(base_m),
            earlier_size,
        };
        batch.cards.push(card.into());
    });
}
