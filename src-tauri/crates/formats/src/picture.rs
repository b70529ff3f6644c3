//! Pictures in and out.

use std::io::{self, Cursor, Seek, Write};
use std::path::Path;

use ecotone_world::{Invalid, limits, refuse};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use crate::error::damaged;
use crate::{FormatError, write_file};

const JPEG_QUALITY: u8 = 86;
/// A header that claims more pixel bytes than this for each byte of the file is taken to be damaged.
const MAX_COMPRESSION_RATIO: u64 = 5_000;
/// A picture up to this size is decoded however well it is compressed.
const ALWAYS_DECODED_BYTES: u64 = 64 << 20;

pub fn write_image(path: &Path, image: &DynamicImage, format: ImageFormat) -> Result<(), FormatError> {
    write_file(path, |out| encode(out, image, format))
}

/// Encodes a picture in memory.
pub fn jpeg(image: &DynamicImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    encode(&mut bytes, image, ImageFormat::Jpeg).expect("memory takes a small RGB picture");
    bytes.into_inner()
}

fn encode(out: &mut (impl Write + Seek), image: &DynamicImage, format: ImageFormat) -> io::Result<()> {
    let _span = tracing::debug_span!("encode image").entered();
    let written = match format {
        ImageFormat::Jpeg => image.write_with_encoder(JpegEncoder::new_with_quality(out, JPEG_QUALITY)),
        _ => image.write_to(out, format),
    };
    written.map_err(|error| match error {
        ImageError::IoError(error) => error,
        other => io::Error::other(other),
    })
}

/// Decodes an image by its contents, upright, after checking the size in its header.
pub(crate) fn decode_image(bytes: &[u8]) -> Result<DynamicImage, Invalid> {
    let _span = tracing::debug_span!("decode image").entered();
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
    if decoder.total_bytes() > ALWAYS_DECODED_BYTES.max(MAX_COMPRESSION_RATIO * bytes.len() as u64) {
        return Err(damaged("it is far too small for the pixels that its header claims"));
    }
    let orientation = decoder.orientation().map_err(damaged)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);
    Ok(image)
}
