//! A plant's leaves as the light meets them: a few masses, each with the area that is drawn there.

use ecotone_world::{Module, Plant, Species};
use glam::{Vec2, Vec3};

use super::leaf_area::{Leafage, row_area_m2};
use crate::Season;
use crate::foliage::Palette;
use crate::morphology::Twig;
use crate::twigs::GOLDEN_ANGLE_RAD;

/// Leaves that lie together.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct LeafMass {
    /// In the world.
    pub centre_m: Vec3,
    /// Of one side, in full leaf.
    pub area_m2: f32,
}

/// What a species' leaves do to light in a season.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct LeafOptics {
    /// The mean albedo that they are drawn with.
    pub albedo: Vec3,
    /// Their transmittance over their reflectance.
    pub translucency: f32,
    /// The share of the full leaf area that now stands in the light's way, twigs and all.
    pub cover: f32,
}

impl LeafOptics {
    pub fn new(species: &Species, season: &Season) -> Self {
        /// The share of a crown's cover that its twigs keep in winter.
        const BARE_COVER: f32 = 0.12;
        let palette = Palette::new(species, season);
        let albedo = palette.leaf.lerp(palette.autumn_leaf, palette.autumn_share);
        Self { albedo, translucency: palette.translucency, cover: palette.leaf_share.max(BARE_COVER) }
    }
}

/// Visits a plant's leaves in masses that lie at most about `spacing_m` apart. `modules` may be empty.
pub fn leaf_masses(
    species: &Species,
    plant: &Plant,
    modules: &[Module],
    spacing_m: f32,
    mut visit: impl FnMut(LeafMass),
) {
    let crown = Twig::of(species).crown;
    for Leafage { centre_m, area_m2, .. } in
        modules.iter().filter_map(|module| Leafage::of(species, plant, &crown, module))
    {
        visit(LeafMass { centre_m: plant.position_m + centre_m, area_m2 });
    }
    if modules.is_empty() && plant.leaf_area_m2 > 0.0 {
        let depth_m = plant.height_m - plant.crown_base_m;
        let points = (2.0 * plant.crown_radius_m.powi(2) * depth_m / spacing_m.powi(3)).clamp(1.0, 200.0) as u8;
        let area_m2 = row_area_m2(species, plant, &crown) / f32::from(points);
        for point in (0..points).map(f32::from) {
            let down = (point + 0.5) / f32::from(points);
            let offset_m = Vec2::from_angle(GOLDEN_ANGLE_RAD * point) * 0.8 * down.sqrt() * plant.crown_radius_m;
            let centre_m = plant.position_m + offset_m.extend(plant.height_m - down * depth_m);
            visit(LeafMass { centre_m, area_m2 });
        }
    }
}
