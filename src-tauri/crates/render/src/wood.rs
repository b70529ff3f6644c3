//! Draws the plants' trunks and branches.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::colour::linear;
use ecotone_meshing::textures::bark;
use ecotone_world::{Species, World};
use glam::Vec3;

use crate::bindings::{Bindings, Resource};
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};
use crate::records::Shape;
use crate::vegetation::Visible;
use crate::{Overlay, textures};

/// As in `wood.wgsl`.
const TUBE_SIDES: u32 = 10;

/// As in `wood.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Material {
    bark: Vec3,
    bark_layer: u32,
    young_bark: Vec3,
    young_radius_m: f32,
}

pub struct Wood {
    species: Arc<[Species]>,
    bark: wgpu::TextureView,
    materials: Bindings,
    tubes: (GeometryPipeline, Shape),
    ribbons: (GeometryPipeline, Shape),
}

impl Wood {
    pub fn new(gpu: &Gpu, shared: &Shared, world: &World) -> Self {
        let bark = textures::upload(gpu, &bark::paint_all(), wgpu::TextureViewDimension::D2Array);
        let materials = materials(gpu, &world.species, &bark);
        let tubes = GeometryRecipe {
            shader: &geometry_shader(gpu, "wood", &[wgsl!("render/wood.wgsl")]),
            layouts: &[&shared.view_layout, &shared.records_layout, &materials.layout],
            buffers: &[],
            vertex: "tube_vertex",
            fragment: "wood_fragment",
            shadow_fragment: None,
            cull_mode: None,
        };
        let ribbons = GeometryRecipe { vertex: "ribbon_vertex", ..tubes };
        Self {
            tubes: (GeometryPipeline::new(gpu, tubes), Shape::strip(gpu, TUBE_SIDES)),
            ribbons: (GeometryPipeline::new(gpu, ribbons), Shape::strip(gpu, 1)),
            species: Arc::clone(&world.species),
            bark,
            materials,
        }
    }

    /// Follows a change of the scene or of its overlay.
    pub fn update(&mut self, gpu: &Gpu, world: &World, _overlay: &Overlay) {
        if self.species != world.species {
            (self.species, self.materials) = (Arc::clone(&world.species), materials(gpu, &world.species, &self.bark));
        }
    }

    pub fn draw(&self, _gpu: &Gpu, pass: &mut wgpu::RenderPass, kind: PassKind, visible: &Visible) {
        for ((pipeline, shape), runs) in [(&self.tubes, &visible.tubes), (&self.ribbons, &visible.ribbons)] {
            pass.set_pipeline(pipeline.of(kind));
            pass.set_bind_group(2, &self.materials.group, &[]);
            shape.draw(pass, runs);
        }
    }
}

fn materials(gpu: &Gpu, species: &[Species], textures: &wgpu::TextureView) -> Bindings {
    let material = |species: &Species| {
        let bark = &species.appearance.bark;
        Material {
            bark: linear(bark.colour),
            bark_layer: bark::layer(bark.pattern),
            young_bark: linear(bark.young_colour),
            young_radius_m: bark.young_diameter_m / 2.0,
        }
    };
    let buffer = gpu.buffer_of(&species.iter().map(material).collect::<Vec<_>>(), wgpu::BufferUsages::STORAGE);
    Bindings::new(gpu, &[Resource::Storage(&buffer), Resource::Layers(textures)])
}
