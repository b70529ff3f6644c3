//! Soil, gravel and stone.

use ecotone_world::Random;
use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3};

use super::patch_noise_at;
use super::relief::{Relief, varied};

pub fn soil(relief: &mut Relief, random: &mut Random) {
    fines(relief);
    pebbles(relief, random, 9_000, [0.002, 0.006], 0.25);
    pebbles(relief, random, 220, [0.005, 0.018], 0.45);
}

pub fn gravel(relief: &mut Relief, random: &mut Random) {
    fines(relief);
    pebbles(relief, random, 16_000, [0.002, 0.008], 0.5);
    pebbles(relief, random, 3_600, [0.006, 0.022], 0.8);
    pebbles(relief, random, 130, [0.018, 0.05], 0.7);
}

fn fines(relief: &mut Relief) {
    relief.fill(|uv| {
        let (lumps, grit) = (patch_noise_at(uv), patch_noise_at(7.0 * uv));
        (Vec3::splat(1.0 + 0.05 * lumps.y + 0.08 * grit.x), 0.002 * lumps.x + 0.0005 * grit.y)
    });
}

/// Angular stones, each cut by a few planes. Most are small, and they gather where the fines have washed out.
fn pebbles(relief: &mut Relief, random: &mut Random, count: u32, [least_m, most_m]: [f32; 2], contrast: f32) {
    for _ in 0..count {
        let radius_m = least_m + (most_m - least_m) * random.unit().powi(3);
        let half_m = radius_m * Vec2::new(1.3, random.between(0.7, 1.1));
        let at = relief.anywhere(random, half_m);
        let noise = relief.noise(at.centre_m);
        if noise.z < 1.5 * random.signed() - 0.5 {
            continue;
        }
        let colour = varied(random, contrast, 0.3 * contrast) * Vec3::new(0.95, 1.0, 1.1);
        let faces: [Vec2; 6] = std::array::from_fn(|i| {
            Vec2::from_angle(1.05 * i as f32 + 0.4 * random.signed()) * random.between(1.1, 1.6)
        });
        let top = 0.3 * random.in_cube().truncate();
        relief.stamp(&at, |local| {
            let inside = faces.iter().map(|face| 1.0 - face.dot(local)).fold(1.0, f32::min);
            let rise = (2.0 * inside).min(0.7 + top.dot(local));
            (inside > 0.0).then_some((colour, 0.002 * noise.x + radius_m * rise))
        });
    }
}

/// Weathered and grainy, with hairline cracks and crusts of lichen.
pub fn stone(relief: &mut Relief, _: &mut Random) {
    relief.fill(|uv| {
        let [broad, middle, grain] = [1.0, 2.0, 7.0].map(|repeats| patch_noise_at(repeats * uv));
        let crack = smoothstep(0.1, 0.0, broad.z.abs()) * smoothstep(0.0, 1.0, broad.y);
        let rock = (1.0 + 0.13 * broad.x + 0.12 * grain.x) * (1.0 + 0.04 * broad.y * Vec3::new(1.0, 0.0, -1.0));
        let crusted = rock
            .lerp(Vec3::new(1.6, 1.7, 1.55), 0.8 * smoothstep(1.0, 1.2, 0.7 * (middle.y + broad.w)))
            .lerp(Vec3::splat(0.45), 0.7 * smoothstep(1.2, 1.5, middle.w));
        (crusted * (1.0 - 0.5 * crack), 0.005 * broad.x + 0.001 * middle.x - 0.004 * crack)
    });
}
