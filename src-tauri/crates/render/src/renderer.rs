//! The passes of a frame.

use ecotone_gpu::{Gpu, GpuError};
use glam::{Mat4, UVec2, Vec2};
use image::RgbaImage;

use crate::bounds::Viewpoint;
use crate::cascades::{self, MAX_CASCADES};
use crate::compositor::Compositor;
use crate::lighting::{Inputs, Lighting};
use crate::lod::LodLimits;
use crate::pipelines::{PassKind, Shared};
use crate::stage::Stage;
use crate::targets::{self, DISCARD, ShadowMaps, Targets};
use crate::uniforms::{LightingUniforms, ViewUniforms};
use crate::vegetation::Visible;
use crate::{Frame, Line, Overlay, Passes, Scene, Split, Window};

/// The format that [`Renderer::read`] copies from.
const READ_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// A shadow's texel is finer than the eye needs a leaf's shadow to be, so casters are drawn with less detail, and gain
/// none past this quality.
const SHADOW_DETAIL: f32 = 0.6;
const MAX_SHADOW_QUALITY: f32 = 1.5;

/// Holds all that the device needs to draw a scene, and keeps it between frames.
pub struct Renderer {
    gpu: Gpu,
    shared: Shared,
    lighting: Lighting,
    compositor: Compositor,
    overlay: Overlay,
    has_horizon: bool,
    targets: Targets,
    shadow_maps: ShadowMaps,
    /// What each shadow map holds: the sun's view, the detail, the growth and the wind's clock.
    shadow_contents: [Option<(Viewpoint, [f32; 3])>; MAX_CASCADES],
    stage: Option<Stage>,
    frame: Option<Frame>,
    window: Option<Window>,
    samples: u32,
}

