//! The leaves of palms, ferns, agaves and tussocks: arching fronds about the end of each stem.

use ecotone_world::{LeafShape, Module};
use glam::{Quat, Vec2, Vec3};

use super::tree::{Tree, openness};
use super::{Batch, Card, CardKind};

const GOLDEN_ANGLE_RAD: f32 = 2.399_963;
const PARTS: [CardKind; 4] = [CardKind::FrondBase, CardKind::FrondLower, CardKind::FrondUpper, CardKind::FrondTip];
/// The fronds of a rosette on the ground grow with the plant, up to this multiple of the species' usual.
const MAX_BASAL_SIZE: f32 = 1.15;
/// A frond on a stem is at most this long, plus this multiple of the plant's height, so that a young palm has small
/// ones.
const SEEDLING_FROND_M: f32 = 0.4;
const FROND_PER_HEIGHT: f32 = 1.2;
/// A card's half width over its length.
const SWORD_HALF_WIDTH: f32 = 0.075;
const BLADES_HALF_WIDTH: f32 = 0.15;
const FROND_HALF_WIDTH: f32 = 0.17;
/// The angles from the axis: of the youngest frond, and what the oldest adds at full levelness. On the ground a rosette
/// opens nearly to the level, and on a stem it hangs past it.
const YOUNGEST_RAD: f32 = 0.08;
const BASAL_OPENING_RAD: f32 = 1.3;
const CROWN_OPENING_RAD: f32 = 2.3;
/// Under 1, so that fronds open quickly and do not crowd the middle.
const OPENING_EXPONENT: f32 = 0.75;
/// The share of its length that the youngest frond has.
const YOUNGEST_LENGTH: f32 = 0.75;
const LENGTH_RANGE: [f32; 2] = [0.8, 1.1];
/// Each is rolled about its midrib by up to this, so that none is seen quite on edge from the side.
const ROLL_RAD: f32 = 0.7;
/// A frond's hue is partly its plant's and partly random, and yellows with age past that of the usual one.
const PLANT_HUE_SHARE: f32 = 0.5;
const HUE_SPREAD: f32 = 0.2;
const HUE_BY_AGE: f32 = 0.6;
const USUAL_AGE: f32 = 0.4;
/// The weight of up and outward in its normal, which shades the rosette as a dome.
const DOME_NORMAL_WEIGHT: f32 = 0.7;
/// The centre is dark, and each quarter of a frond is more open, up to about 1 at the tip.
const CENTRE_OPENNESS: f32 = 0.45;
const OPENNESS_PER_PART: f32 = 0.14;
/// Even a rosette on the ground stirs.
const MIN_SWAY: f32 = 0.1;
/// At full droop each quarter bends down by this much more than the last, and outward by this share of that.
const BEND_PER_PART: f32 = 0.2;
const OUTWARD_BEND: f32 = 0.25;

/// `share` of the fronds are drawn, each wider to make up for the others.
pub fn add(tree: &Tree, share: f32, batch: &mut Batch) {
    let (foliage, plant) = (&tree.species.appearance.foliage, tree.plant);
    let Some(root) = tree.modules.first().filter(|_| plant.is_alive()) else { return };
    if foliage.basal {
        let size = (plant.height_m / tree.species.height_m).min(MAX_BASAL_SIZE);
        return rosette(tree, root, Vec3::ZERO, Vec3::Z, foliage.spray_m * size, share, batch);
    }
    let mut is_end = vec![true; tree.modules.len()];
    for module in tree.modules.iter().skip(1).filter(|module| !module.is_lateral()) {
        is_end[usize::from(module.parent)] = false;
    }
    for (module, _) in tree.modules.iter().zip(is_end).filter(|(module, is_end)| *is_end && module.leaf_area_m2 > 0.0) {
        let end_m = module.along_m(1.0, tree.species.form.order(module.order));
        rosette(
            tree,
            module,
            end_m,
            module.axis(),
            foliage.spray_m.min(SEEDLING_FROND_M + FROND_PER_HEIGHT * plant.height_m),
            share,
            batch,
        );
    }
}

fn rosette(tree: &Tree, module: &Module, centre_m: Vec3, axis: Vec3, frond_m: f32, share: f32, batch: &mut Batch) {
    let foliage = &tree.species.appearance.foliage;
    // A single stem keeps its fronds from one module to the next.
    let mut random = tree.random(if module.order == 0 { &tree.modules[0] } else { module }, u32::MAX);
    let count = (foliage.fullness * share).ceil();
    let half_width = match foliage.shape {
        LeafShape::Sword => SWORD_HALF_WIDTH,
        LeafShape::Blades => BLADES_HALF_WIDTH,
        _ => FROND_HALF_WIDTH,
    } / share.sqrt();
    let widest_rad = foliage.levelness * if foliage.basal { BASAL_OPENING_RAD } else { CROWN_OPENING_RAD };
    let (tilt, first_turn_rad) = (Quat::from_rotation_arc(Vec3::Z, axis), 6.3 * random.unit());
    for frond in 0..count as u32 {
        let age = (frond as f32 + random.unit()) / count;
        let outward = Vec2::from_angle(first_turn_rad + GOLDEN_ANGLE_RAD * frond as f32);
        let (sin, cos) = (YOUNGEST_RAD + widest_rad * age.powf(OPENING_EXPONENT)).sin_cos();
        let mut direction = tilt * (outward * sin).extend(cos);
        let length_m = frond_m * random.between(LENGTH_RANGE[0], LENGTH_RANGE[1]) * (YOUNGEST_LENGTH + age).min(1.0);
        let across = Quat::from_axis_angle(direction, ROLL_RAD * random.signed()) * (tilt * outward.perp().extend(0.0));
        let hue = PLANT_HUE_SHARE * tree.hue + HUE_BY_AGE * (age - USUAL_AGE) + HUE_SPREAD * random.signed();
        let dither = random.unit();
        let mut base_m = centre_m;
        for (part, kind) in (1..).zip(PARTS) {
            let face = direction.cross(across);
            let card = Card {
                kind,
                base_m: tree.plant.position_m + base_m,
                length_m: direction * length_m / 4.0,
                half_width_m: across * half_width * length_m,
                normal: face * face.z.signum() + DOME_NORMAL_WEIGHT * (direction + Vec3::Z),
                species: tree.plant.species,
                hue: tree.tint.unwrap_or(hue),
                openness: openness(module.light) * (CENTRE_OPENNESS + OPENNESS_PER_PART * part as f32),
                dither,
                sway: tree.sway(centre_m).max(MIN_SWAY),
                earlier_size: 1.0,
            };
            batch.cards.push(card.into());
            base_m += direction * length_m / 4.0;
            direction = (direction
                + (outward * OUTWARD_BEND).extend(-1.0) * foliage.droop * BEND_PER_PART * part as f32)
                .normalize();
        }
    }
}
