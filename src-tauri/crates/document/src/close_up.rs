//! Cameras at arm's length from a previewed plant.

use ecotone_render::Camera;
use ecotone_world::{Module, World};
use glam::Vec3;
use serde::Deserialize;
use ts_rs::TS;

/// From the plant toward the eye: the side of the whole plant's portrait, which the sun lights.
const OUTWARD: Vec3 = Vec3::new(-0.35, -0.94, 0.0);
const FIELD_OF_VIEW_RAD: f32 = 0.6;
/// From so many twig lengths one twig about fills the picture's height, and the eye looks a little down on it.
const TWIG_DISTANCE_SPRAYS: f32 = 1.4;
const TWIG_VIEW_RISE: f32 = 0.35;
/// Bark is seen at breast height, or at this share of a small plant's height, from this many trunk diameters.
const BREAST_HEIGHT_M: f32 = 1.3;
const BARK_HEIGHT_SHARE: f32 = 0.2;
const BARK_DISTANCE_DIAMETERS: f32 = 2.5;
/// Well clear of the near plane.
const MIN_DISTANCE_M: f32 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CloseUp {
    Twig,
    Bark,
}

impl CloseUp {
    /// It looks at the outermost plant, which nothing hides. There is none if all are dead.
    pub fn camera(self, world: &World) -> Option<Camera> {
        let living = world.plants.with_modules().filter(|(plant, _)| plant.is_alive());
        let (plant, modules) =
            living.max_by(|a, b| a.0.position_m.dot(OUTWARD).total_cmp(&b.0.position_m.dot(OUTWARD)))?;
        let (target_m, direction, distance_m) = match self {
            Self::Twig => {
                let tip_m = |module: &Module| module.base_m + module.grown_length_m() * module.axis();
                let tips_m = modules.iter().filter(|module| module.leaf_area_m2 > 0.0).map(tip_m);
                let spray_m = world.species[usize::from(plant.species)].appearance.foliage.spray_m;
                let outermost_m = tips_m.max_by(|a, b| a.dot(OUTWARD).total_cmp(&b.dot(OUTWARD)))?;
                (outermost_m, OUTWARD + TWIG_VIEW_RISE * Vec3::Z, TWIG_DISTANCE_SPRAYS * spray_m)
            }
            Self::Bark => {
                let (stem, height_m) = (modules.first()?, BREAST_HEIGHT_M.min(BARK_HEIGHT_SHARE * plant.height_m));
                (stem.base_m + height_m * stem.axis(), OUTWARD, BARK_DISTANCE_DIAMETERS * plant.trunk_diameter_m)
            }
        };
        let target_m = plant.position_m + target_m;
        Some(Camera::looking(target_m + direction * distance_m.max(MIN_DISTANCE_M), target_m, FIELD_OF_VIEW_RAD))
    }
}
