//! Ferns, herbs and flowers.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};

use super::builder::{Arch, Builder, Leaf, Paint, heading, in_disc};

const STALK: Vec3 = Vec3::new(0.08, 0.12, 0.035);

/// A shuttlecock of twice-cut fronds, the oldest lying lowest.
pub fn fern(builder: &mut Builder) {
    for (index, mut random) in (0..).zip(builder.parts(0, 9)) {
        let (outward, age) = (Vec2::from_angle(2.4 * index as f32 + 0.4 * random.signed()), random.unit());
        let frond = Arch {
            root_m: (outward * 0.03).extend(0.0),
            heading: outward,
            length_m: random.between(0.55, 0.9),
            lean_rad: 0.25 + 0.65 * age,
            bend_rad: random.between(0.9, 1.5),
        };
        let paint = Paint { resistance: 1.02 - age.powi(4), ..Paint::tint(&mut random, 0.2) };
        let side = (frond.side() + Vec3::Z * 0.3 * random.signed()).normalize();
        if builder.level == 3 {
            builder.blade(&frond, side * 0.06, 2, 0.0, |along| paint.open(0.5 + 0.5 * along));
            continue;
        }
        if builder.level < 2 {
            builder.blade(&frond, side * 0.0025, 5, 0.0, |_| Paint::fixed(STALK));
        }
        let pairs = [20, 17, 8][builder.level];
        for (pair, sign) in (0..pairs).flat_map(|pair| [(pair, -1.0), (pair, 1.0)]) {
            let share = (pair as f32 + 0.5 + 0.2 * sign) / pairs as f32;
            let along = 0.18 + 0.82 * share;
            let (ahead, reach_m) = (frond.direction(along), 0.17 * frond.length_m * (PI * (0.2 + 0.79 * share)).sin());
            let face = ahead.cross(side);
            let length_m = (sign * side + 0.3 * ahead - Vec3::Z * random.between(0.05, 0.35)) * reach_m;
            let width_m = 0.82 * frond.length_m / pairs as f32;
            let pinna = Leaf { fold: 0.1, ..Leaf::new(frond.at(along), length_m, face, 0.9 * width_m / reach_m) };
            let paint = paint.open(0.5 + 0.5 * along).times(0.85 + 0.3 * share);
            if builder.level == 0 {
                pinnules(builder, &pinna, paint);
            } else {
                builder.leaf(&Leaf { base_m: pinna.base_m - 0.1 * length_m, ..pinna }, 0, paint);
            }
        }
    }
}

/// A pinna as overlapping arrowheads, whose barbs are its pinnules.
fn pinnules(builder: &mut Builder, pinna: &Leaf, paint: Paint) {
    const COUNT: u32 = 6;
    for share in (0..COUNT).map(|step| step as f32 / COUNT as f32) {
        let arrowhead = Leaf {
            base_m: pinna.base_m + pinna.length_m * (share - 0.03),
            length_m: pinna.length_m * 0.3,
            half_width_m: pinna.half_width_m * (1.15 - 0.9 * share * share),
            ..*pinna
        };
        builder.leaf(&arrowhead, 0, paint);
    }
}

/// A colony of shoots that hold whorls of level leaves up to the light, as mercury and wood sorrel do.
pub fn shade_herbs(builder: &mut Builder) {
    let (shoots, rows) = [(16, 3), (16, 1), (11, 0), (5, 0)][builder.level];
    let enlarged = (16.0 / shoots as f32).sqrt();
    for mut random in builder.parts(0, shoots) {
        let stem = Arch {
            root_m: in_disc(&mut random, 0.38),
            heading: heading(&mut random),
            length_m: random.between(0.06, 0.24),
            lean_rad: 0.3 * random.unit(),
            bend_rad: 0.2,
        };
        let (paint, leaf_m) = (Paint::tint(&mut random, 0.3), enlarged * (0.035 + 0.17 * stem.length_m));
        if builder.level == 0 {
            builder.blade(&stem, stem.side() * 0.0015, 1, 0.0, |_| Paint::fixed(STALK).open(0.5));
        }
        for leaf in 0..6 {
            let outward = stem.heading.rotate(Vec2::from_angle(2.4 * leaf as f32));
            let along = 1.0 - 0.07 * leaf as f32;
            let length_m = outward.extend(random.between(-0.35, 0.3)) * leaf_m * random.between(0.7, 1.2);
            let leaf = Leaf::new(stem.at(along) + 0.15 * length_m, length_m, Vec3::Z + 0.35 * random.in_cube(), 0.48);
            builder.leaf(&leaf, rows, paint.times(random.between(0.85, 1.15)).open(along));
        }
    }
}

