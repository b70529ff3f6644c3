//! The box of air, and the ground in it.

use ecotone_world::{Grid, Raster, Terrain};
use glam::{FloatExt, Vec2, Vec3};

use crate::Lattice;

/// The share of each side of the box that lies beyond the terrain, at least. The outside air comes in there, over a
/// strip that is still about two cells wide in the coarsest box.
pub const MARGIN_SHARE: f32 = 0.14;
/// The air takes a cell to be at most this many times as wide as it is high, which is as far as the solver is tested.
const MAX_ASPECT_RATIO: f32 = 50.0;
/// The highest ground leaves this many layers, so that air can always pass over it.
const MIN_AIR_LAYERS: usize = 4;
/// From this many terrain widths beyond its edge, a map fades to its mean over one width more.
const FADE_FROM_WIDTHS: f32 = 0.75;
/// That mean is taken on so many cells a side.
const MEAN_SIDE_CELLS: usize = 32;

/// Lengths are the air's: the terrain's times the weather's scale.
#[derive(Debug, Clone)]
pub struct Ground {
    pub lattice: Lattice,
    pub cell_m: Vec3,
    pub floor_elevation_m: f32,
    /// By column, from the south-west: how many of its cells are solid, and the share of the air's demand for vapour
    /// that it meets.
    pub solid_cells: Vec<usize>,
    pub vapour: Vec<f32>,
}

impl Ground {
    /// At sea level, and dry.
    #[cfg(test)]
    pub fn level(lattice: Lattice, cell_m: Vec3) -> Self {
        let columns = lattice.columns * lattice.rows;
        Self { lattice, cell_m, floor_elevation_m: 0.0, solid_cells: vec![0; columns], vapour: vec![0.0; columns] }
    }

    /// The width that a box needs for a terrain.
    pub fn least_width_m(terrain: &Terrain, scale: f32) -> f32 {
        scale * terrain.size_m().max_element() / (1.0 - 2.0 * MARGIN_SHARE)
    }

    /// A square box about the terrain's middle, and where its columns lie in the terrain's metres.
    pub fn around(
        terrain: &Terrain,
        vapour: &Raster,
        scale: f32,
        lattice: Lattice,
        [width_m, height_m]: [f32; 2],
    ) -> (Self, Grid) {
        let side_m = Vec2::splat(width_m / scale);
        let grid = Grid {
            origin_m: (terrain.size_m() - side_m) / 2.0,
            ..Grid::stretched(lattice.columns, lattice.rows, side_m)
        };
        let layer_m = height_m / lattice.layers as f32;
        let cell_m = (scale * grid.cell_m).min(Vec2::splat(MAX_ASPECT_RATIO * layer_m)).extend(layer_m);
        let heights_m =
            column_means(grid, terrain.size_m(), |point_m| scale * (terrain.surface_m(point_m) - terrain.min_m()));
        let solid_cells = heights_m
            .iter()
            .map(|height_m| ((height_m / cell_m.z).round() as usize).min(lattice.layers - MIN_AIR_LAYERS));
        let ground = Self {
            lattice,
            cell_m,
            floor_elevation_m: terrain.min_m(),
            solid_cells: solid_cells.collect(),
            vapour: column_means(grid, terrain.size_m(), |point_m| vapour.sample(point_m)),
        };
        (ground, grid)
    }

    pub fn solid_cells_at(&self, column: usize, row: usize) -> usize {
        self.solid_cells[row * self.lattice.columns + column]
    }
}

/// Each column's mean of a map of the terrain.
///
/// Beyond an edge the map runs on, and turns into the opposite edge's, so that the box can repeat. Far off it is the
/// mean.
fn column_means(grid: Grid, size_m: Vec2, value: impl Fn(Vec2) -> f32 + Sync) -> Vec<f32> {
    let mean = Raster::from_fn(Grid::stretched(MEAN_SIDE_CELLS, MEAN_SIDE_CELLS, size_m), &value).mean();
    let gap_m = grid.size_m() - size_m;
    let extended = |point_m: Vec2| {
        let near_m = point_m.clamp(Vec2::ZERO, size_m);
        let (far_m, beyond_m) = (size_m - near_m, (point_m - near_m).abs());
        let blend = beyond_m / gap_m;
        let along = |y: f32| value(Vec2::new(near_m.x, y)).lerp(value(Vec2::new(far_m.x, y)), blend.x);
        let remoteness = (beyond_m.max_element() / size_m.max_element() - FADE_FROM_WIDTHS).clamp(0.0, 1.0);
        along(near_m.y).lerp(along(far_m.y), blend.y).lerp(mean, remoteness)
    };
    // Three by three in each column.
    let samples_m: Vec<Vec2> =
        (0..9).map(|i| (Vec2::new((i % 3) as f32, (i / 3) as f32) - 1.0) / 3.0 * grid.cell_m).collect();
    Raster::from_fn(grid, |centre_m| samples_m.iter().map(|sample_m| extended(centre_m + *sample_m)).sum::<f32>() / 9.0)
        .values
}
