//! Grasses, reeds and crops. Every blade is geometry, so none needs a texture.

use ecotone_world::Random;
use glam::{Quat, Vec2, Vec3};

use super::builder::{Arch, Builder, Paint, heading, in_disc};

/// The share of the sky that reaches the foot of a sward.
const FOOT_OPENNESS: f32 = 0.4;

/// A blade that is turned about its own line, paler toward its tip, and withers from there.
fn blade(builder: &mut Builder, random: &mut Random, arch: &Arch, width_m: f32, segments: u16, widening: f32) {
    let half_width_m = Quat::from_rotation_z(0.9 * random.signed()) * arch.side() * 0.5 * width_m;
    let (paint, resistance) = (Paint::tint(random, 0.28), random.unit());
    builder.blade(arch, half_width_m, segments, widening, |along| Paint {
        resistance: resistance + 0.22 * (0.65 - along),
        ..paint.times(0.6 + 0.65 * along).open(FOOT_OPENNESS + (1.0 - FOOT_OPENNESS) * along)
    });
}

/// Blades of up to knee height, which splay from a few tillers of unlike vigour over a disc.
pub fn sward(builder: &mut Builder, radius_m: f32) {
    for (tiller, mut random) in (1..).zip(builder.parts(0, 4)) {
        let (root_m, vigour) = (in_disc(&mut random, radius_m), random.between(0.45, 1.15));
        let sweep = 0.6 * heading(&mut random);
        for mut random in builder.parts(tiller, 11) {
            let outward = in_disc(&mut random, 1.0);
            let arch = Arch {
                root_m: root_m + 0.3 * radius_m * outward,
                heading: (outward.truncate() + sweep).normalize_or(Vec2::X),
                length_m: 0.45 * vigour * random.between(0.5, 1.15),
                lean_rad: random.between(0.1, 0.85),
                bend_rad: 2.0 * random.unit(),
            };
            let width_m = random.between(0.003, 0.0065);
            blade(builder, &mut random, &arch, width_m, [3, 2, 1, 1][builder.level], 1.0);
        }
    }
}

/// A dense fountain of fine blades over a skirt of dead ones.
pub fn tussock(builder: &mut Builder) {
    let (count, segments) = [(230, 4), (130, 2), (60, 2), (32, 1)][builder.level];
    for mut random in builder.parts(0, count) {
        let (outward, rim) = (heading(&mut random), random.unit().sqrt());
        let arch = Arch {
            root_m: (outward * 0.11 * rim).extend(0.0),
            heading: outward.rotate(Vec2::from_angle(1.3 * random.signed())),
            length_m: random.between(0.3, 0.68),
            lean_rad: 0.75 * rim * random.between(0.4, 1.0),
            bend_rad: random.between(0.5, 2.3),
        };
        blade(builder, &mut random, &arch, 0.0042 * (230.0 / count as f32).sqrt(), segments, 0.8);
    }
    for mut random in builder.parts(1, count / 9) {
        let arch = Arch {
            root_m: in_disc(&mut random, 0.1) + Vec3::Z * 0.04,
            heading: heading(&mut random),
            length_m: random.between(0.25, 0.42),
            lean_rad: random.between(0.8, 1.2),
            bend_rad: 1.2,
        };
        let dead = Paint { resistance: -1.0, ..Paint::tint(&mut random, 0.3).times(0.7).open(0.7) };
        builder.blade(&arch, arch.side() * 0.003, segments.min(2), 0.8, |_| dead);
    }
}

/// Flowering stalks that stand above the sward, each with a nodding panicle.
pub fn seed_heads(builder: &mut Builder) {
    for mut random in builder.parts(0, 7) {
        let stalk = Arch {
            root_m: in_disc(&mut random, 0.3),
            heading: heading(&mut random),
            length_m: random.between(0.42, 0.75),
            lean_rad: random.between(0.0, 0.2),
            bend_rad: random.between(0.1, 0.5),
        };
        let paint = Paint::tint(&mut random, 0.25);
        let green = Paint { resistance: 0.5, ..Paint::fixed(Vec3::new(0.13, 0.16, 0.05)) };
        builder.blade(&stalk, stalk.side() * 0.001, [3, 2, 1, 1][builder.level], 0.2, |_| green);
        panicle(builder, &mut random, &stalk, 0.085, paint);
    }
}

fn panicle(builder: &mut Builder, random: &mut Random, stalk: &Arch, length_m: f32, paint: Paint) {
    let branches: u32 = [7, 2, 1, 1][builder.level];
    for branch in 0..branches {
        let share = branch as f32 / branches as f32;
        let arch = Arch {
            root_m: stalk.at(1.0 - share * length_m / stalk.length_m - 0.02),
            heading: if branch == 0 { stalk.heading } else { heading(random) },
            length_m: length_m * if branches > 2 { 0.5 } else { 0.9 },
            lean_rad: stalk.lean_rad + stalk.bend_rad * f32::from(branch == 0) + 0.4 * share,
            bend_rad: 0.5,
        };
        let half_width_m = heading(random).extend(0.0) * length_m * 0.06 / (branches as f32).sqrt();
        builder.blade(&arch, half_width_m, 1, 0.45, |_| paint);
    }
}

/// Canes with flag leaves that the wind has turned one way, and plumes.
pub fn reeds(builder: &mut Builder) {
    let (canes, leaves, segments) = [(14, 6, 3), (14, 4, 2), (10, 3, 1), (7, 1, 1)][builder.level];
    for (index, mut random) in (1..).zip(builder.parts(0, canes)) {
        let cane = Arch {
            root_m: in_disc(&mut random, 0.4),
            heading: heading(&mut random),
            length_m: random.between(0.9, 1.6),
            lean_rad: random.between(0.0, 0.16),
            bend_rad: random.between(0.05, 0.35),
        };
        blade(builder, &mut random, &cane, 0.008, segments, 0.8);
        if random.chance(0.4) {
            panicle(builder, &mut random, &cane, 0.2, Paint::fixed(Vec3::new(0.2, 0.14, 0.1)));
        }
        for mut random in builder.parts(index, leaves) {
            let leaf = Arch {
                root_m: cane.at(random.between(0.25, 0.9)),
                heading: Vec2::from_angle(1.6 * random.signed()),
                length_m: random.between(0.25, 0.45),
                lean_rad: random.between(0.4, 0.8),
                bend_rad: random.between(0.3, 1.4),
            };
            blade(builder, &mut random, &leaf, 0.017, segments, 0.9);
        }
    }
}

/// A stretch of one row along y: stalks of a metre with broad, arching leaves.
pub fn crop(builder: &mut Builder) {
    let (leaves, segments) = [(8, 4), (7, 2), (4, 2), (3, 1)][builder.level];
    for (index, mut random) in (1..).zip(builder.parts(0, 4)) {
        let stalk = Arch {
            root_m: Vec3::new(0.03 * random.signed(), 0.22 * (index as f32 - 2.5), 0.0),
            heading: heading(&mut random),
            length_m: random.between(0.85, 1.05),
            lean_rad: 0.06 * random.unit(),
            bend_rad: 0.1,
        };
        blade(builder, &mut random, &stalk, 0.02, 1, 1.0);
        for mut random in builder.parts(index, leaves) {
            let leaf = Arch {
                root_m: stalk.at(random.between(0.15, 0.8)),
                heading: heading(&mut random),
                length_m: random.between(0.3, 0.46),
                lean_rad: random.between(0.3, 0.6),
                bend_rad: random.between(0.8, 2.0),
            };
            blade(builder, &mut random, &leaf, 0.4 / leaves as f32, segments, 1.0);
        }
    }
}
