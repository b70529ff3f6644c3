//! The trees of the made-up land that are too far for a stand-in, as one card each.

use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::land::{Crown, textures::crowns};

use crate::bindings::{Bindings, Resource};
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};
use crate::textures;

/// The most crowns in one draw.
const MAX_RUN: u32 = 1 << 13;

/// One tile's.
pub struct Crowns {
    group: wgpu::BindGroup,
    count: u32,
}

impl Crowns {
    pub fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout, crowns: &[Crown]) -> Option<Self> {
        (!crowns.is_empty()).then(|| Self {
            group: gpu.bind(layout, [(0, gpu.buffer_of(crowns, wgpu::BufferUsages::STORAGE).as_entire_binding())]),
            count: crowns.len() as u32,
        })
    }
}

pub struct CrownPass {
    pipeline: GeometryPipeline,
    pictures: Bindings,
    indices: wgpu::Buffer,
}

impl CrownPass {
    pub fn new(gpu: &Gpu, shared: &Shared) -> Self {
        let pictures = textures::upload(gpu, &[crowns()], wgpu::TextureViewDimension::D2);
        let pictures = Bindings::new(gpu, &[Resource::Texture(&pictures)]);
        let recipe = GeometryRecipe {
            shader: &geometry_shader(gpu, "crowns", &[wgsl!("render/crowns.wgsl")]),
            layouts: &[&shared.view_layout, &shared.records_layout, &pictures.layout],
            buffers: &[],
            vertex: "crown_vertex",
            fragment: "crown_fragment",
            shadow_fragment: None,
            cull_mode: None,
        };
        let indices: Vec<[u32; 6]> = (0..MAX_RUN).map(|card| [0, 1, 2, 2, 1, 3].map(|at| 4 * card + at)).collect();
        let indices = gpu.buffer_of(&indices, wgpu::BufferUsages::INDEX);
        Self { pipeline: GeometryPipeline::new(gpu, recipe), pictures, indices }
    }

    pub fn draw<'a>(&self, pass: &mut wgpu::RenderPass, tiles: impl Iterator<Item = &'a Crowns>) {
        pass.set_pipeline(self.pipeline.of(PassKind::Surfaces));
        pass.set_bind_group(2, &self.pictures.group, &[]);
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        for Crowns { group, count } in tiles {
            pass.set_bind_group(1, group, &[]);
            for first in (0..*count).step_by(MAX_RUN as usize) {
                pass.draw_indexed(0..6 * (count - first).min(MAX_RUN), 4 * first as i32, 0..1);
            }
        }
    }
}
