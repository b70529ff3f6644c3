//! A picture as numbers, for compositing.

use ecotone_gpu::{Gpu, GpuError, wgsl};
use glam::{UVec2, Vec3};
use half::f16;

use crate::bindings::Bindings;
use crate::bindings::Resource::{Texture, Uniform};
use crate::pipelines::screen_pipeline;
use crate::sky::Daylight;
use crate::targets::{self, DISCARD, Targets};

/// Each list runs row by row from the top left. The light is the mean of all samples. The passes are those of the last
/// sample, since a mean of two depths or species is neither.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Passes {
    pub size_px: UVec2,
    /// Linear, with sRGB's primaries, before exposure.
    pub radiance: Vec<Vec3>,
    /// What the radiance is multiplied by before it is tone-mapped.
    pub exposure: f32,
    /// Toward the sun, or at night the moon, and its irradiance above any cloud, in the radiance's units.
    pub sun: Vec3,
    pub sun_irradiance: Vec3,
    /// The picture as the display shows it, from 0 to 1, not yet rounded to eight bits.
    pub display: Vec<Vec3>,
    /// Along the camera's axis. It is infinite in the sky.
    pub depth_m: Vec<f32>,
    /// East, north and up. It is zero in the sky.
    pub normals: Vec<Vec3>,
    /// An index into the world's species, where the pixel shows a plant.
    pub species: Vec<Option<u16>>,
}

/// As in `passes.wgsl`: each pixel leaves the device as this many words, one in each pass.
const WORDS: u32 = 6;
const NO_SPECIES: u32 = 2_047;

pub(crate) fn read(
    gpu: &Gpu,
    targets: &Targets,
    near_m: f32,
    exposure: f32,
    daylight: Option<&Daylight>,
) -> Result<Passes, GpuError> {
    let _span = tracing::debug_span!("read passes").entered();
    let sources = [
        wgsl!("render/fullscreen.wgsl"),
        wgsl!("render/gbuffer.wgsl"),
        wgsl!("render/tone.wgsl"),
        wgsl!("render/passes.wgsl"),
    ];
    let (shader, format) = (gpu.shader("passes", &sources), wgpu::TextureFormat::R32Uint);
    let Targets { size_px, radiance, normals, materials, depths, .. } = targets;
    let mut pipeline = None;
    let mut planes: Vec<Vec<u32>> = Vec::new();
    for word in 0..WORDS {
        let request = gpu.uniform(&[word, exposure.to_bits(), 0, 0]);
        let resources = [Uniform(&request), Texture(radiance), Texture(normals), Texture(materials), Texture(depths)];
        let (bindings, texture) = (Bindings::new(gpu, &resources), targets::texture(gpu, *size_px, 1, format));
        let mut encoder = gpu.encoder();
        let mut pass = targets::begin(&mut encoder, &[(&texture.create_view(&Default::default()), DISCARD)], None);
        pass.set_pipeline(
            pipeline.get_or_insert_with(|| screen_pipeline(gpu, &shader, &[&bindings], "word", &[Some(format.into())])),
        );
        pass.set_bind_group(0, &bindings.group, &[]);
        pass.draw(0..3, 0..1);
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
        planes.push(bytemuck::pod_collect_to_vec(&gpu.read_texture(&texture)?));
    }
    let pixels = || 0..planes[0].len();
    let half = |bits: u32| f16::from_bits(bits as u16).to_f32();
    let unorm = |bits: u32| f32::from(bits as u16) / f32::from(u16::MAX);
    let depth = |at: usize| f32::from_bits(planes[3][at]);
    let normal = |at: usize| {
        let packed = Vec3::from([0, 10, 20].map(|shift| (planes[4][at] >> shift & 1_023) as f32));
        if depth(at) > 0.0 { (packed / 511.5 - 1.0).normalize_or_zero() } else { Vec3::ZERO }
    };
    let species = |at: usize| (depth(at) > 0.0 && planes[5][at] != NO_SPECIES).then_some(planes[5][at] as u16);
    Ok(Passes {
        size_px: *size_px,
        radiance: pixels().map(|at| [planes[0][at], planes[0][at] >> 16, planes[1][at]].map(half).into()).collect(),
        exposure,
        sun: daylight.map_or(Vec3::Z, |daylight| daylight.sun),
        sun_irradiance: daylight.map_or(Vec3::ZERO, |daylight| std::f32::consts::PI * daylight.sunlight),
        display: pixels()
            .map(|at| [planes[1][at] >> 16, planes[2][at], planes[2][at] >> 16].map(unorm).into())
            .collect(),
        depth_m: pixels().map(|at| near_m / depth(at)).collect(),
        normals: pixels().map(normal).collect(),
        species: pixels().map(species).collect(),
    })
}
