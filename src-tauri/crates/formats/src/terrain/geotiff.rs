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

    let (place, south_up) = match place(&mut tiff, columns as f64, rows as f64)? {
        Some((place, south_up)) => (Some(place), south_up),
        None => (None, false),
    };
    let no_data =
        tiff.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|value| text::number(value.trim_matches(['\0', ' '])));
    let no_data = no_data.map(|value| value as f32);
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
    let white = white.filter(|_| place.is_none());
    for value in &mut values {
        *value = if Some(*value) == no_data { f32::NAN } else { *value / white.unwrap_or(1.0) };
    }
    if south_up {
        values = values.chunks(columns).rev().flatten().copied().collect();
    }
    Ok(Cells { columns, values, is_image: white.is_some(), place, warnings: Vec::new() })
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
    let keys = tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let inset = if geokeys::value(&keys, geokeys::RASTER_TYPE) == Some(geokeys::PIXEL_IS_POINT) { 0.5 } else { 0.0 };
    let corner = [first[0] - inset * step[0], first[1] - inset * step[1]];
    let place = Georeference {
        south_west: [corner[0], corner[1].min(corner[1] + step[1] * rows)],
        size: [step[0] * columns, step[1].abs() * rows],
        keys,
        doubles,
        text: tiff.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default(),
    };
    Ok(Some((place, step[1] > 0.0)))
}
