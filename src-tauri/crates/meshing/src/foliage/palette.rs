//! The albedos of a species' foliage in a season.

use ecotone_world::{Colour, Extension, Species};
use glam::{FloatExt, Vec3};

use super::FoliageModel;
use crate::Season;
use crate::colour::{linear, luminance};
use crate::morphology::Twig;

/// A species' colour is that of its leaves in the sun, which is lighter and more vivid than their albedo. This gain
/// and exponent take its luminance to the range of measured leaves, from 0.06 for a spruce to 0.1 for a birch.
const LEAF_GAIN: f32 = 0.255;
const LEAF_EXPONENT: f32 = 0.5;
/// Wax and hair, which make a leaf grey, also make it light. A colour with this much blue for its green keeps its own.
const GREY_BLUE_SHARES: [f32; 2] = [0.26, 0.8];
/// The share of a leaf's albedo that is colourless, since it comes from its surface.
const GREY_SHARE: f32 = 0.04;
/// Measured leaves reflect about this much red for their green, and a colour's red goes this share of the way there.
const RED_PER_GREEN: f32 = 0.66;
const OLIVE_SHARE: f32 = 0.5;
/// Leaves that are just out have little chlorophyll yet.
const SPRING_TINT: Vec3 = Vec3::new(2.0, 1.8, 1.0);
/// Takes a species' autumn colour to an albedo.
const AUTUMN_GAIN: f32 = 0.62;
/// The albedo of an underside that is white with wax or hair.
const PALE_UNDERSIDE: Vec3 = Vec3::new(0.2, 0.235, 0.17);
/// The albedo of the thinnest twigs, and its share beside the species' young bark.
const DARK_TWIG: Vec3 = Vec3::new(0.07, 0.055, 0.04);
const TWIG_DARKNESS: f32 = 0.75;

/// Linear albedos, which a card's texels and its hue then vary.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Palette {
    pub leaf: Vec3,
    pub underside: Vec3,
    pub autumn_leaf: Vec3,
    pub wood: Vec3,
    /// The blossom's and the fruit's, each with the share of it that is on the plant.
    pub organs: [(Vec3, f32); 2],
    /// The share of the leaves that are on the plant, and the share of those that have turned.
    pub leaf_share: f32,
    pub autumn_share: f32,
    pub roughness: f32,
    /// A leaf's transmittance over its reflectance.
    pub translucency: f32,
}

impl Palette {
    pub fn new(species: &Species, season: &Season) -> Self {
        let (foliage, twig) = (&species.appearance.foliage, Twig::of(species));
        let (leaf_share, autumn_share) = season.leaf_shares(foliage);
        let pictured = species.extension(Extension::Images).and_then(|_| FoliageModel::of(species).pictured_colour);
        let freshness = if autumn_share > 0.0 { 0.0 } else { 1.0 - leaf_share };
        let leaf = leaf_albedo(pictured.unwrap_or(linear(foliage.colour))) * Vec3::ONE.lerp(SPRING_TINT, freshness);
        let autumn = |colour: Colour| AUTUMN_GAIN * linear(colour);
        Self {
            leaf,
            underside: leaf.lerp(PALE_UNDERSIDE.max(leaf), twig.leaf.underside_pallor_share.powi(2)),
            autumn_leaf: foliage.autumn_colour.map_or(leaf, autumn),
            wood: linear(species.appearance.bark.young_colour).lerp(DARK_TWIG, TWIG_DARKNESS),
            organs: [twig.blossom, twig.fruit].map(|organ| (linear(organ.colour), season.organ_share(&organ))),
            leaf_share,
            autumn_share,
            roughness: twig.leaf.roughness_share,
            translucency: twig.leaf.translucency_share,
        }
    }
}

fn leaf_albedo(colour: Vec3) -> Vec3 {
    let seen = luminance(colour).max(1e-4);
    let [green, grey] = GREY_BLUE_SHARES;
    let greyness = f32::inverse_lerp(green, grey, colour.z / colour.y.max(1e-4)).clamp(0.0, 1.0);
    let measured = (LEAF_GAIN * seen.powf(LEAF_EXPONENT)).lerp(seen, greyness);
    let olive = colour.with_x(colour.x.lerp(RED_PER_GREEN * colour.y, OLIVE_SHARE).max(colour.x));
    let olive = olive.with_z(olive.z.min(green * olive.y).lerp(olive.z, greyness.sqrt()));
    (olive / luminance(olive).max(1e-4)).lerp(Vec3::ONE, GREY_SHARE) * measured
}

#[cfg(test)]
mod tests {
    use ecotone_world::Climate;

    use super::*;

    #[test]
    fn every_trees_summer_leaves_have_a_measured_albedo() {
        let july = Season::new(&Climate::default(), 200.0);
        for species in Species::built_in().iter().filter(|species| species.height_m > 15.0) {
            let leaf = Palette::new(species, &july).leaf;
            assert!((0.04..0.15).contains(&luminance(leaf)) && leaf.y > leaf.x, "{}: {leaf}", species.id);
        }
    }
}
