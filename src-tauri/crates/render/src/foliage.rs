//! Draws the plants' leaves.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::Season;
use ecotone_meshing::colour::linear;
use ecotone_meshing::textures::foliage::{self, TextureKey};
use ecotone_world::{Species, World};
use glam::Vec3;
use rayon::prelude::*;

use crate::bindings::{Bindings, Resource};
use crate::overlay::false_albedo;
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};
use crate::records::Shape;
use crate::vegetation::Visible;
use crate::{Overlay, Tint, textures};

pub struct Foliage {
    materials: Materials,
    cards: GeometryPipeline,
    quad: Shape,
}

impl Foliage {
    pub fn new(gpu: &Gpu, shared: &Shared, world: &World) -> Self {
        let materials = Materials::new(gpu, &world.species);
        let recipe = GeometryRecipe {
            shader: &geometry_shader(gpu, "foliage", &[wgsl!("render/foliage.wgsl")]),
            layouts: &[&shared.view_layout, &shared.records_layout, &materials.bindings.layout],
            buffers: &[],
            vertex: "card_vertex",
            fragment: "card_fragment",
            shadow_fragment: Some("card_shadow"),
            cull_mode: None,
        };
        Self { cards: GeometryPipeline::new(gpu, recipe), materials, quad: Shape::strip(gpu, 1) }
    }

    /// Follows a change of the scene or of its overlay.
    pub fn update(&mut self, gpu: &Gpu, world: &World, overlay: &Overlay) {
        if self.materials.species != world.species {
            self.materials = Materials::new(gpu, &world.species);
        }
        self.materials.set_season(gpu, &Season::of(world), overlay.tint.as_ref());
    }

    pub fn draw(&self, _gpu: &Gpu, pass: &mut wgpu::RenderPass, kind: PassKind, visible: &Visible) {
        pass.set_pipeline(self.cards.of(kind));
        pass.set_bind_group(2, &self.materials.bindings.group, &[]);
        self.quad.draw(pass, &visible.cards);
    }
}

/// As in `foliage.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Material {
    leaf: Vec3,
    leaf_share: f32,
    autumn_leaf: Vec3,
    autumn_share: f32,
    young_bark: Vec3,
    foliage_layer: u32,
}

/// One material for each species.
struct Materials {
    pub species: Arc<[Species]>,
    pub buffer: wgpu::Buffer,
    bindings: Bindings,
    /// Species whose leaves have the same shape and scale share their textures.
    keys: Vec<TextureKey>,
}

impl Materials {
    pub fn new(gpu: &Gpu, species: &Arc<[Species]>) -> Self {
        let _span = tracing::debug_span!("upload materials").entered();
        let mut keys = vec![TextureKey::GRASS];
        for key in species.iter().map(|species| TextureKey::of(&species.appearance.foliage)) {
            if !keys.contains(&key) {
                keys.push(key);
            }
        }
        let layers: Vec<_> = keys.par_iter().flat_map_iter(foliage::paint).collect();
        let buffer = gpu.buffer((species.len() * size_of::<Material>()) as u64, wgpu::BufferUsages::STORAGE);
        let layers = textures::upload(gpu, &layers, wgpu::TextureViewDimension::D2Array);
        let bindings = Bindings::new(gpu, &[Resource::Storage(&buffer), Resource::Layers(&layers)]);
        Self { species: Arc::clone(species), buffer, bindings, keys }
    }

    pub fn set_season(&self, gpu: &Gpu, season: &Season, tint: Option<&Tint>) {
        let material = |(index, species): (usize, &Species)| {
            let (foliage, bark) = (&species.appearance.foliage, &species.appearance.bark);
            let key = self.keys.iter().position(|key| *key == TextureKey::of(foliage)).unwrap_or(0);
            // False colours need leaves to show on.
            let (leaf_share, autumn_share) = if tint.is_some() { (1.0, 0.0) } else { season.leaf_shares(foliage) };
            let false_colour = if let Some(Tint::Species(colours)) = tint { colours.get(index) } else { None };
            Material {
                leaf: false_colour.map_or(linear(foliage.colour), |&colour| false_albedo(colour)),
                leaf_share,
                autumn_leaf: linear(foliage.autumn_colour.unwrap_or(foliage.colour)),
                autumn_share,
                young_bark: linear(bark.young_colour),
                foliage_layer: (key * foliage::LAYERS) as u32,
            }
        };
        let materials: Vec<Material> = self.species.iter().enumerate().map(material).collect();
        gpu.queue.write_buffer(&self.buffer, 0, bytemuck::cast_slice(&materials));
    }
}
