//! Draws what stands and lies on the ground near the eye.

use ecotone_gpu::Gpu;
use ecotone_world::World;

use crate::Quality;
use crate::bounds::Viewpoint;
use crate::pipelines::{PassKind, Shared};

pub struct Floor;

impl Floor {
    pub fn new(_gpu: &Gpu, _shared: &Shared, _world: &World) -> Self {
        Self
    }

    /// Follows a change of the scene.
    pub fn update(&mut self, _gpu: &Gpu, _world: &World) {}

    /// Builds and culls what the camera needs. It comes before the draws of a sample.
    pub fn prepare(&mut self, _gpu: &Gpu, _shared: &Shared, _world: &World, _camera: &Viewpoint, _quality: Quality) {}

    /// For the camera, or for one of the sun's views.
    pub fn draw(&self, _gpu: &Gpu, _pass: &mut wgpu::RenderPass, _kind: PassKind, _viewpoint: &Viewpoint) {}
}
