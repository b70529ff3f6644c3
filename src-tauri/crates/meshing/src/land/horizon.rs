//! The relief of the made-up land between the terrain's edge and the horizon.
//!
//! It is a function of the place, in layers: the terrain's edge carried outward, hills as steep as the terrain's own,
//! ranges that grow with the distance, and gullies that run down all of those. Its numbers are art direction.

use ecotone_world::Terrain;
use ecotone_world::noise::smoothstep;
use glam::{FloatExt, Vec2};

use super::noise::{NEXT_OCTAVE, drift, smooth, stripes};
use super::rim::{Rim, Stretch, outside_m};

/// How far the land reaches past the terrain. It is the horizon's distance from 500 m up.
pub const HORIZON_M: f32 = 80_000.0;
const EARTH_RADIUS_M: f32 = 6_371_000.0;
const RIM_SAMPLES: usize = 2_048;
/// The slope at the edge is carried on for about this share of a hill's width, so that no crease shows there.
const SLOPE_RUN: f32 = 0.12;
/// The nearest hills are as wide as the terrain, within these limits.
const HILL_WIDTH_M: [f32; 2] = [450.0, 3_000.0];
/// A hill's height over its width, for each unit of the terrain's mean slope.
const HILL_HEIGHT: f32 = 0.3;
/// Hills die away over this many of their widths.
const HILL_REACH: f32 = 9.0;
/// Seen from the edge the land rises no more steeply than this, 19 degrees, and overviews look down by 34.
const MAX_RISE: f32 = 0.35;
/// The mean slopes from which a terrain has ranges round it at all, and at which they are highest.
const LEVEL_SLOPES: [f32; 2] = [0.002, 0.015];
const RUGGED_SLOPE: f32 = 0.4;

/// A belt of ranges.
struct Belt {
    /// From one range to the next.
    spacing_m: f32,
    /// Of the highest summits, round gentle terrain and round rugged.
    heights_m: [f32; 2],
    /// The distances from the terrain over which it comes to that height.
    rises_m: [f32; 2],
    /// And those over which it sinks again, or its small forms would roughen the large ones behind.
    sinks_m: [f32; 2],
}

/// Each shows over the one before it, which gives the skyline its layers.
const BELTS: [Belt; 3] = [
    Belt { spacing_m: 3_000.0, heights_m: [330.0, 540.0], rises_m: [500.0, 2_400.0], sinks_m: [2_800.0, 6_500.0] },
    Belt { spacing_m: 7_500.0, heights_m: [950.0, 1_450.0], rises_m: [2_600.0, 7_000.0], sinks_m: [9_000.0, 18_000.0] },
    Belt {
        spacing_m: 15_000.0,
        heights_m: [2_900.0, 3_200.0],
        rises_m: [10_000.0, 22_000.0],
        sinks_m: [50_000.0, HORIZON_M],
    },
];
/// Ranges stand where a broad noise passes from the first of these to the second. The rest is lowland.
const RANGE_NOISE: [f32; 2] = [-0.7, 0.45];
/// The gullies' spacings halve from the first of these to the second.
const GULLY_SPACINGS_M: [f32; 2] = [2_048.0, 32.0];
/// A gully's depth over its spacing, on a slope of 1, and the slope past which they deepen no more.
const GULLY_DEPTH: f32 = 0.17;
const GULLY_FULL_SLOPE: f32 = 0.55;

#[derive(Debug)]
pub struct Horizon {
    seed: u32,
    size_m: Vec2,
    heights_m: Rim,
    outward_slopes: Rim,
    mean_slope: f32,
    hill_width_m: f32,
    belt_heights_m: [f32; 3],
}

impl Horizon {
    /// There is none round a terrain whose edge has holes, as an island's or a catchment's has.
    pub fn new(terrain: &Terrain, seed: u32) -> Option<Self> {
        const SLOPE_SAMPLES: usize = 32;
        let size_m = terrain.size_m();
        let is_hole = |point_m, _| f32::from(terrain.elevation_m().sample(point_m).is_nan());
        if Rim::new(size_m, RIM_SAMPLES, is_hole) != Rim::new(size_m, RIM_SAMPLES, |_, _| 0.0) {
            return None;
        }
        let span_m = (size_m.min_element() / SLOPE_SAMPLES as f32).max(terrain.elevation_m().grid.cell_m.max_element());
        let slope_at = |i: usize| {
            let place =
                (Vec2::new((i % SLOPE_SAMPLES) as f32, (i / SLOPE_SAMPLES) as f32) + 0.5) / SLOPE_SAMPLES as f32;
            let normal = terrain.normal(place * size_m, span_m);
            (normal.truncate().length() / normal.z).min(1.0)
        };
        let mean_slope = (0..SLOPE_SAMPLES.pow(2)).map(slope_at).sum::<f32>() / SLOPE_SAMPLES.pow(2) as f32;
        let ruggedness = (mean_slope / RUGGED_SLOPE).min(1.0);
        let has_ranges = smoothstep(LEVEL_SLOPES[0], LEVEL_SLOPES[1], mean_slope);
        Some(Self {
            seed,
            size_m,
            heights_m: Rim::new(size_m, RIM_SAMPLES, |point_m, _| terrain.surface_m(point_m)),
            outward_slopes: Rim::new(size_m, RIM_SAMPLES, |point_m, inward| {
                (terrain.surface_m(point_m) - terrain.surface_m(point_m + inward * span_m)) / span_m
            }),
            mean_slope,
            hill_width_m: size_m.max_element().clamp(HILL_WIDTH_M[0], HILL_WIDTH_M[1]),
            belt_heights_m: BELTS.map(|belt| has_ranges * belt.heights_m[0].lerp(belt.heights_m[1], ruggedness)),
        })
    }

