//! A species' textures, coloured as `wood.wgsl` and `foliage.wgsl` colour them.

use ecotone_world::noise::smoothstep;
use ecotone_world::{Foliage, Species, World};
use glam::{Vec3, Vec4};
use image::RgbaImage;

use super::wood;
use crate::colour::{linear, srgb};
use crate::season::Season;
use crate::textures::Image;
use crate::textures::foliage::{self, TextureKey};

/// The leaves' texture has a spray, a bough and a clump side by side, and room for a fourth.
pub const ATLAS_COLUMNS: u32 = 4;

// These follow the shaders', so that an export looks like the viewport.
/// The albedo of the thinnest twigs, and its share in those of a leaf card.
const DARK_TWIG: Vec3 = Vec3::new(0.07, 0.055, 0.04);
const TWIG_DARKNESS: f32 = 0.65;
/// Each leaf turns over this much on either side of its random number. The span is 1 and twice that, so all start
/// green and end turned.
const TURNING_HALF_WIDTH: f32 = 0.3;
const TURNING_SPAN: f32 = 1.6;

/// In the order of [`PARTS`](super::PARTS), as on the world's day of the year. They are sRGB, and the leaves' has their
/// outline in alpha.
pub fn textures(world: &World, species: &Species) -> [RgbaImage; 3] {
    let _span = tracing::debug_span!("bake textures").entered();
    let [bark, twigs] = wood::bark_pictures(species);
    let leaves = if wood::has_blades(species) {
        wood::blade_picture(world, species)
    } else {
        let twig_albedo = linear(species.appearance.bark.young_colour).lerp(DARK_TWIG, TWIG_DARKNESS);
        leaf_atlas(&species.appearance.foliage, twig_albedo, &Season::of(world))
    };
    [bark, twigs, leaves]
}

fn leaf_atlas(leaves: &Foliage, twig_albedo: Vec3, season: &Season) -> RgbaImage {
    let (leaf_share, autumn_share) = season.leaf_shares(leaves);
    let (summer, autumn) = (linear(leaves.colour), linear(leaves.autumn_colour.unwrap_or(leaves.colour)));
    let turning = TURNING_SPAN * autumn_share - TURNING_HALF_WIDTH;
    let layers = foliage::paint(&TextureKey::of(leaves));
    atlas(&layers.each_ref().map(|mip_levels| &mip_levels[0]), ATLAS_COLUMNS, |texel| {
        let [brightness, random, twig_cover, summer_cover] = texel.to_array();
        let leaf_cover = summer_cover * (2.0 * leaf_share - random).clamp(0.0, 1.0);
        let colour = summer.lerp(autumn, smoothstep(random - TURNING_HALF_WIDTH, random + TURNING_HALF_WIDTH, turning));
        // Empty texels have the leaves' colour too, so that filtering leaves no dark fringe.
        let leaf_albedo = colour * if summer_cover > 0.0 { 2.0 * brightness } else { 1.0 };
        let albedo = if twig_cover > leaf_cover { twig_albedo } else { leaf_albedo };
        albedo.extend(leaf_cover + twig_cover * (1.0 - leaf_cover))
    })
}

/// Square images side by side, each with its first row at the bottom.
fn atlas(images: &[&Image], columns: u32, shade: impl Fn(Vec4) -> Vec4) -> RgbaImage {
    let side = images[0].width as u32;
    RgbaImage::from_fn(columns * side, side, |x, y| {
        let index = ((side - 1 - y) * side + x % side) as usize;
        srgb(shade(images.get((x / side) as usize).map_or(Vec4::ZERO, |image| image.texels[index])))
    })
}
