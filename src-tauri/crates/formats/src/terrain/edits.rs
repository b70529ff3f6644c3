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
        let _span = tracing::debug_span!("edit terrain").entered();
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
    // A side that lies on the border of a cell must not take in the next one by rounding.
    const INSET_CELLS: f32 = 1e-3;
    let inset_m = (INSET_CELLS * whole.grid.cell_m).min((max_m - min_m) / 2.0);
    let ((west, south), (east, north)) = (whole.grid.cell_at(min_m + inset_m), whole.grid.cell_at(max_m - inset_m));
    let grid = Grid { columns: east.max(west) + 1 - west, rows: north.max(south) + 1 - south, ..whole.grid };
    let rows = whole.values.chunks(whole.grid.columns).skip(south).take(grid.rows);
    let place = terrain.georeference().map(|place| {
        let cell = [place.size[0] / whole.grid.columns as f64, place.size[1] / whole.grid.rows as f64];
        Georeference {
            south_west: [place.south_west[0] + cell[0] * west as f64, place.south_west[1] + cell[1] * south as f64],
            size: [cell[0] * grid.columns as f64, cell[1] * grid.rows as f64],
            ..place.clone()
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
        let samples = (0..taps.element_product() as u32)
            .map(|i| Vec2::new((i % taps.x as u32) as f32, (i / taps.x as u32) as f32));
        let known = samples
            .map(|sample| old.sample(centre_m + ((sample + 0.5) / taps - 0.5) * grid.cell_m))
            .filter(|height_m| !height_m.is_nan());
        let (total, count) =
            known.fold((0.0, 0.0), |(total, count), height_m| (total + f64::from(height_m), count + 1.0));
        if 2.0 * count >= f64::from(taps.element_product()) { (total / count) as f32 } else { f32::NAN }
    }))
}

/// Blurs again and again, but no cell moves by more than half a terrace's step. So ridges and cliffs stay.
fn smoothed(old: &Raster) -> Raster {
    // The blur reaches four cells at original_m and one at last: wide terraces go original_m, and then the ripples that
    // it left.
    const ROUNDS: usize = 24;
    const ROUNDS_PER_RADIUS: usize = 6;
    let rises = old.values.windows(2).map(|pair| (pair[0] - pair[1]).abs()).filter(|&rise| rise > 0.0);
    let half_step_m = rises.reduce(f32::min).unwrap_or(0.0) / 2.0;
    (0..ROUNDS).fold(old.clone(), |last, round| {
        let radius_m = old.grid.cell_m * (1 + (ROUNDS - 1 - round) / ROUNDS_PER_RADIUS) as f32;
        Raster::from_fn(old.grid, |point_m| {
            let (here_m, original_m) = (last.nearest(point_m), old.nearest(point_m));
            let beside = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|direction| {
                Some(last.nearest(point_m + direction * radius_m))
                    .filter(|height_m| !height_m.is_nan())
                    .unwrap_or(here_m)
            });
            original_m + ((here_m + beside.iter().sum::<f32>()) / 5.0 - original_m).clamp(-half_step_m, half_step_m)
        })
    })
}
