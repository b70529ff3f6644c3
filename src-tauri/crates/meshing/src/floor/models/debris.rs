//! What falls from trees, and what is left of them.

use std::f32::consts::PI;

use ecotone_world::Random;
use ecotone_world::noise::smoothstep;
use glam::{FloatExt, Vec2, Vec3};

use super::builder::{Builder, Leaf, Paint, heading, in_disc};
use crate::textures::ground_materials::patch_noise_at;

/// Dry leaves that lie curled and askew on the litter.
pub fn fallen_leaves(builder: &mut Builder, is_lobed: bool) {
    for mut random in builder.parts(0, 22) {
        let base_m = in_disc(&mut random, 0.42) + Vec3::Z * random.between(0.012, 0.035);
        let size_m = random.between(0.055, 0.095) * if is_lobed { 1.3 } else { 1.0 };
        let length_m = heading(&mut random).extend(random.between(-0.15, 0.4)) * size_m;
        let leaf = Leaf::new(base_m, length_m, Vec3::Z + 0.55 * random.in_cube(), 0.6);
        let leaf = Leaf { fold: random.between(-0.4, 0.7), ..leaf };
        let mut paint = Paint::tint(&mut random, 0.45).times(1.15);
        if random.chance(0.12) {
            paint.albedo *= Vec3::new(1.4, 1.8, 2.1);
        }
        if is_lobed && builder.level == 0 {
            let lobes = |along: f32| 0.72 + 0.28 * (PI * (7.35 * along - 0.5)).cos();
            builder.outlined_leaf(&leaf, 7, paint, |along| (PI * along.powf(1.2)).sin().sqrt() * lobes(along));
        } else {
            builder.leaf(&leaf, [4, 2, 1, 0][builder.level], paint);
        }
    }
}

/// A crooked, tapering rod between two points.
fn rod(builder: &mut Builder, random: &mut Random, [from_m, to_m]: [Vec3; 2], radius_m: f32, grid: [u16; 2]) {
    let (line_m, paint) = (to_m - from_m, Paint::tint(random, 0.3));
    let (x, y) = line_m.normalize().any_orthonormal_pair();
    let kinks = Vec2::new(random.unit(), random.unit());
    builder.surface(grid, |around, along| {
        let kink = patch_noise_at(kinks + Vec2::X * 0.2 * along).truncate() * Vec3::new(1.0, 1.0, 0.3);
        let centre_m = from_m + line_m * along + kink * 0.035 * line_m.length() * (PI * along).sin();
        let outward = around.x * x + around.y * y;
        let paint = Paint { resistance: 1.0 - 0.4 * outward.z, ..paint.open(0.75 + 0.25 * outward.z) };
        (centre_m + outward * radius_m * (1.0 - 0.6 * along), paint)
    });
}

/// A fallen branch of about a metre, with its side twigs.
pub fn stick(builder: &mut Builder) {
    let [foot_m, tip_m] = [Vec3::new(-0.5, 0.0, 0.02), Vec3::new(0.5, 0.0, 0.06)];
    for mut random in builder.parts(0, 1) {
        rod(builder, &mut random, [foot_m, tip_m], 0.014, [[6, 8], [4, 5], [3, 3], [3, 1]][builder.level]);
    }
    for mut random in builder.parts(1, [4, 4, 2, 0][builder.level]) {
        let from_m = foot_m.lerp(tip_m, random.between(0.25, 0.85));
        let way_m = Vec3::new(0.7, random.signed(), 0.35 * random.unit()) * random.between(0.12, 0.4);
        rod(builder, &mut random, [from_m, from_m + way_m], 0.0065, [3, [4, 2, 1, 1][builder.level]]);
    }
}

