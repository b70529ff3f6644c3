//! Low growth from above: grass living and dead, moss, and the grain that tussocks and bushes give to distant land.

use ecotone_world::Random;
use glam::{Vec2, Vec3};

use super::patch_noise_at;
use super::relief::{Placement, Relief, varied};

/// Stalks that have fallen the same way in swathes.
pub fn thatch(relief: &mut Relief, random: &mut Random) {
    relief.fill(|_| (Vec3::splat(0.25), 0.0));
    for _ in 0..520 {
        let swathe = relief.anywhere(random, Vec2::ZERO);
        let (tone, base_m) = (varied(random, 0.25, 0.12), random.between(0.002, 0.012));
        for _ in 0..26 {
            let stalk = Placement {
                centre_m: swathe.centre_m + 0.04 * random.gaussian_pair(),
                axis: swathe.axis.rotate(Vec2::from_angle(0.7 * random.signed())),
                half_m: Vec2::new(random.between(0.03, 0.1), 0.02 * random.signed()),
            };
            relief.strand(&stalk, tone * varied(random, 0.5, 0.12), [base_m, base_m + 0.008 * random.unit()]);
        }
    }
}

/// Tillers whose blades spread from one root, with the small round leaves of clover between them.
pub fn turf(relief: &mut Relief, random: &mut Random) {
    relief.fill(|_| (Vec3::new(0.45, 0.3, 0.45), 0.0));
    for _ in 0..2_400 {
        let (root_m, tone) = (relief.anywhere(random, Vec2::ZERO).centre_m, varied(random, 0.25, 0.2));
        let vigour = 1.0 + 0.25 * relief.noise(root_m).x;
        for _ in 0..14 {
            let half_m = vigour * Vec2::new(random.between(0.012, 0.045), 0.008 * random.signed());
            let axis = relief.anywhere(random, half_m).axis;
            let blade = Placement { centre_m: root_m + axis * half_m.x, axis, half_m };
            relief.strand(&blade, tone * varied(random, 0.35, 0.12), [0.002, 0.016 * vigour]);
        }
    }
    for _ in 0..2_500 {
        let leaf = relief.anywhere(random, Vec2::splat(0.008));
        if relief.noise(leaf.centre_m).y > 0.7 {
            relief.dome(&leaf, varied(random, 0.25, 0.1) * Vec3::new(0.8, 1.05, 1.2), 0.013, 0.002);
        }
    }
}

/// Feathery shoots over hummocks, yellow on the tops and dark between.
pub fn moss(relief: &mut Relief, random: &mut Random) {
    let hummock_m = |noise: f32| 0.008 * noise;
    relief.fill(|uv| (Vec3::new(0.5, 0.35, 0.4), hummock_m(patch_noise_at(uv).x)));
    for _ in 0..42_000 {
        let half_m = Vec2::new(random.between(0.006, 0.014), 0.0035);
        let shoot = relief.anywhere(random, half_m);
        let noise = relief.noise(shoot.centre_m);
        let colour =
            varied(random, 0.4, 0.15) * (1.0 + noise.x * Vec3::new(0.24, 0.18, 0.08) + 0.1 * noise.y * Vec3::X);
        relief.dome(&shoot, colour.max(Vec3::splat(0.2)), hummock_m(noise.x) + 0.006 * random.unit(), 0.003);
    }
}

pub fn tussocks(relief: &mut Relief, random: &mut Random) {
    relief.fill(|uv| {
        let noise = patch_noise_at(3.0 * uv);
        (1.0 + noise.x * Vec3::new(0.13, 0.09, 0.1), 0.015 * noise.y)
    });
    for _ in 0..7_000 {
        let radius_m = 0.14 + 0.55 * random.unit().powi(3);
        let tussock = relief.anywhere(random, radius_m * Vec2::new(1.2, 0.9));
        if relief.noise(tussock.centre_m).z > 1.5 * random.signed() {
            relief.dome(&tussock, Vec3::new(0.55, 0.7, 0.5) * varied(random, 0.5, 0.2), 0.0, 0.5 * radius_m);
        }
    }
}

pub fn scrub(relief: &mut Relief, random: &mut Random) {
    relief.fill(|uv| (Vec3::splat(1.0 + 0.06 * patch_noise_at(3.0 * uv).x), 0.0));
    for _ in 0..24_000 {
        let radius_m = 0.55 + 1.7 * random.unit().powi(4);
        let bush = relief.anywhere(random, radius_m * Vec2::new(1.15, 0.9));
        if relief.noise(bush.centre_m).w > 1.6 * random.signed() + 0.2 {
            relief.dome(&bush, Vec3::new(0.28, 0.38, 0.3) * varied(random, 0.4, 0.15), 0.0, 0.7 * radius_m);
        }
    }
}
