//! The pass that marches rays through the clouds, for the finishing pass to lay over the picture.
//!
//! Clouds that lie behind all the land are marched once for a picture. Others are marched for each sample, in longer
//! steps. Reflections read a small panorama.

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use glam::{UVec2, Vec3};

use super::{Clouds, noise};
use crate::Frame;
use crate::bindings::Resource::{Sampler, Texture, Uniform};
use crate::bindings::{self, Bindings};
use crate::pipelines::screen_pipeline;
use crate::sky::upload;
use crate::targets::{self, DISCARD};

const SOURCES: &[&str] = &[
    wgsl!("render/fullscreen.wgsl"),
    wgsl!("render/scene.wgsl"),
    wgsl!("render/atmosphere.wgsl"),
    wgsl!("render/cloud_shape.wgsl"),
    wgsl!("render/cloud_light.wgsl"),
    wgsl!("render/cirrus.wgsl"),
    wgsl!("render/rain.wgsl"),
    wgsl!("render/clouds.wgsl"),
];
/// The light that clouds add along a ray, and their transmittance.
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba16Float;
/// The panorama's side over the height at which the picture's clouds are marched, and its bounds.
const PANORAMA_SHARE: f32 = 0.35;
const PANORAMA_SIDES: [u32; 2] = [24, 512];
/// It holds until the eye has moved this far, or as far as its target is.
const PANORAMA_REACH_M: f32 = 150.0;
/// Steps may be this much longer where the samples average their noise away.
const AVERAGED_COARSENESS: f32 = 1.8;
/// Made-up clouds stay this far above the eye, so that they never hide the land.
const MIN_HEADROOM_M: f32 = 500.0;

/// As in `clouds.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct MarchUniforms {
    eye_m: Vec3,
    clip_m: f32,
    coarseness: f32,
    is_panorama: u32,
    padding: [u32; 2],
}

/// What one sample's clouds are marched from.
pub struct Sample<'a> {
    pub frame: &'a Frame,
    pub index: u32,
    /// The uniforms of `scene.wgsl`, and the bindings of `atmosphere.wgsl`.
    pub scene: &'a wgpu::Buffer,
    pub atmosphere: &'a Bindings,
    pub depths: &'a wgpu::TextureView,
    pub terrain_shading: &'a wgpu::TextureView,
}

pub struct CloudPass {
    /// It is built at its first use, when the layouts of its groups are known.
    pipeline: Option<wgpu::RenderPipeline>,
    noise: wgpu::TextureView,
    repeating: wgpu::Sampler,
    /// What the last march found, over the picture and over the whole sky.
    pub view: wgpu::TextureView,
    pub panorama: wgpu::TextureView,
    /// Where the panorama is seen from, while it holds.
    panorama_eye_m: Option<Vec3>,
}

impl CloudPass {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            pipeline: None,
            noise: upload(gpu, [noise::SIDE; 3], wgpu::TextureFormat::Rgba8Unorm, noise::TEXELS.as_flattened()),
            repeating: bindings::sampler(gpu, wgpu::AddressMode::Repeat, None),
            view: target(gpu, UVec2::ONE),
            panorama: target(gpu, UVec2::ONE),
            panorama_eye_m: None,
        }
    }

    /// For when the clouds or their light have changed.
    pub fn forget(&mut self) {
        self.panorama_eye_m = None;
    }

    pub fn march(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, clouds: &Clouds, sample: &Sample) {
        let _span = tracing::debug_span!("cloud pass").entered();
        let Frame { camera, size_px, quality, .. } = *sample.frame;
        let are_behind_land = clouds.are_behind_land(camera.eye_m());
        let mut uniforms = MarchUniforms {
            eye_m: camera.eye_m(),
            coarseness: if are_behind_land { 1.0 } else { AVERAGED_COARSENESS } / quality.detail.sqrt(),
            ..MarchUniforms::zeroed()
        };
        if clouds.is_made_up() {
            uniforms.eye_m.z = uniforms.eye_m.z.min(clouds.uniforms.base_m - MIN_HEADROOM_M);
        } else if uniforms.eye_m.z > clouds.uniforms.base_m.max(clouds.uniforms.terrain_top_m) {
            // A camera that orbits high up must not lose the land behind the cloud that it happens to be in.
            uniforms.clip_m = 0.5 * camera.distance_m;
        }
        let reduced_px = (size_px.as_vec2() * quality.detail.min(1.0).powf(1.5)).ceil();

        let side = ((PANORAMA_SHARE * reduced_px.y) as u32).clamp(PANORAMA_SIDES[0], PANORAMA_SIDES[1]);
        let holds = |from_m: Vec3| from_m.distance(uniforms.eye_m) < PANORAMA_REACH_M.max(camera.distance_m);
        if !self.panorama_eye_m.is_some_and(holds) || self.panorama.texture().width() < side {
            (self.panorama, self.panorama_eye_m) = (target(gpu, UVec2::splat(side)), Some(uniforms.eye_m));
            self.draw(gpu, encoder, sample, MarchUniforms { is_panorama: 1, ..uniforms });
        }

        let view_px = if are_behind_land { reduced_px.as_uvec2() } else { size_px };
        if [self.view.texture().width(), self.view.texture().height()] != view_px.to_array() {
            self.view = target(gpu, view_px);
        }
        if sample.index == 0 || !are_behind_land {
            self.draw(gpu, encoder, sample, uniforms);
        }
    }

    fn draw(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, sample: &Sample, uniforms: MarchUniforms) {
        let (target, other) =
            if uniforms.is_panorama == 1 { (&self.panorama, &self.view) } else { (&self.view, &self.panorama) };
        let own = Bindings::new(
            gpu,
            &[
                Uniform(sample.scene),
                Uniform(&gpu.uniform(&uniforms)),
                Texture(&self.noise),
                Sampler(&self.repeating),
                Texture(sample.depths),
                Texture(sample.terrain_shading),
                Texture(other),
            ],
        );
        let groups = [&own, sample.atmosphere];
        let build =
            || screen_pipeline(gpu, &gpu.shader("clouds", SOURCES), &groups, "march_pixel", &[Some(FORMAT.into())]);
        let pass = &mut targets::begin(encoder, &[(target, DISCARD)], None);
        pass.set_pipeline(self.pipeline.get_or_insert_with(build));
        (0..).zip(groups).for_each(|(index, bindings)| pass.set_bind_group(index, &bindings.group, &[]));
        pass.draw(0..3, 0..1);
    }
}

fn target(gpu: &Gpu, size_px: UVec2) -> wgpu::TextureView {
    targets::texture(gpu, size_px, 1, FORMAT).create_view(&Default::default())
}
