//! Rock, shingle, ripples and canopy, which tile.

use std::f32::consts::TAU;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Purpose, Random};
use glam::{IVec2, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use crate::land::noise::{hash, pair, tiling, voronoi};
use crate::textures::Image;

/// As in `land.wgsl`: the side, and the slope that fills a channel.
const SIDE: usize = 512;
const FULL_SLOPE: f32 = 2.0;

/// The layers of rock, shingle, ripples and canopy, each with its mip levels.
///
/// Red and green are the slope along u and v, about a half. Blue is a tone, about a half. Alpha is smooth noise in the
/// rock and the ripples, and a random number for each stone or crown in the others, which is 0 between crowns.
pub fn surfaces() -> Vec<Vec<Image>> {
    let _span = tracing::debug_span!("paint land").entered();
    let painters: [fn() -> Vec<Vec3>; 4] = [rock, shingle, ripples, canopy];
    painters.into_par_iter().map(|paint| with_slopes(&paint()).mip_chain()).collect()
}

/// From each texel's height, tone and alpha.
fn with_slopes(texels: &[Vec3]) -> Image {
    let height = |x: usize, y: usize| texels[y % SIDE * SIDE + x % SIDE].x;
    let texel = |i: usize| {
        let (x, y) = (i % SIDE + SIDE, i / SIDE + SIDE);
        // The gentler side's slope, so that a step between two facets is not drawn as an outline.
        let gentler = |before: f32, after: f32| {
            let (up_to, on_from) = (height(x, y) - before, after - height(x, y));
            SIDE as f32 * if up_to.abs() < on_from.abs() { up_to } else { on_from }
        };
        let slope = Vec2::new(gentler(height(x - 1, y), height(x + 1, y)), gentler(height(x, y - 1), height(x, y + 1)));
        let slope = 0.5 + 0.5 * (slope / FULL_SLOPE).clamp_length_max(1.0);
        Vec4::new(slope.x, slope.y, texels[i].y, texels[i].z).clamp(Vec4::ZERO, Vec4::ONE)
    };
    Image::new(SIDE, (0..SIDE * SIDE).map(texel).collect())
}

fn paint(texel: impl Fn(Vec2) -> Vec3 + Sync) -> Vec<Vec3> {
    let uv = |i: usize| (Vec2::new((i % SIDE) as f32, (i / SIDE) as f32) + 0.5) / SIDE as f32;
    (0..SIDE * SIDE).into_par_iter().map(|i| texel(uv(i))).collect()
}

/// Darkens what lies under its surroundings, and most what lies under an overhang above it.
fn occluded(texels: &[Vec3]) -> Vec<Vec3> {
    const STEPS: [[i32; 2]; 8] = [[0, 2], [1, 4], [-2, 7], [2, 11], [3, 0], [-3, 0], [7, -2], [-7, -2]];
    let texel = |i: usize| {
        let rise = |[x, y]: [i32; 2]| {
            let at = (IVec2::new((i % SIDE) as i32 + x, (i / SIDE) as i32 + y)) & (SIDE as i32 - 1);
            let slope = (texels[at.y as usize * SIDE + at.x as usize].x - texels[i].x) * SIDE as f32
                / (x.abs() + y.abs()) as f32;
            (slope - 0.4).clamp(0.0, 1.0)
        };
        texels[i].with_y(texels[i].y * (1.1 - 0.13 * STEPS.map(rise).iter().sum::<f32>()))
    };
    (0..SIDE * SIDE).into_par_iter().map(texel).collect()
}

/// A face with v up: beds of uneven thickness, broken along joints into flat facets of three sizes.
fn rock() -> Vec<Vec3> {
    occluded(&paint(|uv| {
        let broad = tiling(1, uv, IVec2::splat(4), 4, 0.5);
        let grain = tiling(7, uv, IVec2::splat(64), 2, 0.7);
        let (mut height, mut tone) = (0.012 * broad.x + 0.0007 * grain.x, 0.5 + 0.07 * grain.y + 0.05 * broad.x);
        let mut warped = uv + 0.008 * broad + 0.0012 * grain;
        for (seed, cells, depth) in
            [(11, IVec2::new(4, 4), 0.06), (12, IVec2::new(8, 16), 0.02), (13, IVec2::splat(32), 0.005)]
        {
            let facet = voronoi(seed, warped * cells.as_vec2(), cells);
            let (tilt, traits) = (2.0 * pair(facet.bits) - 1.0, pair(hash(facet.bits, IVec2::X)));
            // Few joints are open, and none for its whole length.
            let crack = smoothstep(0.035, 0.0, facet.margin) * smoothstep(0.1, 0.7, broad.dot(tilt) + 0.3 * grain.x);
            height += depth * (0.3 * traits.x + 1.7 * tilt.dot(facet.offset) - 0.1 * crack);
            tone = (tone + 0.08 * (traits.y - 0.5)) * (1.0 - 0.65 * crack);
            // Smaller fractures stop at the edges of larger ones.
            warped += Vec2::new(traits.x, 0.04 * traits.y);
        }
        let beds = tiling(21, uv + Vec2::Y * 0.01 * broad.y, IVec2::new(2, 16), 3, 0.7).x;
        let parting = smoothstep(0.07, 0.0, beds.abs()) * smoothstep(-0.2, 0.5, broad.x);
        Vec3::new(
            height + 0.003 * beds.clamp(-0.2, 0.2) / 0.2,
            (tone + 0.05 * beds) * (1.0 - 0.45 * parting),
            0.5 + 0.36 * broad.y + 0.07 * grain.x,
        )
    }))
}

/// Lays a lump over what is lower. `shape` gives its height, tone and alpha at a point of its own unit disc.
fn lay(texels: &mut [Vec3], centre: Vec2, axes: [Vec2; 2], shape: impl Fn(Vec2) -> Vec3) {
    let reach = (axes[0].length().max(axes[1].length()) * SIDE as f32) as i32 + 1;
    let middle = (centre * SIDE as f32).as_ivec2();
    let inverse = axes.map(|axis| axis / (axis.length_squared() * SIDE as f32));
    for step in (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| IVec2::new(x, y))) {
        let point = Vec2::from(inverse.map(|axis| axis.dot(step.as_vec2())));
        if point.length_squared() < 1.0 {
            let (at, lump) = ((middle + step) & (SIDE as i32 - 1), shape(point));
            let texel = &mut texels[at.y as usize * SIDE + at.x as usize];
            if lump.x > texel.x {
                *texel = lump;
            }
        }
    }
}

