//! The terrain and the obstacles, and what `land.wgsl` and `water.wgsl` read: group 3 of the lighting pass.

mod terrain;
mod terrain_shading;

use std::sync::Arc;

use ecotone_gpu::{Gpu, wgsl};
use ecotone_world::{FieldName, World};
use glam::Vec3;

use self::terrain::{TerrainMesh, TileKey};
use crate::bindings::Bindings;
use crate::bindings::Resource::{Texture, Uniform};
use crate::bounds::Viewpoint;
use crate::mesh::{self, GpuMesh};
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};
use crate::textures::field::FieldTexture;
use crate::{Quality, textures};

/// The lighting pass is compiled with these.
pub const SOURCES: &[&str] = &[wgsl!("render/land.wgsl"), wgsl!("render/water.wgsl")];

pub struct Land {
    world: Arc<World>,
    sun: Vec3,
    pipeline: GeometryPipeline,
    terrain_mesh: TerrainMesh,
    chosen: Vec<TileKey>,
    obstacles: Option<GpuMesh>,
    water: FieldTexture,
    pub terrain_shading: wgpu::TextureView,
    pub bindings: Bindings,
}

impl Land {
    /// Keeps what still holds of the last scene's. `sun` points toward the sun.
    pub fn new(
        gpu: &Gpu,
        shared: &Shared,
        world: &Arc<World>,
        sun: Vec3,
        _has_horizon: bool,
        previous: Option<Self>,
    ) -> Self {
        let (mut pipeline, mut terrain_mesh, mut shading, mut water) = (None, None, None, None);
        if let Some(previous) = previous {
            let lakes = |world: &World| world.fields.get(&FieldName::LakeLevel).map(Arc::as_ptr);
            let same_terrain = Arc::ptr_eq(&previous.terrain_mesh.terrain, &world.terrain);
            terrain_mesh = (same_terrain && lakes(&previous.world) == lakes(world)).then_some(previous.terrain_mesh);
            shading = (same_terrain && previous.sun == sun).then_some(previous.terrain_shading);
            (pipeline, water) = (Some(previous.pipeline), Some(previous.water));
        }
        let water = FieldTexture::new(gpu, world.fields.get(&FieldName::Water).map(|mask| (mask, [0.0, 1.0])), water);
        let terrain_shading = shading.unwrap_or_else(|| {
            textures::upload(gpu, &[vec![terrain_shading::paint(&world.terrain, sun)]], wgpu::TextureViewDimension::D2)
        });
        let uniforms = gpu.uniform(&water.rect());
        Self {
            bindings: Bindings::new(gpu, &[Uniform(&uniforms), Texture(&terrain_shading), Texture(&water.view)]),
            world: Arc::clone(world),
            sun,
            pipeline: pipeline.unwrap_or_else(|| mesh_pipeline(gpu, shared)),
            terrain_mesh: terrain_mesh.unwrap_or_else(|| TerrainMesh::new(world)),
            chosen: Vec::new(),
            obstacles: mesh::obstacles(gpu, world),
            water,
            terrain_shading,
        }
    }

    /// Builds and culls what the camera needs. It comes before the draws of a sample.
    pub fn prepare(&mut self, gpu: &Gpu, camera: &Viewpoint, quality: Quality) {
        self.chosen = self.terrain_mesh.select_tiles(gpu, camera, quality.detail);
    }

    /// For the camera, or for one of the sun's views.
    pub fn draw(&self, pass: &mut wgpu::RenderPass, kind: PassKind, _viewpoint: &Viewpoint) {
        pass.set_pipeline(self.pipeline.of(kind));
        let tiles = self.chosen.iter().filter(|_| kind == PassKind::Surfaces);
        for mesh in tiles.filter_map(|key| self.terrain_mesh.tile(*key)).chain(&self.obstacles) {
            pass.set_vertex_buffer(0, mesh.vertices.slice(..));
            pass.set_index_buffer(mesh.indices.slice(..), wgpu::IndexFormat::Uint16);
            pass.draw_indexed(0..mesh.index_count, 0, 0..1);
        }
    }
}

fn mesh_pipeline(gpu: &Gpu, shared: &Shared) -> GeometryPipeline {
    let vertices = wgpu::VertexBufferLayout {
        array_stride: size_of::<mesh::Vertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &mesh::Vertex::ATTRIBUTES,
    };
    let recipe = GeometryRecipe {
        shader: &geometry_shader(gpu, "land", &[wgsl!("render/mesh.wgsl")]),
        layouts: &[&shared.view_layout],
        buffers: &[Some(vertices)],
        vertex: "mesh_vertex",
        fragment: "mesh_fragment",
        shadow_fragment: None,
        cull_mode: None,
    };
    GeometryPipeline::new(gpu, recipe)
}
