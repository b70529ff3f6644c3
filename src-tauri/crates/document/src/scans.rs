//! Measured canopies from their files: to learn a style from, or to populate by.

use std::path::{Path, PathBuf};

use ecotone_canopy::{Scan, Training};
use ecotone_formats::{TerrainScale, read_terrain};
use ecotone_world::{Grid, Invalid, Raster, Terrain, refuse};
use glam::Vec2;

use crate::{Error, Warnings};

/// The files of one lidar scan.
pub struct ScanFiles {
    pub terrain: Option<PathBuf>,
    pub canopy: PathBuf,
}

impl ScanFiles {
    pub fn read(&self, is_southern: bool) -> Result<Scan, Error> {
        let (terrain, canopy) = (self.terrain.as_deref().map(read_heights).transpose()?, read_heights(&self.canopy)?);
        let fault = |Invalid(cause)| Invalid(format!("{}: {cause}", self.canopy.display()));
        if let Some(terrain) = terrain.as_ref().filter(|terrain| !terrain.size_m().abs_diff_eq(canopy.size_m(), 4.0)) {
            let [scanned, other] =
                [canopy.size_m(), terrain.size_m()].map(|size_m| format!("{:.0} x {:.0} m", size_m.x, size_m.y));
            return Err(fault(Invalid(format!(
                "it covers {scanned} and its terrain {other}: crop both to the same ground"
            )))
            .into());
        }
        let scan = Scan::new(canopy.elevation_m(), terrain.as_ref(), is_southern);
        Training::check(&scan).map_err(fault)?;
        Ok(scan)
    }
}

/// Lays a canopy's heights on a terrain: by the coordinates of both if they overlap, and else stretched over it.
pub(crate) fn read_canopy(path: &Path, terrain: &Terrain) -> Result<(Raster, Warnings), Error> {
    let (file, name) = (read_heights(path)?, path.display());
    if file.median_m() > 120.0 {
        refuse!("{name} is mostly over 120 m high: give the canopy's height above the ground, and not its elevation");
    }
    let tall = file.elevation_m().map(|height_m| f32::from(height_m > 90.0)).mean();
    let doubt = (tall > 0.01).then(|| {
        format!(
            "{:.0}% of {name} is over 90 m high, and all over 150 m is left out: check that it is in metres",
            100.0 * tall
        )
    });
    let mut heights_m = file.elevation_m().map(|height_m| if height_m < 150.0 { height_m } else { 0.0 });
    let corners = file.georeference().zip(terrain.georeference()).map(|(scanned, ground)| {
        let on_terrain =
            |axis: usize, at: f64| ((at - ground.south_west[axis]) / ground.size[axis]) as f32 * terrain.size_m()[axis];
        [0.0, 1.0].map(|end| {
            Vec2::from([0, 1].map(|axis| on_terrain(axis, scanned.south_west[axis] + end * scanned.size[axis])))
        })
    });
    let overlapping =
        corners.filter(|[min_m, max_m]| min_m.cmplt(terrain.size_m()).all() && max_m.cmpgt(Vec2::ZERO).all());
    let is_stretched = overlapping.is_none() && !file.size_m().abs_diff_eq(terrain.size_m(), 0.02 * terrain.size_m().x);
    let [min_m, max_m] = overlapping.unwrap_or([Vec2::ZERO, terrain.size_m()]);
    heights_m.grid =
        Grid { origin_m: min_m, ..Grid::stretched(heights_m.grid.columns, heights_m.grid.rows, max_m - min_m) };
    let stretching = is_stretched.then(|| format!("{name} does not lie on the terrain, and was stretched over it"));
    Ok((heights_m, doubt.into_iter().chain(stretching).collect()))
}

fn read_heights(path: &Path) -> Result<Terrain, Error> {
    match read_terrain(path, &TerrainScale::default())? {
        imported if imported.image_span.is_none() => Ok(imported.terrain),
        _ => refuse!(
            "{} is an image, which holds no heights: give a GeoTIFF or an ESRI ASCII grid, in metres",
            path.display()
        ),
    }
}
