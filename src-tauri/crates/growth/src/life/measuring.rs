//! Fills a plant's row of the table from its modules, as a forester would measure it.

use std::f32::consts::FRAC_PI_4;

use ecotone_world::{Module, Plant};
use glam::Vec3A;

use crate::context::YearContext;

/// Where foresters measure a trunk's diameter.
const BREAST_HEIGHT_M: f32 = 1.3;
/// A module's volume over that of a cylinder as thick as its base, for a stem that thins by a fifth along its length.
const FORM_FACTOR: f32 = 0.8;
/// How far a crown's outline lies beyond the tips of its stems, in stem lengths, for the side shoots there.
const SHOOT_REACH: f32 = 0.15;
/// How far a rosette's leaves reach sideways, over their length. They arch, so it is under 1.
const ROSETTE_REACH: f32 = 0.85;
/// A young rosette's leaves are at most this much longer than the plant is tall.
const ROSETTE_EXCESS_M: f32 = 0.1;
/// The diameter at the tip of a stem that carries no other, over that at its base.
const TIP_DIAMETER_SHARE: f32 = 0.3;
/// A trunk's next module is sought among so many after it. Modules are in order of birth, and the lowest come early.
const SUCCESSOR_SEARCH_MODULES: usize = 32;
/// Keeps the interpolation along a level stem finite.
const MIN_RISE_M: f32 = 0.01;

/// Sets the height, the crown, the trunk's diameter, the leaf area, the wood and the vigour.
pub fn measure(context: &YearContext, plant: &mut Plant, modules: &[Module]) {
    let species = context.species(plant);
    let (form, foliage) = (&species.form, &species.appearance.foliage);
    let (mut crown_min_m, mut crown_max_m, mut top_m) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY, Vec3A::ZERO);
    let (mut leaf_area_m2, mut wood_m3, mut vigour_m2) = (0.0, 0.0, 0.0);
    // A small shrub is little more than its first module, so that one's true width counts.
    let (mut reach, tropisms) =
        (context.prototype_radius(modules[0].prototype) * form.order(0).spread, context.tropisms(plant));
    for module in modules {
        let (base_m, grown_share) =
            (Vec3A::from(module.base_m), if module.development < 1.0 { module.development } else { 1.0 });
        let tip_m = base_m
            + (Vec3A::from(module.axis()) * grown_share
                + Vec3A::Z * (tropisms.of(module.order) * grown_share * grown_share))
                * module.length_m;
        top_m = top_m.max(tip_m.max(base_m));
        wood_m3 += module.diameter_m * module.diameter_m * (module.length_m * grown_share);
        if module.leaf_area_m2 > 0.0 {
            let reach_m = reach * (module.length_m * grown_share);
            (crown_min_m, crown_max_m) = (crown_min_m.min(tip_m - reach_m), crown_max_m.max(tip_m + reach_m));
            leaf_area_m2 += module.leaf_area_m2;
            vigour_m2 += module.leaf_area_m2 * module.vigour;
        }
        reach = SHOOT_REACH;
    }
    let height_m = top_m.z;
    plant.height_m = height_m;
    plant.leaf_area_m2 = leaf_area_m2;
    plant.wood_m3 = FORM_FACTOR * FRAC_PI_4 * wood_m3;
    plant.trunk_diameter_m = trunk_diameter_m(modules, height_m);
    if leaf_area_m2 > 0.0 {
        // Half the mean of two widths at right angles.
        plant.crown_radius_m = (crown_max_m - crown_min_m).truncate().element_sum() / 4.0;
        if foliage.shape.is_rosette() {
            plant.crown_radius_m += ROSETTE_REACH * foliage.spray_m.min(height_m + ROSETTE_EXCESS_M);
        }
        plant.crown_base_m = if modules.len() == 1 { 0.0 } else { crown_min_m.z.clamp(0.0, height_m) };
        // The square root keeps a tree with a shaded skirt from counting as weak.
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
        let successors = modules.iter().enumerate().skip(stem + 1).take(SUCCESSOR_SEARCH_MODULES);
        let thickest = successors
            .filter(|(_, module)| usize::from(module.parent) == stem && !module.is_lateral())
            .max_by(|(_, a), (_, b)| a.diameter_m.total_cmp(&b.diameter_m));
        let (top_m, top_diameter_m) = match thickest {
            Some((index, upper)) if upper.base_m.z < BREAST_HEIGHT_M => {
                stem = index;
                continue;
            }
            Some((_, upper)) => (upper.base_m.z, upper.diameter_m),
            None => (height_m, TIP_DIAMETER_SHARE * lower.diameter_m),
        };
        let share = (BREAST_HEIGHT_M - lower.base_m.z) / (top_m - lower.base_m.z).max(MIN_RISE_M);
        return lower.diameter_m + (top_diameter_m - lower.diameter_m) * share.clamp(0.0, 1.0);
    }
}
