//! The passes of a frame.

use ecotone_gpu::{Gpu, GpuError};
use ecotone_meshing::textures::{bark, ground};
use glam::{Mat4, UVec2, Vec2};
use image::RgbaImage;
use wgpu::BindingResource::{Sampler, TextureView};

use crate::bounds::Viewpoint;
use crate::cascades::{self, MAX_CASCADES};
use crate::clouds::Marcher;
use crate::composer::Composer;
use crate::pipelines::Pipelines;
use crate::stage::Stage;
use crate::targets::{self, DISCARD, ShadowMaps, Targets};
use crate::textures;
use crate::uniforms::{Lighting, Viewer};
use crate::vegetation::{Choice, Limits};
use crate::{Frame, Line, Overlay, Scene, Split, Window};

/// The format that [`Renderer::read`] copies from.
const READ_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

pub struct Renderer {
    gpu: Gpu,
    pipelines: Pipelines,
    composer: Composer,
    marcher: Option<Marcher>,
    /// Bound where there is no cloud, and never read.
    no_veil: wgpu::TextureView,
    overlay: Overlay,
    bark: wgpu::TextureView,
    ground_detail: wgpu::TextureView,
    repeating: wgpu::Sampler,
    clamping: wgpu::Sampler,
    comparing: wgpu::Sampler,
    targets: Targets,
    shadow_maps: ShadowMaps,
    /// What each shadow map holds: the sun's view, the detail, the growth and the wind's clock.
    shadowed: [Option<(Viewpoint, [f32; 3])>; MAX_CASCADES],
    stage: Option<Stage>,
    frame: Option<Frame>,
    window: Option<Window>,
    samples: u32,
}

