//! What each kind of leaf in a rosette is made of.

use std::f32::consts::PI;

use ecotone_world::Random;
use glam::{FloatExt, Vec3};

use super::{Blade, BladeGrid, Crown, Leaf};
use crate::geometry::Batch;
use crate::morphology::rosette::RosetteLeaf;
use crate::textures::blades::Outline;

/// A palm's pairs of leaflets for each metre of frond. Real ones have nearly twice as many, which are narrower.
const PAIRS_PER_M: f32 = 10.5;
/// The share of a frond that is bare stalk.
const STALK_SHARE: f32 = 0.18;
/// A leaflet's half width over the gap between two, and the stalk's over the frond's length.
const LEAFLET_HALF_WIDTH: f32 = 0.56;
const STALK_HALF_WIDTH: f32 = 0.012;
/// An agave's leaf is this thick, in half widths.
const KEEL: f32 = 0.55;

pub fn outline(leaf: RosetteLeaf) -> Outline {
    match leaf {
        RosetteLeaf::Feather => Outline::Feather,
        RosetteLeaf::Pinnate => Outline::Pinnate,
        RosetteLeaf::Bipinnate => Outline::Bipinnate,
        RosetteLeaf::Fleshy => Outline::Fleshy,
        RosetteLeaf::Dagger => Outline::Strap,
        RosetteLeaf::Grass => Outline::Sheaf,
    }
}

/// The leaves for each of the species' fullness, and the share of them that is drawn from afar.
pub fn numbers(leaf: RosetteLeaf, is_basal: bool) -> (f32, f32) {
    match leaf {
        RosetteLeaf::Dagger => (2.2, 0.18),
        RosetteLeaf::Grass => (1.2, 0.2),
        RosetteLeaf::Feather => (1.15, 1.0),
        _ if is_basal => (1.0, 0.4),
        _ => (1.6, 1.0),
    }
}

pub fn add(crown: &Crown, leaf: Leaf, random: &mut Random, batch: &mut Batch) {
    let blade = leaf.blade;
    match (crown.form.leaf, crown.is_near) {
        (RosetteLeaf::Feather, true) => add_feather(crown, &leaf, random, batch),
        (RosetteLeaf::Feather, false) => {
            // Hanging leaflets make a frond narrower and deeper.
            let fold = 1.5 * blade.fold;
            Blade { fold, half_width_m: blade.half_width_m / fold.hypot(1.0).sqrt(), ..blade }
                .add(BladeGrid::Folded, batch);
        }
        (RosetteLeaf::Fleshy, true) => {
            Blade { fold: blade.fold.abs() - KEEL / 2.0, ..blade }.add(BladeGrid::Folded, batch);
            Blade { fold: blade.fold.abs() + KEEL / 2.0, ..blade }.add(BladeGrid::Folded, batch);
        }
        (RosetteLeaf::Dagger, _) => Blade { fold: 0.0, ..blade }.add(BladeGrid::Sliver, batch),
        (RosetteLeaf::Grass, true) => Blade { fold: 0.0, ..blade }.add(BladeGrid::Strip, batch),
        (_, false) if crown.is_basal() => Blade { fold: 0.0, ..blade }.add(BladeGrid::Sliver, batch),
        _ => blade.add(BladeGrid::Folded, batch),
    }
}

/// A stalk with a leaflet for each blade. They stand stiffly on a young frond, and hang from an old one.
fn add_feather(crown: &Crown, leaf: &Leaf, random: &mut Random, batch: &mut Batch) {
    let frond = Blade { outline: Outline::Strap, ..leaf.blade };
    let across = frond.half_width_m.normalize_or(Vec3::X);
    let half_width_m = across * STALK_HALF_WIDTH * leaf.length_m;
    Blade { half_width_m, fold: 1.0, dryness: frond.dryness.max(0.4), ..frond }.add(BladeGrid::Folded, batch);

    let pairs = (PAIRS_PER_M * leaf.length_m).clamp(12.0, 70.0) as u32;
    let gap_m = (1.0 - STALK_SHARE) * leaf.length_m / pairs as f32;
    let hang = if leaf.age > 1.0 { 2.5 } else { crown.form.hang_share * 0.6.lerp(1.7, leaf.age) };
    // A frond twists toward its tip.
    let twist_rad = 0.9 * random.signed();
    for (pair, side) in (0..pairs).flat_map(|pair| [(pair, -1.0), (pair, 1.0)]) {
        let share = (pair as f32 + 0.5 + 0.3 * random.signed()) / pairs as f32;
        let (base_m, heading) = frond.midrib(STALK_SHARE.lerp(1.0, share));
        let (sin, cos) = (twist_rad * share * share).sin_cos();
        let sideways = side * (cos * across + sin * across.cross(heading));
        let length_m = frond.half_width_m.length() * (PI * (0.22 + 0.66 * share)).sin() * random.between(0.9, 1.1);
        let mut direction = sideways + heading * (0.35 + 1.3 * share.powi(3)) + 0.07 * random.in_cube();
        let (mut curve_m, weight) = ([base_m; 4], hang * random.between(0.75, 1.25));
        for third in 1..4 {
            direction = (direction - Vec3::Z * weight * 0.3 * third as f32).normalize_or(Vec3::NEG_Z);
            curve_m[third] = curve_m[third - 1] + direction * length_m / 3.0;
        }
        let flat = (heading + 0.35 * random.in_cube()).reject_from(curve_m[3] - base_m).normalize_or(heading);
        let half_width_m = flat * LEAFLET_HALF_WIDTH * gap_m;
        let base_light = frond.base_light.lerp(1.0, share.sqrt());
        Blade { curve_m, half_width_m, fold: 0.0, base_light, ..frond }.add(BladeGrid::Sliver, batch);
    }
}
