//! The stems of palms, bamboos and cacti, which have no true bark.

use std::f32::consts::PI;

use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3};

use super::slab::{Noise, SIZE, Slab, Spot, lot, random};

/// The ribs round a slab of cactus. The first has its groove at the slab's edge.
pub const RIBS: u32 = 6;

/// A palm: the scar of each frond, with fine splits between them.
pub fn ringed() -> Slab {
    const RINGS: f32 = 11.0;
    let [sway, splits, grit, stain] = [(1, 300.0, 110.0, 2), (2, 5.0, 60.0, 2), (3, 3.0, 3.0, 2), (4, 90.0, 120.0, 5)]
        .map(|(seed, across, along, octaves)| Noise::new(seed, across, along, octaves));
    Slab::from_fn(|at| {
        let along = (at.y + 24.0 * sway.at(at) + 1.5 * grit.at(at)) / SIZE.y * RINGS + RINGS;
        let (ring, up) = (lot(5, along as i32 % RINGS as i32, 0), along.fract());
        let (groove, scar) = (1.0 - smoothstep(0.02, 0.12, up), 1.0 - smoothstep(0.25, 0.4, up));
        let split = smoothstep(0.45, 0.8, splits.at(at + ring * SIZE)) * (1.0 - 0.7 * scar);
        let colour = Vec3::ONE.lerp(Vec3::new(0.78, 0.7, 0.6), scar)
            * (0.9 + 0.2 * ring + 0.22 * stain.at(at) + 0.15 * grit.at(at))
            * (1.0 - 0.5 * groove.max(split));
        Spot { height: 3.5 * up - 2.0 * groove - 1.8 * split + 0.3 * grit.at(at), colour }
    })
}

/// A bamboo: glossy internodes, and at each node a ridge over a band of wax.
pub fn culm() -> Slab {
    const NODES: f32 = 3.0;
    let (streaks, stain) = (Noise::new(1, 30.0, 700.0, 4), Noise::new(2, 110.0, 50.0, 5));
    Slab::from_fn(|at| {
        let along = at.y / SIZE.y * NODES;
        let above = (along.fract() - 0.5) * SIZE.y / NODES;
        let band = |middle: f32, half: f32| 1.0 - smoothstep(0.4 * half, half, (above - middle).abs());
        let skin =
            (1.0 + streaks.at(at) * Vec3::new(0.25, 0.14, 0.05)) * (1.0 - 0.3 * smoothstep(0.4, 0.9, stain.at(at)));
        let colour = skin
            .lerp(Vec3::new(1.5, 1.35, 2.8), 0.7 * band(-16.0, 16.0))
            .lerp(Vec3::new(0.4, 0.25, 0.4), band(0.0, 6.0));
        Spot { height: 3.0 * band(0.0, 7.0) + 2.5 * band(15.0, 14.0) + 0.2 * streaks.at(at), colour }
    })
}

/// A cactus: waxy pleats, with a row of felted areoles along each crest and a star of spines from each.
pub fn ribbed() -> Slab {
    const AREOLES: u32 = 34;
    let spacing = SIZE.x / RIBS as f32;
    let [stain, bands, scars] = [(1, 60.0, 200.0, 5), (2, 400.0, 90.0, 3), (3, 30.0, 50.0, 5)]
        .map(|(seed, across, along, octaves)| Noise::new(seed, across, along, octaves));
    let mut slab = Slab::from_fn(|at| {
        let share = (at.x / spacing).fract() + 0.12 * stain.at(at) * (PI * (at.x / spacing).fract()).sin();
        let crest = 0.5 * (PI * share).sin() + 0.5 - (share - 0.5).abs();
        let skin = Vec3::new(0.7, 0.76, 0.7).lerp(Vec3::new(1.1, 1.05, 0.95), crest)
            * (1.0 + 0.22 * stain.at(at) + bands.at(at) * Vec3::new(0.2, 0.12, 0.06));
        let cork = smoothstep(0.68, 0.76, scars.at(at));
        Spot {
            height: 0.36 * spacing * crest - cork,
            colour: skin.lerp(Vec3::new(0.62, 0.45, 0.5) * (1.0 + 0.5 * stain.at(4.0 * at)), cork),
        }
    });
    let mut random = random(4);
    for areole in 0..RIBS * AREOLES {
        let up = ((areole / RIBS) as f32 + lot(5, (areole % RIBS) as i32, 0)) / AREOLES as f32;
        let centre = Vec2::new(((areole % RIBS) as f32 + 0.5) * spacing, up * SIZE.y);
        let spines: [Vec2; 11] =
            std::array::from_fn(|_| Vec2::from_angle(PI * random.signed()) * random.between(12.0, 30.0));
        slab.stamp(centre, Vec2::splat(30.0), |offset, spot| {
            let from = |tip: &Vec2| offset.distance(*tip * (offset.dot(*tip) / tip.length_squared()).clamp(0.0, 1.0));
            let spine = 1.0 - smoothstep(0.3, 1.2, spines.iter().map(from).fold(f32::MAX, f32::min));
            let felt = 1.0 - smoothstep(5.0, 8.5, offset.length());
            spot.colour =
                spot.colour.lerp(Vec3::new(1.7, 1.45, 2.0), 0.8 * spine).lerp(Vec3::new(0.4, 0.3, 0.42), felt);
            spot.height += 2.0 * felt;
        });
    }
    slab
}
