//! Generated terrains, raised from noise and then eroded.
//!
//! Erosion follows the stream power law, solved implicitly from the outlets upward, with soil creep between rounds.
//!
//! A landform is drawn over the unit square, with heights of about 0 to 1, and then scaled to the terrain. The numbers
//! that shape it are art direction: they were tuned until it looked right, and stand for no measurement.

use glam::Vec2;
use rayon::prelude::*;
use serde::Deserialize;

use crate::noise::{NoiseSampler, smoothstep};
use crate::{FieldName, Grid, Invalid, Raster, Terrain, in_range, limits};

/// Finer grids are interpolated from one of this many cells a side.
const ERODED_SIDE: usize = 256;
/// Enough for gullies to join into a network.
const EROSION_ROUNDS: usize = 30;
/// A landform's relief grows with its width up to this.
const MAX_RELIEF_M: f32 = 1800.0;
/// Where the eroded landforms start, in the foothills.
const FOOT_ELEVATION_M: f32 = 420.0;
/// Each landform's relief over its width.
const PLAIN_RELIEF: f32 = 0.03;
const HILLS_RELIEF: f32 = 0.085;
const RIDGE_RELIEF: f32 = 0.125;
const VALLEY_RELIEF: f32 = 0.26;
const MOUNTAIN_RELIEF: f32 = 0.44;

// The salts of the noise layers, by what they vary. Any distinct values would do, but these fix each seed's terrain.
const OUTLINE_SALT: u64 = 0x51de;
const RELIEF_SALT: u64 = 0x4111;
const ROUGHNESS_SALT: u64 = 0x60c5;
const MEADOW_SALT: u64 = 0x3ead;
const GLADE_SALT: u64 = 0x61ad;
const CLEARING_SALT: u64 = 0xc1ea;

/// The small bumps on the mountain and the ridge, from which erosion starts its gullies.
const BUMPS: NoiseLayer = NoiseLayer { salt: ROUGHNESS_SALT, frequency: 9.0, octaves: 4, amplitude: 0.02 };

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Landform {
    /// Level ground at sea level.
    Flat,
    /// It falls gently to the south, and is level in the north.
    Plain,
    Hills,
    /// It runs from north to south, with open meadow along its floor.
    Valley,
    Mountain,
    /// It runs from north to south.
    Ridge,
}

impl Landform {
    pub fn generate(self, seed: u64, size_m: f32, cell_m: f32) -> Result<Terrain, Invalid> {
        in_range("the terrain's side in metres", size_m, limits::TERRAIN_SIDE_M)?;
        in_range("the cell size in metres", cell_m, limits::CELL_M)?;
        let side = (size_m / cell_m).round().max(2.0) as usize;
        limits::check_raster(side as u64, side as u64)?;
        let grid = Grid::stretched(side, side, Vec2::splat(size_m));
        let (uplift, relief_share): (fn(&Shapes, Vec2) -> f32, f32) = match self {
            Self::Flat => return Terrain::new(Raster::filled(grid, 0.0), None),
            Self::Plain => {
                let elevation_m =
                    |shapes: &Shapes, point_m: Vec2| PLAIN_RELIEF * size_m * shapes.plain(point_m / size_m);
                return Terrain::new(Shapes::raster(seed, grid, elevation_m), None);
            }
            Self::Hills => (Shapes::hills, HILLS_RELIEF),
            Self::Valley => (Shapes::valley, VALLEY_RELIEF),
            Self::Mountain => (Shapes::mountain, MOUNTAIN_RELIEF),
            Self::Ridge => (Shapes::ridge, RIDGE_RELIEF),
        };
        let mut shape = Shapes::raster(seed, Grid::stretched(ERODED_SIDE, ERODED_SIDE, Vec2::ONE), uplift);
        for _ in 0..EROSION_ROUNDS {
            incise(&mut shape);
            shape = creep(&shape);
        }
        let relief_m = (relief_share * size_m).min(MAX_RELIEF_M);
        Terrain::new(
            Raster::from_fn(grid, |point_m| FOOT_ELEVATION_M + relief_m * shape.sample(point_m / size_m)),
            None,
        )
    }

