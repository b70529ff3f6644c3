//! Terrains of every kind, told apart by their contents, or by their names where they have no header.

mod edits;
mod esri;
mod exr;
pub(crate) mod geokeys;
mod geotiff;
mod headerless;
#[cfg(test)]
mod tests;

use std::path::Path;

use ecotone_world::{Georeference, Grid, Invalid, Raster, Terrain, in_range, limits, refuse};

pub use self::edits::TerrainEdits;
use crate::error::{file_name, parse_file};
use crate::picture::decode_image;
use crate::{FormatError, archive};

const DEFAULT_CELL_M: f32 = 1.0;
/// The relief of an image with no height range, over its width.
const DEFAULT_RELIEF_SHARE: f32 = 0.15;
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
struct Cells {
    columns: usize,
    /// Row by row from the north, with NaN for no data.
    values: Vec<f32>,
    /// The values run from 0 for black to 1 for white, and are no elevations.
    is_image: bool,
    /// They have only 256 steps.
    is_coarse: bool,
    place: Option<Georeference>,
    warnings: Vec<String>,
}

pub fn read_terrain(path: &Path, scale: &TerrainScale) -> Result<ImportedTerrain, FormatError> {
    read_edited_terrain(path, scale, &TerrainEdits::default())
}

pub fn read_edited_terrain(
    path: &Path,
    scale: &TerrainScale,
    edits: &TerrainEdits,
) -> Result<ImportedTerrain, FormatError> {
    let projection = std::fs::File::open(path.with_extension("prj"))
        .ok()
        .and_then(|file| std::io::read_to_string(std::io::Read::take(file, 1 << 16)).ok());
    parse_file(path, |bytes| parse_terrain(&file_name(path), bytes, projection.as_deref(), scale, edits))
}

/// `projection` is the text of the `.prj` file that an ESRI grid may have beside it.
pub fn parse_terrain(
    name: &str,
    bytes: &[u8],
    projection: Option<&str>,
    scale: &TerrainScale,
    edits: &TerrainEdits,
) -> Result<ImportedTerrain, Invalid> {
    fn has_ending(name: &str, endings: &[&str]) -> bool {
        name.rsplit_once('.').is_some_and(|(_, ending)| endings.contains(&ending))
    }
    const RAW: &[&str] = &["raw", "r8", "r16", "r32", "f32"];
    let is_terrain =
        |name: &str| has_ending(name, &["tif", "tiff", "asc", "hgt", "png", "exr"]) || has_ending(name, RAW);
    let (name, bytes) = archive::unpacked(name, bytes, is_terrain)?;
    let cells = match &bytes[..] {
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => geotiff::parse(&bytes)?,
        [0x89, b'P', b'N', b'G', ..] => parse_image(&bytes)?,
        [0x76, 0x2f, 0x31, 1, ..] => exr::parse(&bytes)?,
        _ if has_ending(&name, &["hgt"]) => headerless::parse_srtm(&name, &bytes)?,
        _ if has_ending(&name, RAW) || has_ending(&name, &["bin"]) || edits.columns.is_some() => {
            headerless::parse_raw(&name, &bytes, edits.columns)?
        }
        _ if has_ending(&name, &["jpg", "jpeg", "bmp", "tga", "webp", "gif"]) => parse_image(&bytes)?,
        _ => esri::parse(&bytes, projection)?,
    };
    cells.into_terrain(scale, edits)
}

/// The first band of a TIFF of any sample type or of an EXR, row by row from the north, and its number of columns.
pub(crate) fn first_band(bytes: &[u8]) -> Result<(Vec<f32>, usize), Invalid> {
    geotiff::parse(bytes).or_else(|_| exr::parse(bytes)).map(|cells| (cells.values, cells.columns))
}

fn parse_image(bytes: &[u8]) -> Result<Cells, Invalid> {
    let image = decode_image(bytes)?;
    let is_coarse = image.color().bytes_per_pixel() == image.color().channel_count();
    let image = image.into_luma_alpha16();
    let values =
        image.pixels().map(|pixel| if pixel[1] == 0 { f32::NAN } else { f32::from(pixel[0]) / f32::from(u16::MAX) });
    Ok(Cells::of_greys(image.width() as usize, values.collect(), is_coarse))
}

impl Cells {
    fn of_greys(columns: usize, values: Vec<f32>, is_coarse: bool) -> Self {
        Self { columns, values, is_image: true, is_coarse, ..Self::default() }
    }

    /// Floats that have no unit are shades of grey if they lie about 0 to 1, and else metres.
    fn of_floats(columns: usize, values: Vec<f32>) -> Self {
        let is_image = values.iter().all(|value| value.is_nan() || (-0.1..=1.1).contains(value));
        let warning = (!is_image).then(|| {
            "its heights have no unit, so metres were assumed: say that they are feet, or give the height range"
                .to_owned()
        });
        Self { columns, values, is_image, warnings: warning.into_iter().collect(), ..Self::default() }
    }

    fn into_terrain(mut self, scale: &TerrainScale, edits: &TerrainEdits) -> Result<ImportedTerrain, Invalid> {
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
        let own_cell_m = self.place.as_ref().map(|place| {
            let unit_m =
                latitude_deg.map_or([geokeys::unit_m(&place.keys, geokeys::LINEAR_UNITS).unwrap_or(1.0); 2], degree_m);
            [(place.size[0] / columns as f64 * unit_m[0]) as f32, (place.size[1] / rows as f64 * unit_m[1]) as f32]
        });
        let cell_m = match (scale.cell_m, scale.width_m, own_cell_m) {
            (Some(_), Some(_), _) => refuse!("the cell size and the terrain's size each fix the other: give only one"),
            (Some(cell_m), None, _) => [cell_m; 2],
            (None, Some(width_m), _) => {
                let [x, y] = own_cell_m.unwrap_or([1.0; 2]);
                let width_m = in_range("the terrain's side in metres", width_m, limits::TERRAIN_SIDE_M)?;
                [width_m / columns as f32, width_m / columns as f32 * y / x]
            }
            (None, None, Some(own_cell_m)) => own_cell_m,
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
        if own_cell_m.is_some_and(|own_cell_m| (own_cell_m[0] / cell_m[0] - 1.0).abs() > 1e-3) {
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
        let is_hole = |value: &&mut f32| CUSTOMARY_NO_DATA.contains(value) || value.abs() > 1e30;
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
                let high_m = (DEFAULT_RELIEF_SHARE * elevation_m.grid.size_m().x).ceil().min(4_000.0);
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
    let flattening = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let across_m = EQUATORIAL_RADIUS_M / flattening.sqrt();
    [across_m * cos, across_m * (1.0 - ECCENTRICITY_SQUARED) / flattening].map(f64::to_radians)
}
