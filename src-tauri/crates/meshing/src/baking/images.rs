//! A species' textures, coloured as the shaders colour them.

use ecotone_world::{Species, World};
use image::RgbaImage;

use super::{leaves, wood};
use crate::season::Season;

/// In the order of [`PARTS`](super::PARTS), as on the world's day of the year. They are sRGB, and the leaves' has their
/// outline in alpha.
pub fn textures(world: &World, species: &Species) -> [RgbaImage; 3] {
    let _span = tracing::debug_span!("bake textures").entered();
    let [bark, twigs] = wood::bark_pictures(species);
    let leaves = if wood::has_blades(species) {
        wood::blade_picture(world, species)
    } else {
        leaves::atlas(species, &Season::of(world))
    };
    [bark, twigs, leaves]
}