    /// The masks that go with it. A valley's floor is blocked, and meadows and glades take only a rare seed.
    pub fn masks(self, seed: u64, grid: Grid) -> Vec<(FieldName, Raster)> {
        /// The blocked strip along the river, from its middle.
        const RIVER_BED: f32 = 0.03;
        /// The noise that a glade must exceed, which rises up the mountain and up the valley's sides.
        const MOUNTAIN_GLADE_THRESHOLD: f32 = 0.12;
        const MOUNTAIN_GLADE_THRESHOLD_RISE: f32 = 0.7;
        const VALLEY_GLADE_THRESHOLD: f32 = 0.22;
        const VALLEY_GLADE_THRESHOLD_RISE: f32 = 0.3;

        let mask = |name, value: &(dyn Fn(&Shapes, Vec2) -> f32 + Sync)| {
            (name, Shapes::raster(seed, grid, |shapes, point_m| value(shapes, point_m / grid.size_m())))
        };
        match self {
            Self::Flat | Self::Plain | Self::Hills | Self::Ridge => Vec::new(),
            Self::Mountain => vec![mask(FieldName::Density, &|shapes, point| {
                let threshold = MOUNTAIN_GLADE_THRESHOLD + MOUNTAIN_GLADE_THRESHOLD_RISE * point.y;
                density_beside_opening(shapes.outside_glade(point, threshold))
            })],
            Self::Valley => vec![
                mask(FieldName::Blocked, &|shapes, point| f32::from(shapes.river_distance(point) < RIVER_BED)),
                mask(FieldName::Density, &|shapes, point| {
                    let threshold = VALLEY_GLADE_THRESHOLD + VALLEY_GLADE_THRESHOLD_RISE * shapes.river_distance(point);
                    let outside_meadow = shapes.outside_meadow(point, grid.size_m().x);
                    density_beside_opening(outside_meadow.min(shapes.outside_glade(point, threshold)))
                }),
            ],
        }
    }
}

/// The density at a distance outside a meadow or a glade.
fn density_beside_opening(outside: f32) -> f32 {
    /// Leaves a lone tree here and there.
    const OPENING_DENSITY: f32 = 0.002;
    /// The wood thins out between these distances.
    const WOOD_FROM: f32 = 0.035;
    const OPENING_FROM: f32 = -0.005;
    OPENING_DENSITY.powf(smoothstep(WOOD_FROM, OPENING_FROM, outside))
}

/// A density mask that is empty in the east, and ends in ragged plots.
pub fn clearing(seed: u64, grid: Grid) -> Raster {
    /// The plots across the square and up it.
    const PLOTS: Vec2 = Vec2::new(9.0, 14.0);
    /// The mean place of the edge, how far whole plots shift it, and how it frays within one.
    const EDGE: f32 = 0.52;
    const PLOT_SHIFT: NoiseLayer = NoiseLayer { salt: CLEARING_SALT, frequency: 4.1, octaves: 2, amplitude: 0.3 };
    const FRAYING: NoiseLayer = NoiseLayer { salt: 0, frequency: 14.0, octaves: 2, amplitude: 0.03 };
    Shapes::raster(seed, grid, |shapes, point_m| {
        let point = point_m / grid.size_m();
        let plot = (point * PLOTS).floor() / PLOTS;
        f32::from(point.x + shapes.noise(PLOT_SHIFT, plot) + shapes.noise(FRAYING, point) < EDGE)
    })
}

/// Fractal noise over the unit square.
#[derive(Clone, Copy)]
struct NoiseLayer {
    /// Mixed into the seed, so that layers differ.
    salt: u64,
    /// The largest features along a side.
    frequency: f32,
    octaves: u32,
    amplitude: f32,
}

/// One seed's landforms before erosion, as functions of a point of the unit square.
struct Shapes {
    seed: u64,
    sampler: NoiseSampler,
}

impl Shapes {
    /// Evaluates `value` at every cell's centre, with a sampler for each row.
    fn raster(seed: u64, grid: Grid, value: impl Fn(&Self, Vec2) -> f32 + Sync) -> Raster {
        let mut raster = Raster::filled(grid, 0.0);
        raster.values.par_chunks_mut(grid.columns).enumerate().for_each(|(row, cells)| {
            let shapes = Self { seed, sampler: NoiseSampler::default() };
            for (column, cell) in cells.iter_mut().enumerate() {
                *cell = value(&shapes, grid.centre_m(column, row));
            }
        });
        raster
    }

    fn noise(&self, layer: NoiseLayer, point: Vec2) -> f32 {
        layer.amplitude * self.sampler.fractal(self.seed ^ layer.salt, point * layer.frequency, layer.octaves)
    }

    fn plain(&self, point: Vec2) -> f32 {
        /// The slope starts south of the terrain, so that water runs off its edge, and levels out in the north.
        const SLOPE_FOOT: f32 = -0.6;
        const SLOPE_TOP: f32 = 0.85;
        const CONTOUR_WAVES: NoiseLayer = NoiseLayer { salt: 0, frequency: 1.5, octaves: 2, amplitude: 0.12 };
        smoothstep(SLOPE_FOOT, SLOPE_TOP, point.y + self.noise(CONTOUR_WAVES, point))
    }

    fn hills(&self, point: Vec2) -> f32 {
        const SOUTH_HEIGHT: f32 = 0.35;
        const NORTHWARD_RISE: f32 = 0.3;
        const HILLS: NoiseLayer = NoiseLayer { salt: RELIEF_SALT, frequency: 2.2, octaves: 4, amplitude: 0.6 };
        SOUTH_HEIGHT + NORTHWARD_RISE * point.y + self.noise(HILLS, point)
    }

