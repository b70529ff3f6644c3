//! Draws the leaves of rosettes, and the spines of cacti.

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::Season;
use ecotone_meshing::geometry::{BLADE_GRIDS, LeafOptics, blade_outlines, grid_triangles};
use ecotone_meshing::morphology::Trunk;
use ecotone_meshing::morphology::rosette::RosetteLeaf;
use ecotone_meshing::textures::blades::{self, Outline};
use ecotone_world::{Species, World};
use glam::Vec3;
use rayon::prelude::*;

use crate::bindings::{Bindings, Resource};
use crate::overlay::false_albedo;
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};
use crate::records::Shape;
use crate::vegetation::Visible;
use crate::{Tint, textures};

/// For each of [`BLADE_GRIDS`].
const VERTEX_STAGES: [&str; 3] = ["folded_vertex", "strip_vertex", "sliver_vertex"];

/// As in `blades.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Material {
    leaf: Vec3,
    translucency: f32,
    roughness: f32,
    outlines: u32,
    padding: [u32; 2],
}

pub struct Blades {
    /// A bit for each outline that has a layer in `textures`.
    outlines: u32,
    textures: wgpu::TextureView,
    materials: Bindings,
    grids: [(GeometryPipeline, Shape); 3],
}

impl Blades {
    pub fn new(gpu: &Gpu, shared: &Shared, world: &World, trunks: &[Trunk]) -> Self {
        let outlines = outlines(&world.species, trunks);
        let textures = paint(gpu, outlines);
        let materials = materials(gpu, world, trunks, None, outlines, &textures);
        let shader = geometry_shader(gpu, "blades", &[wgsl!("render/blades.wgsl")]);
        let grids = std::array::from_fn(|grid| {
            let recipe = GeometryRecipe {
                shader: &shader,
                layouts: &[&shared.view_layout, &shared.records_layout, &materials.layout],
                buffers: &[],
                vertex: VERTEX_STAGES[grid],
                fragment: "blade_fragment",
                shadow_fragment: Some("blade_shadow"),
                cull_mode: None,
            };
            let [columns, rows] = BLADE_GRIDS[grid];
            let corners: Vec<u32> = grid_triangles(columns, rows).flatten().collect();
            (GeometryPipeline::new(gpu, recipe), Shape::new(gpu, &corners))
        });
        Self { outlines, textures, materials, grids }
    }

    pub fn update(&mut self, gpu: &Gpu, world: &World, trunks: &[Trunk], tint: Option<&Tint>) {
        let outlines = self.outlines | outlines(&world.species, trunks);
        if outlines != self.outlines {
            (self.outlines, self.textures) = (outlines, paint(gpu, outlines));
        }
        self.materials = materials(gpu, world, trunks, tint, outlines, &self.textures);
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, kind: PassKind, visible: &Visible) {
        for ((pipeline, shape), runs) in self.grids.iter().zip(&visible.blades) {
            pass.set_pipeline(pipeline.of(kind));
            pass.set_bind_group(2, &self.materials.group, &[]);
            shape.draw(pass, runs);
        }
    }
}

/// The first is always among them, since a texture may not be empty.
fn outlines(species: &[Species], trunks: &[Trunk]) -> u32 {
    let used = species.iter().zip(trunks).flat_map(|(species, trunk)| blade_outlines(species, trunk));
    used.fold(1, |bits, outline| bits | 1 << outline as u32)
}

fn paint(gpu: &Gpu, outlines: u32) -> wgpu::TextureView {
    let used = Outline::ALL.into_par_iter().filter(|&outline| outlines & 1 << outline as u32 != 0);
    let layers: Vec<_> = used.map(|outline| blades::paint(outline).mip_chain()).collect();
    textures::upload(gpu, &layers, wgpu::TextureViewDimension::D2Array)
}

fn materials(
    gpu: &Gpu,
    world: &World,
    trunks: &[Trunk],
    tint: Option<&Tint>,
    outlines: u32,
    textures: &wgpu::TextureView,
) -> Bindings {
    let season = Season::of(world);
    let material = |(index, (species, trunk)): (usize, (&Species, &Trunk))| {
        let optics = LeafOptics::new(species, &season);
        let false_colour = if let Some(Tint::Species(colours)) = tint { colours.get(index) } else { None };
        // How thin the leaves are, and how matt.
        let (thinness, roughness) = match trunk.rosette.leaf {
            RosetteLeaf::Fleshy => (0.0, 0.6),
            RosetteLeaf::Dagger => (0.4, 0.55),
            RosetteLeaf::Feather => (0.6, 0.5),
            _ => (1.0, 0.62),
        };
        Material {
            leaf: false_colour.map_or(optics.albedo, |&colour| false_albedo(colour)),
            translucency: thinness * optics.translucency,
            roughness,
            outlines,
            padding: [0; 2],
        }
    };
    // A buffer may not be empty.
    let materials: Vec<_> =
        world.species.iter().zip(trunks).enumerate().map(material).chain([Material::zeroed()]).collect();
    let buffer = gpu.buffer_of(&materials, wgpu::BufferUsages::STORAGE);
    Bindings::new(gpu, &[Resource::Storage(&buffer), Resource::Layers(textures)])
}
