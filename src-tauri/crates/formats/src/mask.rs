//! Images as masks.

use std::io::Cursor;
use std::path::Path;

use ecotone_world::{Grid, Invalid, Raster, Terrain, limits, refuse};
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Luma};

use crate::error::{damaged, parse_file};
use crate::terrain::first_band;
use crate::{FormatError, write_image};

/// Stretches an image over the terrain, north up. White is 1, and black or transparent is 0.
pub fn read_mask(path: &Path, terrain: &Terrain) -> Result<Raster, FormatError> {
    parse_file(path, |bytes| {
        let image = match decode_image(bytes) {
            Ok(image) => image.into_luma_alpha16(),
            // A field that was exported is one band of floats, which is no picture to the image decoders.
            Err(refusal) => {
                let (values, columns) = first_band(bytes).map_err(|_| refusal)?;
                let grid = Grid::stretched(columns, values.len() / columns, terrain.size_m());
                let share = |value: &f32| if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) };
                return Ok(Raster { grid, values: values.chunks(columns).rev().flatten().map(share).collect() });
            }
        };
        let grid = Grid::stretched(image.width() as usize, image.height() as usize, terrain.size_m());
        let full = f32::from(u16::MAX);
        let values =
            image.rows().rev().flatten().map(|pixel| f32::from(pixel[0]) / full * (f32::from(pixel[1]) / full));
        Ok(Raster { grid, values: values.collect() })
    })
}

/// Writes values from 0 to 1 as a 16-bit grey PNG, north up.
pub fn write_mask(path: &Path, mask: &Raster) -> Result<(), FormatError> {
    let Grid { columns, rows, .. } = mask.grid;
    let image = ImageBuffer::from_fn(columns as u32, rows as u32, |x, y| {
        Luma([(mask.at(x as usize, rows - 1 - y as usize) * f32::from(u16::MAX)).round() as u16])
    });
    write_image(path, &image.into(), ImageFormat::Png)
}

/// Decodes an image by its contents, upright, after checking the size in its header.
pub(crate) fn decode_image(bytes: &[u8]) -> Result<DynamicImage, Invalid> {
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(damaged)?;
    // A Targa file has no signature, but few others begin as it does.
    if let (None, [_, 0 | 1, 1..=3 | 9..=11, ..]) = (reader.format(), bytes) {
        reader.set_format(ImageFormat::Tga);
    }
    if !reader.format().is_some_and(|format| format.reading_enabled()) {
        refuse!("it is not a PNG, JPEG, TIFF, EXR, TGA, WebP, GIF or BMP image: save it as one of these");
    }
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    limits::check_raster(width.into(), height.into())?;
    // No compression packs a picture five thousandfold.
    if decoder.total_bytes() > (64 << 20).max(5_000 * bytes.len() as u64) {
        return Err(damaged("it is far too small for the pixels that its header claims"));
    }
    let orientation = decoder.orientation().map_err(damaged)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);
    Ok(image)
}
