//! Images as masks.

use std::path::Path;

use ecotone_world::{Grid, Raster, Terrain};
use image::{ImageBuffer, ImageFormat, Luma};

use crate::picture::decode_image;
use crate::read::parse_file;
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
