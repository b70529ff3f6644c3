//! The first band of a TIFF, with its place if it has one.

use std::io::Cursor;

use ecotone_world::{Georeference, Invalid, limits, refuse};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError};

use super::cells::Cells;
use super::geokeys;
use crate::error::damaged;
use crate::text;

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

/// More bands than this are no elevation model.
const MAX_BANDS: usize = 4;
const GDAL_METADATA: u16 = 42_112;
/// A header that claims more cells than this for each byte of the file is taken to be damaged. It leaves buffer_limits
/// for flat ground under zstd.
const MAX_CELLS_PER_BYTE: usize = 50_000;
/// A grid up to this size is decoded however well it is compressed.
const ALWAYS_DECODED_CELLS: usize = 16 << 20;

pub fn parse(bytes: &[u8]) -> Result<Cells, Invalid> {
    let mut tiff = Decoder::new(Cursor::new(bytes)).map_err(damaged)?;
    let (columns, rows) = tiff.dimensions().map_err(damaged)?;
    limits::check_raster(columns.into(), rows.into())?;
    let (columns, rows) = (columns as usize, rows as usize);
    let colour = tiff.colortype().map_err(failed)?;
    if matches!(colour, ColorType::Palette(_)) || colour.bit_depth() < 8 {
        refuse!("it is a picture in indexed colours, and holds no heights: export the elevations as one grey band");
    }
    let mut buffer_limits = Limits::default();
    buffer_limits.decoding_buffer_size =
        buffer_limits.decoding_buffer_size.max(columns * rows * MAX_BANDS * size_of::<f64>());
    buffer_limits.intermediate_buffer_size = buffer_limits.intermediate_buffer_size.max(bytes.len());
    let mut tiff = tiff.with_limits(buffer_limits);

    if columns * rows > ALWAYS_DECODED_CELLS.max(MAX_CELLS_PER_BYTE * bytes.len()) {
        return Err(damaged("it is far too small for the cells that its header claims"));
    }
    let (mut place, south_up) = match place(&mut tiff, columns as f64, rows as f64)? {
        Some((place, south_up)) => (Some(place), south_up),
        None => (None, false),
    };
    let no_data =
        tiff.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|value| text::number(value.trim_matches(['\0', ' '])));
    let no_data = no_data.map(|value| value as f32);
    let metadata = tiff.get_tag_ascii_string(Tag::Unknown(GDAL_METADATA)).unwrap_or_default();
    let [scale, offset] = [("scale", 1.0), ("offset", 0.0)]
        .map(|(role, none)| band_item(&metadata, role).and_then(text::number).unwrap_or(none) as f32);
    if let (Some(place), Some("ft" | "foot" | "feet" | "US survey foot")) =
        (&mut place, band_item(&metadata, "unittype"))
    {
        geokeys::add(&mut place.keys, geokeys::VERTICAL_UNITS, geokeys::FOOT);
    }
    let is_unsigned = tiff.get_tag_u32_vec(Tag::SampleFormat).ok().is_none_or(|formats| formats.first() == Some(&1))
        && colour.bit_depth() <= 16;
    let mut values = read_first_band(&mut tiff, columns, rows)?;
    // Unsigned whole numbers with no place on Earth are shades of grey.
    let white = is_unsigned.then(|| 2_f32.powi(colour.bit_depth().into()) - 1.0);
    if values.len() != columns * rows {
        return Err(damaged("it holds fewer cells than its header says"));
    }
    let white = white.filter(|_| place.is_none() && (scale, offset) == (1.0, 0.0));
    for value in &mut values {
        *value = if Some(*value) == no_data {
            f32::NAN
        } else {
            white.map_or(*value * scale + offset, |white| *value / white)
        };
    }
    if south_up {
        values = values.chunks(columns).rev().flatten().copied().collect();
    }
    let warnings = place.as_ref().and_then(|place| geokeys::unit_warning(&place.keys)).into_iter().collect();
    Ok(Cells { columns, values, is_image: white.is_some(), is_coarse: white == Some(255.0), place, warnings })
}

fn failed(error: TiffError) -> Invalid {
    match error {
        TiffError::UnsupportedError(kind) => {
            Invalid(format!("it is a rare kind of TIFF ({kind}): save it with 16 or 32 bits, and with Deflate or LZW"))
        }
        other => damaged(other),
    }
}

