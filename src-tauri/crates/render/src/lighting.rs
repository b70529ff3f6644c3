//! The passes over the whole picture, from the G-buffer to what the display shows.

use ecotone_gpu::{Gpu, wgsl};

use crate::bindings::Resource::{Comparing, Layers, Sampler, Texture, Uniform};
use crate::bindings::{self, Bindings};
use crate::pipelines::{Shared, screen_pipeline};
use crate::shadow_maps::ShadowMaps;
use crate::stage::Stage;
use crate::targets::{self, DISCARD, PICTURE_FORMAT, RADIANCE_FORMAT, Targets};
use crate::{land, sky};

pub struct Lighting {
    shader: wgpu::ShaderModule,
    /// Each is built at its first use, when the layouts of its groups are known.
    pipelines: [Option<wgpu::RenderPipeline>; 3],
    comparing: wgpu::Sampler,
}

/// What a sample is lit from.
pub struct Inputs<'a> {
    pub shared: &'a Shared,
    pub stage: &'a Stage,
    pub targets: &'a Targets,
    pub shadow_maps: &'a ShadowMaps,
    /// The uniforms of `scene.wgsl`.
    pub scene: &'a wgpu::Buffer,
    pub sky: &'a Bindings,
    pub sample: u32,
}

impl Lighting {
    pub fn new(gpu: &Gpu) -> Self {
        let own = [
            wgsl!("render/fullscreen.wgsl"),
            wgsl!("render/gbuffer.wgsl"),
            wgsl!("render/scene.wgsl"),
            wgsl!("render/screen.wgsl"),
            wgsl!("render/tone.wgsl"),
            wgsl!("render/drapes.wgsl"),
            wgsl!("render/shadows.wgsl"),
            wgsl!("render/ambient.wgsl"),
            wgsl!("render/occlusion.wgsl"),
            wgsl!("render/lighting.wgsl"),
        ];
        Self {
            shader: gpu.shader("lighting", &[&own, sky::SOURCES, crate::ground::SOURCES, land::SOURCES].concat()),
            pipelines: Default::default(),
            comparing: bindings::sampler(gpu, wgpu::AddressMode::ClampToEdge, Some(wgpu::CompareFunction::LessEqual)),
        }
    }

    /// Lights a sample, mixes it into the mean, and develops that.
    pub fn run(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, inputs: &Inputs) {
        let _span = tracing::debug_span!("lighting pass").entered();
        let Inputs { shared, stage, targets, .. } = inputs;
        let volume = stage.light_volume.as_ref().expect("the stage has been prepared");
        let mix = wgpu::BlendComponent {
            src_factor: wgpu::BlendFactor::Constant,
            dst_factor: wgpu::BlendFactor::OneMinusConstant,
            operation: wgpu::BlendOperation::Add,
        };
        let mean = wgpu::ColorTargetState {
            blend: Some(wgpu::BlendState { color: mix, alpha: mix }),
            ..RADIANCE_FORMAT.into()
        };
        let passes = [
            ("light", &targets.radiance, &targets.lit, RADIANCE_FORMAT.into()),
            ("finish", &targets.lit, &targets.radiance, mean),
            ("develop", &targets.radiance, &targets.picture, PICTURE_FORMAT.into()),
        ];
        let weight = 1.0 / f64::from(inputs.sample + 1);
        for (pipeline, (entry, source, target, state)) in self.pipelines.iter_mut().zip(passes) {
            let screen = Bindings::new(
                gpu,
                &[
                    Uniform(inputs.scene),
                    Texture(&targets.albedos),
                    Texture(&targets.normals),
                    Texture(&targets.materials),
                    Texture(&targets.depths),
                    Texture(source),
                    Layers(&inputs.shadow_maps.all),
                    Comparing(&self.comparing),
                    Sampler(&shared.repeating),
                    Sampler(&shared.clamping),
                    Texture(&stage.drapes[0].view),
                    Texture(&stage.drapes[1].view),
                    Uniform(&volume.uniforms),
                    Texture(&volume.texture),
                ],
            );
            let groups = [&screen, inputs.sky, &stage.ground.bindings, &stage.land.bindings];
            let load = if state.blend.is_some() && inputs.sample > 0 { wgpu::LoadOp::Load } else { DISCARD };
            let pass = &mut targets::begin(encoder, &[(target, load)], None);
            pass.set_pipeline(
                pipeline.get_or_insert_with(|| screen_pipeline(gpu, &self.shader, &groups, entry, &[Some(state)])),
            );
            (0..).zip(groups).for_each(|(index, bindings)| pass.set_bind_group(index, &bindings.group, &[]));
            pass.set_blend_constant(wgpu::Color { r: weight, g: weight, b: weight, a: weight });
            pass.draw(0..3, 0..1);
        }
    }
}
