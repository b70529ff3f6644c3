//! The species' colours and textures, as the shaders read them.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::Gpu;
use ecotone_meshing::Season;
use ecotone_meshing::colour::linear;
use ecotone_meshing::textures::bark;
use ecotone_meshing::textures::foliage::{self, TextureKey};
use ecotone_world::{Colour, Species};
use glam::Vec3;
use rayon::prelude::*;

use crate::{Tint, textures};

/// As in `view.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Material {
    leaf: Vec3,
    leaf_share: f32,
    autumn_leaf: Vec3,
    autumn_share: f32,
    bark: Vec3,
    bark_layer: u32,
    young_bark: Vec3,
    young_radius_m: f32,
    foliage_layer: u32,
    padding: [u32; 3],
}

/// One material for each species, and a last one for grass.
pub struct Materials {
    pub species: Arc<[Species]>,
    pub buffer: wgpu::Buffer,
    pub foliage: wgpu::TextureView,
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
        Self {
            species: Arc::clone(species),
            buffer: gpu.buffer(((species.len() + 1) * size_of::<Material>()) as u64, wgpu::BufferUsages::STORAGE),
            foliage: textures::upload(gpu, &layers, wgpu::TextureViewDimension::D2Array),
            keys,
        }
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
                bark: linear(bark.colour),
                bark_layer: bark::layer(bark.pattern),
                young_bark: linear(bark.young_colour),
                young_radius_m: bark.young_diameter_m / 2.0,
                foliage_layer: (key * foliage::LAYERS) as u32,
                padding: [0; 3],
            }
        };
        // The lighting pass doubles this, and multiplies it by the ground's albedo.
        let grass = Material { leaf: Vec3::splat(0.5), leaf_share: 1.0, ..Material::zeroed() };
        let materials: Vec<Material> = self.species.iter().enumerate().map(material).chain([grass]).collect();
        gpu.queue.write_buffer(&self.buffer, 0, bytemuck::cast_slice(&materials));
    }
}

/// The albedo that looks like a colour in daylight.
pub fn false_albedo(colour: Colour) -> Vec3 {
    0.5 * linear(colour)
}