/// A sparse file leaves out the tiles that have no data.
fn read_first_band(tiff: &mut Tiff, columns: usize, rows: usize) -> Result<Vec<f32>, Invalid> {
    let sizes = tiff
        .get_tag_u64_vec(Tag::TileByteCounts)
        .or_else(|_| tiff.get_tag_u64_vec(Tag::StripByteCounts))
        .unwrap_or_default();
    if !sizes.contains(&0) {
        return Ok(first_band_of(tiff.read_image().map_err(failed)?, columns * rows));
    }
    let (mut values, (width, height)) = (vec![f32::NAN; columns * rows], tiff.chunk_dimensions());
    let corners = (0..rows)
        .step_by(height.max(1) as usize)
        .flat_map(|top| (0..columns).step_by(width.max(1) as usize).map(move |left| (left, top)));
    for ((index, (left, top)), _) in (0..).zip(corners).zip(sizes).filter(|(_, size)| *size > 0) {
        let [tile_columns, tile_rows] = [(columns - left).min(width as usize), (rows - top).min(height as usize)];
        let chunk = first_band_of(tiff.read_chunk(index).map_err(failed)?, tile_columns * tile_rows);
        for (row, cells) in values.chunks_mut(columns).skip(top).zip(chunk.chunks(tile_columns)) {
            row[left..][..cells.len()].copy_from_slice(cells);
        }
    }
    Ok(values)
}

fn first_band_of(samples: DecodingResult, cells: usize) -> Vec<f32> {
    macro_rules! convert {
        ($($kind:ident)*) => {
            match samples {
                DecodingResult::F16(bands) => bands.iter().step_by((bands.len() / cells).max(1)).map(|sample| sample.to_f32()).collect(),
                $(DecodingResult::$kind(bands) => bands.iter().step_by((bands.len() / cells).max(1)).map(|&sample| sample as f32).collect(),)*
            }
        };
    }
    convert!(U8 U16 U32 U64 I8 I16 I32 I64 F32 F64)
}

/// What GDAL's metadata says of the first band.
fn band_item<'a>(metadata: &'a str, role: &str) -> Option<&'a str> {
    let item = metadata
        .split("<Item")
        .find(|item| item.contains("sample=\"0\"") && item.contains(&format!("role=\"{role}\"")))?;
    item.split(['>', '<']).nth(1)
}

/// Where the grid lies, and whether its first row is the southernmost.
fn place(tiff: &mut Tiff, columns: f64, rows: f64) -> Result<Option<(Georeference, bool)>, Invalid> {
    let mut doubles = |tag| tiff.get_tag_f64_vec(tag).unwrap_or_default();
    let tags = [Tag::ModelPixelScaleTag, Tag::ModelTiepointTag, Tag::ModelTransformationTag].map(&mut doubles);
    let (step, first) = match tags.each_ref().map(Vec::as_slice) {
        [&[dx, dy, ..], &[column, row, _, x, y, ..], _] => ([dx, -dy], [x - column * dx, y + row * dy]),
        [&[dx, dy, ..], ..] => ([dx, -dy], [0.0, dy * rows]),
        [.., &[dx, 0.0, _, x, 0.0, dy, _, y, ..]] => ([dx, dy], [x, y]),
        [.., &[_, ..]] => refuse!("its grid is rotated against north: warp it to a north-up grid first"),
        _ => return Ok(None),
    };
    if !step.iter().chain(&first).all(|value| value.is_finite()) {
        return Err(damaged("its place on Earth is no number"));
    }
    let doubles =
        doubles(Tag::GeoDoubleParamsTag).into_iter().map(|value| if value.is_finite() { value } else { 0.0 }).collect();
    let mut keys = tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let text = tiff.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default();
    // Newer files leave out a unit that the system's code implies. Its name, before that of the heights, still tells.
    if let Some(foot) = text.split(['|', '+']).next().and_then(geokeys::foot_in) {
        geokeys::add(&mut keys, geokeys::LINEAR_UNITS, foot);
    }
    if let Some(foot) = text.split('|').next().and_then(|name| geokeys::foot_in(name.split_once('+')?.1)) {
        geokeys::add(&mut keys, geokeys::VERTICAL_UNITS, foot);
    }
    let inset = if geokeys::value(&keys, geokeys::RASTER_TYPE) == Some(geokeys::PIXEL_IS_POINT) { 0.5 } else { 0.0 };
    let corner = [first[0] - inset * step[0], first[1] - inset * step[1]];
    let place = Georeference {
        south_west: [corner[0], corner[1].min(corner[1] + step[1] * rows)],
        size: [step[0] * columns, step[1].abs() * rows],
        keys,
        doubles,
        text,
    };
    Ok(Some((place, step[1] > 0.0)))
}
