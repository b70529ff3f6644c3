//! What `ground_cover.wgsl` reads of a scene: group 2 of the lighting pass.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::geometry::grass_lushness;
use ecotone_meshing::textures::Image;
use ecotone_world::{FieldName, Raster, World};
use glam::Vec4;

use crate::bindings::Bindings;
use crate::bindings::Resource::{Texture, Uniform};
use crate::textures;
use crate::textures::field::{FieldTexture, MAX_SIDE};

/// The lighting pass is compiled with these.
pub const SOURCES: &[&str] = &[wgsl!("render/ground_cover.wgsl")];

const MASKS: [FieldName; 4] = [FieldName::Road, FieldName::SoilQuality, FieldName::Crop, FieldName::CanopyLight];

/// As in `ground_cover.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct GroundUniforms {
    mask_rects: [Vec4; MASKS.len()],
    light_rect: Vec4,
}

pub struct Ground {
    world: Arc<World>,
    masks: [FieldTexture; MASKS.len()],
    light: wgpu::TextureView,
    sward: wgpu::TextureView,
    pub bindings: Bindings,
}

impl Ground {
    /// Keeps what still holds of the last scene's.
    pub fn new(gpu: &Gpu, world: &Arc<World>, previous: Option<Self>) -> Self {
        let (mut masks, mut light, mut sward_texture) = (MASKS.map(|_| None), None, None);
        if let Some(previous) = previous {
            let is_kept =
                |name| previous.world.fields.get(&name).map(Arc::as_ptr) == world.fields.get(&name).map(Arc::as_ptr);
            light = is_kept(FieldName::GroundLight).then_some(previous.light);
            sward_texture = is_kept(FieldName::Sward).then_some(previous.sward);
            masks = previous.masks.map(Some);
        }
        let masks: [FieldTexture; MASKS.len()] = std::array::from_fn(|index| {
            FieldTexture::new(gpu, world.fields.get(&MASKS[index]).map(|mask| (mask, [0.0, 1.0])), masks[index].take())
        });
        let upload = |image| textures::upload(gpu, &[vec![image]], wgpu::TextureViewDimension::D2);
        let light_field = world.field(FieldName::GroundLight).raster;
        let light = light.unwrap_or_else(|| upload(ground_light(light_field)));
        let sward = sward_texture.unwrap_or_else(|| upload(sward(world)));
        let uniforms = gpu.uniform(&GroundUniforms {
            mask_rects: masks.each_ref().map(FieldTexture::rect),
            light_rect: light_field
                .map_or(Vec4::ZERO, |light| (light.grid.origin_m, light.grid.size_m().recip()).into()),
        });
        let [road, soil, crop, canopy_light] = masks.each_ref().map(|mask| Texture(&mask.view));
        let resources = [Uniform(&uniforms), road, soil, crop, canopy_light, Texture(&light), Texture(&sward)];
        Self { bindings: Bindings::new(gpu, &resources), world: Arc::clone(world), masks, light, sward }
    }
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

/// What the site says of the grass, over the whole terrain: its vigour, half its moistness, and the wetness of banks.
fn sward(world: &World) -> Image {
    let Some(Raster { grid, .. }) = world.field(FieldName::Sward).raster else {
        return Image::new(1, vec![Vec4::new(1.0, 0.5, 0.0, 0.0)]);
    };
    let [moistness, bank] = [FieldName::Moistness, FieldName::BankWetness].map(|name| world.field(name));
    Image::from_fn(grid.columns.min(MAX_SIDE), grid.rows.min(MAX_SIDE), |uv| {
        let point_m = uv * grid.size_m();
        Vec4::new(grass_lushness(world, point_m), moistness.at(point_m) / 2.0, bank.at(point_m), 0.0)
    })
}
