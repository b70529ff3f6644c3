//! The leaves of a near plant: sprays along each leafy limb, and one at each tip.

use ecotone_world::Random;
use glam::Vec3;

use super::skeleton::Limb;
use super::tree::{Tree, card_hue, openness};
use super::{Batch, Card, CardKind, Ring};

/// How far side sprays stand off their limb.
const SPLAY: f32 = 1.1;
/// The spray at a tip nearly continues its limb, and starts this share of its length back, so that it hides the tip.
const TIP_SPLAY: f32 = 0.15;
const TIP_SETBACK: f32 = 0.45;
/// A side spray appears at this share of its size.
const NEW_SPRAY_SIZE: f32 = 0.45;
/// The weight of the limb's direction in a spray's, beside its splay and its droop.
const ALONG_LIMB: f32 = 0.8;
/// At full levelness, sprays lose this share of their spread up and down.
const LEVELLING: f32 = 0.8;
/// Even a tip droops as if it had this splay, and each spray droops by a random factor.
const MIN_DROOP_SPLAY: f32 = 0.4;
const DROOP_RANGE: [f32; 2] = [0.6, 2.6];
/// A blade faces a little out of the crown. Its random turn is this less the levelness, so it is never quite none.
const OUTWARD_FACING: f32 = 0.3;
const FACING_JITTER: f32 = 1.1;
/// The weight of its plane's normal beside the crown's. At 0 a crown would be shaded as one smooth ball.
const PLANE_NORMAL_WEIGHT: f32 = 0.6;
/// Random variation, so that no two sprays are alike.
const LENGTH_RANGE: [f32; 2] = [0.9, 1.4];
const OPENNESS_RANGE: [f32; 2] = [0.8, 1.0];
const HUE_SPREAD: f32 = 0.4;

pub fn add(tree: &Tree, limb: &Limb, batch: &mut Batch) {
    if !limb.is_leafy {
        return;
    }
    let foliage = &tree.species.appearance.foliage;
    let mut random = limb.random.clone();
    let length_m = limb.start.centre_m.distance(limb.end.centre_m);
    let spray_m = tree.spray_on_m(limb.module);
    if limb.is_tip {
        let mut tip = limb.ring(limb.grown);
        tip.centre_m -= tip.direction * (TIP_SETBACK * spray_m).min(limb.grown * length_m);
        let earlier_size = if limb.earlier > 0.0 { 1.0 } else { 0.0 };
        batch.cards.push(spray(tree, limb, &tip, TIP_SPLAY, spray_m, earlier_size, &mut random.clone()).into());
    }
    let count = random.count(foliage.fullness * length_m / foliage.spray_m);
    for index in 0..count {
        let share = (index as f32 + random.unit()) / count as f32;
        if share > limb.grown {
            break;
        }
        // Sprays lengthen as the tip leaves them behind.
        let size_at = |grown: f32| {
            if grown < share {
                0.0
            } else if grown < 1.0 {
                (NEW_SPRAY_SIZE + (grown - share) * length_m / spray_m).min(1.0)
            } else {
                1.0
            }
        };
        let size = size_at(limb.grown);
        batch.cards.push(
            spray(tree, limb, &limb.ring(share), SPLAY, spray_m * size, size_at(limb.earlier) / size, &mut random)
                .into(),
        );
    }
}

fn spray(
    tree: &Tree,
    limb: &Limb,
    at: &Ring,
    splay: f32,
    spray_m: f32,
    earlier_size: f32,
    random: &mut Random,
) -> Card {
    let foliage = &tree.species.appearance.foliage;
    let off_limb = random.in_cube().reject_from_normalized(at.direction)
        * Vec3::new(1.0, 1.0, 1.0 - LEVELLING * foliage.levelness);
    let droop =
        Vec3::NEG_Z * foliage.droop * splay.max(MIN_DROOP_SPLAY) * random.between(DROOP_RANGE[0], DROOP_RANGE[1]);
    let direction =
        (ALONG_LIMB * at.direction + splay * off_limb.normalize_or_zero() + droop).normalize_or(at.direction);
    let outward = tree.outward(at.centre_m);
    let facing = (Vec3::Z * foliage.levelness
        + OUTWARD_FACING * outward
        + random.in_cube() * (FACING_JITTER - foliage.levelness))
        .normalize_or(Vec3::Z);
    let across = direction.cross(facing).normalize_or(Vec3::X);
    let length_m = spray_m * random.between(LENGTH_RANGE[0], LENGTH_RANGE[1]);
    Card {
        kind: CardKind::Spray,
        base_m: tree.plant.position_m + at.centre_m,
        length_m: direction * length_m,
        // Half the sprays are mirrored.
        half_width_m: across * length_m * if random.chance(0.5) { 0.5 } else { -0.5 },
        normal: PLANE_NORMAL_WEIGHT * across.cross(direction) + outward,
        species: tree.plant.species,
        hue: card_hue(tree.hue, tree.tint, HUE_SPREAD, random),
        openness: openness(limb.module.light) * random.between(OPENNESS_RANGE[0], OPENNESS_RANGE[1]),
        dither: random.unit(),
        sway: tree.sway(at.centre_m),
        earlier_size,
    }
}
