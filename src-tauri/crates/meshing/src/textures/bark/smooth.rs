//! Bark that stretches with its stem, and keeps the marks of its lenticels and its lost branches.

use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3};

use super::slab::{Noise, SIZE, Slab, Spot, lot, random};

/// Beech: a grey skin, mottled by crusts of lichen and algae, wrinkled across, with an eye where a twig once was.
pub fn smooth() -> Slab {
    let mut slab = skin(1.35);
    crusts(&mut slab, 90);
    dashes(&mut slab, 2_600, Vec2::new(3.2, 1.3), 0.55);
    dashes(&mut slab, 150, Vec2::new(30.0, 1.3), 0.5);
    dashes(&mut slab, 16, Vec2::new(34.0, 6.0), 0.35);
    // Splits along the stem, where it has outgrown its skin.
    dashes(&mut slab, 60, Vec2::new(1.4, 26.0), 0.5);
    for (centre, radius) in [(Vec2::new(130.0, 240.0), 25.0), (Vec2::new(390.0, 770.0), 14.0)] {
        eye(&mut slab, centre, radius, 0.25);
    }
    slab
}

/// Young wood, or hazel: satin, with pale lenticels.
pub fn speckled() -> Slab {
    let mut slab = skin(0.7);
    dashes(&mut slab, 1_100, Vec2::new(6.5, 1.7), 1.6);
    slab
}

/// Aspen: a pale skin, with black diamonds.
pub fn diamond() -> Slab {
    let mut slab = skin(0.5);
    dashes(&mut slab, 300, Vec2::new(5.0, 1.5), 0.55);
    diamonds(&mut slab, 130, Vec2::new(9.0, 9.0));
    eye(&mut slab, Vec2::new(300.0, 500.0), 22.0, 0.15);
    slab
}

/// Birch: chalky bands that peel, long dark lenticels, and black, rough scars.
pub fn papery() -> Slab {
    let [bands, tear, grit, soot] = [(1, 200.0, 34.0, 4), (2, 14.0, 9.0, 3), (3, 9.0, 2.0, 2), (4, 90.0, 60.0, 5)]
        .map(|(seed, across, along, octaves)| Noise::new(seed, across, along, octaves));
    let mut slab = Slab::from_fn(|at| {
        let depth = 1.7 * bands.at(at + Vec2::new(9.0, 1.5) * tear.push(at)) + 8.0;
        let sheet = Vec3::ONE.lerp(Vec3::new(0.92, 0.85, 0.76), lot(5, depth as i32, 0).powi(3));
        let grey = smoothstep(0.1, 1.0, soot.at(at) + 0.4 * grit.at(at));
        let colour =
            sheet * (1.0 - 0.55 * grey + 0.06 * grit.at(at)) * (1.0 - 0.2 * smoothstep(0.9, 1.0, depth.fract()));
        Spot { height: 0.5 * depth.floor() + 0.2 * grit.at(at) + 1.5 * soot.at(at), colour }
    });
    dashes(&mut slab, 650, Vec2::new(15.0, 1.4), 0.38);
    dashes(&mut slab, 46, Vec2::new(44.0, 6.0), 0.05);
    diamonds(&mut slab, 10, Vec2::new(36.0, 56.0));
    eye(&mut slab, Vec2::new(170.0, 640.0), 24.0, 0.08);
    slab
}

fn skin(mottling: f32) -> Slab {
    let [clouds, crusts, wrinkles, grit, streaks] =
        [(1, 130.0, 130.0, 5), (2, 56.0, 36.0, 5), (3, 70.0, 8.0, 3), (4, 3.0, 2.5, 2), (5, 26.0, 340.0, 3)]
            .map(|(seed, across, along, octaves)| Noise::new(seed, across, along, octaves));
    Slab::from_fn(|at| {
        let cloud = clouds.push(at);
        let crust = crusts.push(at + 9.0 * cloud) + 0.1 * grit.at(at);
        let wrinkle = wrinkles.at(at + 7.0 * cloud) * smoothstep(-0.6, 0.8, cloud.y);
        let mottle = Vec3::splat(0.2 * cloud.x + 0.17 * streaks.at(at))
            + Vec3::new(0.3, 0.33, 0.34) * smoothstep(0.42, 0.52, crust.x)
            - Vec3::new(0.24, 0.2, 0.3) * smoothstep(0.25, 0.7, crust.y);
        let colour = (1.0 + mottling * mottle).max(Vec3::splat(0.3)) * (1.0 + 0.2 * grit.at(at) + 0.2 * wrinkle);
        Spot { height: 2.0 * cloud.x + 0.9 * wrinkle + 0.25 * grit.at(at), colour }
    })
}