impl Renderer {
    /// Builds the pipelines and paints the textures, so it is worth keeping.
    pub fn new(gpu: Gpu) -> Result<Self, GpuError> {
        let _span = tracing::debug_span!("start renderer").entered();
        let shared = Shared::new(&gpu);
        let renderer = Self {
            compositor: Compositor::new(shared.clamping.clone()),
            shared,
            lighting: Lighting::new(&gpu),
            overlay: Overlay::default(),
            has_horizon: true,
            targets: Targets::new(&gpu, UVec2::ONE),
            shadow_maps: ShadowMaps::new(&gpu, 1),
            shadow_contents: [None; MAX_CASCADES],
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

    /// Whether made-up land reaches from the terrain's edge to the horizon, as it does at first.
    pub fn set_horizon(&mut self, has_horizon: bool) {
        self.has_horizon = has_horizon;
    }

    /// Makes the next frames parts of a picture that is too large to draw at once.
    pub fn set_window(&mut self, window: Option<Window>) {
        (self.window, self.frame) = (window, None);
    }

    /// Lines to put over the picture whenever it is presented or read.
    pub fn set_lines(&mut self, lines: Vec<Line>) {
        self.compositor.lines = lines;
    }

    /// For a comparison: another renderer on the same device, whose latest picture is presented left of this one's.
    pub fn set_companion(&mut self, companion: Option<(&Self, Split)>) {
        self.compositor.companion = companion.map(|(other, split)| (other.targets.picture.clone(), split));
    }

    /// Draws one sample, and returns how many the picture is now the mean of. A change starts a new picture.
    pub fn draw(&mut self, scene: &Scene, frame: &Frame) -> Result<u32, GpuError> {
        let _span = tracing::debug_span!("draw sample").entered();
        let mut stage = match self.stage.take() {
            Some(stage)
                if stage.scene == *scene && stage.overlay == self.overlay && stage.has_horizon == self.has_horizon =>
            {
                stage
            }
            previous => {
                (self.shadow_contents, self.frame) = ([None; MAX_CASCADES], None);
                Stage::new(&self.gpu, &self.shared, scene, &self.overlay, self.has_horizon, previous)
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
            self.shadow_contents = [None; MAX_CASCADES];
        }
        let window = self.window.unwrap_or(Window { origin_px: UVec2::ZERO, whole_px: frame.size_px });
        let (whole_px, (middle, share)) = (window.whole_px.as_vec2(), window.middle_and_share(frame.size_px));
        let mut viewpoint = frame.camera.viewpoint(whole_px, sample_shift_px(self.samples));
        viewpoint.view_projection = Mat4::from_scale(share.recip().extend(1.0))
            * Mat4::from_translation(-middle.extend(0.0))
            * viewpoint.view_projection;
        let casters = stage.casters();
        let cascades = cascades::fit(
            &frame.camera,
            whole_px.x / whole_px.y,
            stage.sky.daylight.sun,
            &casters,
            self.shadow_maps.texels,
        );

        stage.land.prepare(&self.gpu, &viewpoint, frame.quality);
        stage.floor.prepare(&self.gpu, &self.shared, &scene.world, &viewpoint, frame.quality);
        let mut encoder = self.gpu.encoder();
        self.draw_shadows(&mut encoder, &mut stage, frame, &cascades);
        self.draw_surfaces(&mut encoder, &mut stage, frame, &viewpoint);
        let lighting =
            self.gpu.uniform(&LightingUniforms::new(&stage, frame, window, &viewpoint, &cascades, self.samples));
        let textures = [&self.targets.depths, &stage.land.terrain_shading];
        let sky = stage.sky.prepare(&self.gpu, &mut encoder, frame, self.samples, &lighting, textures);
        let inputs = Inputs {
            shared: &self.shared,
            stage: &stage,
            targets: &self.targets,
            shadow_maps: &self.shadow_maps,
            scene: &lighting,
            sky: &sky,
            sample: self.samples,
        };
        self.lighting.run(&self.gpu, &mut encoder, &inputs);
        tracing::debug_span!("submit").in_scope(|| self.gpu.queue.submit([encoder.finish()]));
        stage.vegetation.end_frame();
        self.stage = Some(stage);
        self.samples += 1;
        self.gpu.check().map(|()| self.samples)
    }

    /// Builds what a viewpoint needs of the plants, and binds what all its draws share.
    fn prepare_view(
        &self,
        stage: &mut Stage,
        frame: &Frame,
        viewpoint: &Viewpoint,
        detail: f32,
    ) -> (Visible, wgpu::BindGroup) {
        let (scene, limits) = (&stage.scene, LodLimits::new(detail));
        let plants = stage.vegetation.select(&self.gpu, &self.shared.records_layout, scene, viewpoint, &limits);
        let view = ViewUniforms::new(&scene.world, &stage.overlay, frame, viewpoint, &limits, self.samples);
        (plants, self.shared.bind_view(&self.gpu, &view))
    }

    fn draw_shadows(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        stage: &mut Stage,
        frame: &Frame,
        cascades: &[Viewpoint],
    ) {
        let _span = tracing::debug_span!("shadow pass").entered();
        let detail = SHADOW_DETAIL * frame.quality.detail.min(MAX_SHADOW_QUALITY);
        for (layer, sun) in cascades.iter().enumerate() {
            // Movement shows only in the nearest shadows.
            let moves = layer == 0 && cascades.len() > 1;
            let frame = if moves { *frame } else { Frame::still(frame.camera, frame.size_px, frame.quality) };
            let contents = Some((*sun, [detail, frame.growth, frame.wind_time_s]));
            if std::mem::replace(&mut self.shadow_contents[layer], contents) == contents {
                continue;
            }
            let (plants, view) = self.prepare_view(stage, &frame, sun, detail);
            let pass = &mut targets::begin(encoder, &[], Some((&self.shadow_maps.layers[layer], 1.0)));
            pass.set_bind_group(0, &view, &[]);
            stage.draw(&self.gpu, pass, PassKind::Shadows, sun, &plants);
        }
    }

    fn draw_surfaces(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        stage: &mut Stage,
        frame: &Frame,
        viewpoint: &Viewpoint,
    ) {
        let _span = tracing::debug_span!("g-buffer pass").entered();
        let (plants, view) = self.prepare_view(stage, frame, viewpoint, frame.quality.detail);
        let Targets { albedos, normals, materials, depths, .. } = &self.targets;
        let colours = [albedos, normals, materials].map(|target| (target, DISCARD));
        let pass = &mut targets::begin(encoder, &colours, Some((depths, 0.0)));
        pass.set_bind_group(0, &view, &[]);
        stage.draw(&self.gpu, pass, PassKind::Surfaces, viewpoint, &plants);
    }

    /// Downloads the picture's light and its passes.
    pub fn read_passes(&self) -> Result<Passes, GpuError> {
        let forward_and_near = self.frame.map(|_| crate::camera::NEAR_M).unwrap_or_default();
        crate::passes::read(&self.gpu, &self.targets, forward_and_near, 0.6)
    }

    /// Stretches the picture over a texture. It is already encoded, so the format should not be an sRGB one.
    pub fn present(&mut self, target: &wgpu::Texture) {
        self.compositor.composite(&self.gpu, &self.targets.picture, target);
    }

    /// Downloads the picture.
    pub fn read(&mut self) -> Result<RgbaImage, GpuError> {
        let _span = tracing::debug_span!("read picture").entered();
        let is_double = matches!(self.compositor.companion, Some((_, Split::SideBySide)));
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
