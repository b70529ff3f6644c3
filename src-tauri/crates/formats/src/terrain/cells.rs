//! From a file's cells to a terrain in metres.

use std::ops::RangeInclusive;

use ecotone_world::{Georeference, Grid, Invalid, Raster, Terrain, in_range, limits, refuse};

use super::edits::TerrainEdits;
use super::geokeys;

const DEFAULT_CELL_M: f32 = 1.0;
/// The relief of an image with no height range, over its width.
const DEFAULT_RELIEF_SHARE: f32 = 0.15;
/// Keeps the assumed relief of a very wide image to that of a high mountain range.
const MAX_DEFAULT_RELIEF_M: f32 = 4_000.0;
/// Floats within this are shades of grey. Filters overshoot 0 and 1 a little.
const GREY_RANGE: RangeInclusive<f32> = -0.1..=1.1;
/// A given cell size this close to the file's, as a share of it, is the file's, rounded.
const CELL_SIZE_TOLERANCE: f32 = 1e-3;
/// Values past this are the largest float, rounded in some way, and stand for no data.
const HUGE_NO_DATA: f32 = 1e30;
/// What programs write for no data without declaring it.
const CUSTOMARY_NO_DATA: [f32; 5] = [-9_999.0, -32_767.0, -32_768.0, -99_999.0, f32::MIN];

/// What the artist says of a terrain's scale. It overrules the file.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TerrainScale {
    pub cell_m: Option<f32>,
    /// From west to east.
    pub width_m: Option<f32>,
    /// The elevations of black and white in an image, or of the lowest and highest cell of any other file.
    pub height_m: Option<[f32; 2]>,
}

#[derive(Debug)]
pub struct ImportedTerrain {
    pub terrain: Terrain,
    /// Known only for a grid in degrees.
    pub latitude_deg: Option<f32>,
    /// For an image, its darkest and brightest cell, from 0 for black to 1 for white.
    pub image_span: Option<(f32, f32)>,
    /// What had to be assumed.
    pub warnings: Vec<String>,
}

/// A file's cells as it stores them.
#[derive(Default)]
pub struct Cells {
    pub columns: usize,
    /// Row by row from the north, with NaN for no data.
    pub values: Vec<f32>,
    /// The values run from 0 for black to 1 for white, and are no elevations.
    pub is_image: bool,
    /// They have only 256 steps.
    pub is_coarse: bool,
    pub place: Option<Georeference>,
    pub warnings: Vec<String>,
}

impl Cells {
    pub fn of_greys(columns: usize, values: Vec<f32>, is_coarse: bool) -> Self {
        Self { columns, values, is_image: true, is_coarse, ..Self::default() }
    }

    /// Floats that have no unit are shades of grey if they lie about 0 to 1, and else metres.
    pub fn of_floats(columns: usize, values: Vec<f32>) -> Self {
        let is_image = values.iter().all(|value| value.is_nan() || GREY_RANGE.contains(value));
        let warning = (!is_image).then(|| {
            "its heights have no unit, so metres were assumed: say that they are feet, or give the height range"
                .to_owned()
        });
        Self { columns, values, is_image, warnings: warning.into_iter().collect(), ..Self::default() }
    }

