//! The colours of each species' foliage, and the baked cards of those that grow in the world.

use std::sync::Arc;

use ecotone_gpu::Gpu;
use ecotone_meshing::Season;
use ecotone_meshing::foliage::{FoliageModel, Palette};
use ecotone_meshing::impostors::{ATLAS_SIZE, VIEWS, atlas, atlas_cell};
use ecotone_world::{Species, World};
use glam::{Vec2, Vec3};
use half::f16;
use rayon::prelude::*;

use crate::Tint;
use crate::bindings::{Bindings, Resource};
use crate::overlay::false_albedo;

/// As in `leaves.wgsl`.
type Material = [[u32; 4]; 2];

pub struct Materials {
    pub bindings: Bindings,
    species: Arc<[Species]>,
    /// Each species' layer of the atlas, once it has had a plant.
    layers: Vec<Option<usize>>,
    models: Vec<Arc<FoliageModel>>,
    atlas: wgpu::Texture,
    buffer: wgpu::Buffer,
}

impl Materials {
    /// It copies whatever layers of `previous` still hold.
    pub fn new(gpu: &Gpu, world: &World, previous: Option<&Self>) -> Self {
        let _span = tracing::debug_span!("upload foliage").entered();
        let previous_layers = previous.filter(|previous| previous.species == world.species).map(|known| &known.layers);
        let is_growing = growing(world);
        let model = |(index, species): (usize, &Species)| {
            let is_wanted = is_growing[index] || previous_layers.is_some_and(|layers| layers[index].is_some());
            is_wanted.then(|| FoliageModel::of(species))
        };
        let wanted: Vec<_> = world.species.par_iter().enumerate().map(model).collect();
        let models: Vec<Arc<FoliageModel>> = wanted.iter().flatten().cloned().collect();
        let layer_of = |model: &Arc<FoliageModel>| models.iter().position(|known| Arc::ptr_eq(known, model));
        let layers = wanted.iter().map(|model| model.as_ref().and_then(layer_of)).collect();

        let atlas = upload_atlas(gpu, &models, previous);
        let mut pictures: Vec<[u32; 4]> = models.iter().flat_map(|model| pictures(model)).collect();
        pictures.resize(pictures.len().max(3 * VIEWS), [0; 4]);
        let pictures = gpu.buffer_of(&pictures, wgpu::BufferUsages::STORAGE);
        let buffer = gpu.buffer((world.species.len() * size_of::<Material>()) as u64, wgpu::BufferUsages::STORAGE);
        let dimension = Some(wgpu::TextureViewDimension::D2Array);
        let view = atlas.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() });
        let resources = [Resource::Storage(&buffer), Resource::Storage(&pictures), Resource::Layers(&view)];
        Self {
            bindings: Bindings::new(gpu, &resources),
            species: Arc::clone(&world.species),
            layers,
            models,
            atlas,
            buffer,
        }
    }

    /// Whether it has the cards of all the world's plants.
    pub fn suits(&self, world: &World) -> bool {
        let is_missing = |(layer, is_growing): (&Option<usize>, bool)| is_growing && layer.is_none();
        self.species == world.species && !self.layers.iter().zip(growing(world)).any(is_missing)
    }

    pub fn set_season(&self, gpu: &Gpu, species: &[Species], season: &Season, tint: Option<&Tint>) {
        let material = |(index, species): (usize, &Species)| -> Material {
            let mut palette = Palette::new(species, season);
            if tint.is_some() {
                // False colours need leaves to show on.
                (palette.leaf_share, palette.autumn_share, palette.organs) = (1.0, 0.0, Default::default());
            }
            if let Some(&colour) = if let Some(Tint::Species(colours)) = tint { colours.get(index) } else { None } {
                (palette.leaf, palette.underside) = (false_albedo(colour), false_albedo(colour));
            }
            let Palette { leaf, underside, autumn_leaf, wood, roughness, translucency, .. } = palette;
            let [blossom, fruit] = palette.organs.map(pack_albedo);
            let [kept, turned] = [palette.leaf_share, palette.autumn_share].map(|share| (share * 65_535.0) as u32);
            [
                [(leaf, roughness), (underside, translucency), (autumn_leaf, 0.0), (wood, 0.0)].map(pack_albedo),
                [blossom, fruit, kept | turned << 16, self.layers[index].unwrap_or(0) as u32],
            ]
        };
        let materials: Vec<Material> = species.iter().enumerate().map(material).collect();
        gpu.queue.write_buffer(&self.buffer, 0, bytemuck::cast_slice(&materials));
    }
}

/// For each species, whether a plant of it has cards.
fn growing(world: &World) -> Vec<bool> {
    let mut has_plants = vec![false; world.species.len()];
    world.plants.iter().for_each(|plant| has_plants[usize::from(plant.species)] = true);
    let has_leaves = world.species.iter().map(|species| species.appearance.foliage.fullness > 0.0);
    has_leaves.zip(has_plants).map(|(has_leaves, has_plants)| has_leaves && has_plants).collect()
}

fn pack_albedo((albedo, share): (Vec3, f32)) -> u32 {
    u32::from_le_bytes(albedo.map(f32::sqrt).extend(share).to_array().map(|part| (255.0 * part + 0.5) as u8))
}

/// As `pictures` in `foliage.wgsl`.
fn pictures(model: &FoliageModel) -> impl Iterator<Item = [u32; 4]> {
    let halves =
        |pair: Vec2| u32::from(f16::from_f32(pair.x).to_bits()) | u32::from(f16::from_f32(pair.y).to_bits()) << 16;
    model.impostors.iter().flat_map(|impostor| &impostor.views).enumerate().map(move |(index, view)| {
        let ([left, bottom], side) = atlas_cell(index);
        [halves(view.centre), halves(view.half_size), (left | bottom << 16) as u32, side as u32]
    })
}

fn upload_atlas(gpu: &Gpu, models: &[Arc<FoliageModel>], previous: Option<&Materials>) -> wgpu::Texture {
    let [width, height] = ATLAS_SIZE.map(|texels| texels as u32);
    let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: Some("foliage"),
        size: wgpu::Extent3d { depth_or_array_layers: models.len().max(1) as u32, ..size },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::R32Uint,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    let known = |model: &Arc<FoliageModel>| {
        let previous = previous?;
        Some(layer(&previous.atlas, previous.models.iter().position(|known| Arc::ptr_eq(known, model))?))
    };
    let mut encoder = gpu.encoder();
    let sources: Vec<_> = models.iter().map(known).collect();
    for (index, source) in sources.iter().enumerate() {
        if let Some(source) = source {
            encoder.copy_texture_to_texture(*source, layer(&texture, index), size);
        }
    }
    models.par_iter().enumerate().filter(|(index, _)| sources[*index].is_none()).for_each(|(index, model)| {
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * width), ..Default::default() };
        gpu.queue.write_texture(layer(&texture, index), bytemuck::cast_slice(&atlas(&model.impostors)), layout, size);
    });
    gpu.queue.submit([encoder.finish()]);
    texture
}

fn layer(texture: &wgpu::Texture, index: usize) -> wgpu::TexelCopyTextureInfo<'_> {
    wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x: 0, y: 0, z: index as u32 }, ..texture.as_image_copy() }
}