/// Colonies of pale lichen, each within the dark line at which it meets its neighbours.
fn crusts(slab: &mut Slab, count: u32) {
    let (mut random, tear, grit) = (random(12), Noise::new(13, 18.0, 14.0, 4), Noise::new(14, 2.0, 2.0, 1));
    for _ in 0..count {
        let centre = SIZE * Vec2::new(random.unit(), random.unit());
        // The stem's growth draws them out sideways.
        let half = Vec2::new(1.4, 1.0) * (5.0 + 30.0 * random.unit().powi(3));
        let colour = Vec3::new(1.3, 1.36, 1.3).lerp(Vec3::new(1.65, 1.7, 1.75), random.unit());
        slab.stamp(centre, 1.5 * half, |offset, spot| {
            let at = centre + offset;
            let beyond = ((offset / half).length() + 0.4 * tear.at(at) - 1.0) * half.y;
            if beyond < 0.0 {
                spot.colour = spot.colour.lerp(colour * (1.0 + 0.2 * grit.at(at)), 0.7 + 0.3 * tear.at(2.0 * at));
            } else if beyond < 1.2 {
                spot.colour *= 0.8;
            }
        });
    }
}

/// Raised lenticels across the stem, which gather in bands.
fn dashes(slab: &mut Slab, count: u32, half_size: Vec2, tone: f32) {
    let (mut random, tear) = (random(u64::from(count)), Noise::new(6, 7.0, 5.0, 2));
    for _ in 0..count {
        let band = lot(7, (random.unit() * 70.0) as i32, 0);
        let centre = SIZE * Vec2::new(random.unit(), band + 0.02 * random.signed());
        let half = half_size * Vec2::new(random.between(0.3, 1.5), random.between(0.6, 1.3));
        let strength = random.between(0.6, 1.0);
        slab.stamp(centre, 1.5 * half, |offset, spot| {
            let cover = 1.0 - smoothstep(0.6, 1.1, (offset / half).length() + 0.35 * tear.at(centre + offset));
            spot.colour *= 1.0 + (tone - 1.0) * strength * cover;
            spot.height += 0.6 * cover;
        });
    }
}

/// Where the skin has burst, and rough, dark cork shows.
fn diamonds(slab: &mut Slab, count: u32, half_size: Vec2) {
    let (mut random, tear, cork) = (random(8), Noise::new(9, 16.0, 6.0, 3), Noise::new(10, 6.0, 14.0, 3));
    for _ in 0..count {
        let centre = SIZE * Vec2::new(random.unit(), random.unit());
        let half = half_size * Vec2::new(random.between(0.7, 1.2), 1.0) * random.between(0.4, 1.4);
        slab.stamp(centre, 1.5 * half, |offset, spot| {
            let (at, within) = (centre + offset, (offset / half).abs());
            let cover = 1.0 - smoothstep(0.85, 1.05, within.element_sum() + 0.35 * tear.at(at));
            spot.colour = spot.colour.lerp(Vec3::new(0.11, 0.1, 0.085) * (1.0 + 0.6 * cork.at(at)), cover);
            spot.height += cover * (1.5 + 2.0 * cork.at(at) - 4.0 * (1.0 - smoothstep(0.0, 0.3, within.x)));
        });
    }
}

/// A branch's scar: rings of callus under a brow that droops to either side.
fn eye(slab: &mut Slab, centre: Vec2, radius: f32, tone: f32) {
    let tear = Noise::new(11, 9.0, 7.0, 3);
    slab.stamp(centre, Vec2::new(4.5, 3.5) * radius, |offset, spot| {
        let at = (offset + 0.22 * radius * tear.push(centre + offset)) / radius;
        let from_pupil = (at * Vec2::new(0.85, 1.1)).length();
        let scar = 1.0 - smoothstep(0.7, 1.15, from_pupil);
        let under_brow = 1.45 - 0.75 * at.x.hypot(0.6) - at.y;
        let brow = (1.0 - smoothstep(0.05, 0.45, under_brow.abs())) * (1.0 - smoothstep(1.0, 4.2, at.x.abs()));
        let rings = (11.0 * from_pupil).cos();
        spot.colour *= 1.0 + (tone - 1.0) * (scar * (0.93 + 0.07 * rings)).max(0.8 * brow);
        spot.height += 0.25 * radius * (1.0 - smoothstep(0.6, 2.6, from_pupil)) + scar * (0.7 * rings - 2.5) + brow;
    });
}
