//! The passes of a frame.

use ecotone_gpu::{Gpu, GpuError};
use ecotone_meshing::textures::{bark, ground};
use glam::{Mat4, UVec2, Vec2};
use image::RgbaImage;
use wgpu::BindingResource::{Sampler, TextureView};

use crate::bounds::Viewpoint;
use crate::cascades::{self, MAX_CASCADES};
use crate::clouds::CloudPass;
use crate::compositor::Compositor;
use crate::gpu_scene::GpuScene;
use crate::pipelines::Pipelines;
use crate::targets::{self, DISCARD, ShadowMaps, Targets};
use crate::textures;
use crate::uniforms::{LightingUniforms, ViewUniforms};
use crate::vegetation::{LodLimits, VisibleTile};
use crate::{Frame, Line, Overlay, Scene, Split, Window};

/// The format that [`Renderer::read`] copies from.
const READ_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// A shadow's texel is finer than the eye needs a leaf's shadow to be, so casters are drawn with less detail, and gain
/// none past this quality.
const SHADOW_DETAIL: f32 = 0.6;
const MAX_SHADOW_QUALITY: f32 = 1.5;

/// Holds all that the device needs to draw a scene, and keeps it between frames.
pub struct Renderer {
    gpu: Gpu,
    pipelines: Pipelines,
    compositor: Compositor,
    cloud_pass: Option<CloudPass>,
    /// Bound where there is no cloud, and never read.
    no_clouds: wgpu::TextureView,
    overlay: Overlay,
    bark: wgpu::TextureView,
    ground_detail: wgpu::TextureView,
    repeating: wgpu::Sampler,
    clamping: wgpu::Sampler,
    comparing: wgpu::Sampler,
    targets: Targets,
    shadow_maps: ShadowMaps,
    /// What each shadow map holds: the sun's view, the detail, the growth and the wind's clock.
    shadow_contents: [Option<(Viewpoint, [f32; 3])>; MAX_CASCADES],
    gpu_scene: Option<GpuScene>,
    frame: Option<Frame>,
    window: Option<Window>,
    samples: u32,
}

impl Renderer {
    /// Builds the pipelines and paints the textures, so it is worth keeping.
    pub fn new(gpu: Gpu) -> Result<Self, GpuError> {
        let _span = tracing::debug_span!("start renderer").entered();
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
            compositor: Compositor::new(sampler(wgpu::AddressMode::ClampToEdge, None)),
            cloud_pass: None,
            no_clouds: CloudPass::target(&gpu, UVec2::ONE),
            overlay: Overlay::default(),
            bark: textures::upload(&gpu, &bark::paint_all(), wgpu::TextureViewDimension::D2Array),
            ground_detail: textures::upload(&gpu, &[ground::paint()], wgpu::TextureViewDimension::D2),
            repeating: sampler(wgpu::AddressMode::Repeat, None),
            clamping: sampler(wgpu::AddressMode::ClampToEdge, None),
            comparing: sampler(wgpu::AddressMode::ClampToEdge, Some(wgpu::CompareFunction::LessEqual)),
            targets: Targets::new(&gpu, UVec2::ONE),
            shadow_maps: ShadowMaps::new(&gpu, 1),
            shadow_contents: [None; MAX_CASCADES],
            gpu_scene: None,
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
        self.compositor.lines = lines;
    }

    /// For a comparison: another renderer on the same device, whose latest picture is presented left of this one's.
    pub fn set_companion(&mut self, companion: Option<(&Self, Split)>) {
        self.compositor.companion = companion.map(|(other, split)| (other.targets.picture.clone(), split));
    }

