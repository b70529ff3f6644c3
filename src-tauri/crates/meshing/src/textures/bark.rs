//! Bark: brightness, slope around the stem, and dark marks. A texture covers about 0.6 m around and 1.6 m along.

use ecotone_world::BarkPattern;
use ecotone_world::noise::smoothstep;
use glam::{IVec2, Vec2, Vec4};

use super::image::Image;
use super::noise::{noise, voronoi};

const SIDE: usize = 256;
const PATTERNS: [BarkPattern; 7] = [
    BarkPattern::Smooth,
    BarkPattern::Furrowed,
    BarkPattern::Plated,
    BarkPattern::Scaly,
    BarkPattern::Papery,
    BarkPattern::Ringed,
    BarkPattern::Ribbed,
];

pub fn layer(pattern: BarkPattern) -> u32 {
    PATTERNS.iter().position(|known| *known == pattern).unwrap_or(0) as u32
}

pub fn paint() -> Vec<Vec<Image>> {
    PATTERNS.map(|pattern| paint_one(pattern).mip_chain()).into()
}

pub fn paint_one(pattern: BarkPattern) -> Image {
    let mut image = Image::from_fn(SIDE, SIDE, |uv| texel(pattern, uv));
    for row in image.texels.chunks_mut(SIDE) {
        for column in 0..SIDE {
            row[column].y = 0.5 + 1.2 * (row[(column + 1) % SIDE].x - row[(column + SIDE - 1) % SIDE].x);
        }
    }
    image
}

fn texel(pattern: BarkPattern, uv: Vec2) -> Vec4 {
    let grain = noise(1, uv, 32, 32, 2);
    let blotches = noise(2, uv, 3, 5, 3);
    let plates = |across, along, crack: f32| {
        let (edge, value) =
            voronoi(3, uv + Vec2::new(0.012 * grain + 0.03 * blotches, 0.01 * grain), IVec2::new(across, along));
        0.14 + smoothstep(0.0, crack, edge) * (0.36 + 0.2 * value)
    };
    let (brightness, marks) = match pattern {
        BarkPattern::Smooth => (0.5 + 0.17 * blotches + 0.05 * noise(4, uv, 4, 48, 2), 0.0),
        BarkPattern::Furrowed => (plates(12, 4, 0.5), 0.0),
        BarkPattern::Plated => (plates(8, 7, 0.22), 0.0),
        BarkPattern::Scaly => (0.22 + 0.55 * plates(18, 32, 0.25) + 0.1 * blotches, 0.0),
        BarkPattern::Ringed => {
            (0.25 + 0.32 * (uv.y * 14.0 + 0.4 * blotches).rem_euclid(1.0).sqrt() + 0.1 * blotches, 0.0)
        }
        BarkPattern::Ribbed => {
            let rib = (uv.x * 7.0 * std::f32::consts::PI).sin().abs();
            let spines = smoothstep(0.96, 1.0, rib) * smoothstep(0.3, 0.7, (uv.y * 40.0).fract());
            (0.2 + 0.42 * rib + 0.35 * spines + 0.06 * blotches - 0.05 * grain, 0.0)
        }
        BarkPattern::Papery => {
            let lenticels = smoothstep(0.36, 0.55, noise(5, uv, 5, 56, 2));
            let scars = 0.26 + 0.62 * noise(6, uv, 3, 7, 4);
            (0.47 + 0.06 * blotches - 0.25 * lenticels, scars)
        }
    };
    Vec4::new(brightness + 0.07 * grain, 0.5, marks, 1.0)
}
