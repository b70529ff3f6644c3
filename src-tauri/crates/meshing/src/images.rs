//! The artist's own pictures of a species' leaf and bark.
//!
//! They stand in the species' record as data URLs, so whatever keeps or shares a record takes them along.

use std::io::Cursor;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ecotone_world::{Extension, Invalid, Species, refuse};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageFormat, ImageReader, Limits, RgbImage, RgbaImage};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The longest sides. They give a leaf or a trunk about a texel for each pixel at arm's length, and keep a record under
/// about a megabyte.
pub const LEAF_SIDE_PX: u32 = 512;
pub const BARK_SIDE_PX: u32 = 1_024;
/// Over what the largest picture needs with no compression.
const MAX_URL_BYTES: usize = 6 << 20;
/// Relief is read from the bark's tones, and would show coarser blocks.
const BARK_JPEG_QUALITY: u8 = 92;

/// What stands under the `images` key of a species' record. Each is a PNG or a JPEG, as a data URL.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SpeciesImages {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub leaf: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub bark: Option<String>,
}

impl SpeciesImages {
    /// It does not look into the pictures.
    pub fn of(species: &Species) -> Result<Self, Invalid> {
        let read = species.extension(Extension::Images).map_or(Ok(Self::default()), serde_json::from_str);
        read.map_err(|error| Invalid(format!("its images have {error}: mend them, or remove that key")))
    }

    /// With no picture, the record loses the key.
    pub fn put_in(&self, species: &mut Species) {
        let value = (*self != Self::default()).then(|| serde_json::to_value(self).expect("images are plain text"));
        species.set_extension(Extension::Images, value.as_ref());
    }

    /// Decodes each picture.
    pub fn check(&self) -> Result<(), Invalid> {
        for (part, url, max_side_px) in [("leaf", &self.leaf, LEAF_SIDE_PX), ("bark", &self.bark, BARK_SIDE_PX)] {
            if let Some(Err(cause)) = url.as_ref().map(|url| decode(url, max_side_px)) {
                refuse!("the picture of its {part} {cause}: import it again, or remove it");
            }
        }
        Ok(())
    }
}

/// One leaf in sRGB, with its outline in alpha and its stalk at the bottom. It fills the picture, of any proportions.
///
/// Each call decodes it, so keep the result. A picture that [`SpeciesImages::check`] refuses counts as none.
pub fn leaf(species: &Species) -> Option<RgbaImage> {
    decode(&SpeciesImages::of(species).ok()?.leaf?, LEAF_SIDE_PX).ok()
}

/// Bark in sRGB, which tiles, with the grain running up it. All else is as for [`leaf`].
pub fn bark(species: &Species) -> Option<RgbaImage> {
    decode(&SpeciesImages::of(species).ok()?.bark?, BARK_SIDE_PX).ok()
}

/// For a picture of up to [`LEAF_SIDE_PX`].
pub fn leaf_url(leaf: RgbaImage) -> String {
    let mut png = Cursor::new(Vec::new());
    DynamicImage::from(leaf).write_to(&mut png, ImageFormat::Png).expect("memory takes a small picture");
    url(ImageFormat::Png, png.get_ref())
}

/// For a picture of up to [`BARK_SIDE_PX`].
pub fn bark_url(bark: RgbImage) -> String {
    let mut jpeg = Vec::new();
    bark.write_with_encoder(JpegEncoder::new_with_quality(&mut jpeg, BARK_JPEG_QUALITY))
        .expect("memory takes a small picture");
    url(ImageFormat::Jpeg, &jpeg)
}

fn url(format: ImageFormat, file: &[u8]) -> String {
    url_start(format) + &BASE64_STANDARD.encode(file)
}

fn url_start(format: ImageFormat) -> String {
    format!("data:{};base64,", format.to_mime_type())
}

/// The file that a data URL holds. A refusal reads on from the picture's name.
pub fn file_in(url: &str) -> Result<(ImageFormat, Vec<u8>), Invalid> {
    if url.len() > MAX_URL_BYTES {
        refuse!("takes over {} MB", MAX_URL_BYTES >> 20);
    }
    let split = |format| Some((format, BASE64_STANDARD.decode(url.strip_prefix(&url_start(format))?).ok()?));
    let file = [ImageFormat::Png, ImageFormat::Jpeg].into_iter().find_map(split);
    file.ok_or_else(|| Invalid("is no data URL of a PNG or a JPEG".into()))
}

fn decode(url: &str, max_side_px: u32) -> Result<RgbaImage, Invalid> {
    let (format, file) = file_in(url)?;
    let (mut reader, mut limits) = (ImageReader::with_format(Cursor::new(file), format), Limits::default());
    (limits.max_image_width, limits.max_image_height) = (Some(max_side_px), Some(max_side_px));
    reader.limits(limits);
    match reader.decode() {
        Ok(picture) => Ok(picture.into_rgba8()),
        Err(image::ImageError::Limits(_)) => refuse!("has over {max_side_px} pixels a side"),
        Err(error) => refuse!("is damaged ({error})"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pictures_come_back_from_a_record_and_leave_no_trace_when_removed() {
        let plain = Species::built_in().remove(0);
        let (mut species, own) = (plain.clone(), RgbaImage::from_fn(9, 20, |x, y| [9, 99, x as u8, y as u8].into()));
        let brown = RgbImage::from_pixel(32, 16, [120, 80, 40].into());
        SpeciesImages { leaf: Some(leaf_url(own.clone())), bark: Some(bark_url(brown)) }.put_in(&mut species);
        SpeciesImages::of(&species).unwrap().check().unwrap();
        assert_eq!(leaf(&species), Some(own));
        assert!(bark(&species).unwrap().pixels().all(|texel| texel[0].abs_diff(120) < 3 && texel[3] == 255));
        SpeciesImages::default().put_in(&mut species);
        assert_eq!(species, plain);
    }

    #[test]
    fn a_picture_that_is_too_large_cut_short_or_a_path_is_refused() {
        let large = leaf_url(RgbaImage::new(LEAF_SIDE_PX + 1, 2));
        let short = leaf_url(RgbaImage::new(64, 64))[..url_start(ImageFormat::Png).len() + 60].to_owned();
        for (url, cause) in [(large, "pixels a side"), (short, "damaged"), ("leaf.png".into(), "no data URL")] {
            let refusal = SpeciesImages { leaf: Some(url), bark: None }.check().unwrap_err().0;
            assert!(refusal.contains(cause), "{refusal}");
        }
    }
}
