//! The pass that marches each pixel's ray through cloud, fog and rain, for the lighting pass to lay over the land.

mod noise;
mod volume;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use ecotone_world::noise::smoothstep;
use ecotone_world::{Sky, World};
use glam::Vec3;
use half::f16;
use wgpu::BindingResource::{Sampler, TextureView};
use wgpu::util::DeviceExt;

use self::volume::Volume;
use crate::Frame;
use crate::pipelines::fullscreen_pipeline;
use crate::targets::{self, DISCARD};

/// Six halves: the light that the air adds, its transmittance, and the direct and the scattered share of
/// the sun at the surface.
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;
/// Well within a half float's range, and as good as opaque.
const MAX_HALF: f32 = 1e4;
/// The sky starts to grey once this share of it is under cloud.
const OVERCAST_FROM_COVER: f32 = 0.5;
/// Calm air makes wisps, and the thermals over heated ground make billows.
const WISP_HEAT_W_PER_M2: f32 = 10.0;
const BILLOW_HEAT_W_PER_M2: f32 = 80.0;
/// A ray's step at normal quality: two to a cell, so that none is missed.
const STEP_CELLS: f32 = 0.5;

/// What the device holds of one sky.
pub struct Clouds {
    pub sky: Arc<Sky>,
    /// From 0 where there is blue sky to 1 where there is none.
    pub overcast: f32,
    texture: wgpu::TextureView,
    uniform: CloudUniforms,
}

/// As in `clouds.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct CloudUniforms {
    origin_m: Vec3,
    base_m: f32,
    size_m: Vec3,
    top_m: f32,
    cell_m: Vec3,
    lowest_m: f32,
    cloud_per_m: f32,
    rain_per_m: f32,
    billowiness: f32,
    terrain_top_m: f32,
    scale: f32,
    step_cells: f32,
    clip_m: f32,
    time_s: f32,
}

impl Clouds {
    /// None if the sky is clear.
    pub fn new(gpu: &Gpu, world: &World, sun: Vec3) -> Option<Self> {
        let _span = tracing::debug_span!("upload clouds").entered();
        let (sky, terrain_top_m) = (world.weather.sky.as_ref()?, world.terrain.max_m());
        let Volume { texels, cloud_m: [base_m, top_m], lowest_m, cover } = Volume::new(sky, sun, terrain_top_m)?;
        let halves: Vec<u16> =
            texels.as_flattened().iter().map(|&value| f16::from_f32(value.min(MAX_HALF)).to_bits()).collect();
        Some(Self {
            sky: Arc::clone(sky),
            overcast: smoothstep(OVERCAST_FROM_COVER, 1.0, cover),
            texture: upload(gpu, sky.cells, wgpu::TextureFormat::Rgba16Float, bytemuck::cast_slice(&halves)),
            uniform: CloudUniforms {
                origin_m: sky.origin_m,
                base_m,
                size_m: sky.size_m(),
                top_m,
                cell_m: sky.cell_m,
                lowest_m,
                cloud_per_m: 1e-3 * sky.cloud_extinction_per_m(),
                rain_per_m: 1e-3 * sky.rain_extinction_per_m(),
                billowiness: smoothstep(WISP_HEAT_W_PER_M2, BILLOW_HEAT_W_PER_M2, sky.settings.ground_heat_w_per_m2),
                terrain_top_m,
                scale: sky.settings.weather_scale,
                ..CloudUniforms::zeroed()
            },
        })
    }
}

/// It is made when the first cloud is drawn.
pub struct CloudPass {
    pipeline: wgpu::RenderPipeline,
    noise: wgpu::TextureView,
    tiling: wgpu::Sampler,
    repeating: wgpu::Sampler,
    /// What the last march found, for each pixel.
    pub output: wgpu::TextureView,
}

impl CloudPass {
    pub fn new(gpu: &Gpu) -> Self {
        let sampler = |address_mode_w| {
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                address_mode_u: wgpu::AddressMode::Repeat,
                address_mode_v: wgpu::AddressMode::Repeat,
                address_mode_w,
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                ..Default::default()
            })
        };
        Self {
            pipeline: fullscreen_pipeline(
                gpu,
                &[wgsl!("render/scene.wgsl"), wgsl!("render/daylight.wgsl"), wgsl!("render/clouds.wgsl")],
                "march",
                FORMAT.into(),
            ),
            noise: upload(gpu, [noise::SIDE; 3], wgpu::TextureFormat::Rgba8Unorm, noise::paint().as_flattened()),
            tiling: sampler(wgpu::AddressMode::ClampToEdge),
            repeating: sampler(wgpu::AddressMode::Repeat),
            output: Self::target(gpu, glam::UVec2::ONE),
        }
    }

    pub fn target(gpu: &Gpu, size_px: glam::UVec2) -> wgpu::TextureView {
        targets::texture(gpu, size_px, 1, FORMAT).create_view(&Default::default())
    }

    /// The two textures are the G-buffer's depths, and the terrain's shading.
    pub fn march(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        clouds: &Clouds,
        frame: &Frame,
        [lighting, air]: [&wgpu::Buffer; 2],
        [depths, terrain_shading]: [&wgpu::TextureView; 2],
    ) {
        let _span = tracing::debug_span!("cloud pass").entered();
        if [self.output.texture().width(), self.output.texture().height()] != frame.size_px.to_array() {
            self.output = Self::target(gpu, frame.size_px);
        }
        // A camera that orbits high up must not lose the land behind the cloud that it happens to be in.
        let is_aloft = frame.camera.eye_m().z > clouds.uniform.base_m.max(clouds.uniform.terrain_top_m);
        let uniform = gpu.uniform(&CloudUniforms {
            step_cells: STEP_CELLS / frame.quality.detail.sqrt(),
            clip_m: if is_aloft { 0.5 * frame.camera.distance_m } else { 0.0 },
            time_s: frame.wind_time_s,
            ..clouds.uniform
        });
        let resources = [
            lighting.as_entire_binding(),
            uniform.as_entire_binding(),
            TextureView(depths),
            TextureView(terrain_shading),
            TextureView(&clouds.texture),
            TextureView(&self.noise),
            Sampler(&self.tiling),
            Sampler(&self.repeating),
        ];
        let pass = &mut targets::begin(encoder, &[(&self.output, DISCARD)], None);
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &gpu.bind(&self.pipeline.get_bind_group_layout(0), (0..).zip(resources)), &[]);
        pass.set_bind_group(1, &gpu.bind(&self.pipeline.get_bind_group_layout(1), [(0, air.as_entire_binding())]), &[]);
        pass.draw(0..3, 0..1);
    }
}

fn upload(gpu: &Gpu, cells: [usize; 3], format: wgpu::TextureFormat, bytes: &[u8]) -> wgpu::TextureView {
    let [width, height, depth_or_array_layers] = cells.map(|count| count as u32);
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D3,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    gpu.device
        .create_texture_with_data(&gpu.queue, &descriptor, Default::default(), bytes)
        .create_view(&Default::default())
}
