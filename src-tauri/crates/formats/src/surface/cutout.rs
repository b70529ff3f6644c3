//! Parting a leaf from its background.

use std::collections::VecDeque;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Invalid, refuse};
use glam::Vec3;
use image::{Rgba, RgbaImage, imageops};

/// The opacity from which a pixel counts as part of the leaf.
pub const HALF_OPAQUE: u8 = 128;
/// The distances from the background's colour, in the sRGB unit cube, over which a pixel turns from clear to solid. The
/// first lies above a JPEG's noise, and the second below a dark leaf's distance from black.
const KEY_DISTANCES: [f32; 2] = [0.07, 0.17];
/// Shadows and uneven light scale the background's brightness within this range, and leave its hue.
const BACKGROUND_BRIGHTNESS: [f32; 2] = [0.6, 1.2];
/// A background is plain if this share of the picture's rim has its colour. The leaf may touch the rest.
const MIN_PLAIN_SHARE: f32 = 0.7;
/// A piece with less than this share of the largest one's area is dust.
const MIN_PIECE_SHARE: f32 = 0.02;
/// A leaf is at least this long.
const MIN_LEAF_PX: u32 = 8;

pub fn has_alpha(picture: &RgbaImage) -> bool {
    picture.pixels().any(|pixel| pixel[3] < HALF_OPAQUE)
}

/// Makes clear what has the colour of the picture's rim, also between lobes and in holes.
pub fn clear_background(picture: &mut RgbaImage) -> Result<(), Invalid> {
    let (width, height) = picture.dimensions();
    let rows = (0..width).flat_map(|x| [(x, 0), (x, height - 1)]);
    let places = rows.chain((0..height).flat_map(|y| [(0, y), (width - 1, y)]));
    let rim: Vec<Vec3> = places.map(|(x, y)| colour(picture.get_pixel(x, y))).collect();
    let background = Vec3::from([0, 1, 2].map(|channel| {
        let mut values: Vec<f32> = rim.iter().map(|colour| colour[channel]).collect();
        *values.select_nth_unstable_by(rim.len() / 2, f32::total_cmp).1
    }));
    let opacity = |colour: Vec3| {
        let brightness = colour.dot(background) / background.length_squared().max(f32::EPSILON);
        let nearest = background * brightness.clamp(BACKGROUND_BRIGHTNESS[0], BACKGROUND_BRIGHTNESS[1]);
        smoothstep(KEY_DISTANCES[0], KEY_DISTANCES[1], colour.distance(nearest))
    };
    if (rim.iter().filter(|colour| opacity(**colour) == 0.0).count() as f32) < MIN_PLAIN_SHARE * rim.len() as f32 {
        refuse!("it has neither transparency nor a plain background: cut the leaf out, or photograph it on paper");
    }
    picture.pixels_mut().for_each(|pixel| pixel[3] = (255.0 * opacity(colour(pixel))).round() as u8);
    clear_dust(picture);
    // The outermost pixels are part background, whatever their distance from it. Less than solid, they get the colour
    // of those further in.
    let solid: Vec<bool> = picture.pixels().map(|pixel| pixel[3] == u8::MAX).collect();
    for (index, pixel) in picture.pixels_mut().enumerate() {
        if solid[index] && neighbours(index, width as usize, solid.len()).any(|next| !solid[next]) {
            pixel[3] -= 1;
        }
    }
    Ok(())
}

fn clear_dust(picture: &mut RgbaImage) {
    let width = picture.width() as usize;
    let pixels: &mut [[u8; 4]] = picture.as_chunks_mut().0;
    let mut is_unseen: Vec<bool> = pixels.iter().map(|pixel| pixel[3] > 0).collect();
    let mut pieces = Vec::new();
    for first in 0..pixels.len() {
        if !std::mem::take(&mut is_unseen[first]) {
            continue;
        }
        let (mut piece, mut done) = (vec![first], 0);
        while let Some(&index) = piece.get(done) {
            piece.extend(neighbours(index, width, pixels.len()).filter(|&next| std::mem::take(&mut is_unseen[next])));
            done += 1;
        }
        pieces.push(piece);
    }
    let least_px = MIN_PIECE_SHARE * pieces.iter().map(Vec::len).max().unwrap_or(0) as f32;
    for &index in pieces.iter().filter(|piece| (piece.len() as f32) < least_px).flatten() {
        pixels[index][3] = 0;
    }
}

/// The least rectangle that holds the leaf.
pub fn cropped(picture: &RgbaImage) -> Result<RgbaImage, Invalid> {
    let places = picture.enumerate_pixels().filter(|(.., pixel)| pixel[3] >= HALF_OPAQUE);
    let [left, top, right, bottom] = places
        .fold([u32::MAX, u32::MAX, 0, 0], |[left, top, right, bottom], (x, y, _)| {
            [left.min(x), top.min(y), right.max(x + 1), bottom.max(y + 1)]
        });
    let (width, height) = (right.saturating_sub(left), bottom.saturating_sub(top));
    if width.max(height) < MIN_LEAF_PX {
        refuse!("it shows no leaf, only background: give a picture of one leaf that stands out from it");
    }
    Ok(imageops::crop_imm(picture, left, top, width, height).to_image())
}

/// Gives each pixel the colour of the nearest that has at least an opacity, and leaves its own opacity.
pub fn spread_colours(picture: &mut RgbaImage, from_opacity: u8) {
    let width = picture.width() as usize;
    let pixels: &mut [[u8; 4]] = picture.as_chunks_mut().0;
    let mut is_unset: Vec<bool> = pixels.iter().map(|pixel| pixel[3] < from_opacity).collect();
    let mut front: VecDeque<usize> = (0..pixels.len()).filter(|&index| !is_unset[index]).collect();
    while let Some(index) = front.pop_front() {
        let [red, green, blue, _] = pixels[index];
        for next in neighbours(index, width, pixels.len()).filter(|&next| std::mem::take(&mut is_unset[next])) {
            pixels[next] = [red, green, blue, pixels[next][3]];
            front.push_back(next);
        }
    }
}

fn colour(Rgba([red, green, blue, _]): &Rgba<u8>) -> Vec3 {
    Vec3::from([red, green, blue].map(|channel| f32::from(*channel) / 255.0))
}

/// The pixels that share a side with one, in a picture of `count`.
fn neighbours(index: usize, width: usize, count: usize) -> impl Iterator<Item = usize> {
    let column = index % width;
    let sideways = [(column > 0).then(|| index - 1), (column + 1 < width).then_some(index + 1)];
    sideways.into_iter().chain([index.checked_sub(width), (index + width < count).then_some(index + width)]).flatten()
}
