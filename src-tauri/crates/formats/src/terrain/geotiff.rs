//! The first band of a TIFF, with its place if it has one.

use std::io::Cursor;

use ecotone_world::{Georeference, Invalid, limits, refuse};
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::{Cells, geokeys};
use crate::error::damaged;
use crate::text;

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

/// More bands than this are no elevation model.
const MAX_BANDS: usize = 4;
const GDAL_METADATA: u16 = 42_112;

pub fn parse(bytes: &[u8]) -> Result<Cells, Invalid> {
    let mut tiff = Decoder::new(Cursor::new(bytes)).map_err(damaged)?;
    let (columns, rows) = tiff.dimensions().map_err(damaged)?;
    limits::check_raster(columns.into(), rows.into())?;
    let (columns, rows) = (columns as usize, rows as usize);
    let colour = tiff.colortype().map_err(damaged)?;
    if matches!(colour, ColorType::Palette(_)) || colour.bit_depth() < 8 {
        refuse!("it is a picture in indexed colours, and holds no heights: export the elevations as one grey band");
    }
    let mut room = Limits::default();
    room.decoding_buffer_size = room.decoding_buffer_size.max(columns * rows * MAX_BANDS * size_of::<f64>());
    room.intermediate_buffer_size = room.intermediate_buffer_size.max(bytes.len());
    let mut tiff = tiff.with_limits(room);

    // Even zstd does not pack a band of one height fifty thousandfold.
    if columns * rows > (16 << 20).max(50_000 * bytes.len()) {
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
    macro_rules! first_band {
        ($samples:expr, $convert:expr) => {{
            let bands = ($samples.len() / (columns * rows)).max(1);
            $samples.into_iter().step_by(bands).map($convert).collect::<Vec<f32>>()
        }};
    }
    // Unsigned whole numbers with no place on Earth are shades of grey.
    let (mut values, white) = match tiff.read_image().map_err(damaged)? {
        DecodingResult::U8(samples) => (first_band!(samples, f32::from), Some(f32::from(u8::MAX))),
        DecodingResult::U16(samples) => (first_band!(samples, f32::from), Some(f32::from(u16::MAX))),
        DecodingResult::U32(samples) => (first_band!(samples, |sample| sample as f32), None),
        DecodingResult::U64(samples) => (first_band!(samples, |sample| sample as f32), None),
        DecodingResult::I8(samples) => (first_band!(samples, f32::from), None),
        DecodingResult::I16(samples) => (first_band!(samples, f32::from), None),
        DecodingResult::I32(samples) => (first_band!(samples, |sample| sample as f32), None),
        DecodingResult::I64(samples) => (first_band!(samples, |sample| sample as f32), None),
        DecodingResult::F16(samples) => (first_band!(samples, f32::from), None),
        DecodingResult::F32(samples) => (first_band!(samples, |sample| sample), None),
        DecodingResult::F64(samples) => (first_band!(samples, |sample| sample as f32), None),
    };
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
    Ok(Cells {
        columns,
        values,
        is_image: white.is_some(),
        is_coarse: white == Some(255.0),
        place,
        warnings: Vec::new(),
    })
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
