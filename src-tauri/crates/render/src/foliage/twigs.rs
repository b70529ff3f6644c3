//! Draws the nearest sprays as instances of their species' twigs. Nothing is made until the eye first comes that near.

use std::sync::{Arc, OnceLock};

use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::foliage::FoliageModel;
use ecotone_meshing::geometry::PackedCard;
use ecotone_meshing::textures::Image;
use ecotone_meshing::twigs::TwigVertex;
use ecotone_world::Species;
use wgpu::{BufferUsages, VertexStepMode, vertex_attr_array};

use crate::bindings::{Bindings, Resource};
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};
use crate::textures;

pub struct Twigs {
    species: Arc<[Species]>,
    models: Vec<OnceLock<Model>>,
    view_layout: wgpu::BindGroupLayout,
    pipeline: OnceLock<GeometryPipeline>,
}

struct Model {
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    corners: u32,
    sheet: Bindings,
}

impl Twigs {
    pub fn new(shared: &Shared, species: &Arc<[Species]>) -> Self {
        Self {
            species: Arc::clone(species),
            models: species.iter().map(|_| OnceLock::new()).collect(),
            view_layout: shared.view_layout.clone(),
            pipeline: OnceLock::new(),
        }
    }

    pub fn update(&mut self, species: &Arc<[Species]>) {
        if self.species != *species {
            (self.species, self.models) = (Arc::clone(species), species.iter().map(|_| OnceLock::new()).collect());
        }
    }

    /// Into the surfaces, with the materials bound as group 2. The sun sees no twigs.
    pub fn draw(
        &self,
        gpu: &Gpu,
        pass: &mut wgpu::RenderPass,
        materials: &wgpu::BindGroupLayout,
        sprays: &[PackedCard],
    ) {
        let mut sprays = sprays.to_vec();
        // The sort is stable, so each species' sprays still run from front to back.
        sprays.sort_by_key(PackedCard::species);
        for sprays in sprays.chunk_by(|a, b| a.species() == b.species()) {
            let species = usize::from(sprays[0].species());
            let model = self.models[species].get_or_init(|| Model::new(gpu, &self.species[species]));
            let layouts = [&self.view_layout, &model.sheet.layout, materials];
            pass.set_pipeline(self.pipeline.get_or_init(|| pipeline(gpu, &layouts)).of(PassKind::Surfaces));
            pass.set_bind_group(1, &model.sheet.group, &[]);
            pass.set_vertex_buffer(0, model.vertices.slice(..));
            pass.set_vertex_buffer(1, gpu.buffer_of(sprays, BufferUsages::VERTEX).slice(..));
            pass.set_index_buffer(model.indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(0..model.corners, 0, 0..sprays.len() as u32);
        }
    }
}

impl Model {
    fn new(gpu: &Gpu, species: &Species) -> Self {
        let (mesh, sheet) = FoliageModel::twig_of(species);
        let layers = [sheet.colour, sheet.relief].map(Image::mip_chain);
        let layers = textures::upload(gpu, &layers, wgpu::TextureViewDimension::D2Array);
        Self {
            vertices: gpu.buffer_of(&mesh.vertices, BufferUsages::VERTEX),
            indices: gpu.buffer_of(&mesh.triangles, BufferUsages::INDEX),
            corners: 3 * mesh.triangles.len() as u32,
            sheet: Bindings::new(gpu, &[Resource::Layers(&layers)]),
        }
    }
}

fn pipeline(gpu: &Gpu, layouts: &[&wgpu::BindGroupLayout]) -> GeometryPipeline {
    let vertices = wgpu::VertexBufferLayout {
        array_stride: size_of::<TwigVertex>() as u64,
        step_mode: VertexStepMode::Vertex,
        attributes: &vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x2],
    };
    let sprays = wgpu::VertexBufferLayout {
        array_stride: size_of::<PackedCard>() as u64,
        step_mode: VertexStepMode::Instance,
        attributes: &vertex_attr_array![5 => Uint32x4, 6 => Uint32x4],
    };
    let recipe = GeometryRecipe {
        shader: &geometry_shader(gpu, "twigs", &[wgsl!("render/leaves.wgsl"), wgsl!("render/twigs.wgsl")]),
        layouts,
        buffers: &[Some(vertices), Some(sprays)],
        vertex: "twig_vertex",
        fragment: "twig_fragment",
        shadow_fragment: None,
        cull_mode: None,
    };
    GeometryPipeline::new(gpu, recipe)
}
