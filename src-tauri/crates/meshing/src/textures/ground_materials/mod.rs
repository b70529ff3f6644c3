//! The ground's materials, and the noise that lays them out in patches.
//!
//! A material is painted as things that lie on one another, each with its height. Its colours are factors about 1, so
//! that one texture serves for the litter of any species, or for any soil.

mod litter;
mod mineral;
mod patches;
mod relief;
mod sward;

pub use self::patches::{patch_noise, patch_noise_at};
use super::image::Image;

/// What a texel of [`Maps::colour`] is multiplied by. As in `ground_materials.wgsl`.
pub const COLOUR_RANGE: f32 = 4.0;

/// In the order of their texture layers, as in `ground_materials.wgsl`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Material {
    /// Crumbs, grit and a few pebbles.
    Soil,
    /// Stones that are bedded in sand.
    Gravel,
    /// Dead grass that lies flat.
    Thatch,
    /// Short, living grass.
    Turf,
    /// Fallen leaves with a plain edge.
    Leaves,
    /// Fallen leaves with lobes.
    LobedLeaves,
    /// Fallen needles.
    Needles,
    /// Cushions of small shoots.
    Moss,
    /// Rough grass, as it looks from further off than its blades show.
    Tussocks,
    /// Scattered bushes, as they look from afar.
    Scrub,
    /// The face of a boulder, with lichen.
    Stone,
    /// Rotten wood, whose grain runs along v.
    Deadwood,
}

/// A material's textures, each with its mip levels. They tile.
#[non_exhaustive]
pub struct Maps {
    /// A factor on the albedo over [`COLOUR_RANGE`], and the height, about 0.5.
    pub colour: Vec<Image>,
    /// The normal's x and y about 0.5, and the share of the sky that the texel sees.
    pub relief: Vec<Image>,
}

impl Material {
    /// Every one, in order.
    pub const ALL: [Self; 12] = [
        Self::Soil,
        Self::Gravel,
        Self::Thatch,
        Self::Turf,
        Self::Leaves,
        Self::LobedLeaves,
        Self::Needles,
        Self::Moss,
        Self::Tussocks,
        Self::Scrub,
        Self::Stone,
        Self::Deadwood,
    ];

    /// The side of the ground that its textures cover. As in `ground_materials.wgsl`.
    pub fn tile_m(self) -> f32 {
        match self {
            Self::Tussocks => 37.0,
            Self::Scrub => 290.0,
            _ => 1.6,
        }
    }

    /// Takes some tens of milliseconds.
    pub fn paint(self) -> Maps {
        let _span = tracing::debug_span!("paint ground").entered();
        let painter = match self {
            Self::Soil => mineral::soil,
            Self::Gravel => mineral::gravel,
            Self::Thatch => sward::thatch,
            Self::Turf => sward::turf,
            Self::Leaves => litter::plain_leaves,
            Self::LobedLeaves => litter::lobed_leaves,
            Self::Needles => litter::needles,
            Self::Moss => sward::moss,
            Self::Tussocks => sward::tussocks,
            Self::Scrub => sward::scrub,
            Self::Stone => mineral::stone,
            Self::Deadwood => litter::deadwood,
        };
        let mut relief = relief::Relief::new(self.tile_m());
        painter(&mut relief, &mut ecotone_world::Random::new(0, self as u64, 0, ecotone_world::Purpose::Drawing));
        relief.into_maps()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_material_has_contrast_and_keeps_the_albedo_that_it_is_given() {
        for material in Material::ALL {
            let Maps { colour, relief } = material.paint();
            let mean = colour.last().unwrap().texels[0].truncate() * COLOUR_RANGE;
            assert!((mean - 1.0).abs().max_element() < 0.03, "{material:?}: {mean}");
            assert!(colour[0].texels.iter().any(|texel| texel.y * COLOUR_RANGE < 0.7), "{material:?}");
            assert!((relief.last().unwrap().texels[0].x - 0.5).abs() < 0.02, "{material:?} leans");
        }
    }
}