    fn valley(&self, point: Vec2) -> f32 {
        /// The sides rise between these distances from the river.
        const SIDE_FOOT: f32 = 0.02;
        const SIDE_TOP: f32 = 0.46;
        /// The river's fall from north to south.
        const RIVER_FALL: f32 = 0.14;
        /// The sides are higher in the north, and spurs vary their height about a mean.
        const SIDE_SOUTH_HEIGHT: f32 = 0.6;
        const SIDE_NORTHWARD_RISE: f32 = 0.5;
        const SPUR_MEAN: f32 = 0.7;
        const SPURS: NoiseLayer = NoiseLayer { salt: RELIEF_SALT, frequency: 3.2, octaves: 2, amplitude: 0.55 };
        /// The floor is nearly smooth, and the sides are rough.
        const ROUGHNESS: NoiseLayer = NoiseLayer { salt: ROUGHNESS_SALT, frequency: 7.0, octaves: 5, amplitude: 1.0 };
        const FLOOR_ROUGHNESS: f32 = 0.008;
        const SIDE_ROUGHNESS: f32 = 0.075;

        let side = smoothstep(SIDE_FOOT, SIDE_TOP, self.river_distance(point));
        let spurs = SPUR_MEAN + self.noise(SPURS, point);
        RIVER_FALL * point.y
            + side * spurs * (SIDE_SOUTH_HEIGHT + SIDE_NORTHWARD_RISE * point.y)
            + (FLOOR_ROUGHNESS + SIDE_ROUGHNESS * side) * self.noise(ROUGHNESS, point)
    }

    fn mountain(&self, point: Vec2) -> f32 {
        /// North of the middle, which leaves a long south slope.
        const SUMMIT: Vec2 = Vec2::new(0.5, 0.74);
        /// Distances count less from east to west, so the mountain is wider that way.
        const DISTANCE_SCALE: Vec2 = Vec2::new(0.72, 1.0);
        /// The slope ends past the summit, which therefore stays pointed.
        const SLOPE_FOOT: f32 = 0.82;
        const SLOPE_TOP: f32 = -0.12;
        const OUTLINE: NoiseLayer = NoiseLayer { salt: OUTLINE_SALT, frequency: 2.5, octaves: 2, amplitude: 0.1 };
        /// Sharp ridges run where this noise crosses zero.
        const RIDGES: NoiseLayer = NoiseLayer { salt: RELIEF_SALT, frequency: 3.4, octaves: 4, amplitude: 3.0 };
        const BODY_HEIGHT: f32 = 0.86;
        const RIDGE_HEIGHT: f32 = 0.2;

        let from_summit = ((point - SUMMIT) * DISTANCE_SCALE).length();
        let bulk = smoothstep(SLOPE_FOOT, SLOPE_TOP, from_summit + self.noise(OUTLINE, point));
        let ridges = 1.0 - self.noise(RIDGES, point).abs();
        bulk * (BODY_HEIGHT + RIDGE_HEIGHT * ridges) + self.noise(BUMPS, point)
    }

    fn ridge(&self, point: Vec2) -> f32 {
        /// The width of the bell curve across the ridge, which comes down to the plain at both edges.
        const HALF_WIDTH: f32 = 0.21;
        const WINDING: NoiseLayer = NoiseLayer { salt: OUTLINE_SALT, frequency: 2.0, octaves: 2, amplitude: 0.05 };
        const KNOLLS: NoiseLayer = NoiseLayer { salt: RELIEF_SALT, frequency: 4.5, octaves: 4, amplitude: 0.22 };

        let from_crest = point.x - 0.5 + self.noise(WINDING, point);
        let bulk = (-(from_crest / HALF_WIDTH).powi(2)).exp();
        bulk * (1.0 + self.noise(KNOLLS, point)) + self.noise(BUMPS, point)
    }

    /// The distance from the valley's river, which meanders from north to south.
    fn river_distance(&self, point: Vec2) -> f32 {
        /// About one whole bend over the valley's length.
        const BEND_AMPLITUDE: f32 = 0.09;
        const BEND_SPAN_RAD: f32 = 6.5;
        const BEND_PHASE_RAD: f32 = 0.6;
        /// Smaller bends, which vary along the river only.
        const KINKS: NoiseLayer = NoiseLayer { salt: OUTLINE_SALT, frequency: 1.0, octaves: 2, amplitude: 0.06 };
        const KINKS_ALONG_RIVER: f32 = 3.0;

        let meander = BEND_AMPLITUDE * (point.y * BEND_SPAN_RAD + BEND_PHASE_RAD).sin()
            + self.noise(KINKS, Vec2::new(0.5, point.y * KINKS_ALONG_RIVER));
        (point.x - 0.5 - meander).abs()
    }

