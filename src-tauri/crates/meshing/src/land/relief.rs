//! Relief that is finer than the terrain's cells: hummocks, and crags on steep ground.

use ecotone_world::noise::smoothstep;
use glam::Vec2;

use super::noise::{ENDLESS, drift, fractal, hash, pair, smooth, square, voronoi};

/// The widths and heights of hummocks. Together they stay within the depth to which trunks go on into the ground.
const HUMMOCKS_M: [(f32, f32); 3] = [(7.0, 0.11), (2.3, 0.06), (0.8, 0.02)];
/// Rock breaks through between these slopes, of 40 and 46 degrees. Loose ground rests at no more than about 35.
const CRAG_SLOPES: [f32; 2] = [0.84, 1.04];
/// Hard and soft rock lie in patches this wide, which shift those slopes by up to this much.
const OUTCROP_M: f32 = 45.0;
const OUTCROP_SLOPE: f32 = 0.3;
/// The thicknesses of the beds: those that make buttresses, ledges and steps.
const BEDS_M: [f32; 3] = [11.0, 3.7, 1.1];
/// The beds dip by 11 degrees.
const DIP: Vec2 = Vec2::new(0.16, -0.11);
/// Joints cut a bed into blocks that are this many times as wide as it is thick.
const BLOCK_WIDTH: f32 = 1.3;
/// The share of a bed's run that its face takes, and the share of the slope that its ledge keeps.
const FACE_SHARE: f32 = 0.3;
const LEDGE_SLOPE: f32 = 0.35;

/// 1 for a feature that a grid of `cell_m` holds well, and 0 for one that it cannot.
fn resolved(width_m: f32, cell_m: f32) -> f32 {
    smoothstep(1.0, 2.5, width_m / cell_m)
}

pub fn hummocks_m(seed: u32, point_m: Vec2, cell_m: f32) -> f32 {
    let held = HUMMOCKS_M.iter().filter(|(width_m, _)| *width_m > cell_m);
    held.map(|&(width_m, height_m)| height_m * resolved(width_m, cell_m) * smooth(seed, point_m / width_m)).sum()
}

/// From 0 where soil covers a slope to 1 where its rock stands out.
pub fn cragginess(seed: u32, point_m: Vec2, slope: f32) -> f32 {
    if slope < CRAG_SLOPES[0] - OUTCROP_SLOPE {
        return 0.0;
    }
    let hardness = fractal(seed, point_m / OUTCROP_M, 2).min(1.0);
    smoothstep(CRAG_SLOPES[0], CRAG_SLOPES[1], slope + OUTCROP_SLOPE * hardness)
}

/// How far crags stand over ground of this elevation. They never cut into it, or trees would hang in the air.
pub fn crags_m(seed: u32, point_m: Vec2, elevation_m: f32, cell_m: f32) -> f32 {
    /// Joints wander by this share of a block's width.
    const WANDER: f32 = 0.2;
    /// Some blocks have fallen away, and others stand to their full height.
    const STANDING: [f32; 2] = [0.1, 0.7];
    let mut rise_m = 0.0;
    for (bed_m, seed) in BEDS_M.into_iter().zip(seed / 2..).filter(|(bed_m, _)| *bed_m > cell_m) {
        let point = point_m / (BLOCK_WIDTH * bed_m);
        let wander = drift(seed, 1.7 * point);
        let block = voronoi(seed, point + WANDER * wander, ENDLESS);
        let [shift, standing] = pair(block.bits).to_array();
        let place = (elevation_m + rise_m + DIP.dot(point_m)) / bed_m + 0.6 * shift + 0.1 * wander.x;
        let (bed, Vec2 { x: up_bed, .. }) = square(Vec2::new(place, 0.0));
        let step = (up_bed / FACE_SHARE).min(1.0) - up_bed;
        let hardness = 0.6 + 0.4 * pair(hash(seed, bed)).x;
        // A joint is a cleft, at least as wide as the grid can hold.
        let inside = smoothstep(0.0, (cell_m / bed_m).max(0.08), block.margin);
        rise_m += bed_m
            * (1.0 - LEDGE_SLOPE)
            * step
            * hardness
            * inside
            * smoothstep(STANDING[0], STANDING[1], standing + STANDING[0])
            * resolved(bed_m, cell_m);
    }
    rise_m
}
