//! Turns plants into geometry and textures, as plain data. It needs no graphics device.
//!
//! | Module | Gives | For |
//! |---|---|---|
//! | [`geometry`] | Packed leaf cards and branch segments, at each level of detail | The renderer |
//! | [`floor`] | What covers the ground, and the grass, herbs, stones and dead wood on it | The renderer |
//! | [`textures`] | Bark, foliage and ground patterns, which hold no colour | The renderer |
//! | [`baking`] | Both of those as triangle meshes and sRGB images | Exports |
//!
//! Baking unpacks the very records that the renderer draws, so a change to a plant's shape shows in both.
//! Lengths are metres, with z up.
//!
//! ```
//! use ecotone_growth::{transplant, trial_plot};
//! use ecotone_meshing::{baking, geometry};
//! use ecotone_world::Species;
//!
//! let birch = Species::built_in().into_iter().find(|species| species.id == "silver-birch").unwrap();
//! let mut world = trial_plot(&birch, 32.0, 1);
//! transplant(&mut world, 0, [(glam::Vec2::splat(16.0), 10.0)]);
//! let (plant, modules) = world.plants.with_modules().next().unwrap();
//!
//! let [_bark, _twigs, near_leaves] = baking::model(&world, plant, modules, geometry::NEAR);
//! let [_bark, _twigs, far_leaves] = baking::model(&world, plant, modules, geometry::FAR);
//! assert!(far_leaves.triangles.len() < near_leaves.triangles.len());
//! ```

pub mod baking;
pub mod colour;
pub mod floor;
pub mod foliage;
pub mod geometry;
pub mod images;
pub mod impostors;
pub mod land;
pub mod morphology;
mod season;
#[cfg(test)]
mod tests;
pub mod textures;
pub mod twigs;

pub use season::Season;
