//! The leaves of a near plant: sprays along each leafy limb, and one at each tip.

use ecotone_world::Random;
use glam::Vec3;

use super::records::{Batch, Card, CardKind, Ring};
use super::skeleton::Limb;
use super::tree::{Tree, openness};

/// How far side sprays stand off their limb.
const SPLAY: f32 = 1.1;

pub fn add(tree: &Tree, limb: &Limb, batch: &mut Batch) {
    if !limb.leafy {
        return;
    }
    let foliage = &tree.species.appearance.foliage;
    let mut random = limb.random.clone();
    let length_m = limb.start.centre_m.distance(limb.end.centre_m);
    // A spray is never much longer than the shoot that bears it, so that a crown's top stays pointed.
    let spray_m = tree.spray_m().min(0.2 * foliage.spray_m + 1.1 * limb.module.length_m * limb.module.development);
    if limb.is_tip {
        let mut tip = limb.ring(limb.grown);
        tip.centre_m -= tip.direction * (0.45 * spray_m).min(limb.grown * length_m);
        let earlier_size = if limb.earlier > 0.0 { 1.0 } else { 0.0 };
        batch.cards.push(spray(tree, limb, &tip, 0.15, spray_m, earlier_size, &mut random.clone()).into());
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
                (0.45 + (grown - share) * length_m / spray_m).min(1.0)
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
    let off_limb =
        random.in_cube().reject_from_normalized(at.direction) * Vec3::new(1.0, 1.0, 1.0 - 0.8 * foliage.levelness);
    let hang = Vec3::NEG_Z * foliage.droop * splay.max(0.4) * random.between(0.6, 2.6);
    let direction = (0.8 * at.direction + splay * off_limb.normalize_or_zero() + hang).normalize_or(at.direction);
    let outward = tree.outward(at.centre_m);
    let facing = (Vec3::Z * foliage.levelness + 0.3 * outward + random.in_cube() * (1.1 - foliage.levelness))
        .normalize_or(Vec3::Z);
    let across = direction.cross(facing).normalize_or(Vec3::X);
    let length_m = spray_m * random.between(0.9, 1.4);
    Card {
        kind: CardKind::Spray,
        base_m: tree.plant.position_m + at.centre_m,
        length_m: direction * length_m,
        half_width_m: across * length_m * if random.chance(0.5) { 0.5 } else { -0.5 },
        normal: 0.6 * across.cross(direction) + outward,
        species: tree.plant.species,
        hue: tree.tint.unwrap_or(0.6 * tree.hue + 0.4 * random.signed()),
        openness: openness(limb.module.light) * random.between(0.8, 1.0),
        chance: random.unit(),
        sway: tree.sway(at.centre_m),
        earlier_size,
    }
}
