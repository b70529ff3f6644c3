//! Stones, and the cushions that moss makes.

use std::f32::consts::PI;

use ecotone_world::Random;
use glam::{Vec2, Vec3};

use super::builder::{Builder, Paint, in_disc};
use crate::textures::ground_materials::patch_noise_at;

/// The planes along which a stone has broken, and the power that rounds their edges as weather does.
const FACES: usize = 13;
const EDGE_SHARPNESS: i32 = 30;

fn stone(builder: &mut Builder, random: &mut Random, foot_m: Vec3, radius_m: f32, grid: [u16; 2]) {
    let faces: [Vec3; FACES] =
        std::array::from_fn(|_| random.in_cube().normalize_or(Vec3::Z) / random.between(0.6, 0.95));
    let proportions = Vec3::new(random.between(1.0, 1.35), random.between(0.75, 1.0), random.between(0.55, 0.85));
    let (place, paint) = (Vec2::new(random.unit(), random.unit()), Paint::tint(random, 0.16));
    builder.surface(grid, |around, along| {
        // The underside is buried, and left open.
        let (up, out) = (PI * (0.72 * along - 0.22)).sin_cos();
        let direction = (around * out).extend(up);
        let cuts: f32 = faces.iter().map(|face| face.dot(direction).max(0.0).powi(EDGE_SHARPNESS)).sum();
        let noise = patch_noise_at(place + 0.1 * direction.truncate() + 0.07 * up);
        let reach = (cuts + 0.02).powf(-1.0 / EDGE_SHARPNESS as f32) * (1.0 + 0.025 * noise.x);
        let paint =
            Paint { resistance: 0.75 - 0.4 * up + 0.2 * noise.y, ..paint.open((0.8 + 0.7 * up).clamp(0.4, 1.0)) };
        (foot_m + (direction * reach + 0.2 * Vec3::Z) * proportions * radius_m, paint)
    });
}

/// About a metre across.
pub fn boulder(builder: &mut Builder) {
    for mut random in builder.parts(0, 1) {
        stone(builder, &mut random, Vec3::ZERO, 0.55, [[30, 15], [16, 8], [9, 4], [6, 3]][builder.level]);
    }
}

/// A scatter from a fist's size down. Coarser levels keep the largest.
pub fn stones(builder: &mut Builder) {
    let (count, grid) = [(11, [8, 4]), (9, [6, 2]), (5, [5, 2]), (3, [4, 2])][builder.level];
    for (rank, mut random) in (1..).zip(builder.parts(0, count)) {
        let foot_m = in_disc(&mut random, 0.5);
        stone(builder, &mut random, foot_m, 0.085 / (rank as f32).powf(0.6), grid);
    }
}

/// A few low domes that have grown together.
pub fn moss_cushions(builder: &mut Builder) {
    let grid = [[14, 6], [9, 3], [6, 2], [5, 1]][builder.level];
    for mut random in builder.parts(0, 4) {
        let (foot_m, radius_m) = (in_disc(&mut random, 0.28), random.between(0.12, 0.3));
        let place = Vec2::new(random.unit(), random.unit());
        builder.surface(grid, |around, along| {
            let lump = 1.0 + 0.14 * patch_noise_at(place + 0.09 * around * (1.0 - along)).x;
            let profile = (around * (1.0 - along)).extend(0.42 * (0.5 * PI * along).sin().powf(1.5) - 0.06);
            (foot_m + profile * radius_m * lump, Paint { resistance: -1.0, ..Paint::fixed(Vec3::ZERO) })
        });
    }
}