/// Long leaves that arch from one root: a dock in a meadow or, larger, an aroid in a warm wood.
pub fn rosette(builder: &mut Builder) {
    for mut random in builder.parts(0, 9) {
        let stalk = Arch {
            root_m: Vec3::ZERO,
            heading: heading(&mut random),
            length_m: random.between(0.06, 0.26),
            lean_rad: random.between(0.1, 0.7),
            bend_rad: 0.4,
        };
        if builder.level < 2 {
            builder.blade(&stalk, stalk.side() * 0.003, 2, 0.0, |_| Paint::fixed(STALK).open(0.6));
        }
        let length_m = stalk.heading.extend(random.between(-0.3, 0.9)).normalize() * random.between(0.13, 0.22);
        let leaf = Leaf::new(stalk.at(0.95), length_m, Vec3::Z + 0.4 * random.in_cube(), 0.42);
        let paint = Paint { resistance: random.between(0.2, 1.2), ..Paint::tint(&mut random, 0.25) };
        builder.leaf(&Leaf { fold: 0.45, ..leaf }, [5, 2, 1, 0][builder.level], paint);
    }
}

fn flower_stalk(builder: &mut Builder, random: &mut ecotone_world::Random, length_m: f32) -> Arch {
    let stalk = Arch {
        root_m: in_disc(random, 0.35),
        heading: heading(random),
        length_m: length_m * random.between(0.65, 1.1),
        lean_rad: 0.25 * random.unit(),
        bend_rad: 0.3 * random.unit(),
    };
    if builder.level < 2 {
        builder.blade(&stalk, stalk.side() * 0.0013, 2, 0.2, |_| Paint::fixed(STALK));
    }
    stalk
}

/// Single heads with petals about a yellow eye, as buttercups and daisies have.
pub fn daisies(builder: &mut Builder) {
    for mut random in builder.parts(0, 8) {
        let top_m = flower_stalk(builder, &mut random, 0.46).at(1.0);
        let (facing, paint) = ((Vec3::Z + 0.8 * random.in_cube()).normalize(), Paint::tint(&mut random, 0.08));
        let radius_m = random.between(0.011, 0.017);
        if builder.level > 0 {
            builder.disc(top_m, facing, radius_m, [6, 5, 4, 3][builder.level], 1.3, paint);
            continue;
        }
        let (x, y) = facing.any_orthonormal_pair();
        for turn in (0..7).map(|petal| Vec2::from_angle(TAU * petal as f32 / 7.0)) {
            let length_m = (turn.x * x + turn.y * y + 0.3 * facing) * 1.15 * radius_m;
            builder.leaf(&Leaf::new(top_m, length_m, facing, 0.7), 1, paint);
        }
        builder.disc(top_m + 0.004 * facing, facing, 0.3 * radius_m, 5, 0.0, Paint::fixed(Vec3::new(0.55, 0.38, 0.02)));
    }
}

/// Flat heads of many florets, as yarrow and cow parsley have.
pub fn umbels(builder: &mut Builder) {
    let florets: u32 = [14, 7, 2, 1][builder.level];
    for mut random in builder.parts(0, 4) {
        let (top_m, paint) = (flower_stalk(builder, &mut random, 0.68).at(1.0), Paint::tint(&mut random, 0.08));
        for _ in 0..florets {
            let offset_m = in_disc(&mut random, 0.04);
            let centre_m = top_m + offset_m - Vec3::Z * 8.0 * offset_m.length_squared();
            builder.disc(centre_m, Vec3::Z + 20.0 * offset_m, 0.028 / (florets as f32).sqrt(), 4, 0.6, paint);
        }
    }
}

/// Tapering spikes of florets, as sorrel and willowherb have.
pub fn spikes(builder: &mut Builder) {
    let florets: u32 = [22, 9, 3, 2][builder.level];
    for mut random in builder.parts(0, 5) {
        let (stalk, paint) = (flower_stalk(builder, &mut random, 0.66), Paint::tint(&mut random, 0.2));
        for share in (0..florets).map(|floret| floret as f32 / florets as f32) {
            let (outward, taper) = (heading(&mut random).extend(0.4), 0.5 + 0.7 * share);
            let centre_m = stalk.at(1.0 - 0.24 * share) + outward * 0.008 * taper;
            builder.disc(centre_m, outward, 0.03 * taper / (florets as f32).sqrt(), 3, 0.7, paint);
        }
    }
}
