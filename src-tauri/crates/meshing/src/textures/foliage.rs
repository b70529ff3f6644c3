//! Leafy twigs, painted at three scales: a spray, a bough of sprays, and a clump of boughs.
//!
//! A texel holds a leaf's brightness, a random number for that leaf, the cover of twigs and the cover of leaves.
//! A twig enters at the middle of the first row and grows toward the last.

use ecotone_world::{Foliage, LeafShape};
use glam::Vec2;

use super::canvas::{BOUGH_SPRAYS, Canvas};
use super::image::Image;

/// A spray, a bough and a clump, in the order of [`CardKind`](crate::geometry::CardKind).
pub const LAYERS: usize = 3;
/// Leaf sizes are rounded to powers of this, which bounds the number of textures.
const SIZE_STEP: f32 = 1.3;
/// The spray stops just short of the far edge.
const SPRAY_LENGTH: f32 = 0.97;
/// From afar any rosette is a clump of narrow leaves of this length.
const FAR_ROSETTE_LEAF: f32 = 0.12;

/// All that a species' textures depend on. Species with equal keys can share them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TextureKey {
    /// `None` for grass.
    shape: Option<LeafShape>,
    size_steps: i32,
}

impl TextureKey {
    /// That of the tufts on the ground.
    pub const GRASS: Self = Self { shape: None, size_steps: 0 };

    /// By the shape of the leaves, and their size beside a spray.
    pub fn of(foliage: &Foliage) -> Self {
        Self {
            shape: Some(foliage.shape),
            size_steps: (foliage.leaf_m / foliage.spray_m).log(SIZE_STEP).round() as i32,
        }
    }
}

/// Each layer with its mip levels.
pub fn paint(key: &TextureKey) -> [Vec<Image>; LAYERS] {
    let _span = tracing::debug_span!("paint foliage").entered();
    let leaf = SIZE_STEP.powi(key.size_steps);
    std::array::from_fn(|layer| {
        let mut canvas = Canvas::new(layer as u64);
        match (key.shape, layer) {
            // A wide tuft of fine blades, and a narrow sheaf of broad ones.
            (None, _) => canvas.blades(70, 0.3, 0.008),
            (Some(LeafShape::Blades), 0 | 1) => canvas.blades(16, 0.1, 0.02),
            (Some(shape), 0 | 1) if shape.is_rosette() => canvas.frond(shape),
            (Some(shape), _) if shape.is_rosette() => canvas.clump(LeafShape::Lance, FAR_ROSETTE_LEAF),
            (Some(shape), 0) => canvas.spray(shape, Vec2::new(0.5, 0.0), Vec2::Y * SPRAY_LENGTH, leaf),
            (Some(shape), 1) => canvas.bough(shape, leaf / BOUGH_SPRAYS),
            (Some(shape), _) => canvas.clump(shape, leaf / BOUGH_SPRAYS),
        }
        canvas.into_mip_chain()
    })
}
