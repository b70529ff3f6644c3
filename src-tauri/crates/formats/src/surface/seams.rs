//! Making a photograph repeat.

use image::{Rgb, RgbImage, imageops};

/// Opposite edges meet in a seam if they differ this many times as much as neighbouring columns do.
const SEAM_CONTRAST: f32 = 1.6;
/// The share of a side over which one edge fades into the other. The picture loses as much.
const OVERLAP_SHARE: f32 = 0.125;

/// A picture that repeats in both directions, unless this one does already.
pub fn blended(picture: &RgbImage) -> Option<RgbImage> {
    let across = blended_across(picture);
    let upward = blended_across(&imageops::rotate90(across.as_ref().unwrap_or(picture)));
    upward.map(|turned| imageops::rotate270(&turned)).or(across)
}

fn blended_across(picture: &RgbImage) -> Option<RgbImage> {
    let width = picture.width();
    let usual = (1..width).map(|x| difference(picture, x - 1, x)).sum::<f32>() / (width - 1) as f32;
    if difference(picture, width - 1, 0) <= SEAM_CONTRAST * usual {
        return None;
    }
    let overlap = (OVERLAP_SHARE * width as f32) as u32;
    let kept = width - overlap;
    Some(RgbImage::from_fn(kept, picture.height(), |x, y| {
        let own = *picture.get_pixel(x, y);
        if x >= overlap {
            return own;
        }
        // The left edge starts as what would follow the new right edge.
        let (cut, share) = (picture.get_pixel(kept + x, y), x as f32 / overlap as f32);
        Rgb([0, 1, 2].map(|at| (f32::from(cut[at]) * (1.0 - share) + f32::from(own[at]) * share).round() as u8))
    }))
}

/// Between two columns, summed over their pixels and channels.
pub(super) fn difference(picture: &RgbImage, first: u32, second: u32) -> f32 {
    let pairs = (0..picture.height()).flat_map(|y| picture[(first, y)].0.into_iter().zip(picture[(second, y)].0));
    pairs.map(|(a, b)| f32::from(a.abs_diff(b))).sum()
}
