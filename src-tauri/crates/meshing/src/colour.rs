//! Between sRGB and linear light, by the transfer function of IEC 61966-2-1.

use ecotone_world::Colour;
use glam::{Vec3, Vec4};
use image::Rgba;

/// An sRGB colour as linear light.
pub fn linear(Colour(channels): Colour) -> Vec3 {
    Vec3::from(channels.map(|channel| {
        let encoded = f32::from(channel) / 255.0;
        if encoded < 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
    }))
}

/// How bright a linear colour looks, by the weights of Rec. 709.
#[inline]
pub fn luminance(colour: Vec3) -> f32 {
    colour.dot(Vec3::new(0.2126, 0.7152, 0.0722))
}

/// A linear colour and its opacity, as sRGB.
pub fn srgb(colour: Vec4) -> Rgba<u8> {
    let encoded = colour
        .truncate()
        .map(|linear| if linear < 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 });
    Rgba(encoded.extend(colour.w).to_array().map(|linear| (255.0 * linear + 0.5) as u8))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_grey_comes_back_as_it_was_and_mid_grey_is_a_fifth_of_the_light() {
        for grey in 0..=255 {
            assert_eq!(srgb(linear(Colour([grey; 3])).extend(1.0)).0, [grey, grey, grey, 255]);
        }
        assert!((linear(Colour([128; 3])).x - 0.2159).abs() < 1e-4);
    }
}
