//! What a generator is shown of each cell: the lie of the land, the sketch, the footprint, and noise.

use ecotone_world::noise::smoothstep;
use ecotone_world::{Grid, Purpose, Random, Terrain};
use glam::{FloatExt, IVec2, Vec2};

/// The networks' cell, which is near the paper's 3.64 m.
pub const CELL_M: f32 = 4.0;
/// The sketch, the footprint, four measures of the terrain and four scales of noise.
pub const CHANNELS: usize = 10;
pub const SKETCH: usize = 0;
pub const FOOTPRINT: usize = 1;
/// The first of the four measures of the terrain.
pub const RELIEF: usize = 2;

// The rest scales each channel to a spread of about 1. Every style is trained with these values, so none can change.

/// Slopes and curvature are measured this far to each side.
const SLOPE_REACH_M: f32 = 2.0 * CELL_M;
/// The topographic position, which is the height above the surroundings, is measured this far.
const POSITION_REACH_M: f32 = 12.0 * CELL_M;
/// The sums of heights that count as 1, for the topographic position, a slope and the curvature.
const POSITION_UNIT_M: f32 = 8.0;
const SLOPE_UNIT_M: f32 = 4.0;
const CURVATURE_UNIT_M: f32 = 1.5;
/// A measure is squashed to stay within this, so that a cliff is no stranger to a network than a steep slope.
const MAX_MEASURE: f32 = 2.0;
/// The noise has features from one crown to a stand.
const NOISE_SPANS_CELLS: [i32; 4] = [1, 3, 8, 24];
/// An even draw from -1 to 1 has a standard deviation of 1 over this.
const WHITE_NOISE_GAIN: f32 = 1.7;
/// Interpolated draws vary less, and so need more.
const SMOOTH_NOISE_GAIN: f32 = 2.2;
/// The sketch's channel runs from minus this for empty to this for dense.
pub const SKETCH_AMPLITUDE: f32 = 2.0;

/// A rectangle of the lattice of 4 m cells that starts at the terrain's south-west corner.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub first: IVec2,
    pub size: IVec2,
}

impl Window {
    pub fn covering(min_m: Vec2, max_m: Vec2) -> Self {
        let first = (min_m / CELL_M).floor().as_ivec2();
        Self { first, size: ((max_m / CELL_M).ceil().as_ivec2() - first).max(IVec2::ONE) }
    }

    pub(crate) fn widened(self, cells: usize) -> Self {
        Self { first: self.first - cells as i32, size: self.size + 2 * cells as i32 }
    }

    pub fn grid(self) -> Grid {
        Grid {
            origin_m: self.first.as_vec2() * CELL_M,
            cell_m: Vec2::splat(CELL_M),
            columns: self.size.x as usize,
            rows: self.size.y as usize,
        }
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = IVec2> {
        (0..self.size.y).flat_map(move |row| (0..self.size.x).map(move |column| self.first + IVec2::new(column, row)))
    }
}

pub fn centre_m(cell: IVec2) -> Vec2 {
    (cell.as_vec2() + 0.5) * CELL_M
}

/// How far a cell lies above its wider surroundings, which stands for dryness, its slopes toward the pole and toward
/// the east, and its curvature. Altitude is left out, so that a style carries over to any terrain.
pub fn relief(terrain: &Terrain, is_southern: bool, cell: IVec2) -> [f32; 4] {
    let point_m = centre_m(cell);
    let here_m = terrain.elevation_m().sample(point_m);
    let ring = |reach_m: f32| {
        [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y]
            .map(|direction| terrain.elevation_m().sample(point_m + direction * reach_m) - here_m)
    };
    let ([east, north, west, south], wide) = (ring(SLOPE_REACH_M), ring(POSITION_REACH_M));
    let poleward = if is_southern { south - north } else { north - south };
    let measures = [
        -wide.iter().sum::<f32>() / POSITION_UNIT_M,
        poleward / SLOPE_UNIT_M,
        (east - west) / SLOPE_UNIT_M,
        -(east + north + west + south) / CURVATURE_UNIT_M,
    ];
    measures.map(|value| if value.is_nan() { 0.0 } else { MAX_MEASURE * value / (1.0 + value.abs()) })
}

/// Value noise, at each scale.
fn noise(seed: u64, cell: IVec2) -> [f32; 4] {
    NOISE_SPANS_CELLS.map(|span| {
        let (corner, share) =
            (cell.div_euclid(IVec2::splat(span)), cell.rem_euclid(IVec2::splat(span)).as_vec2() / span as f32);
        let at = |x: i32, y: i32| {
            Random::new(seed.wrapping_add(span as u64), (corner.x + x) as u64, (corner.y + y) as u32, Purpose::Canopy)
                .signed()
        };
        if span == 1 {
            return WHITE_NOISE_GAIN * at(0, 0);
        }
        let [east, north] = share.to_array().map(|share| smoothstep(0.0, 1.0, share));
        SMOOTH_NOISE_GAIN * at(0, 0).lerp(at(1, 0), east).lerp(at(0, 1).lerp(at(1, 1), east), north)
    })
}

/// The sketch and the footprint run from 0 to 1.
pub fn channels(sketch: f32, footprint: f32, [a, b, c, d]: [f32; 4], seed: u64, cell: IVec2) -> [f32; CHANNELS] {
    let [e, f, g, h] = noise(seed, cell);
    [2.0 * SKETCH_AMPLITUDE * sketch - SKETCH_AMPLITUDE, 2.0 * footprint - 1.0, a, b, c, d, e, f, g, h]
}
