//! Fills a plant's row from its modules, as a forester would measure it.

use std::f32::consts::FRAC_PI_4;

use ecotone_world::{Module, Plant};
use glam::Vec3A;

use crate::year::Year;

const BREAST_HEIGHT_M: f32 = 1.3;
/// A module's volume over that of a cylinder as thick as its base.
const TAPER: f32 = 0.8;
/// How far a module's side shoots reach past its stem, in stem lengths.
const SHOOT_REACH: f32 = 0.15;

pub fn measure(plant: &mut Plant, modules: &[Module], year: &Year) {
    let species = year.species(plant);
    let (form, foliage) = (&species.form, &species.appearance.foliage);
    let (mut low_m, mut high_m, mut top_m) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY, Vec3A::ZERO);
    let (mut leaf_area_m2, mut wood_m3, mut vigour_m2) = (0.0, 0.0, 0.0);
    // A small shrub is little more than its first module, so that one's true width counts.
    let (mut reach, tropisms) =
        (year.prototype_reach(modules[0].prototype) * form.order(0).spread, year.tropisms(plant));
    for module in modules {
        let (base_m, grown) =
            (Vec3A::from(module.base_m), if module.development < 1.0 { module.development } else { 1.0 });
        let tip_m = base_m
            + (Vec3A::from(module.axis()) * grown + Vec3A::Z * (tropisms.of(module.order) * grown * grown))
                * module.length_m;
        top_m = top_m.max(tip_m.max(base_m));
        wood_m3 += module.diameter_m * module.diameter_m * (module.length_m * grown);
        if module.leaf_area_m2 > 0.0 {
            let reach_m = reach * (module.length_m * grown);
            (low_m, high_m) = (low_m.min(tip_m - reach_m), high_m.max(tip_m + reach_m));
            leaf_area_m2 += module.leaf_area_m2;
            vigour_m2 += module.leaf_area_m2 * module.vigour;
        }
        reach = SHOOT_REACH;
    }
    let height_m = top_m.z;
    plant.height_m = height_m;
    plant.leaf_area_m2 = leaf_area_m2;
    plant.wood_m3 = TAPER * FRAC_PI_4 * wood_m3;
    plant.trunk_diameter_m = trunk_diameter_m(modules, height_m);
    if leaf_area_m2 > 0.0 {
        // Half the mean of two widths at right angles.
        plant.crown_radius_m = (high_m - low_m).truncate().element_sum() / 4.0;
        if foliage.shape.is_rosette() {
            plant.crown_radius_m += 0.85 * foliage.spray_m.min(height_m + 0.1);
        }
        plant.crown_base_m = if modules.len() == 1 { 0.0 } else { low_m.z.clamp(0.0, height_m) };
        // The root mean keeps a tree with a shaded skirt from counting as weak.
        plant.vigour = (vigour_m2 / leaf_area_m2).min(1.0).sqrt();
    } else {
        plant.vigour = 0.0;
    }
}

/// Follows the thickest stem up to breast height.
fn trunk_diameter_m(modules: &[Module], height_m: f32) -> f32 {
    let mut stem = 0;
    if height_m <= BREAST_HEIGHT_M {
        return modules[stem].diameter_m;
    }
    loop {
        let lower = &modules[stem];
        let successors = modules.iter().enumerate().skip(stem + 1).take(32);
        let thickest = successors
            .filter(|(_, module)| usize::from(module.parent) == stem && !module.is_lateral())
            .max_by(|(_, a), (_, b)| a.diameter_m.total_cmp(&b.diameter_m));
        let (top_m, top_diameter_m) = match thickest {
            Some((index, upper)) if upper.base_m.z < BREAST_HEIGHT_M => {
                stem = index;
                continue;
            }
            Some((_, upper)) => (upper.base_m.z, upper.diameter_m),
            None => (height_m, 0.3 * lower.diameter_m),
        };
        let share = (BREAST_HEIGHT_M - lower.base_m.z) / (top_m - lower.base_m.z).max(0.01);
        return lower.diameter_m + (top_diameter_m - lower.diameter_m) * share.clamp(0.0, 1.0);
    }
}
