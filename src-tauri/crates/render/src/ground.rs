//! What `ground_cover.wgsl` reads of a scene: group 2 of the lighting pass.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::floor::{Floor, Palette};
use ecotone_meshing::textures::Image;
use ecotone_meshing::textures::ground_materials::{Material, patch_noise};
use ecotone_world::{FieldName, Raster, World};
use glam::Vec4;
use rayon::prelude::*;
use wgpu::TextureViewDimension::{D2, D2Array};

use crate::bindings::Bindings;
use crate::bindings::Resource::{Layers, Texture, Uniform};
use crate::textures;
use crate::textures::field::FieldTexture;

/// The lighting pass is compiled with these.
pub const SOURCES: &[&str] =
    &[wgsl!("render/ground_materials.wgsl"), wgsl!("render/ground_cover.wgsl"), wgsl!("render/ground.wgsl")];

const MASKS: [FieldName; 3] = [FieldName::Road, FieldName::Crop, FieldName::CanopyLight];

/// As in `ground_cover.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct GroundUniforms {
    mask_rects: [Vec4; MASKS.len()],
    light_rect: Vec4,
    mean_sward: Vec4,
    palette: Palette,
}

pub struct Ground {
    world: Arc<World>,
    masks: [FieldTexture; MASKS.len()],
    light: wgpu::TextureView,
    noise: wgpu::TextureView,
    /// Each material's colour, and then its relief.
    pub materials: wgpu::TextureView,
    pub floor: Arc<Floor>,
    pub bindings: Bindings,
}

impl Ground {
    /// Keeps what still holds of the last scene's.
    pub fn new(gpu: &Gpu, world: &Arc<World>, previous: Option<Self>) -> Self {
        let (mut masks, mut light, mut painted) = (MASKS.map(|_| None), None, None);
        if let Some(previous) = previous {
            let light_of = |world: &World| world.fields.get(&FieldName::GroundLight).map(Arc::as_ptr);
            light = (light_of(&previous.world) == light_of(world)).then_some(previous.light);
            (masks, painted) = (previous.masks.map(Some), Some((previous.noise, previous.materials)));
        }
        let masks: [FieldTexture; MASKS.len()] = std::array::from_fn(|index| {
            FieldTexture::new(gpu, world.fields.get(&MASKS[index]).map(|mask| (mask, [0.0, 1.0])), masks[index].take())
        });
        let (noise, materials) = painted.unwrap_or_else(|| paint(gpu));
        let light_field = world.field(FieldName::GroundLight).raster;
        let light = light.unwrap_or_else(|| textures::upload(gpu, &[vec![ground_light(light_field)]], D2));
        let floor = Arc::new(Floor::of(world));
        let sward = textures::upload(gpu, &[vec![floor.sward.image.clone()]], D2);
        let litter = [&floor.litter.albedo, &floor.litter.stand].map(|image| vec![image.clone()]);
        let litter = textures::upload(gpu, &litter, D2Array);
        let uniforms = gpu.uniform(&GroundUniforms {
            mask_rects: masks.each_ref().map(FieldTexture::rect),
            light_rect: light_field
                .map_or(Vec4::ZERO, |light| (light.grid.origin_m, light.grid.size_m().recip()).into()),
            mean_sward: floor.sward.mean,
            palette: floor.palette,
        });
        let [road, crop, canopy_light] = masks.each_ref().map(|mask| Texture(&mask.view));
        let resources = [
            Uniform(&uniforms),
            road,
            crop,
            canopy_light,
            Texture(&light),
            Texture(&sward),
            Layers(&litter),
            Texture(&noise),
            Layers(&materials),
        ];
        let bindings = Bindings::new(gpu, &resources);
        Self { world: Arc::clone(world), masks, light, noise, materials, floor, bindings }
    }
}

/// The patch noise and the materials, which are the same for every world.
fn paint(gpu: &Gpu) -> (wgpu::TextureView, wgpu::TextureView) {
    let noise = textures::upload(gpu, &[patch_noise().clone().mip_chain()], D2);
    let maps = Material::ALL.into_par_iter().map(Material::paint);
    let layers: Vec<_> = maps.flat_map_iter(|maps| [maps.colour, maps.relief]).collect();
    (noise, textures::upload(gpu, &layers, D2Array))
}

/// The square root of the light, which spends the texture's eight bits on the shade.
fn ground_light(field: Option<&Raster>) -> Image {
    match field {
        Some(raster) => {
            Image::new(raster.grid.columns, raster.values.iter().map(|light| Vec4::splat(light.sqrt())).collect())
        }
        None => Image::new(1, vec![Vec4::ONE]),
    }
}
