//! The last pass: one picture or two, with lines over them, onto a target. It is cheap, and disturbs no picture.

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use glam::{Vec2, Vec4};
use wgpu::BindingResource::{Sampler, TextureView};

use crate::pipelines::{effect_pipeline, fullscreen_pipeline};
use crate::targets;

/// A stroke with round ends and a dark rim. Places are shares of the target, from its top left.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
pub struct Line {
    /// As the display shows it, with its opacity.
    pub colour: Vec4,
    pub from: Vec2,
    pub to: Vec2,
    /// Its width and its rim's, as shares of the target's height.
    pub width: f32,
    pub rim: f32,
    /// Unused. It fills the record to the size that the shader reads.
    pub padding: Vec2,
}

/// Where a second picture goes. It is the left one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Split {
    SideBySide,
    /// Up to this share of the width.
    Wipe(f32),
}

pub struct Compositor {
    pub lines: Vec<Line>,
    /// The left picture of a comparison.
    pub companion: Option<(wgpu::TextureView, Split)>,
    /// For pictures and for lines, in each format that has been asked for.
    pipelines: Vec<(wgpu::TextureFormat, [wgpu::RenderPipeline; 2])>,
    sampler: wgpu::Sampler,
}

impl Compositor {
    pub fn new(sampler: wgpu::Sampler) -> Self {
        Self { lines: Vec::new(), companion: None, pipelines: Vec::new(), sampler }
    }

    pub fn composite(&mut self, gpu: &Gpu, picture: &wgpu::TextureView, target: &wgpu::Texture) {
        let _span = tracing::debug_span!("composite").entered();
        let [pictures, lines] = &self.pipelines_for(gpu, target.format());
        let size_px = Vec2::new(target.width() as f32, target.height() as f32);
        let mut encoder = gpu.encoder();
        let view = target.create_view(&Default::default());
        let mut pass = targets::begin(&mut encoder, &[(&view, targets::DISCARD)], None);

        pass.set_pipeline(pictures);
        let draw = |pass: &mut wgpu::RenderPass, picture, left: f32, width: f32| {
            let resources = [TextureView(picture), Sampler(&self.sampler)];
            pass.set_viewport(left * size_px.x, 0.0, width * size_px.x, size_px.y, 0.0, 1.0);
            pass.set_bind_group(0, &gpu.bind(&pictures.get_bind_group_layout(0), (0..).zip(resources)), &[]);
            pass.draw(0..3, 0..1);
        };
        match &self.companion {
            None => draw(&mut pass, picture, 0.0, 1.0),
            Some((left, Split::SideBySide)) => {
                draw(&mut pass, left, 0.0, 0.5);
                draw(&mut pass, picture, 0.5, 0.5);
            }
            Some((left, Split::Wipe(share))) => {
                draw(&mut pass, picture, 0.0, 1.0);
                pass.set_scissor_rect(0, 0, (share.clamp(0.0, 1.0) * size_px.x) as u32, target.height());
                draw(&mut pass, left, 0.0, 1.0);
            }
        }

        if !self.lines.is_empty() {
            let (size, records) = (gpu.uniform(&size_px), gpu.buffer_of(&self.lines, wgpu::BufferUsages::STORAGE));
            let resources = [size.as_entire_binding(), records.as_entire_binding()];
            pass.set_viewport(0.0, 0.0, size_px.x, size_px.y, 0.0, 1.0);
            pass.set_scissor_rect(0, 0, target.width(), target.height());
            pass.set_pipeline(lines);
            pass.set_bind_group(0, &gpu.bind(&lines.get_bind_group_layout(0), (0..).zip(resources)), &[]);
            // All rims first, so that none cuts across its neighbour's stroke.
            pass.draw(0..6 * self.lines.len() as u32, 0..2);
        }
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
    }

    fn pipelines_for(&mut self, gpu: &Gpu, format: wgpu::TextureFormat) -> [wgpu::RenderPipeline; 2] {
        if let Some((_, known)) = self.pipelines.iter().find(|(known, _)| *known == format) {
            return known.clone();
        }
        let over = wgpu::ColorTargetState { blend: Some(wgpu::BlendState::ALPHA_BLENDING), ..format.into() };
        let made = [
            fullscreen_pipeline(gpu, &[wgsl!("render/present.wgsl")], "present", format.into()),
            effect_pipeline(gpu, &[wgsl!("render/lines.wgsl")], ["line_vertex", "line_fragment"], over),
        ];
        self.pipelines.push((format, made.clone()));
        made
    }
}