    /// How far a point lies outside the meadow along the river. It is negative inside.
    fn outside_meadow(&self, point: Vec2, terrain_width_m: f32) -> f32 {
        /// On each side of the river the meadow has a share of the valley, and some metres more.
        const MEADOW_SHARE: f32 = 0.04;
        const MEADOW_M: f32 = 16.0;
        /// In a narrower valley those metres shrink with it, or they would leave no room for the wood.
        const SMALL_VALLEY_M: f32 = 250.0;
        const EDGE: NoiseLayer = NoiseLayer { salt: MEADOW_SALT, frequency: 6.0, octaves: 3, amplitude: 0.07 };
        self.river_distance(point)
            - MEADOW_SHARE
            - MEADOW_M / terrain_width_m.max(SMALL_VALLEY_M)
            - self.noise(EDGE, point)
    }

    /// About how far a point lies outside a glade. Glades lie where noise exceeds the threshold.
    fn outside_glade(&self, point: Vec2, threshold: f32) -> f32 {
        const GLADES: NoiseLayer = NoiseLayer { salt: GLADE_SALT, frequency: 4.5, octaves: 3, amplitude: 1.0 };
        /// Roughly the distance over which that noise changes by 1.
        const DISTANCE_PER_NOISE: f32 = 0.15;
        DISTANCE_PER_NOISE * (threshold - self.noise(GLADES, point))
    }
}

/// Lowers each cell toward the one it drains into, faster the more land drains through it.
fn incise(shape: &mut Raster) {
    /// K of the stream power law, for one round. It cuts gullies, and leaves the landform's outline.
    const ERODIBILITY: f32 = 0.014;
    let side = shape.grid.columns;
    let heights = &mut shape.values;
    let receivers: Vec<usize> = (0..heights.len()).map(|cell| steepest_descent(heights, side, cell)).collect();
    let mut upward: Vec<usize> = (0..heights.len()).collect();
    upward.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));

    let mut drained_cells = vec![1.0_f32; heights.len()];
    for &cell in upward.iter().rev().filter(|&&cell| receivers[cell] != cell) {
        drained_cells[receivers[cell]] += drained_cells[cell];
    }
    for &cell in &upward {
        let power = ERODIBILITY * drained_cells[cell].sqrt();
        heights[cell] = (heights[cell] + power * heights[receivers[cell]]) / (1.0 + power);
    }
}

fn steepest_descent(heights: &[f32], side: usize, cell: usize) -> usize {
    let (column, row) = (cell % side, cell / side);
    let mut steepest = (0.0, cell);
    for other_row in row.saturating_sub(1)..(row + 2).min(side) {
        for other_column in column.saturating_sub(1)..(column + 2).min(side) {
            let other = other_row * side + other_column;
            let distance = if other_row == row || other_column == column { 1.0 } else { std::f32::consts::SQRT_2 };
            let slope = (heights[cell] - heights[other]) / distance;
            if slope > steepest.0 {
                steepest = (slope, other);
            }
        }
    }
    steepest.1
}

/// One step of diffusion, which rounds ridges and widens gullies.
fn creep(shape: &Raster) -> Raster {
    /// A cell's weight and each of its four neighbours'. They add up to 1.
    const CELL_WEIGHT: f32 = 0.4;
    const NEIGHBOUR_WEIGHT: f32 = 0.15;
    let step = shape.grid.cell_m.x;
    Raster::from_fn(shape.grid, |point| {
        let around: f32 = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y]
            .iter()
            .map(|direction| shape.nearest(point + *direction * step))
            .sum();
        CELL_WEIGHT * shape.nearest(point) + NEIGHBOUR_WEIGHT * around
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_meadow_lies_low_between_higher_sides() {
        for seed in 0..3 {
            let terrain = Landform::Valley.generate(seed, 500.0, 4.0).unwrap();
            let (_, meadow) = Landform::Valley.masks(seed, terrain.elevation_m().grid).remove(0);
            let heights = &terrain.elevation_m().values;
            let floor: Vec<f32> =
                heights.iter().zip(&meadow.values).filter(|(_, m)| **m > 0.5).map(|(h, _)| *h).collect();
            let floor_m = floor.iter().sum::<f32>() / floor.len() as f32;
            assert!((0.05..0.3).contains(&(floor.len() as f32 / heights.len() as f32)));
            for x in [10.0, 490.0] {
                assert!(terrain.surface_m(Vec2::new(x, 250.0)) > floor_m + 10.0);
            }
        }
    }

    #[test]
    fn an_oversized_grid_is_refused() {
        assert!(Landform::Valley.generate(1, 100_000.0, 1.0).err().unwrap().0.contains("16385"));
    }
}
