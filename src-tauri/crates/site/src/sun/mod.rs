//! Hours of direct sun and clear-sky radiation, in the shadow of the terrain itself.
//!
//! Each cell's horizon is found in a ring of directions, and the sun's path over the day is held against it.

mod horizon;
mod path;

use ecotone_world::Raster;
use fearless_simd::{Level, dispatch};
use glam::Vec3;
use rayon::prelude::*;

pub(crate) use self::horizon::{Horizons, distances};
pub use self::path::Period;
pub(crate) use self::path::{DIRECTIONS, Direction, SunPath};

/// For each of the periods that were asked for, on a clear 15th of the month.
pub struct Sunshine {
    pub hours: Vec<Raster>,
    /// A day's direct and diffuse radiation on the sloping ground.
    pub radiation_mj_per_m2: Vec<Raster>,
}

impl Sunshine {
    /// From cells that hold, for each period, the hours and then the direct radiation. Holes are NaN.
    pub(crate) fn new(elevation_m: &Raster, path: &SunPath, planes: Vec<Vec<f32>>) -> Self {
        let (mut hours, mut radiation_mj_per_m2) = (Vec::new(), Vec::new());
        for (index, mut values) in planes.into_iter().enumerate() {
            let diffuse = if index % 2 == 1 { path.diffuse_mj_per_m2[index / 2] } else { 0.0 };
            values.iter_mut().zip(&elevation_m.values).for_each(|(value, z)| *value += diffuse + 0.0 * z);
            if index % 2 == 1 { &mut radiation_mj_per_m2 } else { &mut hours }
                .push(Raster { grid: elevation_m.grid, values });
        }
        Self { hours, radiation_mj_per_m2 }
    }
}

/// What level ground with a free horizon gets in each period.
pub fn level_radiation_mj_per_m2(latitude_deg: f32, periods: &[Period]) -> Vec<f32> {
    let path = SunPath::new(latitude_deg, periods);
    let mut totals = path.diffuse_mj_per_m2;
    for position in path.positions {
        totals[position.period as usize] += position.lit_share(0.0) * position.beam_mj_per_m2.z.max(0.0);
    }
    totals
}

/// The upward normal of a cell, from its four neighbours.
pub(crate) fn normal(elevation_m: &Raster, column: usize, row: usize) -> Vec3 {
    let grid = elevation_m.grid;
    let (west, east) = (column.saturating_sub(1), (column + 1).min(grid.columns - 1));
    let (south, north) = (row.saturating_sub(1), (row + 1).min(grid.rows - 1));
    let slope = |rise_m: f32, run_m: f32| if (rise_m / run_m).is_finite() { rise_m / run_m } else { 0.0 };
    Vec3::new(
        slope(elevation_m.at(west, row) - elevation_m.at(east, row), (east - west) as f32 * grid.cell_m.x),
        slope(elevation_m.at(column, south) - elevation_m.at(column, north), (north - south) as f32 * grid.cell_m.y),
        1.0,
    )
    .normalize()
}

/// The twin of `shaders/site/sun.wgsl`.
pub fn sunshine(elevation_m: &Raster, latitude_deg: f32, periods: &[Period]) -> Sunshine {
    let _span = tracing::debug_span!("sun and horizons").entered();
    let (path, horizons, columns) =
        (SunPath::new(latitude_deg, periods), Horizons::new(elevation_m), elevation_m.grid.columns);
    let mut planes = vec![vec![0.0; elevation_m.grid.cells()]; 2 * periods.len()];
    let mut rows: Vec<Vec<&mut [f32]>> = (0..elevation_m.grid.rows).map(|_| Vec::new()).collect();
    for plane in &mut planes {
        rows.iter_mut().zip(plane.chunks_mut(columns)).for_each(|(row, cells)| row.push(cells));
    }
    let scratch = || vec![0.0; DIRECTIONS * columns];
    rows.into_par_iter().enumerate().for_each_init(scratch, |slopes, (row, mut out)| {
        dispatch!(Level::new(), _simd => light_row(&horizons, &path, row, slopes, &mut out));
    });
    Sunshine::new(elevation_m, &path, planes)
}

#[inline(always)]
fn light_row(horizons: &Horizons, path: &SunPath, row: usize, slopes: &mut [f32], out: &mut [&mut [f32]]) {
    let columns = horizons.elevation_m.grid.columns;
    for (direction, slopes) in path.directions.iter().zip(slopes.chunks_mut(columns)) {
        horizons.of_row(row, direction, slopes);
    }
    let normals: Vec<Vec3> = (0..columns).map(|column| normal(horizons.elevation_m, column, row)).collect();
    let [east, north, up] = [0, 1, 2].map(|axis| normals.iter().map(|normal| normal[axis]).collect::<Vec<f32>>());
    let (east, north, up) = (&east[..columns], &north[..columns], &up[..columns]);
    for position in &path.positions {
        let [before, after] =
            [0, 1].map(|next| &slopes[(position.direction as usize + next) % DIRECTIONS * columns..][..columns]);
        let [hours, radiation] = &mut out[2 * position.period as usize..][..2] else { continue };
        let (hours, radiation, beam) = (&mut hours[..columns], &mut radiation[..columns], position.beam_mj_per_m2);
        for column in 0..columns {
            let lit_share = position.lit_share(before[column] + position.blend * (after[column] - before[column]));
            let facing = east[column] * beam.x + north[column] * beam.y + up[column] * beam.z;
            hours[column] += lit_share * position.hours;
            radiation[column] += lit_share * if facing > 0.0 { facing } else { 0.0 };
        }
    }
}
