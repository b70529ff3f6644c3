//! What a renderer is asked to draw, and how.

use std::sync::Arc;

use ecotone_world::{Specimens, World};
use glam::{UVec2, Vec2};

use crate::Camera;

/// What there is to draw.
#[derive(Debug, Clone)]
pub struct Scene {
    pub world: Arc<World>,
    /// Stand-ins for the plants that have no modules.
    pub specimens: Arc<Specimens>,
}

impl PartialEq for Scene {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.world, &other.world) && Arc::ptr_eq(&self.specimens, &other.specimens)
    }
}

/// What a picture may cost.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quality {
    /// Scales the distances at which plants and ground lose detail.
    pub detail: f32,
    /// The most texels along the side of each shadow map. The picture decides how many it needs.
    pub shadow_texels: u32,
    /// Whether tufts of grass stand near the eye.
    pub grass: bool,
}

impl Quality {
    pub const DRAFT: Self = Self { detail: 0.45, shadow_texels: 1024, grass: false };
    pub const NORMAL: Self = Self { detail: 1.0, shadow_texels: 2048, grass: true };
    pub const FINE: Self = Self { detail: 2.0, shadow_texels: 4096, grass: true };
}

/// How to draw it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frame {
    pub camera: Camera,
    pub size_px: UVec2,
    pub quality: Quality,
    /// How far through the last year's growth to show the plants, from 0 to 1.
    pub growth: f32,
    /// The clock of the wind. At 0 the air is still.
    pub wind_time_s: f32,
}

impl Frame {
    /// With no wind, at the end of the year's growth.
    pub fn still(camera: Camera, size_px: UVec2, quality: Quality) -> Self {
        Self { camera, size_px, quality, growth: 1.0, wind_time_s: 0.0 }
    }

    /// The width over the height.
    pub fn aspect(&self) -> f32 {
        self.size_px.x as f32 / self.size_px.y as f32
    }
}

/// The part of a larger picture that a frame is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    /// From the top left.
    pub origin_px: UVec2,
    pub whole_px: UVec2,
}

impl Window {
    /// Its middle in the whole picture's device coordinates, and its share of that picture's sides.
    pub(crate) fn middle_and_share(&self, size_px: UVec2) -> (Vec2, Vec2) {
        let share = size_px.as_vec2() / self.whole_px.as_vec2();
        ((2.0 * self.origin_px.as_vec2() / self.whole_px.as_vec2() + share - 1.0) * Vec2::new(1.0, -1.0), share)
    }
}
