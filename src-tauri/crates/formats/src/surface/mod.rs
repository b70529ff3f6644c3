//! An artist's picture of a leaf or of bark, made ready to be a texture.

mod cutout;
mod seams;
#[cfg(test)]
mod tests;

use std::path::Path;

use ecotone_world::{Invalid, refuse};
use image::imageops::FilterType;
use image::{DynamicImage, RgbImage, Rgba, RgbaImage};

use crate::picture::decode_image;
use crate::read::parse_file;
use crate::{FormatError, openexr};

/// A smaller picture is more likely an icon or a slip than a texture.
const MIN_SIDE_PX: u32 = 16;
/// A leaf is cut out at this multiple of its final size, since it may fill only a part of its picture.
const CUTTING_SCALE: u32 = 4;

/// A picture as it was imported.
#[non_exhaustive]
pub struct Surface<Picture> {
    pub picture: Picture,
    /// What had to be done to it, for the artist to check.
    pub warning: Option<String>,
}

/// One leaf, cropped to its outline. Clear texels have the colour of the nearest solid one, so that no fringe shows.
pub fn read_leaf(path: &Path, max_side_px: u32) -> Result<Surface<RgbaImage>, FormatError> {
    parse_file(path, |bytes| leaf(decode(bytes)?, max_side_px))
}

/// Bark that repeats in both directions without a seam.
pub fn read_bark(path: &Path, max_side_px: u32) -> Result<Surface<RgbImage>, FormatError> {
    parse_file(path, |bytes| bark(decode(bytes)?, max_side_px))
}

fn leaf(picture: DynamicImage, max_side_px: u32) -> Result<Surface<RgbaImage>, Invalid> {
    let mut picture = picture.into_rgba8();
    let has_alpha = cutout::has_alpha(&picture);
    if !has_alpha {
        picture = within(picture.into(), CUTTING_SCALE * max_side_px).into_rgba8();
        cutout::clear_background(&mut picture)?;
    }
    let mut picture = cutout::cropped(&picture)?;
    cutout::spread_colours(&mut picture, if has_alpha { cutout::HALF_OPAQUE } else { u8::MAX });
    let warning = "the leaf's picture has no transparency, so the leaf was cut from its background: check its outline";
    Ok(Surface {
        picture: within(picture.into(), max_side_px).into_rgba8(),
        warning: (!has_alpha).then(|| warning.to_owned()),
    })
}

fn bark(picture: DynamicImage, max_side_px: u32) -> Result<Surface<RgbImage>, Invalid> {
    let picture = within(picture, max_side_px).into_rgb8();
    if picture.width().min(picture.height()) < MIN_SIDE_PX {
        refuse!("it is too long and narrow for bark: crop it to about a square");
    }
    let blended = seams::blended(&picture);
    let warning = "the bark's picture did not repeat without a seam, so its edges were blended";
    Ok(Surface { warning: blended.is_some().then(|| warning.to_owned()), picture: blended.unwrap_or(picture) })
}

fn decode(bytes: &[u8]) -> Result<DynamicImage, Invalid> {
    let picture = if bytes.starts_with(&openexr::SIGNATURE) {
        let linear = openexr::parse_colours(bytes)?;
        RgbaImage::from_fn(linear.width(), linear.height(), |x, y| straight_srgb(linear.get_pixel(x, y).0)).into()
    } else {
        decode_image(bytes)?
    };
    let (width, height) = (picture.width(), picture.height());
    if width.min(height) < MIN_SIDE_PX {
        refuse!("it has only {width} x {height} pixels: give a picture of at least {MIN_SIDE_PX} a side");
    }
    Ok(picture)
}

/// From linear light that is multiplied by its opacity, by the transfer function of IEC 61966-2-1.
fn straight_srgb([red, green, blue, alpha]: [f32; 4]) -> Rgba<u8> {
    let encoded =
        |linear: f32| if linear < 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
    let [red, green, blue] = [red, green, blue].map(|light| encoded(light / alpha.max(f32::EPSILON)));
    Rgba([red, green, blue, alpha].map(|value| (255.0 * value + 0.5) as u8))
}

/// Scales down, and never up.
fn within(picture: DynamicImage, max_side_px: u32) -> DynamicImage {
    match picture.width().max(picture.height()) {
        side_px if side_px <= max_side_px => picture,
        // A mean of whole pixels is quick, but uneven unless each has several.
        side_px if side_px >= 2 * max_side_px => picture.thumbnail(max_side_px, max_side_px),
        _ => picture.resize(max_side_px, max_side_px, FilterType::CatmullRom),
    }
}
