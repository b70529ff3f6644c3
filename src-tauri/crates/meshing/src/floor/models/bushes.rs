//! Woody growth that is too low or too common to be simulated: bramble, scrub, heath and dry bushes.

use glam::Vec3;

use super::builder::{Arch, Builder, Leaf, Paint, heading, in_disc};

/// The build of one kind of bush.
pub struct Habit {
    stems: u32,
    stem_m: f32,
    /// The radius of the ground from which the stems rise.
    stool_m: f32,
    /// The most that a stem leans and bends.
    lean_rad: f32,
    bend_rad: f32,
    twigs_per_stem: u32,
    twig_m: f32,
    leaves_per_twig: u32,
    leaf_m: f32,
    /// The pairs of corners on a leaf at the finest level.
    leaf_rows: u16,
    /// As a share of its length.
    leaf_width: f32,
    bark: Vec3,
}

/// Canes that arch over into a low tangle.
pub const BRAMBLE: Habit = Habit {
    stems: 10,
    stem_m: 0.95,
    stool_m: 0.4,
    lean_rad: 0.9,
    bend_rad: 2.0,
    twigs_per_stem: 8,
    twig_m: 0.17,
    leaves_per_twig: 5,
    leaf_m: 0.07,
    leaf_rows: 3,
    leaf_width: 0.62,
    bark: Vec3::new(0.08, 0.045, 0.03),
};

/// Thorn and sallow of about a walker's height, leafy to the ground.
pub const SCRUB: Habit = Habit {
    stems: 20,
    stem_m: 1.75,
    stool_m: 0.35,
    lean_rad: 1.05,
    bend_rad: 0.7,
    twigs_per_stem: 20,
    twig_m: 0.42,
    leaves_per_twig: 12,
    leaf_m: 0.068,
    leaf_rows: 1,
    leaf_width: 0.6,
    bark: Vec3::new(0.07, 0.055, 0.04),
};

/// Hazel and elder of twice that height, which close a wood's edge.
pub const THICKET: Habit = Habit {
    stems: 22,
    stem_m: 4.2,
    stool_m: 0.5,
    lean_rad: 0.6,
    bend_rad: 0.6,
    twigs_per_stem: 26,
    twig_m: 0.7,
    leaves_per_twig: 14,
    leaf_m: 0.1,
    ..SCRUB
};

/// Nettles and meadowsweet, to the waist.
pub const TALL_HERBS: Habit = Habit {
    stems: 22,
    stem_m: 0.85,
    stool_m: 0.5,
    lean_rad: 0.3,
    bend_rad: 0.3,
    twigs_per_stem: 9,
    twig_m: 0.07,
    leaves_per_twig: 3,
    leaf_m: 0.075,
    leaf_rows: 2,
    leaf_width: 0.42,
    bark: Vec3::new(0.08, 0.11, 0.035),
};

/// A knee-high mat of small-leaved shoots.
pub const HEATH: Habit = Habit {
    stems: 24,
    stem_m: 0.3,
    stool_m: 0.45,
    lean_rad: 0.6,
    bend_rad: 0.4,
    twigs_per_stem: 4,
    twig_m: 0.12,
    leaves_per_twig: 8,
    leaf_m: 0.03,
    leaf_rows: 1,
    leaf_width: 0.62,
    bark: Vec3::new(0.07, 0.06, 0.03),
};

/// A dome of pale twigs with few, small leaves.
pub const DRY_BUSH: Habit = Habit {
    stems: 34,
    stem_m: 0.52,
    stool_m: 0.08,
    lean_rad: 1.3,
    bend_rad: 0.2,
    twigs_per_stem: 14,
    twig_m: 0.2,
    leaves_per_twig: 7,
    leaf_m: 0.03,
    leaf_rows: 1,
    leaf_width: 0.33,
    bark: Vec3::new(0.19, 0.16, 0.125),
};

/// Willow and dwarf birch: a broad, closed dome to the chest.
pub const WILLOW: Habit = Habit {
    stems: 26,
    stem_m: 1.15,
    stool_m: 0.9,
    lean_rad: 0.9,
    twigs_per_stem: 11,
    twig_m: 0.3,
    leaves_per_twig: 10,
    leaf_m: 0.085,
    ..SCRUB
};

