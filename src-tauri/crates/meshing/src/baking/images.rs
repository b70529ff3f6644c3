//! A species' textures, coloured as `wood.wgsl` and `foliage.wgsl` colour them.

use ecotone_world::noise::smoothstep;
use ecotone_world::{Species, World};
use glam::{FloatExt, Vec3, Vec4};
use image::RgbaImage;

use crate::colour::{linear, srgb};
use crate::season::Season;
use crate::textures::foliage::{self, TextureKey};
use crate::textures::{Image, bark};

/// The leaves' texture has a spray, a bough and a clump side by side, and room for a fourth.
pub const ATLAS_COLUMNS: u32 = 4;
const DARK_TWIG: Vec3 = Vec3::new(0.07, 0.055, 0.04);

/// In the order of [`PARTS`](super::PARTS), as on the world's day of the year. They are sRGB, and the leaves' has their outline in alpha.
pub fn textures(world: &World, species: &Species) -> [RgbaImage; 3] {
    let (own_bark, own_foliage) = (&species.appearance.bark, &species.appearance.foliage);
    let pattern = bark::paint_one(own_bark.pattern);
    let wood = |colour: Vec3, relief: f32| {
        picture(&[&pattern], 1, |texel| {
            (colour * 1.0.lerp(2.3 * texel.x, relief))
                .lerp(Vec3::splat(0.027), smoothstep(0.45, 0.6, texel.z))
                .extend(1.0)
        })
    };
    let (leaf_share, autumn_share) = Season::of(world).leaf_shares(own_foliage);
    let (summer, autumn) =
        (linear(own_foliage.colour), linear(own_foliage.autumn_colour.unwrap_or(own_foliage.colour)));
    let twig = linear(own_bark.young_colour).lerp(DARK_TWIG, 0.65);
    let leaf = |texel: Vec4| {
        let cover = texel.w * (2.0 * leaf_share - texel.y).clamp(0.0, 1.0);
        let colour = summer.lerp(autumn, smoothstep(texel.y - 0.3, texel.y + 0.3, 1.6 * autumn_share - 0.3));
        // Empty texels have the leaves' colour too, so that filtering leaves no dark fringe.
        let albedo = if texel.z > cover { twig } else { colour * if texel.w > 0.0 { 2.0 * texel.x } else { 1.0 } };
        albedo.extend(cover + texel.z * (1.0 - cover))
    };
    let layers = foliage::paint(&TextureKey::of(own_foliage));
    [
        wood(linear(own_bark.colour), 1.0),
        wood(linear(own_bark.young_colour), 0.4),
        picture(&layers.each_ref().map(|own| &own[0]), ATLAS_COLUMNS, leaf),
    ]
}

fn picture(images: &[&Image], columns: u32, shade: impl Fn(Vec4) -> Vec4) -> RgbaImage {
    let side = images[0].width as u32;
    RgbaImage::from_fn(columns * side, side, |x, y| {
        let own = images
            .get((x / side) as usize)
            .map_or(Vec4::ZERO, |image| image.texels[((side - 1 - y) * side + x % side) as usize]);
        srgb(shade(own))
    })
}
