//! Terrains of every kind, told apart by their contents, or by their names where they have no header.

mod cells;
mod edits;
mod esri;
mod exr;
pub(crate) mod geokeys;
mod geotiff;
mod headerless;
#[cfg(test)]
mod tests;

use std::path::Path;

use ecotone_world::Invalid;

use self::cells::Cells;
pub use self::cells::{ImportedTerrain, TerrainScale};
pub use self::edits::TerrainEdits;
use crate::picture::decode_image;
use crate::read::{file_name, parse_file};
use crate::{FormatError, archive};

/// Far more than the description of any coordinate system.
const MAX_PRJ_BYTES: u64 = 1 << 16;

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
        .and_then(|file| std::io::read_to_string(std::io::Read::take(file, MAX_PRJ_BYTES)).ok());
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
    let _span = tracing::debug_span!("parse terrain").entered();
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