/// A bush that has died where it stood: forks of grey twigs.
pub fn dead_bush(builder: &mut Builder) {
    let (twigs, segments) = [(16, 3), (10, 2), (5, 1), (2, 1)][builder.level];
    for (index, mut random) in (1..).zip(builder.parts(0, 22)) {
        let stem = Arch {
            root_m: in_disc(&mut random, 0.1),
            heading: heading(&mut random),
            length_m: random.between(0.45, 0.9),
            lean_rad: 1.2 * random.unit().sqrt(),
            bend_rad: 0.5 * random.signed(),
        };
        let paint = Paint::tint(&mut random, 0.2);
        builder.blade(&stem, heading(&mut random).extend(0.0) * 0.007, segments, 0.7, |along| {
            paint.open(0.5 + 0.5 * along)
        });
        for mut random in builder.parts(index, twigs) {
            let twig = Arch {
                root_m: stem.at(random.between(0.3, 0.95)),
                heading: heading(&mut random),
                length_m: random.between(0.12, 0.35),
                lean_rad: random.between(0.1, 1.3),
                bend_rad: 0.0,
            };
            builder.blade(&twig, twig.side() * 0.003, 1, 0.6, |_| paint);
        }
    }
}

/// Climbers that have smothered a tree of 10 m, and hang from it in curtains.
pub fn vines(builder: &mut Builder) {
    let (stride, mut leaves) = (LEAF_STRIDES[builder.level], 0);
    let curtains = builder.parts(0, 9).map(|mut random| (in_disc(&mut random, 1.0), random.between(0.75, 1.2)));
    for (index, (place, tone)) in (1..).zip(curtains) {
        let top_m = (2.2 * place).with_z(10.0 - 7.0 * place.length_squared());
        for mut random in builder.parts(index, 800) {
            let (outward, fall) = (heading(&mut random).extend(0.0), random.unit().powf(1.4));
            let base_m = top_m.with_z(top_m.z * (1.0 - fall))
                + outward * (fall * 8.0).min(1.0).sqrt() * random.between(0.5, 1.1);
            let length_m =
                (0.6 * outward - Vec3::Z * 0.7 + 0.5 * random.in_cube()).normalize() * 0.2 * (stride as f32).sqrt();
            let paint = Paint::tint(&mut random, 0.25).times(tone).open(1.0 - 0.4 * fall);
            leaves += 1;
            if leaves % stride == 0 {
                builder.leaf(
                    &Leaf::new(base_m, length_m, outward + 0.7 * Vec3::Z, 0.7),
                    u16::from(builder.level == 0),
                    paint,
                );
            }
        }
    }
}

/// A coarser level keeps one in so many of the leaves, and enlarges them to the same area.
const LEAF_STRIDES: [u32; 4] = [1, 3, 11, 43];

pub fn bush(builder: &mut Builder, habit: &Habit) {
    let (level, stride) = (builder.level, LEAF_STRIDES[builder.level]);
    let (bark, mut leaves) = (Paint::fixed(habit.bark).open(0.6), 0);
    for (index, mut random) in (1..).zip(builder.parts(0, habit.stems)) {
        let stem = Arch {
            root_m: in_disc(&mut random, habit.stool_m),
            heading: heading(&mut random),
            length_m: habit.stem_m * random.between(0.55, 1.1),
            lean_rad: habit.lean_rad * random.unit().sqrt(),
            bend_rad: habit.bend_rad * random.between(0.4, 1.0),
        };
        let stem_tone = random.between(0.8, 1.2);
        if level < 3 {
            let half_width_m = heading(&mut random).extend(0.0) * (0.002 + 0.004 * habit.stem_m);
            builder.blade(&stem, half_width_m, [4, 3, 1][level], 0.3, |_| bark);
        }
        for mut random in builder.parts(index, habit.twigs_per_stem) {
            let along = 0.2 + 0.8 * random.unit().powf(0.7);
            let twig = Arch {
                root_m: stem.at(along),
                heading: heading(&mut random),
                length_m: habit.twig_m * random.between(0.6, 1.2),
                lean_rad: random.between(0.2, 1.4),
                bend_rad: 0.5,
            };
            if level == 0 {
                builder.blade(&twig, twig.side() * 0.002, 1, 0.3, |_| bark);
            }
            for leaf in 0..habit.leaves_per_twig {
                let base_m = twig.at((leaf + 1) as f32 / habit.leaves_per_twig as f32);
                let direction = (heading(&mut random) + 0.5 * twig.heading).extend(0.5 * random.signed() - 0.1);
                let length_m = direction.normalize() * habit.leaf_m * random.between(0.7, 1.25);
                let facing = Vec3::Z + 0.6 * base_m.with_z(0.0).normalize_or_zero() + 0.6 * random.in_cube();
                let paint = Paint::tint(&mut random, 0.22).times(stem_tone).open(0.45 + 0.55 * along);
                leaves += 1;
                if leaves % stride == 0 {
                    let length_m = length_m * (stride as f32).sqrt();
                    let base_m = base_m - 0.5 * length_m * f32::from(level > 0);
                    builder.leaf(
                        &Leaf::new(base_m, length_m, facing, habit.leaf_width),
                        [habit.leaf_rows, habit.leaf_rows / 2, 0, 0][level],
                        paint,
                    );
                }
            }
        }
    }
}