    /// The elevation of a point outside the terrain, without what a grid of `cell_m` could not hold.
    pub fn height_m(&self, point_m: Vec2, cell_m: f32) -> f32 {
        /// Gullies follow the slope over this share of the distance, which carries them smoothly over crests.
        const SLOPE_SPAN: f32 = 0.03;
        let outside_m = outside_m(self.size_m, point_m);
        let span_m = SLOPE_SPAN * (outside_m + self.hill_width_m);
        let mut height_m = self.uneroded_m(point_m);
        let thirds = [Vec2::X, Vec2::new(-0.5, 0.866), Vec2::new(-0.5, -0.866)];
        let rises_m = thirds.map(|way| way * (self.uneroded_m(point_m + way * span_m) - height_m));
        let mut slope = rises_m.iter().sum::<Vec2>() / (1.5 * span_m);
        let mut spacing_m = GULLY_SPACINGS_M[0];
        while spacing_m >= GULLY_SPACINGS_M[1].max(2.0 * cell_m) {
            // A gully needs a slope that is several times as long as it is wide, and those lie further out.
            let share =
                smoothstep(2.5 * spacing_m, 13.0 * spacing_m, outside_m) * smoothstep(2.0, 4.0, spacing_m / cell_m);
            if share > 0.0 {
                let across = slope.perp().normalize_or_zero();
                let wave = stripes(self.seed ^ spacing_m as u32, point_m / spacing_m, across);
                let depth = share * GULLY_DEPTH * GULLY_FULL_SLOPE * smoothstep(0.0, GULLY_FULL_SLOPE, slope.length());
                // Straight sides between sharp spurs and sharp beds.
                height_m += depth * spacing_m * (1.0 - (1.0 - wave.x.abs().min(1.0)).sqrt()).copysign(wave.x);
                // The next, finer gullies run down these sides, and so branch from them.
                slope -= 3.0 * depth * wave.y * across;
            }
            spacing_m /= 2.0;
        }
        height_m - outside_m * outside_m / (2.0 * EARTH_RADIUS_M)
    }

    fn uneroded_m(&self, point_m: Vec2) -> f32 {
        let outside_m = outside_m(self.size_m, point_m);
        let stretch = Stretch::facing(self.seed, self.size_m, point_m);
        let run_m = SLOPE_RUN * self.hill_width_m;
        let mut rise_m = self.hills_m(point_m, outside_m);
        for (index, (belt, height_m)) in (1..).zip(BELTS.iter().zip(self.belt_heights_m)) {
            let height_m = height_m
                * smoothstep(belt.rises_m[0], belt.rises_m[1], outside_m)
                * smoothstep(belt.sinks_m[1], belt.sinks_m[0], outside_m);
            if height_m > 0.0 {
                rise_m += height_m * range(self.seed.wrapping_add(index << 8), point_m / belt.spacing_m);
            }
        }
        let limit_m = MAX_RISE * outside_m + f32::EPSILON;
        self.heights_m.mean(stretch)
            + self.outward_slopes.mean(stretch.widened(3.0)) * run_m * outside_m / (run_m + outside_m)
            + rise_m * limit_m / (rise_m * rise_m + limit_m * limit_m).sqrt()
    }

    fn hills_m(&self, point_m: Vec2, outside_m: f32) -> f32 {
        let (mut point, mut width_m, mut height_m) = (point_m / self.hill_width_m, self.hill_width_m, 0.0);
        for octave in 0..3 {
            let share = smoothstep(0.0, width_m, outside_m) * smoothstep(HILL_REACH * width_m, width_m, outside_m);
            if share > 0.0 {
                height_m += width_m * share * smooth(self.seed.wrapping_add(octave), point);
            }
            (point, width_m) = (NEXT_OCTAVE.rotate(point), width_m / 2.5);
        }
        HILL_HEIGHT * self.mean_slope * height_m
    }
}

/// Ranges about one unit apart, from 0 in the lowland to about 1 on summits: a ridged multifractal (Musgrave 1994).
fn range(seed: u32, point: Vec2) -> f32 {
    const BENDING: f32 = 0.25;
    /// The share of a range's height that is its broad body, which the crests stand on.
    const BODY: f32 = 0.2;
    let broad = drift(seed, 0.8 * point);
    let mass = smoothstep(RANGE_NOISE[0], RANGE_NOISE[1], broad.x);
    if mass == 0.0 {
        return 0.0;
    }
    let (mut point, mut weight, mut height) = (1.3 * point + BENDING * broad, 0.56, BODY);
    for octave in 1..4 {
        let crest = (1.0 - smooth(seed.wrapping_add(octave), point).abs()).max(0.0).powi(2);
        height += weight * crest;
        (point, weight) = (NEXT_OCTAVE.rotate(point), weight * (0.18 + 0.24 * crest));
    }
    mass * height
}
