//! A plant at middle distance: one ribbon for each stout module, and a few boughs for each leafy one.

use ecotone_world::Module;
use glam::{Quat, Vec3};

use super::tree::{MEAN_SPRAY_OPENNESS, Tree, card_hue, openness};
use super::{Batch, Card, CardKind};

/// Lower plants are lost in the grass, unless they have half their species' height.
const MIN_HEIGHT_M: f32 = 0.3;

// A bough's card covers as much as the sprays that it replaces, so that a crown keeps its outline between levels.
/// How far it reaches past the stem's tip, and to each side, in sprays.
const OVERHANG_SPRAYS: f32 = 0.7;
const HALF_WIDTH_SPRAYS: f32 = 0.55;
/// What the side shoots add to its half width, as a share of the module's length.
const HALF_WIDTH_PER_LENGTH: f32 = 0.2;
/// The shares of a spray's droop by which its base is lowered, and its tip beyond that.
const BASE_DROOP: f32 = 0.35;
const TIP_DROOP: f32 = 0.5;
/// The middle of its leaves, along the stem.
const LEAF_CENTRE: f32 = 0.6;
/// Three cards 60 degrees apart look full from any side. Each is rolled at random by up to this share of that.
const FAN_RAD: f32 = 1.05;
const ROLL_JITTER: f32 = 0.3;
/// The weight of its plane's normal beside the crown's, and the spread of its hue. A spray has more of both.
const PLANE_NORMAL_WEIGHT: f32 = 0.5;
const HUE_SPREAD: f32 = 0.25;

pub fn add(tree: &Tree, batch: &mut Batch) {
    if tree.plant.height_m < MIN_HEIGHT_M.min(0.5 * tree.species.height_m) {
        return;
    }
    for module in tree.modules.iter().filter(|module| module.leaf_area_m2 > 0.0 && tree.has_sprays()) {
        add_boughs(tree, module, batch);
    }
}

fn add_boughs(tree: &Tree, module: &Module, batch: &mut Batch) {
    let foliage = &tree.species.appearance.foliage;
    let order = tree.species.form.order(module.order);
    let mut random = tree.random(module, u32::MAX);
    let spray_m = tree.spray_on_m(module);
    let stem_m = module.along_m(1.0, order) - module.base_m;
    let droop_m = Vec3::NEG_Z * foliage.droop * spray_m;
    let length_m = stem_m + stem_m.normalize_or_zero() * OVERHANG_SPRAYS * spray_m + TIP_DROOP * droop_m;
    let half_width_m =
        HALF_WIDTH_PER_LENGTH * module.length_m * module.development * order.spread + HALF_WIDTH_SPRAYS * spray_m;
    let direction = length_m.normalize_or(Vec3::Z);
    let middle_m = module.base_m + LEAF_CENTRE * stem_m;
    let outward = tree.outward(middle_m);

    // A module with few living shoots gets one bough, and a full one three about its stem.
    let full_m2 =
        tree.species.physiology.leaf_density * module.length_m.powi(2) * module.development / Module::FULL_DEVELOPMENT;
    let count = (3.0 * module.leaf_area_m2 / full_m2).round().clamp(1.0, 3.0) as u8;
    let sideways = module.rotation() * Vec3::X;
    let fan_rad = FAN_RAD * (1.0 - order.flatten * foliage.levelness);
    for roll in [0.0, 1.0, -1.0].into_iter().take(usize::from(count)) {
        let across = Quat::from_axis_angle(direction, (roll + ROLL_JITTER * random.signed()) * fan_rad) * sideways;
        let facing = across.cross(direction);
        let card = Card {
            kind: CardKind::Bough,
            base_m: tree.plant.position_m + module.base_m + BASE_DROOP * droop_m,
            length_m,
            half_width_m: across * half_width_m,
            normal: PLANE_NORMAL_WEIGHT * facing * facing.dot(outward + Vec3::Z).signum() + outward,
            species: tree.plant.species,
            hue: card_hue(tree.hue, tree.tint, HUE_SPREAD, &mut random),
            openness: MEAN_SPRAY_OPENNESS * openness(module.light),
            dither: random.unit(),
            sway: tree.sway(middle_m),
            earlier_size: (module.earlier_development() / module.development).sqrt(),
        };
        batch.cards.push(card.into());
    }
}