/// Worn stones of all sizes, the larger lying on the smaller, with grit between.
fn shingle() -> Vec<Vec3> {
    let mut texels = paint(|uv| Vec3::new(0.0, 0.16 + 0.2 * pair(hash(3, (uv * SIDE as f32).as_ivec2())).x, 0.5));
    let mut random = Random::new(1, 0, 0, Purpose::Drawing);
    for _ in 0..8_000 {
        // Sizes follow a power law.
        let radius = 0.0062 * random.between(0.008, 1.0).powf(-0.4);
        let long = Vec2::from_angle(TAU * random.unit()) * radius;
        let (centre, tilt) = (Vec2::new(random.unit(), random.unit()), 0.25 * random.in_cube().truncate());
        let faces =
            [0.0, 1.0, 2.0, 3.0].map(|side| Vec2::from_angle(1.57 * side + random.signed()) * random.between(0.9, 1.5));
        let (tone, hue, seat) =
            (0.3 + 0.6 * random.unit() * random.unit().sqrt(), random.unit(), 0.004 * random.unit());
        lay(&mut texels, centre, [long, long.perp() * random.between(0.55, 0.9)], |point| {
            let dome = faces
                .iter()
                .fold((1.0 - point.length_squared()).sqrt(), |low, face| low.min(2.2 * (1.0 - face.dot(point))));
            let height = if dome > 0.0 { seat + radius * 0.55 * (dome + tilt.dot(point)) } else { -1.0 };
            Vec3::new(height, tone * (0.35 + 0.75 * dome.min(0.9)), hue)
        });
    }
    texels
}

/// Wavelets, longer along v than along u. The tone is the lace of foam.
fn ripples() -> Vec<Vec3> {
    paint(|uv| {
        let broad = tiling(31, uv, IVec2::splat(4), 2, 0.5);
        let waves = tiling(41, uv + 0.02 * broad, IVec2::new(16, 8), 4, 0.42);
        Vec3::new(0.02 * waves.x, 0.85 - 0.9 * waves.y.abs(), 0.5 + 0.4 * broad.x)
    })
}

/// Crowns from above, 32 across.
fn canopy() -> Vec<Vec3> {
    let mut texels = vec![Vec3::new(0.0, 0.1, 0.0); SIDE * SIDE];
    let mut random = Random::new(2, 0, 0, Purpose::Drawing);
    for _ in 0..2_400 {
        let (centre, radius) = (Vec2::new(random.unit(), random.unit()), random.between(0.55, 1.35) / 64.0);
        let (top, tone, rank) =
            (radius * random.between(0.3, 1.6), random.between(0.75, 1.25), random.between(0.02, 1.0));
        lay(&mut texels, centre, [Vec2::X * radius, Vec2::Y * radius], |point| {
            let height = top + radius * (1.0 - point.length_squared()).sqrt();
            Vec3::new(height, tone * (0.08 + 13.0 * height), rank)
        });
    }
    texels
}
