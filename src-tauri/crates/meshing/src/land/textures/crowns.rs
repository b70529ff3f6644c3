//! Pictures of whole crowns, for trees that are only a few pixels wide.

use std::f32::consts::{FRAC_PI_2, TAU};

use ecotone_world::{Purpose, Random};
use glam::{IVec2, Vec2, Vec3, Vec4};

use crate::textures::Image;

/// Three broad crowns and a spire, each seen from level to overhead. As in `crowns.wgsl`.
pub const CROWN_COLUMNS: usize = 4;
pub const CROWN_ROWS: usize = 4;
const CELL: usize = 64;
const SIDE: usize = CELL * CROWN_COLUMNS;
/// A pictured tree's height over its radius.
const SLENDERNESS: f32 = 5.0;
const TUFTS: usize = 1_500;

/// A tuft of leaves in a tree of radius 1, about its middle: its place, its normal and how open it is to the sky.
type Tuft = (Vec3, Vec3, f32);

/// The pictures and their mip levels. Each fills its cell as an ellipsoid about the tree would.
///
/// Red and green are the normal, rightward and upward in the picture, about a half. Blue is the openness to the sky.
/// All three are multiplied by the opacity.
pub fn crowns() -> Vec<Image> {
    let mut texels = vec![Vec4::ZERO; SIDE * SIDE];
    let mut depths = vec![f32::MIN; SIDE * SIDE];
    for column in 0..CROWN_COLUMNS {
        let random = &mut Random::new(3, column as u64, 0, Purpose::Drawing);
        let tufts = if column + 1 < CROWN_COLUMNS { dome(random) } else { spire(random) };
        for row in 0..CROWN_ROWS {
            let (sine, cosine) = (FRAC_PI_2 * row as f32 / (CROWN_ROWS - 1) as f32).sin_cos();
            let (up, toward_eye) = (Vec3::new(0.0, sine, cosine), Vec3::new(0.0, -cosine, sine));
            let half_size = Vec2::new(1.0, sine.hypot(cosine * SLENDERNESS / 2.0));
            for &(place, normal, openness) in &tufts {
                let middle = (0.5 + 0.46 * Vec2::new(place.x, place.dot(up)) / half_size) * CELL as f32;
                for step in [IVec2::ZERO, IVec2::X, IVec2::NEG_X, IVec2::Y, IVec2::ONE] {
                    let at = (middle.as_ivec2() + step).clamp(IVec2::ONE, IVec2::splat(CELL as i32 - 2));
                    let texel = (row * CELL + at.y as usize) * SIDE + column * CELL + at.x as usize;
                    if place.dot(toward_eye) > depths[texel] {
                        depths[texel] = place.dot(toward_eye);
                        texels[texel] = Vec4::new(0.5 + 0.5 * normal.x, 0.5 + 0.5 * normal.dot(up), openness, 1.0);
                    }
                }
            }
        }
    }
    Image::new(SIDE, texels).mip_chain()
}

/// Separate masses of foliage about an egg, with a few low ones that close a wood's edge.
fn dome(random: &mut Random) -> Vec<Tuft> {
    let mass = |random: &mut Random| {
        let rise = random.between(-0.85, 1.0);
        let outward = (Vec2::from_angle(TAU * random.unit()) * (1.0 - rise * rise).sqrt()).extend(rise);
        let reach = random.between(0.65, 1.1);
        (reach * outward * Vec3::new(0.75, 0.75, 1.8) + Vec3::Z * 0.3, outward, random.between(0.13, 0.33))
    };
    let masses: Vec<_> = (0..48).map(|_| mass(random)).collect();
    let tuft = |index: usize| {
        let (centre, outward, radius) = masses[index % masses.len()];
        let within = (random.in_cube() + 0.4 * outward).normalize_or(Vec3::Z);
        let depth = (centre / Vec3::new(0.75, 0.75, 2.1)).length();
        let openness = depth * (0.6 + 0.35 * outward.z) * (0.7 + 0.45 * within.z) * random.between(0.6, 1.3);
        (
            centre + radius * within * Vec3::new(1.0, 1.0, 1.6),
            (0.6 * outward + within + 0.6 * random.in_cube()).normalize_or(Vec3::Z),
            openness.min(1.0),
        )
    };
    (0..2 * TUFTS).map(tuft).collect()
}

/// Whorls of drooping boughs up a cone.
fn spire(random: &mut Random) -> Vec<Tuft> {
    let mut tufts = Vec::new();
    for bough in 0..TUFTS / 10 {
        let depth = (bough as f32 / (TUFTS / 10) as f32).powf(0.8);
        let (outward, length) = (Vec2::from_angle(2.4 * bough as f32), depth * random.between(0.7, 1.1));
        for along in (1..=14).map(|step| step as f32 / 14.0) {
            let height = SLENDERNESS * (0.5 - 0.85 * depth) - 0.35 * along * length;
            let place = (outward * along * length).extend(height) + 0.09 * depth * random.in_cube();
            let normal = (outward.extend(0.6) + 0.5 * random.in_cube()).normalize();
            tufts.push((place, normal, (1.0 - 0.7 * depth) * (0.4 + 0.6 * along)));
        }
    }
    tufts
}
