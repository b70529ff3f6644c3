//! What follows from the terrain and the latitude alone: slope, radiation, drainage and wind shelter.

use std::sync::Arc;

use ecotone_world::{Cache, Grid, Raster, Terrain};
use glam::Vec2;
use rayon::prelude::*;

use crate::drainage::Drainage;
use crate::rounding::rounded;
use crate::sun::{self, Direction, Horizons, Period};

/// The whole terrain is modelled on at most this many cells, which keeps the quick estimate to a few seconds.
const MAX_CELLS: f32 = 400_000.0;
/// The root zone's cells are of this size too, so nothing reads a finer grid.
const MIN_CELL_M: f32 = 2.0;
/// Ground that rises upwind by this slope (27 degrees) shuts the wind out, and a fall as steep exposes a cell fully.
const FULL_SHELTER_SLOPE: f32 = 0.5;
/// Shelter is the mean over these turns of the wind, so that its edges are soft.
const WIND_OFFSETS_DEG: [f32; 3] = [-20.0, 0.0, 20.0];
/// A hole is filled from the cells this many away on either side.
const HOLE_REACH_CELLS: f32 = 2.0;

/// The terrain on the water cycle's grid, with all that is worked out from its shape.
pub struct TerrainAnalysis {
    /// Without the project's cache, which holds this.
    pub(crate) terrain: Terrain,
    pub(crate) latitude_deg: f32,
    pub elevation_m: Raster,
    pub slope_deg: Raster,
    /// By month.
    pub radiation_mj_per_m2: Vec<Raster>,
    /// The year's radiation over that of open, level ground.
    pub sunlight: Arc<Raster>,
    pub drainage: Drainage,
}

impl TerrainAnalysis {
    /// The terrain on the model's grid.
    pub(crate) fn resample(terrain: &Terrain) -> Raster {
        let _span = tracing::debug_span!("resample terrain").entered();
        let (source, size_m) = (terrain.elevation_m(), terrain.size_m());
        let cell_m = (size_m.element_product() / MAX_CELLS).sqrt().max(MIN_CELL_M);
        let count = (size_m / source.grid.cell_m.max(Vec2::splat(cell_m))).round().max(Vec2::ONE);
        if (count.x as usize, count.y as usize) == (source.grid.columns, source.grid.rows) {
            return with_small_holes_filled(source);
        }
        with_small_holes_filled(&Raster::from_fn(
            Grid::stretched(count.x as usize, count.y as usize, size_m),
            |point_m| source.sample(point_m),
        ))
    }

    pub(crate) fn new(
        terrain: &Arc<Terrain>,
        latitude_deg: f32,
        elevation_m: Raster,
        radiation_mj_per_m2: Vec<Raster>,
    ) -> Self {
        let _span = tracing::debug_span!("terrain analysis").entered();
        let grid = elevation_m.grid;
        let by_cell = |value: &(dyn Fn(usize) -> f32 + Sync)| Raster {
            grid,
            values: (0..grid.cells()).into_par_iter().map(value).collect(),
        };
        let level_mj_per_m2: f32 = sun::level_radiation_mj_per_m2(latitude_deg, &Period::MONTHS).iter().sum();
        let sunlight =
            |cell| rounded(radiation_mj_per_m2.iter().map(|month| month.values[cell]).sum::<f32>() / level_mj_per_m2);
        Self {
            terrain: Terrain::clone(terrain).sharing(&Cache::default()),
            latitude_deg,
            slope_deg: by_cell(&|cell| {
                sun::normal(&elevation_m, cell % grid.columns, cell / grid.columns).z.min(1.0).acos().to_degrees()
            }),
            sunlight: Arc::new(by_cell(&sunlight)),
            drainage: Drainage::new(&elevation_m),
            radiation_mj_per_m2,
            elevation_m,
        }
    }

    /// From 0 on a crest that faces the wind, through a half on level ground, to 1 behind a hill.
    pub fn shelter(&self, wind_from_deg: f32) -> Raster {
        let _span = tracing::debug_span!("wind shelter").entered();
        let (grid, horizons) = (self.elevation_m.grid, Horizons::new(&self.elevation_m));
        let mut shelter = Raster::filled(grid, 0.0);
        shelter.values.par_chunks_mut(grid.columns).enumerate().for_each(|(row, cells)| {
            let mut slopes = vec![0.0; grid.columns];
            for offset_deg in WIND_OFFSETS_DEG {
                let (east, north) = (wind_from_deg + offset_deg).to_radians().sin_cos();
                horizons.of_row(
                    row,
                    &Direction { toward: Vec2::new(east, north), min_slope: f32::MIN, min_relevant_slope: 0.0 },
                    &mut slopes,
                );
                // Where the terrain ends upwind, it is taken to go on level.
                let part =
                    |slope: f32| if slope == f32::MIN { 0.0 } else { (slope / FULL_SHELTER_SLOPE).clamp(-1.0, 1.0) };
                cells
                    .iter_mut()
                    .zip(&slopes)
                    .for_each(|(cell, &slope)| *cell += part(slope) / WIND_OFFSETS_DEG.len() as f32);
            }
            cells.iter_mut().for_each(|cell| *cell = rounded(0.5 + 0.5 * *cell));
        });
        shelter
    }
}

/// Fills the holes of up to two cells across. A scan tends to have them on water, and each would drain its lake.
fn with_small_holes_filled(elevation_m: &Raster) -> Raster {
    let grid = elevation_m.grid;
    Raster::from_fn(grid, |point_m| {
        let height_m = elevation_m.nearest(point_m);
        let across = |axis: Vec2| {
            [axis, -axis]
                .map(|axis| elevation_m.nearest(point_m + HOLE_REACH_CELLS * axis * grid.cell_m))
                .iter()
                .sum::<f32>()
                / 2.0
        };
        if height_m.is_nan() { across(Vec2::X).min(across(Vec2::Y)) } else { height_m }
    })
}
