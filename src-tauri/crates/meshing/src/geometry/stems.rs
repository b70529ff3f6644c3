//! The wood of a plant that is not near: one ribbon for each stout module.

use ecotone_world::Module;
use glam::Vec3;

use super::tree::{BURIED_M, Tree, openness};
use super::{Batch, PackedSegment, Ring};

/// The trunk's diameter under the ground and at its foot, over the root module's. They stand in for the root flare.
const BURIED_WIDENING: f32 = 1.4;
const FOOT_WIDENING: f32 = 1.1;
/// A branch starts this share of its parent's length lower down, so that it leaves at a slant, and this much thicker.
const BRANCH_SETBACK: f32 = 0.1;
const COLLAR_WIDENING: f32 = 1.1;
/// A stem's tip has this share of its base's diameter, and on a succulent this share of the species' stem.
const TIP_TAPER: f32 = 0.4;
const SUCCULENT_TIP_TAPER: f32 = 0.7;

/// Joins the base of each stout module to its parent's stem, and ends the stems that nothing continues.
pub fn add(tree: &Tree, min_diameter_m: f32, batch: &mut Batch) {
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
                Vec3::NEG_Z * (BURIED_M + module.diameter_m),
                BURIED_WIDENING * module.diameter_m,
                start_m,
                FOOT_WIDENING * module.diameter_m,
            );
        } else {
            let parent = &modules[usize::from(module.parent)];
            if module.is_lateral() {
                let along_m = (start_m - parent.base_m).dot(parent.axis()) - BRANCH_SETBACK * parent.length_m;
                let share = (along_m / parent.grown_length_m()).clamp(0.0, 1.0);
                join(
                    module,
                    parent.along_m(share, tree.species.form.order(parent.order)),
                    COLLAR_WIDENING * module.diameter_m,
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
                (TIP_TAPER * module.diameter_m)
                    .min(min_diameter_m)
                    .max(SUCCULENT_TIP_TAPER * tree.species.physiology.stem_diameter_m),
            );
        }
    }
}
