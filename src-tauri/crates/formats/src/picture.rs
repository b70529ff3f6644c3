//! Pictures out.

use std::io::{self, Seek, Write};
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageError, ImageFormat};

use crate::{FormatError, write_file};

const JPEG_QUALITY: u8 = 86;

pub fn write_image(path: &Path, image: &DynamicImage, format: ImageFormat) -> Result<(), FormatError> {
    write_file(path, |out| encode(out, image, format))
}

pub fn jpeg(image: &DynamicImage) -> Vec<u8> {
    let mut bytes = io::Cursor::new(Vec::new());
    encode(&mut bytes, image, ImageFormat::Jpeg).expect("memory takes a small RGB picture");
    bytes.into_inner()
}

fn encode(out: &mut (impl Write + Seek), image: &DynamicImage, format: ImageFormat) -> io::Result<()> {
    let written = match format {
        ImageFormat::Jpeg => image.write_with_encoder(JpegEncoder::new_with_quality(out, JPEG_QUALITY)),
        _ => image.write_to(out, format),
    };
    written.map_err(|error| match error {
        ImageError::IoError(error) => error,
        other => io::Error::other(other),
    })
}
