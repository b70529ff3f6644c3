//! What can be done to a terrain on its way in.

use ecotone_world::{Georeference, Grid, Invalid, Raster, Region, Terrain, in_range, limits};
use glam::Vec2;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct TerrainEdits {
    /// The file's heights are feet, whatever it says.
    pub feet: bool,
    /// Of a RAW file that is not square.
    pub columns: Option<usize>,
    /// X, Y, width and depth of the part that is kept. It grows to whole cells.
    pub crop_m: Option<[f32; 4]>,
    /// Square cells of about this size.
    pub resample_m: Option<f32>,
    /// Smooths the terraces of coarse heights away.
    pub smooth: bool,
}

impl TerrainEdits {
    pub(super) fn apply(&self, mut terrain: Terrain) -> Result<Terrain, Invalid> {
        if let Some(crop_m) = self.crop_m {
            terrain = cropped(&terrain, crop_m)?;
        }
        if self.smooth {
            terrain = Terrain::new(smoothed(terrain.elevation_m()), terrain.georeference().cloned())?;
        }
        if let Some(cell_m) = self.resample_m {
            terrain = Terrain::new(resampled(terrain.elevation_m(), cell_m)?, terrain.georeference().cloned())?;
        }
        Ok(terrain)
    }
}

fn cropped(terrain: &Terrain, crop_m: [f32; 4]) -> Result<Terrain, Invalid> {
    let (whole, size_m) = (terrain.elevation_m(), terrain.size_m());
    let (min_m, max_m) = Region::clipped("crop", crop_m, size_m).map(|area| (area.origin_m, area.end_m()))?;
    let slack_m = (1e-3 * whole.grid.cell_m).min((max_m - min_m) / 2.0);
    let ((west, south), (east, north)) = (whole.grid.cell_at(min_m + slack_m), whole.grid.cell_at(max_m - slack_m));
    let grid = Grid { columns: east.max(west) + 1 - west, rows: north.max(south) + 1 - south, ..whole.grid };
    let rows = whole.values.chunks(whole.grid.columns).skip(south).take(grid.rows);
    let place = terrain.georeference().map(|own| {
        let cell = [own.size[0] / whole.grid.columns as f64, own.size[1] / whole.grid.rows as f64];
        Georeference {
            south_west: [own.south_west[0] + cell[0] * west as f64, own.south_west[1] + cell[1] * south as f64],
            size: [cell[0] * grid.columns as f64, cell[1] * grid.rows as f64],
            ..own.clone()
        }
    });
    Terrain::new(Raster { grid, values: rows.flat_map(|row| &row[west..][..grid.columns]).copied().collect() }, place)
}

/// A larger cell is the mean of those that it covers, and a smaller one is interpolated.
fn resampled(old: &Raster, cell_m: f32) -> Result<Raster, Invalid> {
    let counts = (old.grid.size_m() / in_range("the new cell size in metres", cell_m, limits::CELL_M)?)
        .round()
        .max(Vec2::splat(2.0));
    limits::check_raster(counts.x as u64, counts.y as u64)?;
    let grid = Grid::stretched(counts.x as usize, counts.y as usize, old.grid.size_m());
    let taps = (grid.cell_m / old.grid.cell_m).round().max(Vec2::ONE);
    Ok(Raster::from_fn(grid, |centre_m| {
        let spots = (0..taps.element_product() as u32)
            .map(|i| Vec2::new((i % taps.x as u32) as f32, (i / taps.x as u32) as f32));
        let known = spots
            .map(|spot| old.sample(centre_m + ((spot + 0.5) / taps - 0.5) * grid.cell_m))
            .filter(|own| !own.is_nan());
        let (total, count) = known.fold((0.0, 0.0), |(total, count), own| (total + f64::from(own), count + 1.0));
        if 2.0 * count >= f64::from(taps.element_product()) { (total / count) as f32 } else { f32::NAN }
    }))
}

/// Blurs again and again, but no cell moves by more than half a terrace's step. So ridges and cliffs stay.
fn smoothed(old: &Raster) -> Raster {
    const ROUNDS: usize = 24;
    let rises = old.values.windows(2).map(|pair| (pair[0] - pair[1]).abs()).filter(|&rise| rise > 0.0);
    let slack_m = rises.reduce(f32::min).unwrap_or(0.0) / 2.0;
    (0..ROUNDS).fold(old.clone(), |last, round| {
        let reach_m = old.grid.cell_m * (1 + (ROUNDS - 1 - round) / 6) as f32;
        Raster::from_fn(old.grid, |point_m| {
            let (own, first) = (last.nearest(point_m), old.nearest(point_m));
            let beside = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y]
                .map(|way| Some(last.nearest(point_m + way * reach_m)).filter(|own| !own.is_nan()).unwrap_or(own));
            first + ((own + beside.iter().sum::<f32>()) / 5.0 - first).clamp(-slack_m, slack_m)
        })
    })
}
