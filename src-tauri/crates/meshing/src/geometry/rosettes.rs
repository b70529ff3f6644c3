//! The leaves of palms, ferns, agaves and tussocks: arching fronds about the end of each stem.

use ecotone_world::{LeafShape, Module};
use glam::{Quat, Vec2, Vec3};

use super::records::{Batch, Card, CardKind};
use super::tree::{Tree, openness};

const GOLDEN_ANGLE_RAD: f32 = 2.399_963;
const PARTS: [CardKind; 4] = [CardKind::FrondBase, CardKind::FrondLower, CardKind::FrondUpper, CardKind::FrondTip];

/// `share` of the fronds are drawn, each wider to make up for the others.
pub fn add(tree: &Tree, share: f32, batch: &mut Batch) {
    let (foliage, plant) = (&tree.species.appearance.foliage, tree.plant);
    let Some(root) = tree.modules.first().filter(|_| plant.is_alive()) else { return };
    if foliage.basal {
        let size = (plant.height_m / tree.species.height_m).min(1.15);
        return rosette(tree, root, Vec3::ZERO, Vec3::Z, foliage.spray_m * size, share, batch);
    }
    let mut is_end = vec![true; tree.modules.len()];
    for module in tree.modules.iter().skip(1).filter(|module| !module.is_lateral()) {
        is_end[usize::from(module.parent)] = false;
    }
    for (module, _) in tree.modules.iter().zip(is_end).filter(|(module, is_end)| *is_end && module.leaf_area_m2 > 0.0) {
        let end_m = module.along_m(1.0, tree.species.form.order(module.order));
        rosette(tree, module, end_m, module.axis(), foliage.spray_m.min(0.4 + 1.2 * plant.height_m), share, batch);
    }
}

fn rosette(tree: &Tree, module: &Module, heart_m: Vec3, axis: Vec3, frond_m: f32, share: f32, batch: &mut Batch) {
    let foliage = &tree.species.appearance.foliage;
    // A single stem keeps its fronds from one module to the next.
    let mut random = tree.random(if module.order == 0 { &tree.modules[0] } else { module }, u32::MAX);
    let count = (foliage.fullness * share).ceil();
    let half_width = match foliage.shape {
        LeafShape::Sword => 0.075,
        LeafShape::Blades => 0.15,
        _ => 0.17,
    } / share.sqrt();
    // On the ground a rosette opens to the level, and on a stem it hangs past it.
    let widest_rad = if foliage.basal { 1.3 * foliage.levelness } else { 2.3 * foliage.levelness };
    let (tilt, first_turn_rad) = (Quat::from_rotation_arc(Vec3::Z, axis), 6.3 * random.unit());
    for frond in 0..count as u32 {
        let age = (frond as f32 + random.unit()) / count;
        let outward = Vec2::from_angle(first_turn_rad + GOLDEN_ANGLE_RAD * frond as f32);
        let (sin, cos) = (0.08 + widest_rad * age.powf(0.75)).sin_cos();
        let mut direction = tilt * (outward * sin).extend(cos);
        let length_m = frond_m * random.between(0.8, 1.1) * (0.75 + age).min(1.0);
        // Turned about the midrib, so that no frond is seen quite on edge from the side.
        let across = Quat::from_axis_angle(direction, 0.7 * random.signed()) * (tilt * outward.perp().extend(0.0));
        let (hue, chance) = (0.5 * tree.hue + 0.6 * (age - 0.4) + 0.2 * random.signed(), random.unit());
        let mut base_m = heart_m;
        for (part, kind) in (1..).zip(PARTS) {
            let face = direction.cross(across);
            let card = Card {
                kind,
                base_m: tree.plant.position_m + base_m,
                length_m: direction * length_m / 4.0,
                half_width_m: across * half_width * length_m,
                normal: face * face.z.signum() + 0.7 * (direction + Vec3::Z),
                species: tree.plant.species,
                hue: tree.tint.unwrap_or(hue),
                openness: openness(module.light) * (0.45 + 0.14 * part as f32),
                chance,
                sway: tree.sway(heart_m).max(0.1),
                earlier_size: 1.0,
            };
            batch.cards.push(card.into());
            base_m += direction * length_m / 4.0;
            direction = (direction + (outward * 0.25).extend(-1.0) * foliage.droop * 0.2 * part as f32).normalize();
        }
    }
}
