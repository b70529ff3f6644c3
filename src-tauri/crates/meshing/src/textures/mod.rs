//! Textures painted by code. They hold patterns, which a shader or [`crate::baking`] colours for each species.

pub mod bark;
pub mod foliage;
pub mod ground;
mod image;
mod noise;

pub use self::image::Image;
