//! A plant at middle distance: one ribbon for each stout module, and a few boughs for each leafy one.

use ecotone_world::Module;
use glam::{Quat, Vec3};

use super::records::{Batch, Card, CardKind, PackedSegment, Ring};
use super::rosettes;
use super::tree::{Tree, openness};

/// Thinner wood is left to the boughs' textures.
const MIN_DIAMETER_M: f32 = 0.035;
/// Lower plants are lost in the grass.
const MIN_HEIGHT_M: f32 = 0.3;

pub fn add(tree: &Tree, batch: &mut Batch) {
    if tree.plant.height_m < MIN_HEIGHT_M.min(0.5 * tree.species.height_m) {
        return;
    }
    add_wood(tree, MIN_DIAMETER_M, batch);
    if tree.species.appearance.foliage.shape.is_rosette() {
        rosettes::add(tree, if tree.species.appearance.foliage.basal { 0.25 } else { 0.7 }, batch);
    }
    for module in tree.modules.iter().filter(|module| module.leaf_area_m2 > 0.0 && tree.has_sprays()) {
        add_boughs(tree, module, batch);
    }
}

/// Joins the base of each stout module to its parent's stem, and ends the stems that nothing continues.
pub fn add_wood(tree: &Tree, min_diameter_m: f32, batch: &mut Batch) {
    let modules = &tree.modules;
    if tree.species.appearance.foliage.basal || modules.first().is_none_or(|root| root.diameter_m < min_diameter_m) {
        return;
    }
    let mut continued = vec![false; modules.len()];
    let mut join = |module: &Module, from_m: Vec3, from_diameter_m: f32, to_m: Vec3, to_diameter_m: f32| {
        let direction = (to_m - from_m).normalize_or(Vec3::Z);
        let rings = [(from_m, from_diameter_m), (to_m, to_diameter_m)].map(|(centre_m, diameter_m)| Ring {
            centre_m,
            radius_m: diameter_m / 2.0,
            direction,
        });
        batch.ribbons.push(PackedSegment::new(tree, rings, from_m.length(), openness(module.light), 1.0));
    };
    for (index, module) in modules.iter().enumerate().rev().filter(|(_, module)| module.diameter_m >= min_diameter_m) {
        let start_m = module.base_m;
        if index == 0 {
            join(
                module,
                Vec3::NEG_Z * (0.3 + module.diameter_m),
                1.4 * module.diameter_m,
                start_m,
                1.1 * module.diameter_m,
            );
        } else {
            let parent = &modules[usize::from(module.parent)];
            if module.is_lateral() {
                let along_m = (start_m - parent.base_m).dot(parent.axis()) - 0.1 * parent.length_m;
                let share = (along_m / parent.grown_length_m()).clamp(0.0, 1.0);
                join(
                    module,
                    parent.along_m(share, tree.species.form.order(parent.order)),
                    1.1 * module.diameter_m,
                    start_m,
                    module.diameter_m,
                );
            } else {
                join(parent, parent.base_m, parent.diameter_m, start_m, module.diameter_m);
                continued[usize::from(module.parent)] = true;
            }
        }
        if !continued[index] {
            let tip_m = module.along_m(1.0, tree.species.form.order(module.order));
            join(
                module,
                start_m,
                module.diameter_m,
                tip_m,
                (0.4 * module.diameter_m).min(min_diameter_m).max(0.7 * tree.species.physiology.stem_diameter_m),
            );
        }
    }
}

fn add_boughs(tree: &Tree, module: &Module, batch: &mut Batch) {
    let foliage = &tree.species.appearance.foliage;
    let order = tree.species.form.order(module.order);
    let mut random = tree.random(module, u32::MAX);
    let spray_m = tree.spray_m().min(0.2 * foliage.spray_m + 1.1 * module.length_m * module.development);
    let stem_m = module.along_m(1.0, order) - module.base_m;
    let hang_m = Vec3::NEG_Z * foliage.droop * spray_m;
    let length_m = stem_m + stem_m.normalize_or_zero() * 0.7 * spray_m + 0.5 * hang_m;
    let half_width_m = 0.2 * module.length_m * module.development * order.spread + 0.55 * spray_m;
    let direction = length_m.normalize_or(Vec3::Z);
    let middle_m = module.base_m + 0.6 * stem_m;
    let outward = tree.outward(middle_m);

    // A module with few living shoots gets one bough, and a full one three about its stem.
    let full_m2 = tree.species.physiology.leaf_density * module.length_m.powi(2) * module.development / Module::MATURE;
    let count = (3.0 * module.leaf_area_m2 / full_m2).round().clamp(1.0, 3.0) as u8;
    let level = module.rotation() * Vec3::X;
    let fan_rad = 1.05 * (1.0 - order.flatten * foliage.levelness);
    for roll in [0.0, 1.0, -1.0].into_iter().take(usize::from(count)) {
        let across = Quat::from_axis_angle(direction, (roll + 0.3 * random.signed()) * fan_rad) * level;
        let facing = across.cross(direction);
        let card = Card {
            kind: CardKind::Bough,
            base_m: tree.plant.position_m + module.base_m + 0.35 * hang_m,
            length_m,
            half_width_m: across * half_width_m,
            normal: 0.5 * facing * facing.dot(outward + Vec3::Z).signum() + outward,
            species: tree.plant.species,
            hue: tree.tint.unwrap_or(0.6 * tree.hue + 0.25 * random.signed()),
            openness: 0.9 * openness(module.light),
            chance: random.unit(),
            sway: tree.sway(middle_m),
            earlier_size: (module.earlier_development() / module.development).sqrt(),
        };
        batch.cards.push(card.into());
    }
}
