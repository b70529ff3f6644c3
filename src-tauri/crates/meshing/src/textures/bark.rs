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
/// Turns the difference in brightness across two texels into a slope that fills most of its channel.
const SLOPE_GAIN: f32 = 1.2;
/// The weight of the fine grain that lies over every pattern.
const GRAIN: f32 = 0.07;

/// A pattern's index in [`paint_all`].
pub fn layer(pattern: BarkPattern) -> u32 {
    PATTERNS.iter().position(|known| *known == pattern).unwrap_or(0) as u32
}

/// Every pattern, each with its mip levels.
pub fn paint_all() -> Vec<Vec<Image>> {
    PATTERNS.map(|pattern| paint(pattern).mip_chain()).into()
}

/// A texel holds the brightness, the slope around the stem with 0.5 for none, and the strength of dark marks.
pub fn paint(pattern: BarkPattern) -> Image {
    let _span = tracing::debug_span!("paint bark").entered();
    let mut image = Image::from_fn(SIDE, SIDE, |uv| texel(pattern, uv));
    for row in image.texels.chunks_mut(SIDE) {
        for column in 0..SIDE {
            row[column].y = 0.5 + SLOPE_GAIN * (row[(column + 1) % SIDE].x - row[(column + SIDE - 1) % SIDE].x);
        }
    }
    image
}

/// A point of the texture, with the two noises that all patterns use.
#[derive(Clone, Copy)]
struct Point {
    uv: Vec2,
    /// About 2 by 5 cm.
    grain: f32,
    /// About 20 by 30 cm.
    blotches: f32,
}

fn texel(pattern: BarkPattern, uv: Vec2) -> Vec4 {
    let at = Point { uv, grain: noise(1, uv, 32, 32, 2), blotches: noise(2, uv, 3, 5, 3) };
    let (brightness, marks) = match pattern {
        BarkPattern::Smooth => (smooth(at), 0.0),
        // Ridges of 5 by 40 cm, between wide furrows.
        BarkPattern::Furrowed => (plates(at, IVec2::new(12, 4), 0.5), 0.0),
        // Plates of 8 by 23 cm, between narrow cracks.
        BarkPattern::Plated => (plates(at, IVec2::new(8, 7), 0.22), 0.0),
        BarkPattern::Scaly => (scaly(at), 0.0),
        BarkPattern::Ringed => (ringed(at), 0.0),
        BarkPattern::Ribbed => (ribbed(at), 0.0),
        BarkPattern::Papery => papery(at),
    };
    Vec4::new(brightness + GRAIN * at.grain, 0.5, marks, 1.0)
}

/// Blotches, and faint wrinkles across the stem.
fn smooth(at: Point) -> f32 {
    0.5 + 0.17 * at.blotches + 0.05 * noise(4, at.uv, 4, 48, 2)
}

/// Voronoi cells with wavy edges, each of its own tone. `crack` is the width of the gaps, in cells.
fn plates(at: Point, count: IVec2, crack: f32) -> f32 {
    const CRACK_TONE: f32 = 0.14;
    const PLATE_TONE: f32 = 0.36;
    const TONE_SPREAD: f32 = 0.2;
    let warp = Vec2::new(0.012 * at.grain + 0.03 * at.blotches, 0.01 * at.grain);
    let (edge, value) = voronoi(3, at.uv + warp, count);
    CRACK_TONE + smoothstep(0.0, crack, edge) * (PLATE_TONE + TONE_SPREAD * value)
}

/// Plates of 3 by 5 cm, at about half the contrast.
fn scaly(at: Point) -> f32 {
    0.22 + 0.55 * plates(at, IVec2::new(18, 32), 0.25) + 0.1 * at.blotches
}

/// A frond's scar every 11 cm, each with a sharp lower edge.
fn ringed(at: Point) -> f32 {
    const RINGS: f32 = 14.0;
    0.25 + 0.32 * (at.uv.y * RINGS + 0.4 * at.blotches).rem_euclid(1.0).sqrt() + 0.1 * at.blotches
}

/// A rib every 9 cm, with pale spines every 4 cm along its crest.
fn ribbed(at: Point) -> f32 {
    const RIBS: f32 = 7.0;
    const SPINES: f32 = 40.0;
    let rib = (at.uv.x * RIBS * std::f32::consts::PI).sin().abs();
    let spines = smoothstep(0.96, 1.0, rib) * smoothstep(0.3, 0.7, (at.uv.y * SPINES).fract());
    0.2 + 0.42 * rib + 0.35 * spines + 0.06 * at.blotches - 0.05 * at.grain
}

/// Thin dark lenticels across the stem, and the scars that are drawn as marks.
fn papery(at: Point) -> (f32, f32) {
    let lenticels = smoothstep(0.36, 0.55, noise(5, at.uv, 5, 56, 2));
    let scars = 0.26 + 0.62 * noise(6, at.uv, 3, 7, 4);
    (0.47 + 0.06 * at.blotches - 0.25 * lenticels, scars)
}