impl Renderer {
    pub fn new(gpu: Gpu) -> Result<Self, GpuError> {
        let sampler = |address_mode, compare| {
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                address_mode_u: address_mode,
                address_mode_v: address_mode,
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                compare,
                ..Default::default()
            })
        };
        let renderer = Self {
            pipelines: Pipelines::new(&gpu),
            composer: Composer::new(sampler(wgpu::AddressMode::ClampToEdge, None)),
            marcher: None,
            no_veil: Marcher::veil(&gpu, UVec2::ONE),
            overlay: Overlay::default(),
            bark: textures::upload(&gpu, &bark::paint(), wgpu::TextureViewDimension::D2Array),
            ground_detail: textures::upload(&gpu, &[ground::paint()], wgpu::TextureViewDimension::D2),
            repeating: sampler(wgpu::AddressMode::Repeat, None),
            clamping: sampler(wgpu::AddressMode::ClampToEdge, None),
            comparing: sampler(wgpu::AddressMode::ClampToEdge, Some(wgpu::CompareFunction::LessEqual)),
            targets: Targets::new(&gpu, UVec2::ONE),
            shadow_maps: ShadowMaps::new(&gpu, 1),
            shadowed: [None; MAX_CASCADES],
            stage: None,
            frame: None,
            window: None,
            samples: 0,
            gpu,
        };
        renderer.gpu.check()?;
        Ok(renderer)
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// Holds from the next sample on.
    pub fn set_overlay(&mut self, overlay: Overlay) {
        self.overlay = overlay;
    }

    /// Makes the next frames parts of a picture that is too large to draw at once.
    pub fn set_window(&mut self, window: Option<Window>) {
        (self.window, self.frame) = (window, None);
    }

    /// Lines to put over the picture whenever it is presented or read.
    pub fn set_lines(&mut self, lines: Vec<Line>) {
        self.composer.lines = lines;
    }

    /// Another renderer on the same device, whose latest picture is presented with this one's.
    pub fn set_companion(&mut self, companion: Option<(&Self, Split)>) {
        self.composer.companion = companion.map(|(other, split)| (other.targets.picture.clone(), split));
    }

    /// Draws one sample, and returns how many the picture is now the mean of. A change starts a new picture.
    pub fn draw(&mut self, scene: &Scene, frame: &Frame) -> Result<u32, GpuError> {
        let mut stage = match self.stage.take() {
            Some(stage) if stage.scene == *scene && stage.overlay == self.overlay => stage,
            earlier => {
                (self.shadowed, self.frame) = ([None; MAX_CASCADES], None);
                Stage::new(&self.gpu, scene, &self.overlay, earlier)
            }
        };
        if self.frame.replace(*frame) != Some(*frame) {
            self.samples = 0;
        }
        if self.targets.size_px != frame.size_px {
            self.targets = Targets::new(&self.gpu, frame.size_px);
        }
        if self.shadow_maps.texels != frame.quality.shadow_texels {
            self.shadow_maps = ShadowMaps::new(&self.gpu, frame.quality.shadow_texels);
            self.shadowed = [None; MAX_CASCADES];
        }
        let window = self.window.unwrap_or(Window { origin_px: UVec2::ZERO, whole_px: frame.size_px });
        let (whole_px, (middle, share)) = (window.whole_px.as_vec2(), window.middle_and_share(frame.size_px));
        let mut viewpoint = frame.camera.viewpoint(whole_px, sample_shift_px(self.samples));
        viewpoint.view_projection = Mat4::from_scale(share.recip().extend(1.0))
            * Mat4::from_translation(-middle.extend(0.0))
            * viewpoint.view_projection;
        let casters = stage.casters();
        let cascades =
            cascades::fit(&frame.camera, whole_px.x / whole_px.y, stage.sun, &casters, self.shadow_maps.texels);

        let mut encoder = self.gpu.encoder();
        self.draw_shadows(&mut encoder, &mut stage, frame, &cascades);
        self.draw_surfaces(&mut encoder, &mut stage, frame, &viewpoint);
        let lighting = self.gpu.uniform(&Lighting::new(&stage, frame, window, &viewpoint, &cascades, self.samples));
        if let Some(clouds) = &stage.clouds {
            let marcher = self.marcher.get_or_insert_with(|| Marcher::new(&self.gpu));
            marcher.march(&self.gpu, &mut encoder, clouds, frame, &lighting, [&self.targets.depths, &stage.relief]);
        }
        self.light(&mut encoder, &stage, &lighting);
        self.gpu.queue.submit([encoder.finish()]);
        stage.vegetation.end_frame();
        self.stage = Some(stage);
        self.samples += 1;
        self.gpu.check().map(|()| self.samples)
    }

    /// Builds what a viewpoint needs of the plants, and binds what all its draws share.
    fn look_from(
        &self,
        stage: &mut Stage,
        frame: &Frame,
        viewpoint: &Viewpoint,
        detail: f32,
    ) -> (Vec<Choice>, wgpu::BindGroup) {
        let (world, limits) = (&stage.scene.world, Limits::new(detail, frame.quality.grass));
        let chosen = stage.vegetation.choose(world, viewpoint, &limits);
        stage.vegetation.prepare(&self.gpu, &self.pipelines.records_layout, &stage.scene, &chosen);
        let viewer = self.gpu.uniform(&Viewer::new(world, &stage.overlay, frame, viewpoint, &limits, self.samples));
        let resources = [
            viewer.as_entire_binding(),
            stage.looks.buffer.as_entire_binding(),
            TextureView(&stage.looks.foliage),
            TextureView(&self.bark),
            Sampler(&self.repeating),
        ];
        (chosen, self.gpu.bind(&self.pipelines.viewer_layout, (0..).zip(resources)))
    }

    fn draw_shadows(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        stage: &mut Stage,
        frame: &Frame,
        cascades: &[Viewpoint],
    ) {
        // A shadow's texel is finer than the eye needs a leaf's shadow to be.
        let detail = 0.6 * frame.quality.detail.min(1.5);
        for (layer, sun) in cascades.iter().enumerate() {
            // Movement shows only in the nearest shadows.
            let moves = layer == 0 && cascades.len() > 1;
            let frame = if moves { *frame } else { Frame::still(frame.camera, frame.size_px, frame.quality) };
            let contents = Some((*sun, [detail, frame.growth, frame.wind_time_s]));
            if std::mem::replace(&mut self.shadowed[layer], contents) == contents {
                continue;
            }
            let (chosen, viewer) = self.look_from(stage, &frame, sun, detail);
            let pass = &mut targets::begin(encoder, &[], Some((&self.shadow_maps.layers[layer], 1.0)));
            pass.set_bind_group(0, &viewer, &[]);
            self.pipelines.shadows.draw_solids(pass, stage.obstacles.iter());
            self.pipelines.shadows.draw_plants(pass, &stage.vegetation, &chosen);
        }
    }

    fn draw_surfaces(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        stage: &mut Stage,
        frame: &Frame,
        viewpoint: &Viewpoint,
    ) {
        let (chosen, viewer) = self.look_from(stage, frame, viewpoint, frame.quality.detail);
        let ground = stage.land.choose(&self.gpu, viewpoint, frame.quality.detail);
        let Targets { colours, shapes, depths, .. } = &self.targets;
        let pass = &mut targets::begin(encoder, &[(colours, DISCARD), (shapes, DISCARD)], Some((depths, 0.0)));
        pass.set_bind_group(0, &viewer, &[]);
        self.pipelines
            .surfaces
            .draw_solids(pass, ground.iter().filter_map(|key| stage.land.tile(*key)).chain(&stage.obstacles));
        self.pipelines.surfaces.draw_plants(pass, &stage.vegetation, &chosen);
    }

    fn light(&self, encoder: &mut wgpu::CommandEncoder, stage: &Stage, lighting: &wgpu::Buffer) {
        let Targets { colours, shapes, depths, picture, .. } = &self.targets;
        let resources = [
            lighting.as_entire_binding(),
            TextureView(colours),
            TextureView(shapes),
            TextureView(depths),
            TextureView(&self.shadow_maps.all),
            Sampler(&self.comparing),
            TextureView(&stage.relief),
            TextureView(&stage.ground_light),
            TextureView(&self.ground_detail),
            Sampler(&self.repeating),
            Sampler(&self.clamping),
            TextureView(&stage.road.view),
            TextureView(&stage.soil.view),
            TextureView(&stage.drapes[0].view),
            TextureView(&stage.drapes[1].view),
            TextureView(&stage.crop.view),
            TextureView(&stage.herbage),
            TextureView(&stage.water.view),
            TextureView(&stage.canopy_light.view),
            TextureView(self.marcher.as_ref().map_or(&self.no_veil, |marcher| &marcher.veil)),
        ];
        let weight = 1.0 / f64::from(self.samples + 1);
        let pass = &mut targets::begin(encoder, &[(picture, wgpu::LoadOp::Load)], None);
        pass.set_pipeline(&self.pipelines.lighting);
        pass.set_bind_group(
            0,
            &self.gpu.bind(&self.pipelines.lighting.get_bind_group_layout(0), (0..).zip(resources)),
            &[],
        );
        pass.set_blend_constant(wgpu::Color { r: weight, g: weight, b: weight, a: weight });
        pass.draw(0..3, 0..1);
    }

    /// Stretches the picture over a texture. It is already encoded, so the format should not be an sRGB one.
    pub fn present(&mut self, target: &wgpu::Texture) {
        self.composer.compose(&self.gpu, &self.targets.picture, target);
    }

    /// Downloads the picture.
    pub fn read(&mut self) -> Result<RgbaImage, GpuError> {
        let is_double = matches!(self.composer.companion, Some((_, Split::SideBySide)));
        let size_px = self.targets.size_px * UVec2::new(1 + u32::from(is_double), 1);
        let texture = targets::texture(&self.gpu, size_px, 1, READ_FORMAT);
        self.present(&texture);
        let pixels = self.gpu.read_texture(&texture)?;
        Ok(RgbaImage::from_raw(size_px.x, size_px.y, pixels).expect("the texture has the picture's size"))
    }
}

/// Points that fill a pixel evenly, from its centre on (the R2 sequence).
fn sample_shift_px(sample: u32) -> Vec2 {
    (0.5 + Vec2::new(0.754_877_7, 0.569_840_3) * sample as f32).fract() - 0.5
}
