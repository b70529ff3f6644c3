//! The passes of a frame.

use ecotone_gpu::{Gpu, GpuError};
use glam::{Mat4, UVec2, Vec2};
use image::RgbaImage;

use crate::bounds::Viewpoint;
use crate::cascades;
use crate::compositor::Compositor;
use crate::lighting::{Inputs, Lighting};
use crate::pipelines::{PassKind, Shared};
use crate::shadow_maps::ShadowMaps;
use crate::stage::Stage;
use crate::targets::{self, DISCARD, Targets};
use crate::uniforms::LightingUniforms;
use crate::{Frame, Line, Overlay, Passes, Scene, Split, Window};

/// The format that [`Renderer::read`] copies from.
const READ_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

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
    stage: Option<Stage>,
    frame: Option<Frame>,
    window: Option<Window>,
    samples: u32,
    exposure: f32,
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
            stage: None,
            frame: None,
            window: None,
            samples: 0,
            exposure: 1.0,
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
                if !previous
                    .as_ref()
                    .is_some_and(|previous| previous.casts_shadows_of(scene, &self.overlay, self.has_horizon))
                {
                    self.shadow_maps.forget();
                }
                self.frame = None;
                Stage::new(&self.gpu, &self.shared, scene, &self.overlay, self.has_horizon, previous)
            }
        };
        if self.frame.replace(*frame) != Some(*frame) {
            self.samples = 0;
        }
        if self.targets.size_px != frame.size_px {
            self.targets = Targets::new(&self.gpu, frame.size_px);
        }
        let window = self.window.unwrap_or(Window { origin_px: UVec2::ZERO, whole_px: frame.size_px });
        let (whole_px, (middle, share)) = (window.whole_px.as_vec2(), window.middle_and_share(frame.size_px));
        let mut viewpoint = frame.camera.viewpoint(whole_px, sample_shift_px(self.samples));
        viewpoint.view_projection = Mat4::from_scale(share.recip().extend(1.0))
            * Mat4::from_translation(-middle.extend(0.0))
            * viewpoint.view_projection;
        let sun = stage.sky.daylight.sun;
        let cascades = cascades::fit(&frame.camera, whole_px, sun, &stage.casters(), frame.quality.shadow_texels);
        let metering = stage.prepare(&self.gpu, &self.shared, frame, &viewpoint);
        self.exposure = metering.exposure;

        let mut encoder = self.gpu.encoder();
        self.shadow_maps.draw(&self.gpu, &mut encoder, &self.shared, &mut stage, frame, &cascades);
        self.draw_surfaces(&mut encoder, &mut stage, frame, &viewpoint);
        let maps = (&cascades[..], self.shadow_maps.texels());
        let lighting = LightingUniforms::new(&stage, frame, window, &viewpoint, maps, self.samples, metering);
        let lighting = self.gpu.uniform(&lighting);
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

    fn draw_surfaces(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        stage: &mut Stage,
        frame: &Frame,
        viewpoint: &Viewpoint,
    ) {
        let _span = tracing::debug_span!("g-buffer pass").entered();
        let (plants, view) =
            stage.prepare_view(&self.gpu, &self.shared, frame, viewpoint, frame.quality.detail, self.samples);
        let Targets { albedos, normals, materials, depths, .. } = &self.targets;
        let colours = [albedos, normals, materials].map(|target| (target, DISCARD));
        let pass = &mut targets::begin(encoder, &colours, Some((depths, 0.0)));
        pass.set_bind_group(0, &view, &[]);
        stage.draw(&self.gpu, pass, PassKind::Surfaces, viewpoint, &plants);
    }

    /// Downloads the picture's light and its passes.
    pub fn read_passes(&self) -> Result<Passes, GpuError> {
        let daylight = self.stage.as_ref().map(|stage| &stage.sky.daylight);
        crate::passes::read(&self.gpu, &self.targets, crate::camera::NEAR_M, self.exposure, daylight)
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
