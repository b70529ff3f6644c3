//! The artist's own pictures of a species' leaf and bark.

use ecotone_world::Species;
use image::RgbaImage;

/// One leaf in sRGB, with its outline in alpha and its stalk at the bottom.
pub fn leaf(_species: &Species) -> Option<RgbaImage> {
    None
}

/// Bark in sRGB, which tiles, with the grain running up it.
pub fn bark(_species: &Species) -> Option<RgbaImage> {
    None
}
