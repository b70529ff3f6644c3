//! Bark that is shed in pieces, and stems that are clad in what is left of their leaves.

use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3};

use super::slab::{Noise, SIZE, Slab, Spot, lot, random};

/// Spruce: thin, rounded scales that overlap, each lifting at one edge.
pub fn scaly() -> Slab {
    let (tear, grit, swell) = (Noise::new(1, 11.0, 11.0, 3), Noise::new(2, 3.0, 3.0, 2), Noise::new(3, 50.0, 130.0, 3));
    let mut slab = Slab::from_fn(|at| Spot { height: -3.0 + 2.5 * swell.at(at), colour: Vec3::new(0.5, 0.4, 0.33) });
    let mut random = random(4);
    for _ in 0..5_200 {
        let centre = SIZE * Vec2::new(random.unit(), random.unit());
        let radii = Vec2::new(1.0, random.between(0.9, 1.6)) * (4.5 + 9.0 * random.unit().powi(2));
        let (lift, tilt) = (random.between(-1.0, 1.6), Vec2::new(1.2 * random.signed(), random.between(-1.6, 0.4)));
        // Those that lie deep were bared last, and are still red.
        let colour = Vec3::new(0.95, 0.72, 0.58).lerp(Vec3::new(1.0, 1.02, 1.04), smoothstep(-1.0, 0.8, lift))
            * random.between(0.68, 1.3);
        slab.stamp(centre, 1.4 * radii, |offset, spot| {
            let at = centre + offset;
            let within = (offset + 3.5 * tear.push(at + centre)) / radii;
            let rim = within.length_squared();
            let height = lift + tilt.dot(within) + 0.7 * rim + 2.5 * swell.at(at) + 0.3 * grit.at(at);
            if rim < 1.0 && height > spot.height {
                *spot = Spot { height, colour: colour * (0.9 + 0.25 * rim + 0.18 * grit.at(at)) };
            } else if rim < 1.35 && height > spot.height {
                spot.colour *= 0.78;
            }
        });
    }
    slab
}

/// The top of a pine, or a madrone: papery sheets that peel from a smooth skin.
pub fn peeling() -> Slab {
    let [sheets, tear, grit, stain] = [(1, 44.0, 70.0, 4), (2, 9.0, 6.0, 2), (3, 5.0, 2.5, 2), (4, 120.0, 200.0, 4)]
        .map(|(seed, across, along, octaves)| Noise::new(seed, across, along, octaves));
    Slab::from_fn(|at| {
        let depth = 2.4 * sheets.at(at + 3.0 * tear.push(at)) + stain.at(at) + 8.0;
        let (layer, curl) = (depth as i32, 1.0 - smoothstep(0.0, 0.3, depth.fract()));
        let weathered = smoothstep(8.0, 11.0, layer as f32 + 2.0 * lot(5, layer, 0));
        let colour = Vec3::new(1.05, 1.0, 0.9).lerp(Vec3::new(0.7, 0.8, 1.05), weathered)
            * (0.8 + 0.35 * lot(6, layer, 0) + 0.22 * curl + 0.12 * grit.at(at))
            * (1.0 - 0.4 * smoothstep(0.82, 1.0, depth.fract()));
        Spot { height: 0.8 * layer as f32 + 0.9 * curl + 0.15 * grit.at(at), colour }
    })
}

/// A Joshua tree or a tree fern: dead leaves or their stalks, pressed down the stem like thatch.
pub fn thatched() -> Slab {
    let fibre = Noise::new(1, 2.5, 60.0, 2);
    let mut slab = Slab::from_fn(|_| Spot { height: -6.0, colour: Vec3::splat(0.25) });
    let mut random = random(2);
    for _ in 0..1_300 {
        let centre = SIZE * Vec2::new(random.unit(), random.unit());
        let (half, slant) = (Vec2::new(random.between(5.0, 10.0), random.between(45.0, 90.0)), 0.22 * random.signed());
        let colour = Vec3::new(1.1, 0.95, 0.75).lerp(Vec3::ONE, random.unit()) * random.between(0.6, 1.35);
        let lift = 2.5 * random.signed();
        slab.stamp(centre, Vec2::new(half.x + slant.abs() * half.y, half.y), |offset, spot| {
            let (across, up) = (offset.x - slant * offset.y, 0.5 + 0.5 * offset.y / half.y);
            let edge = across.abs() / (half.x * up.max(0.001).sqrt());
            let strand = fibre.at(centre + Vec2::new(across, offset.y));
            let height = lift + 9.0 * (1.0 - up) - 1.5 * edge * edge + 0.5 * strand;
            if edge < 1.0 && height > spot.height {
                *spot = Spot { height, colour: colour * (1.2 - 0.7 * up + 0.2 * strand) };
            }
        });
    }
    slab
}
