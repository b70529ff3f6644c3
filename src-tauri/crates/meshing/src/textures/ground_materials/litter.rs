//! What trees drop: leaves, needles, twigs and their own rotting wood.

use std::f32::consts::PI;

use ecotone_world::Random;
use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3};

use super::patch_noise_at;
use super::relief::{Relief, varied};

const HUMUS: Vec3 = Vec3::new(0.2, 0.24, 0.3);
/// Against russet litter, these are a bleached leaf or twig, and one that has blackened.
const BLEACHED: Vec3 = Vec3::new(1.5, 1.9, 2.3);
const BLACKENED: Vec3 = Vec3::new(0.4, 0.5, 0.7);

pub fn plain_leaves(relief: &mut Relief, random: &mut Random) {
    leaves(relief, random, 0.036, |along| (PI * along.powf(0.85)).sin().max(0.0).powf(0.75));
}

pub fn lobed_leaves(relief: &mut Relief, random: &mut Random) {
    let lobes = |along: f32| 0.5 + 0.5 * (4.5 * PI * along).sin().abs();
    leaves(relief, random, 0.05, |along| (PI * along.powf(1.3)).sin().max(0.0).powf(0.6) * lobes(along));
}

/// Three years' fall. The lowest leaves are dark fragments, and the highest whole and curled.
fn leaves(relief: &mut Relief, random: &mut Random, half_length_m: f32, outline: impl Fn(f32) -> f32) {
    relief.fill(|uv| (HUMUS * (1.0 + 0.2 * patch_noise_at(4.0 * uv).x), 0.0));
    let widths: [f32; 64] = std::array::from_fn(|i| outline(i as f32 / 63.0));
    let count = (5.0 / (half_length_m * half_length_m)) as u32;
    for freshness in (0..count).map(|leaf| leaf as f32 / count as f32) {
        let size_m = half_length_m * random.between(0.6, 1.25) * (0.7 + 0.3 * freshness);
        let half_m = Vec2::new(size_m, size_m * random.between(0.35, 0.68));
        let at = relief.anywhere(random, half_m);
        let weathering = match random.unit() {
            ..0.1 => BLEACHED,
            ..0.25 => BLACKENED,
            _ => Vec3::ONE,
        };
        let colour = weathering
            * varied(random, 0.35, 0.2)
            * (0.45 + 0.7 * freshness)
            * (1.0 + 0.13 * relief.noise(at.centre_m).y);
        let base_m = 0.012 + 0.022 * freshness + 0.002 * relief.noise(at.centre_m).y;
        let (tilt, curl) = (0.007 * random.in_cube().truncate(), random.between(-0.005, 0.009));
        let blotches = Vec2::new(random.unit(), random.unit());
        relief.stamp(&at, |local| {
            let width = widths[(31.5 * (local.x + 1.0)) as usize];
            if local.y.abs() >= width {
                return None;
            }
            let decay = patch_noise_at(blotches + 0.04 * local).x;
            let pleat = {
                let veins = 8.0 + 4.0 * local.x - 2.5 * local.y.abs();
                (veins - f32::from(veins as u8) - 0.5).abs()
            };
            let tone = (1.0 + 0.1 * decay - 0.2 * pleat) * if local.y.abs() < 0.08 { 1.25 } else { 1.0 };
            let height_m = base_m + tilt.dot(local) + curl * local.y.abs() + 0.001 * pleat;
            (decay > -0.6 - 2.0 * freshness).then_some((colour * tone, height_m))
        });
    }
    twigs(relief, random, 45, 0.034);
}

pub fn needles(relief: &mut Relief, random: &mut Random) {
    relief.fill(|_| (HUMUS, 0.0));
    const COUNT: u32 = 45_000;
    for freshness in (0..COUNT).map(|needle| needle as f32 / COUNT as f32) {
        let half_m = Vec2::new(random.between(0.01, 0.032), 0.003 * random.signed());
        let at = relief.anywhere(random, half_m);
        let drift = relief.noise(at.centre_m);
        let weathering = if random.chance(0.08) { BLEACHED } else { Vec3::ONE };
        let colour = weathering * varied(random, 0.45, 0.22) * (0.4 + freshness) * (1.0 + 0.12 * drift.x);
        let base_m = 0.01 + 0.008 * freshness + 0.003 * drift.x;
        relief.strand(&at, colour, [base_m, base_m + 0.003 * random.signed()]);
    }
    // Scales of cones, and flakes of bark.
    for _ in 0..260 {
        let half_m = Vec2::new(1.0, 0.6) * random.between(0.005, 0.016);
        relief.dome(&relief.anywhere(random, half_m), varied(random, 0.6, 0.2) * 0.8, 0.018, 0.005);
    }
    twigs(relief, random, 90, 0.02);
}

fn twigs(relief: &mut Relief, random: &mut Random, count: u32, base_m: f32) {
    for _ in 0..count {
        let half_m = Vec2::new(random.between(0.04, 0.16), 0.014);
        let at = relief.anywhere(random, half_m);
        let (colour, bow) = (BLACKENED.lerp(BLEACHED, random.unit().powi(3)), random.signed());
        let thickness = random.between(0.12, 0.26);
        relief.stamp(&at, |local| {
            let across = (local.y - bow * (local.x * local.x - 0.5)) / thickness;
            (across.abs() < 1.0).then_some((colour, base_m + 0.004 * (local.x + 1.0 - across * across)))
        });
    }
}

/// Fibres and long splits, with the cross cracks of brown rot, and grey where the weather has had it.
pub fn deadwood(relief: &mut Relief, _: &mut Random) {
    relief.fill(|uv| {
        let [fibres, splits, blocks, rot] = [Vec2::new(7.0, 1.0), Vec2::new(4.0, 0.0), Vec2::new(2.0, 3.0), Vec2::ONE]
            .map(|stretch| patch_noise_at(uv * stretch));
        let split = smoothstep(0.45, 0.0, (splits.y + 0.45 * rot.y).abs());
        let rotten = smoothstep(-0.3, 0.9, rot.w);
        let crack = split.max(rotten * smoothstep(0.25, 0.0, blocks.z.abs()));
        let colour = Vec3::new(1.0, 1.15, 1.3).lerp(Vec3::new(1.05, 0.7, 0.45), rotten);
        (colour * (1.0 + 0.2 * fibres.x) * (1.0 - 0.7 * crack), 0.002 * fibres.x - 0.01 * (crack + rotten))
    });
}