/// A few cones, whose rings of scales stand open.
pub fn cones(builder: &mut Builder) {
    let grid = [[7, 12], [5, 4], [4, 2], [3, 2]][builder.level];
    for mut random in builder.parts(0, 4) {
        let (foot_m, axis) = (in_disc(&mut random, 0.4) + Vec3::Z * 0.018, heading(&mut random));
        let (length_m, paint) = (random.between(0.05, 0.11), Paint::tint(&mut random, 0.3));
        builder.surface(grid, |around, along| {
            let scale = if grid[1] > 4 { (12.0 * PI * along).cos() } else { 0.0 };
            let radius_m = 0.019 * (PI * along.powf(0.7)).sin().max(0.0).sqrt() * (1.0 + 0.22 * scale);
            let outward = (axis.perp() * around.x).extend(around.y);
            (foot_m + axis.extend(0.0) * length_m * along + outward * radius_m, paint.times(1.0 + 0.5 * scale))
        });
    }
}

/// A trunk of 4 m along x that has sunk and sagged, with splintered ends and the stubs of its limbs.
pub fn log(builder: &mut Builder, mean_radius_m: f32) {
    let grid = [[18, 34], [12, 16], [7, 8], [5, 4]][builder.level];
    for mut random in builder.parts(0, 1) {
        let (place, paint) = (Vec2::new(random.unit(), random.unit()), Paint::tint(&mut random, 0.1));
        builder.surface(grid, |around, ring| {
            // The first and the last ring close the ends.
            let inner = (ring - 0.5) * f32::from(grid[1]) / f32::from(grid[1] - 2);
            let (along, is_end) = (inner.clamp(-0.5, 0.5), inner.abs() > 0.501);
            let noise = patch_noise_at(place + 0.05 * around + Vec2::X * 0.35 * along);
            let course = patch_noise_at(place + Vec2::Y * 0.12 * along);
            let splinter_m = 0.14 * patch_noise_at(place + 0.3 * around).w * smoothstep(0.4, 0.5, along.abs());
            let radius_m = mean_radius_m * (1.0 - 0.3 * along + 0.1 * noise.x) * f32::from(!is_end);
            let x_m = 4.0 * along + if is_end { -0.3 * along } else { splinter_m };
            let point_m =
                Vec3::new(x_m, 0.04 * course.x + around.x * radius_m, 0.4 * mean_radius_m + 0.85 * around.y * radius_m);
            let resistance = 0.62 - 0.4 * around.y + 0.17 * noise.y + f32::from(is_end);
            (point_m, Paint { resistance, ..paint.open(0.7 + 0.3 * around.y) })
        });
    }
    for mut random in builder.parts(1, [4, 4, 2, 0][builder.level]) {
        let from_m = Vec3::new(1.7 * random.signed(), 0.0, 0.5 * mean_radius_m);
        let way_m = Vec3::new(0.4, random.signed(), random.between(0.3, 1.0)) * random.between(0.25, 0.55);
        rod(builder, &mut random, [from_m, from_m + way_m], 0.2 * mean_radius_m, [5, 2]);
    }
}

/// A stump with flaring roots, a splintered rim and a hollow heart.
pub fn stump(builder: &mut Builder) {
    let grid = [[36, 12], [20, 8], [10, 4], [6, 4]][builder.level];
    for mut random in builder.parts(0, 1) {
        let (place, paint) = (Vec2::new(random.unit(), random.unit()), Paint::tint(&mut random, 0.1));
        let (tall_side, height_m) = (heading(&mut random), random.between(0.3, 0.5));
        builder.surface(grid, |around, along| {
            let (rise, inward) = ((along / 0.75).min(1.0), ((along - 0.75) / 0.25).max(0.0));
            let [broad, fine] = [0.06, 0.35].map(|size| patch_noise_at(place + size * around));
            let root = (0.5 + 0.5 * (5.0 * around.to_angle() + broad.x).cos()).powi(2);
            let radius_m = 0.21 * (1.0 + 0.06 * broad.y + (0.35 + 1.3 * root) * (1.0 - rise).powi(3)) * (1.0 - inward);
            let rim_m = height_m * (1.0 + 0.3 * around.dot(tall_side) + 0.16 * fine.x * rise);
            let z_m = (-0.06_f32).lerp(rim_m, rise.powf(1.3)).lerp(0.5 * height_m, inward.sqrt());
            let resistance = 0.15 + 0.75 * rise + 0.2 * broad.z;
            ((around * radius_m).extend(z_m), Paint { resistance, ..paint.open(1.0 - 0.6 * inward) })
        });
    }
}