    pub fn into_terrain(mut self, scale: &TerrainScale, edits: &TerrainEdits) -> Result<ImportedTerrain, Invalid> {
        let _span = tracing::debug_span!("scale terrain").entered();
        if edits.feet && (self.is_image || scale.height_m.is_some()) {
            refuse!(
                "a height range is in metres, and an image has no unit: give the range in metres, and leave the feet out"
            );
        }
        if self.is_coarse && !edits.smooth {
            self.warnings.push(
                "the image has 8-bit heights, which show as terraces: smooth it, or export it with 16 bits".into(),
            );
        }
        let (columns, rows) = (self.columns, self.values.len() / self.columns);
        let in_degrees =
            |place: &&Georeference| geokeys::value(&place.keys, geokeys::MODEL_TYPE) == Some(geokeys::GEOGRAPHIC);
        let latitude_deg =
            self.place.as_ref().filter(in_degrees).map(|place| place.south_west[1] + place.size[1] / 2.0);
        let file_cell_m = self.place.as_ref().map(|place| {
            let unit_m =
                latitude_deg.map_or([geokeys::unit_m(&place.keys, geokeys::LINEAR_UNITS).unwrap_or(1.0); 2], degree_m);
            [(place.size[0] / columns as f64 * unit_m[0]) as f32, (place.size[1] / rows as f64 * unit_m[1]) as f32]
        });
        let cell_m = match (scale.cell_m, scale.width_m, file_cell_m) {
            (Some(_), Some(_), _) => refuse!("the cell size and the terrain's size each fix the other: give only one"),
            (Some(cell_m), None, _) => [cell_m; 2],
            (None, Some(width_m), _) => {
                let [x, y] = file_cell_m.unwrap_or([1.0; 2]);
                let width_m = in_range("the terrain's side in metres", width_m, limits::TERRAIN_SIDE_M)?;
                [width_m / columns as f32, width_m / columns as f32 * y / x]
            }
            (None, None, Some(file_cell_m)) => file_cell_m,
            (None, None, None) => {
                self.warnings.push(format!(
                    "the file has no cell size, so {DEFAULT_CELL_M} m was assumed: give the cell size to change that"
                ));
                [DEFAULT_CELL_M; 2]
            }
        };
        let grid = Grid { columns, rows, origin_m: Default::default(), cell_m: cell_m.into() };

        self.mark_undeclared_holes();
        // Reversing all cells, and then each row, turns the rows round in place.
        self.values.reverse();
        self.values.chunks_mut(columns).for_each(<[f32]>::reverse);
        let mut elevation_m = Raster { grid, values: std::mem::take(&mut self.values) };
        let image_span = self.is_image.then(|| elevation_m.range()).flatten();
        self.scale_heights(&mut elevation_m, scale.height_m, edits.feet)?;
        if file_cell_m.is_some_and(|file_cell_m| (file_cell_m[0] / cell_m[0] - 1.0).abs() > CELL_SIZE_TOLERANCE) {
            self.place = None;
            self.warnings.push(
                "at another scale the terrain no longer fits its place on Earth, so exports will be in its own metres"
                    .into(),
            );
        }
        let terrain = edits.apply(Terrain::new(elevation_m, self.place)?)?;
        Ok(ImportedTerrain {
            terrain,
            image_span,
            latitude_deg: latitude_deg.map(|latitude| latitude as f32),
            warnings: self.warnings,
        })
    }

    fn mark_undeclared_holes(&mut self) {
        let is_hole = |value: &&mut f32| CUSTOMARY_NO_DATA.contains(value) || value.abs() > HUGE_NO_DATA;
        let holes = self.values.iter_mut().filter(is_hole).map(|value| *value = f32::NAN).count();
        if holes > 0 {
            self.warnings
                .push(format!("{holes} cells hold a customary no-data value, such as -9999, and were taken as holes"));
        }
    }

    fn scale_heights(
        &mut self,
        elevation_m: &mut Raster,
        height_m: Option<[f32; 2]>,
        feet: bool,
    ) -> Result<(), Invalid> {
        let [low_m, high_m] = match height_m {
            Some([low_m, high_m]) if low_m < high_m => [
                in_range("the lowest height in metres", low_m, limits::ELEVATION_M)?,
                in_range("the greatest height in metres", high_m, limits::ELEVATION_M)?,
            ],
            Some([low_m, high_m]) => {
                refuse!("the height range {low_m},{high_m} does not rise: give the lower height first")
            }
            None if self.is_image => {
                let high_m = (DEFAULT_RELIEF_SHARE * elevation_m.grid.size_m().x).ceil().min(MAX_DEFAULT_RELIEF_M);
                self.warnings.push(format!(
                    "an image has no heights, so 0 to {high_m} m was assumed: give the height range to change that"
                ));
                [0.0, high_m]
            }
            None => {
                let keys = self.place.as_ref().map_or(&[][..], |place| &place.keys);
                let unit_m = feet.then_some(geokeys::FOOT_M).or(geokeys::unit_m(keys, geokeys::VERTICAL_UNITS));
                if unit_m.is_none() && geokeys::unit_m(keys, geokeys::LINEAR_UNITS).is_some_and(|unit_m| unit_m < 1.0) {
                    self.warnings.push("the grid is in feet and its heights have no unit, so metres were assumed: say that they are feet to change that".into());
                }
                elevation_m.values.iter_mut().for_each(|height| *height *= unit_m.unwrap_or(1.0) as f32);
                return Ok(());
            }
        };
        let (from, to) = elevation_m.range().filter(|_| !self.is_image).unwrap_or((0.0, 1.0));
        let span = if to > from { to - from } else { 1.0 };
        elevation_m.values.iter_mut().for_each(|height| *height = low_m + (*height - from) / span * (high_m - low_m));
        Ok(())
    }
}

/// The length of a degree of longitude and of latitude, on the WGS 84 ellipsoid.
fn degree_m(latitude_deg: f64) -> [f64; 2] {
    const EQUATORIAL_RADIUS_M: f64 = 6_378_137.0;
    const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;
    let (sin, cos) = latitude_deg.to_radians().sin_cos();
    let w_squared = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let prime_vertical_radius_m = EQUATORIAL_RADIUS_M / w_squared.sqrt();
    [prime_vertical_radius_m * cos, prime_vertical_radius_m * (1.0 - ECCENTRICITY_SQUARED) / w_squared]
        .map(f64::to_radians)
}
