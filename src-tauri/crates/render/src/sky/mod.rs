//! The sun, the air and the clouds, and what `sky.wgsl` reads: group 1 of the lighting pass.

mod atmosphere;
mod clouds;
mod daylight;
mod table;
mod uniforms;

use ecotone_gpu::{Gpu, wgsl};
use ecotone_world::World;
use half::f16;
use wgpu::util::DeviceExt;

use self::clouds::{CloudPass, Clouds, Sample, Source};
use self::daylight::ClearSky;
pub use self::daylight::Daylight;
use self::uniforms::AtmosphereUniforms;
use crate::bindings::Bindings;
use crate::bindings::Resource::{Sampler, Texture, Uniform};
use crate::{Frame, Overlay};

/// The lighting pass is compiled with these.
pub const SOURCES: &[&str] = &[wgsl!("render/atmosphere.wgsl"), wgsl!("render/sky.wgsl")];

pub struct Sky {
    pub daylight: Daylight,
    clear: ClearSky,
    /// The clear sky's table.
    table: wgpu::TextureView,
    clouds: Clouds,
    cloud_pass: CloudPass,
    /// It repeats to the sides, and not upward.
    tiling: wgpu::Sampler,
    floor_m: f32,
    /// If so, there are no clouds, and night takes no hue from the land: false colours are there to be read.
    has_false_colours: bool,
}

impl Sky {
    /// Keeps what still holds of the last scene's.
    pub fn new(gpu: &Gpu, world: &World, overlay: &Overlay, previous: Option<Self>) -> Self {
        let (air, sun) = (daylight::air_of(world), world.settings.moment.sun(world.climate.latitude_deg));
        let (kept, clouds, mut cloud_pass) = match previous {
            None => (None, None, CloudPass::new(gpu)),
            Some(Self { clear, table, clouds, cloud_pass, .. }) => {
                ((clear.air == air && clear.true_sun == sun).then_some((clear, table)), Some(clouds), cloud_pass)
            }
        };
        let is_same_light = kept.is_some();
        let (clear, table) = kept.unwrap_or_else(|| {
            let clear = ClearSky::new(air, sun);
            let texel =
                |radiance: &glam::Vec3| radiance.extend(1.0).to_array().map(|value| f16::from_f32(value).to_bits());
            let texels: Vec<[u16; 4]> = clear.table.values.iter().map(texel).collect();
            let table = upload(gpu, clear.table.size, wgpu::TextureFormat::Rgba16Float, bytemuck::cast_slice(&texels));
            (clear, table)
        });
        let has_false_colours = !overlay.shows_weather();
        let source = if has_false_colours { Source::NONE } else { Source::of(world) };
        let (clouds, are_same_clouds) = Clouds::new(gpu, world, source, clear.sun, clouds);
        if !(is_same_light && are_same_clouds) {
            cloud_pass.forget();
        }
        let tiling = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u: wgpu::AddressMode::Repeat,
            address_mode_v: wgpu::AddressMode::Repeat,
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        let daylight = Daylight::new(&clear, &clouds.cover);
        Self { daylight, clear, table, clouds, cloud_pass, tiling, floor_m: world.terrain.min_m(), has_false_colours }
    }

    /// Runs the sky's own passes for a sample, once the G-buffer is drawn. `scene` holds the uniforms of `scene.wgsl`,
    /// and the textures are the G-buffer's depths and the terrain's shading.
    pub fn prepare(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
        sample: u32,
        scene: &wgpu::Buffer,
        [depths, terrain_shading]: [&wgpu::TextureView; 2],
    ) -> Bindings {
        let uniforms = gpu.uniform(&AtmosphereUniforms::new(self, &frame.camera));
        let shared = [Uniform(&uniforms), Texture(&self.table), Texture(&self.clouds.texture), Sampler(&self.tiling)];
        let atmosphere = &Bindings::new(gpu, &shared);
        let sample = Sample { frame, index: sample, scene, atmosphere, depths, terrain_shading };
        self.cloud_pass.march(gpu, encoder, &self.clouds, &sample);
        Bindings::new(
            gpu,
            &[&shared[..], &[Texture(&self.cloud_pass.view), Texture(&self.cloud_pass.panorama)]].concat(),
        )
    }
}

/// A texture of two or of three dimensions.
fn upload<const N: usize>(gpu: &Gpu, size: [usize; N], format: wgpu::TextureFormat, bytes: &[u8]) -> wgpu::TextureView {
    let [width, height, depth_or_array_layers] = [0, 1, 2].map(|axis| size.get(axis).map_or(1, |&count| count as u32));
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers },
        mip_level_count: 1,
        sample_count: 1,
        dimension: if N == 3 { wgpu::TextureDimension::D3 } else { wgpu::TextureDimension::D2 },
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    gpu.device
        .create_texture_with_data(&gpu.queue, &descriptor, Default::default(), bytes)
        .create_view(&Default::default())
}
