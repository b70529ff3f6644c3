//! Building render pipelines: for geometry, and for effects over the whole picture.

use ecotone_gpu::{Gpu, wgsl};
use wgpu::CompareFunction;

use crate::bindings::{self, Bindings, Resource};
use crate::targets::{ALBEDO_FORMAT, DEPTH_FORMAT, MATERIAL_FORMAT, NORMAL_FORMAT};
use crate::uniforms::ViewUniforms;

/// What geometry is drawn into.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PassKind {
    Surfaces,
    Shadows,
}

/// What all geometry's pipelines share. Group 0 is the view, and by custom 1 the records and 2 the materials.
pub struct Shared {
    pub view_layout: wgpu::BindGroupLayout,
    pub records_layout: wgpu::BindGroupLayout,
    pub repeating: wgpu::Sampler,
    pub clamping: wgpu::Sampler,
}

impl Shared {
    pub fn new(gpu: &Gpu) -> Self {
        let [repeating, clamping] =
            [wgpu::AddressMode::Repeat, wgpu::AddressMode::ClampToEdge].map(|mode| bindings::sampler(gpu, mode, None));
        let view = gpu.uniform(&<ViewUniforms as bytemuck::Zeroable>::zeroed());
        let records = gpu.buffer(256, wgpu::BufferUsages::STORAGE);
        Self {
            view_layout: view_bindings(gpu, &view, &repeating, &clamping).layout,
            records_layout: Bindings::new(gpu, &[Resource::Storage(&records)]).layout,
            repeating,
            clamping,
        }
    }

    pub fn bind_view(&self, gpu: &Gpu, view: &ViewUniforms) -> wgpu::BindGroup {
        view_bindings(gpu, &gpu.uniform(view), &self.repeating, &self.clamping).group
    }
}

fn view_bindings(gpu: &Gpu, view: &wgpu::Buffer, repeating: &wgpu::Sampler, clamping: &wgpu::Sampler) -> Bindings {
    Bindings::new(gpu, &[Resource::Uniform(view), Resource::Sampler(repeating), Resource::Sampler(clamping)])
}

/// Compiles sources after `view.wgsl` and `gbuffer.wgsl`.
pub fn geometry_shader(gpu: &Gpu, label: &str, sources: &[&str]) -> wgpu::ShaderModule {
    gpu.shader(label, &[&[wgsl!("render/view.wgsl"), wgsl!("render/gbuffer.wgsl")], sources].concat())
}

/// How one kind of geometry is drawn.
#[derive(Clone, Copy)]
pub struct GeometryRecipe<'a> {
    pub shader: &'a wgpu::ShaderModule,
    /// From group 0.
    pub layouts: &'a [&'a wgpu::BindGroupLayout],
    pub buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    pub vertex: &'a str,
    pub fragment: &'a str,
    /// For geometry that has holes.
    pub shadow_fragment: Option<&'a str>,
    pub cull_mode: Option<wgpu::Face>,
}

/// A recipe's pipeline for each [`PassKind`].
pub struct GeometryPipeline([wgpu::RenderPipeline; 2]);

impl GeometryPipeline {
    pub fn new(gpu: &Gpu, recipe: GeometryRecipe) -> Self {
        let _span = tracing::debug_span!("build pipelines", recipe.vertex).entered();
        let GeometryRecipe { shader, buffers, vertex, cull_mode, .. } = recipe;
        let layout = pipeline_layout(gpu, recipe.layouts);
        let shadows = PipelineTemplate {
            shader,
            layout: Some(&layout),
            buffers,
            targets: &[],
            depth: Some(CompareFunction::Less),
            cull_mode,
        };
        let targets = [ALBEDO_FORMAT, NORMAL_FORMAT, MATERIAL_FORMAT].map(|format| Some(format.into()));
        let surfaces = PipelineTemplate { targets: &targets, depth: Some(CompareFunction::Greater), ..shadows };
        Self([surfaces.build(gpu, vertex, Some(recipe.fragment)), shadows.build(gpu, vertex, recipe.shadow_fragment)])
    }

    pub fn of(&self, kind: PassKind) -> &wgpu::RenderPipeline {
        &self.0[kind as usize]
    }
}

fn pipeline_layout(gpu: &Gpu, layouts: &[&wgpu::BindGroupLayout]) -> wgpu::PipelineLayout {
    let bind_group_layouts = &layouts.iter().copied().map(Some).collect::<Vec<_>>();
    gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() })
}

/// As [`fullscreen_pipeline`], for bind groups that may hold more than it reads.
pub fn screen_pipeline(
    gpu: &Gpu,
    shader: &wgpu::ShaderModule,
    groups: &[&Bindings],
    fragment: &str,
    targets: &[Option<wgpu::ColorTargetState>],
) -> wgpu::RenderPipeline {
    let _span = tracing::debug_span!("build pipelines", fragment).entered();
    let layout = pipeline_layout(gpu, &groups.iter().map(|group| &group.layout).collect::<Vec<_>>());
    let template =
        PipelineTemplate { shader, layout: Some(&layout), buffers: &[], targets, depth: None, cull_mode: None };
    template.build(gpu, "fullscreen_vertex", Some(fragment))
}

/// A pipeline that runs a fragment shader once for each pixel.
pub fn fullscreen_pipeline(
    gpu: &Gpu,
    sources: &[&str],
    fragment: &str,
    target: wgpu::ColorTargetState,
) -> wgpu::RenderPipeline {
    effect_pipeline(
        gpu,
        &[&[wgsl!("render/fullscreen.wgsl")], sources].concat(),
        ["fullscreen_vertex", fragment],
        target,
    )
}

/// A pipeline with no vertex buffers and no depth.
pub fn effect_pipeline(
    gpu: &Gpu,
    sources: &[&str],
    [vertex, fragment]: [&str; 2],
    target: wgpu::ColorTargetState,
) -> wgpu::RenderPipeline {
    let shader = gpu.shader(fragment, sources);
    let template = PipelineTemplate {
        shader: &shader,
        layout: None,
        buffers: &[],
        targets: &[Some(target)],
        depth: None,
        cull_mode: None,
    };
    template.build(gpu, vertex, Some(fragment))
}

#[derive(Clone, Copy)]
struct PipelineTemplate<'a> {
    shader: &'a wgpu::ShaderModule,
    layout: Option<&'a wgpu::PipelineLayout>,
    buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    targets: &'a [Option<wgpu::ColorTargetState>],
    depth: Option<CompareFunction>,
    cull_mode: Option<wgpu::Face>,
}

impl PipelineTemplate<'_> {
    fn build(&self, gpu: &Gpu, vertex: &str, fragment: Option<&str>) -> wgpu::RenderPipeline {
        let Self { shader: module, layout, buffers, targets, depth, cull_mode } = *self;
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(vertex),
            layout,
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers,
            },
            fragment: fragment.map(|entry_point| wgpu::FragmentState {
                module,
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                targets,
            }),
            primitive: wgpu::PrimitiveState { cull_mode, ..Default::default() },
            depth_stencil: depth.map(|compare| wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(true),
                depth_compare: Some(compare),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }
}
