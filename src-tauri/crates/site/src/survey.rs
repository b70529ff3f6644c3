//! What follows from the terrain and the latitude alone.

use std::sync::Arc;

use ecotone_world::{Grid, Raster, Terrain};
use glam::Vec2;
use rayon::prelude::*;

use crate::drainage::Drainage;
use crate::sun::{self, Direction, Horizons, Period};

/// The whole terrain is modelled on at most this many cells, of at least this size.
const MAX_CELLS: f32 = 400_000.0;
const MIN_CELL_M: f32 = 2.0;

pub struct Survey {
    pub(crate) terrain: Arc<Terrain>,
    pub(crate) latitude_deg: f32,
    pub elevation_m: Raster,
    pub slope_deg: Raster,
    /// By month.
    pub radiation_mj_per_m2: Vec<Raster>,
    /// The year's radiation over that of open, level ground.
    pub sunlight: Arc<Raster>,
    pub drainage: Drainage,
}

impl Survey {
    /// The terrain on the model's grid.
    pub(crate) fn resample(terrain: &Terrain) -> Raster {
        let (own, size_m) = (terrain.elevation_m(), terrain.size_m());
        let cell_m = (size_m.element_product() / MAX_CELLS).sqrt().max(MIN_CELL_M);
        let count = (size_m / own.grid.cell_m.max(Vec2::splat(cell_m))).round().max(Vec2::ONE);
        if (count.x as usize, count.y as usize) == (own.grid.columns, own.grid.rows) {
            return patched(own);
        }
        patched(&Raster::from_fn(Grid::stretched(count.x as usize, count.y as usize, size_m), |point_m| {
            own.sample(point_m)
        }))
    }

    pub(crate) fn new(
        terrain: &Arc<Terrain>,
        latitude_deg: f32,
        elevation_m: Raster,
        radiation_mj_per_m2: Vec<Raster>,
    ) -> Self {
        let grid = elevation_m.grid;
        let by_cell = |value: &(dyn Fn(usize) -> f32 + Sync)| Raster {
            grid,
            values: (0..grid.cells()).into_par_iter().map(value).collect(),
        };
        let level: f32 = sun::level_radiation_mj_per_m2(latitude_deg, &Period::MONTHS).iter().sum();
        let sunlight = |cell| rounded(radiation_mj_per_m2.iter().map(|month| month.values[cell]).sum::<f32>() / level);
        Self {
            terrain: Arc::clone(terrain),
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
        /// The slope upwind under which the wind is shut out.
        const FULL_SLOPE: f32 = 0.5;
        const GUSTS_DEG: [f32; 3] = [-20.0, 0.0, 20.0];
        let (grid, horizons) = (self.elevation_m.grid, Horizons::new(&self.elevation_m));
        let mut shelter = Raster::filled(grid, 0.0);
        shelter.values.par_chunks_mut(grid.columns).enumerate().for_each(|(row, cells)| {
            let mut slopes = vec![0.0; grid.columns];
            for gust_deg in GUSTS_DEG {
                let (east, north) = (wind_from_deg + gust_deg).to_radians().sin_cos();
                horizons.of_row(
                    row,
                    &Direction { toward: Vec2::new(east, north), floor: f32::MIN, matters_from: 0.0 },
                    &mut slopes,
                );
                // Where the terrain ends upwind, it is taken to go on level.
                let part = |slope: f32| if slope == f32::MIN { 0.0 } else { (slope / FULL_SLOPE).clamp(-1.0, 1.0) };
                cells.iter_mut().zip(&slopes).for_each(|(cell, &slope)| *cell += part(slope) / GUSTS_DEG.len() as f32);
            }
            cells.iter_mut().for_each(|cell| *cell = rounded(0.5 + 0.5 * *cell));
        });
        shelter
    }
}

/// Fills the holes of up to two cells across. A scan tends to have them on water, and each would drain its lake.
fn patched(elevation_m: &Raster) -> Raster {
    let grid = elevation_m.grid;
    Raster::from_fn(grid, |point_m| {
        let own_m = elevation_m.nearest(point_m);
        let across = |way: Vec2| {
            [way, -way].map(|way| elevation_m.nearest(point_m + 2.0 * way * grid.cell_m)).iter().sum::<f32>() / 2.0
        };
        if own_m.is_nan() { across(Vec2::X).min(across(Vec2::Y)) } else { own_m }
    })
}

/// Plants read rounded values, so that a faint change far away changes nothing. A hole reads as 1.
pub(crate) fn rounded(share: f32) -> f32 {
    if share.is_nan() { 1.0 } else { ((share * 128.0 + 0.5) as u32) as f32 / 128.0 }
}
