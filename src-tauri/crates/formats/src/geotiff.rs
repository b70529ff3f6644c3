//! Fields as north-up GeoTIFF.

use std::io::{self, Seek, Write};
use std::path::Path;

use ecotone_world::{Georeference, Raster, Terrain};
use tiff::TiffResult;
use tiff::encoder::colortype::Gray32Float;
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder};
use tiff::tags::Tag;

use crate::terrain::geokeys;
use crate::{FormatError, write_file};

const NO_DATA: f32 = -9999.0;

/// Writes a raster where the terrain's file lay, or in metres from the terrain's corner if it had no place.
pub fn write_geotiff(path: &Path, raster: &Raster, terrain: &Terrain) -> Result<(), FormatError> {
    write_file(path, |out| {
        encode(out, raster, terrain).map_err(|error| match error {
            tiff::TiffError::IoError(error) => error,
            other => io::Error::other(other),
        })
    })
}

fn encode(out: impl Write + Seek, raster: &Raster, terrain: &Terrain) -> TiffResult<()> {
    let _span = tracing::debug_span!("encode GeoTIFF").entered();
    let (grid, ground) = (raster.grid, terrain.elevation_m().grid);
    let exact_size_m =
        [f64::from(ground.cell_m.x) * ground.columns as f64, f64::from(ground.cell_m.y) * ground.rows as f64];
    let local = Georeference { size: exact_size_m, ..Georeference::default() };
    let place = terrain.georeference().unwrap_or(&local);
    let [x_scale, y_scale] = [0, 1].map(|axis| place.size[axis] / exact_size_m[axis]);
    let cell = [f64::from(grid.cell_m.x) * x_scale, f64::from(grid.cell_m.y) * y_scale];
    let west = place.south_west[0] + f64::from(grid.origin_m.x) * x_scale;
    let north = place.south_west[1] + f64::from(grid.origin_m.y) * y_scale + cell[1] * grid.rows as f64;

    let mut encoder = TiffEncoder::new(out)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
    let mut image = encoder.new_image::<Gray32Float>(grid.columns as u32, grid.rows as u32)?;
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[cell[0], cell[1], 0.0][..])?;
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, west, north, 0.0][..])?;
    tags.write_tag(Tag::GeoKeyDirectoryTag, &geokeys::for_export(&place.keys)[..])?;
    if !place.doubles.is_empty() {
        tags.write_tag(Tag::GeoDoubleParamsTag, &place.doubles[..])?;
    }
    if !place.text.is_empty() {
        // TIFF allows only ASCII. The keys point into the text by byte, so each byte keeps its place.
        let ascii: String =
            place.text.bytes().map(|byte| if byte.is_ascii() && byte != 0 { char::from(byte) } else { '?' }).collect();
        tags.write_tag(Tag::GeoAsciiParamsTag, ascii.as_str())?;
    }
    tags.write_tag(Tag::GdalNodata, NO_DATA.to_string().as_str())?;
    let north_up = raster.values.chunks(grid.columns).rev().flatten();
    image.write_data(&north_up.map(|&value| if value.is_nan() { NO_DATA } else { value }).collect::<Vec<_>>())
}
