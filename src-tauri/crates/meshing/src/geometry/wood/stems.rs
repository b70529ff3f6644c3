//! The wood of a plant that is not near: one ribbon for each stout module.

use ecotone_world::Module;
use glam::Vec3;

use super::records::{PackedSegment, Ribbon, Ring};
use super::skin::Station;
use super::timber::Timber;
use super::tube::Lobes;
use super::{foot, knots};
use crate::geometry::Batch;
use crate::geometry::tree::{BURIED_M, openness};

/// A branch starts this share of its parent's length lower down, so that it leaves at a slant, and this much thicker.
const BRANCH_SETBACK: f32 = 0.1;
const COLLAR_WIDENING: f32 = 1.15;
/// A stem's tip has this share of its base's diameter.
const TIP_TAPER: f32 = 0.4;
/// The foot of a thinner trunk is too small to show.
const MIN_FOOT_RADIUS_M: f32 = 0.1;
/// Nor do the dead limbs of a species that keeps fewer than this.
const MIN_DEAD_LIMBS_PER_M: f32 = 2.0;

/// Joins the base of each stout module to its parent's stem, and ends the stems that nothing continues.
pub fn add(timber: &Timber, min_diameter_m: f32, with_foot: bool, batch: &mut Batch) {
    let (modules, form) = (&timber.tree.modules, &timber.tree.species.form);
    let base =
        |module: &Module| Ring { centre_m: module.base_m, radius_m: module.diameter_m / 2.0, direction: module.axis() };
    let mut has_foot = false;
    let mut join = |module: &Module, is_root: bool, mut rings: [Ring; 2]| {
        let (openness, chord_m) = (openness(module.light), rings[1].centre_m - rings[0].centre_m);
        rings = rings.map(|ring| timber.clothed(ring));
        let heading = chord_m.normalize_or(Vec3::Z);
        // A ribbon that turned further from its chord would twist.
        rings.iter_mut().filter(|ring| ring.direction.dot(heading) < 0.8).for_each(|ring| ring.direction = heading);
        if is_root && with_foot && timber.radius_m > MIN_FOOT_RADIUS_M && !std::mem::replace(&mut has_foot, true) {
            let height_m = foot::height_m(timber).min(0.9 * chord_m.length());
            let top = Station::new(Ring { direction: heading, ..rings[0] }, 0.0).shifted(height_m, timber.radius_m);
            let lobes = Lobes::new(timber, timber.radius_m, &mut timber.random(0));
            foot::add(timber, rings[0], &top, &lobes, openness, false, batch);
            rings[0] = top.ring;
        } else if is_root {
            rings[0].centre_m -= heading * (BURIED_M + timber.radius_m);
        }
        let ribbon = Ribbon {
            coats: rings.map(|ring| timber.coat(&ring)),
            mapping: timber.mapping(if module.order == 0 { timber.radius_m } else { rings[0].radius_m }),
            along_m: rings[0].centre_m.length(),
            openness,
            earlier_length: 1.0,
            pixel_radii: Ribbon::BARE,
        };
        batch.ribbons.push(PackedSegment::new(timber, rings, ribbon));
    };
    let mut continued = vec![false; modules.len()];
    for (index, module) in modules.iter().enumerate().rev().filter(|(_, module)| module.diameter_m >= min_diameter_m) {
        let (parent, start) = (&modules[usize::from(module.parent)], base(module));
        if index > 0 && module.is_lateral() {
            let along_m = (module.base_m - parent.base_m).dot(parent.axis()) - BRANCH_SETBACK * parent.length_m;
            let centre_m =
                parent.along_m((along_m / parent.grown_length_m()).clamp(0.0, 1.0), form.order(parent.order));
            join(module, false, [Ring { centre_m, radius_m: COLLAR_WIDENING * start.radius_m, ..start }, start]);
        } else if index > 0 {
            join(parent, module.parent == 0, [base(parent), start]);
            continued[usize::from(module.parent)] = true;
        }
        if !continued[index] {
            let radius_m = (TIP_TAPER * start.radius_m).min(min_diameter_m / 2.0);
            let tip = Ring { centre_m: module.along_m(1.0, form.order(module.order)), radius_m, ..start };
            join(module, index == 0, [start, tip]);
        }
    }
    if with_foot && timber.trunk.dead_limbs_per_m >= MIN_DEAD_LIMBS_PER_M {
        let (mut last, mut trunk) = (0, vec![Station::new(base(&modules[0]), 0.0)]);
        for (index, module) in modules.iter().enumerate().skip(1) {
            if usize::from(module.parent) == last && !module.is_lateral() {
                last = index;
                trunk.push(Station::new(base(module), module.base_m.length()));
            }
        }
        knots::add(timber, &trunk, openness(modules[0].light), false, batch);
    }
}
