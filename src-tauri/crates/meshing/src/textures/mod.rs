//! Textures painted by code. They hold patterns, which a shader or [`crate::baking`] colours for each species.
//!
//! The painters are drawings in code. Their numbers are outlines, counts and tones, set by eye, in shares of the
//! texture's side unless they say otherwise.

pub mod bark;
pub mod blades;
pub mod ground_materials;
mod image;
mod noise;

pub use self::image::Image;
