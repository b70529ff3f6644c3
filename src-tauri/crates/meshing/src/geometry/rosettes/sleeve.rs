//! The dead leaves that clothe a yucca's stem, pressed down over each other.

use glam::{Vec2, Vec3};

use super::{Blade, BladeGrid, GOLDEN_ANGLE_RAD};
use crate::colour::linear;
use crate::geometry::Batch;
use crate::geometry::skeleton::Limb;
use crate::geometry::wood::Timber;
use crate::textures::blades::Outline;

const LEAVES_PER_M: f32 = 130.0;
/// A dead leaf has shrunk to this share of its length, and its tip stands off the stem by up to this share of that.
const SHRINKAGE: f32 = 0.75;
const SPLAY: f32 = 0.45;
/// What the sun bleaches it to, by the end of the sleeve.
const BLEACHED_ALBEDO: Vec3 = Vec3::new(0.17, 0.155, 0.13);

pub fn add(timber: &Timber, limb: &Limb, leaf_m: f32, batch: &mut Batch) {
    let form = &timber.trunk.rosette;
    // Stems lose their leaves as they thicken.
    if form.sleeve_m == 0.0 || limb.start.radius_m > timber.tree.species.physiology.stem_diameter_m {
        return;
    }
    let (mut random, length_m) = (limb.random.clone(), limb.grown * limb.start.centre_m.distance(limb.end.centre_m));
    for rank in 0..(LEAVES_PER_M * length_m.min(form.sleeve_m)) as u32 {
        let down_m = rank as f32 / LEAVES_PER_M;
        let ring = timber.clothed(limb.ring(limb.grown * (1.0 - down_m / length_m)));
        let ((across, beside), turn) =
            (ring.direction.any_orthonormal_pair(), Vec2::from_angle(GOLDEN_ANGLE_RAD * rank as f32));
        let outward = turn.x * across + turn.y * beside;
        let age = if limb.is_tip { down_m / form.sleeve_m } else { 1.0 };
        let heading = outward * SPLAY * random.between(0.4, 1.3 - 0.4 * age) - ring.direction + 0.12 * random.in_cube();
        let (base_m, reach_m) = (ring.centre_m + outward * ring.radius_m, SHRINKAGE * leaf_m * heading.normalize());
        let leaf = Blade {
            half_width_m: outward.cross(ring.direction) * 0.7 * form.width_share * leaf_m,
            dryness: 1.0,
            dry_albedo: linear(form.dead_colour).lerp(BLEACHED_ALBEDO, 0.8 * age) * random.between(0.65, 1.3),
            base_light: 0.4,
            dither: random.unit(),
            ..Blade::new(timber.tree, Outline::Strap, [0.0, 1.0, 2.0, 3.0].map(|third| base_m + reach_m * third / 3.0))
        };
        leaf.add(BladeGrid::Sliver, batch);
    }
}