    /// Draws one sample, and returns how many the picture is now the mean of. A change starts a new picture.
    pub fn draw(&mut self, scene: &Scene, frame: &Frame) -> Result<u32, GpuError> {
        let _span = tracing::debug_span!("draw sample").entered();
        let mut gpu_scene = match self.gpu_scene.take() {
            Some(gpu_scene) if gpu_scene.scene == *scene && gpu_scene.overlay == self.overlay => gpu_scene,
            previous => {
                (self.shadow_contents, self.frame) = ([None; MAX_CASCADES], None);
                GpuScene::new(&self.gpu, scene, &self.overlay, previous)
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
        let casters = gpu_scene.casters();
        let cascades =
            cascades::fit(&frame.camera, whole_px.x / whole_px.y, gpu_scene.sun, &casters, self.shadow_maps.texels);

        let mut encoder = self.gpu.encoder();
        self.draw_shadows(&mut encoder, &mut gpu_scene, frame, &cascades);
        self.draw_surfaces(&mut encoder, &mut gpu_scene, frame, &viewpoint);
        let lighting =
            self.gpu.uniform(&LightingUniforms::new(&gpu_scene, frame, window, &viewpoint, &cascades, self.samples));
        if let Some(clouds) = &gpu_scene.clouds {
            let cloud_pass = self.cloud_pass.get_or_insert_with(|| CloudPass::new(&self.gpu));
            cloud_pass.march(
                &self.gpu,
                &mut encoder,
                clouds,
                frame,
                &lighting,
                [&self.targets.depths, &gpu_scene.terrain_shading],
            );
        }
        self.light(&mut encoder, &gpu_scene, &lighting);
        tracing::debug_span!("submit").in_scope(|| self.gpu.queue.submit([encoder.finish()]));
        gpu_scene.vegetation.end_frame();
        self.gpu_scene = Some(gpu_scene);
        self.samples += 1;
        self.gpu.check().map(|()| self.samples)
    }

    /// Builds what a viewpoint needs of the plants, and binds what all its draws share.
    fn prepare_view(
        &self,
        gpu_scene: &mut GpuScene,
        frame: &Frame,
        viewpoint: &Viewpoint,
        detail: f32,
    ) -> (Vec<VisibleTile>, wgpu::BindGroup) {
        let (world, limits) = (&gpu_scene.scene.world, LodLimits::new(detail, frame.quality.grass));
        let chosen = gpu_scene.vegetation.select_tiles(world, viewpoint, &limits);
        gpu_scene.vegetation.prepare(&self.gpu, &self.pipelines.records_layout, &gpu_scene.scene, &chosen);
        let view =
            self.gpu.uniform(&ViewUniforms::new(world, &gpu_scene.overlay, frame, viewpoint, &limits, self.samples));
        let resources = [
            view.as_entire_binding(),
            gpu_scene.materials.buffer.as_entire_binding(),
            TextureView(&gpu_scene.materials.foliage),
            TextureView(&self.bark),
            Sampler(&self.repeating),
        ];
        (chosen, self.gpu.bind(&self.pipelines.view_layout, (0..).zip(resources)))
    }

    fn draw_shadows(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        gpu_scene: &mut GpuScene,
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
            let (chosen, view) = self.prepare_view(gpu_scene, &frame, sun, detail);
            let pass = &mut targets::begin(encoder, &[], Some((&self.shadow_maps.layers[layer], 1.0)));
            pass.set_bind_group(0, &view, &[]);
            self.pipelines.shadows.draw_meshes(pass, gpu_scene.obstacles.iter());
            self.pipelines.shadows.draw_plants(pass, &gpu_scene.vegetation, &chosen);
        }
    }

    fn draw_surfaces(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        gpu_scene: &mut GpuScene,
        frame: &Frame,
        viewpoint: &Viewpoint,
    ) {
        let _span = tracing::debug_span!("g-buffer pass").entered();
        let (chosen, view) = self.prepare_view(gpu_scene, frame, viewpoint, frame.quality.detail);
        let ground = gpu_scene.terrain_mesh.select_tiles(&self.gpu, viewpoint, frame.quality.detail);
        let Targets { albedos, normals, depths, .. } = &self.targets;
        let pass = &mut targets::begin(encoder, &[(albedos, DISCARD), (normals, DISCARD)], Some((depths, 0.0)));
        pass.set_bind_group(0, &view, &[]);
        self.pipelines.surfaces.draw_meshes(
            pass,
            ground.iter().filter_map(|key| gpu_scene.terrain_mesh.tile(*key)).chain(&gpu_scene.obstacles),
        );
        self.pipelines.surfaces.draw_plants(pass, &gpu_scene.vegetation, &chosen);
    }

    fn light(&self, encoder: &mut wgpu::CommandEncoder, gpu_scene: &GpuScene, lighting: &wgpu::Buffer) {
        let _span = tracing::debug_span!("lighting pass").entered();
        let Targets { albedos, normals, depths, picture, .. } = &self.targets;
        let resources = [
            lighting.as_entire_binding(),
            TextureView(albedos),
            TextureView(normals),
            TextureView(depths),
            TextureView(&self.shadow_maps.all),
            Sampler(&self.comparing),
            TextureView(&gpu_scene.terrain_shading),
            TextureView(&gpu_scene.ground_light),
            TextureView(&self.ground_detail),
            Sampler(&self.repeating),
            Sampler(&self.clamping),
            TextureView(&gpu_scene.road.view),
            TextureView(&gpu_scene.soil.view),
            TextureView(&gpu_scene.drapes[0].view),
            TextureView(&gpu_scene.drapes[1].view),
            TextureView(&gpu_scene.crop.view),
            TextureView(&gpu_scene.sward),
            TextureView(&gpu_scene.water.view),
            TextureView(&gpu_scene.canopy_light.view),
            TextureView(self.cloud_pass.as_ref().map_or(&self.no_clouds, |cloud_pass| &cloud_pass.output)),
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
