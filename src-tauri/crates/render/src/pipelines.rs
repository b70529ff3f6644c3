//! The render pipelines, and the draws that feed them.

use ecotone_gpu::{Gpu, wgsl};
use wgpu::{BindingType, BufferBindingType, CompareFunction, ShaderStages};

use crate::mesh::{self, GpuMesh};
use crate::targets::{ALBEDO_FORMAT, DEPTH_FORMAT, NORMAL_FORMAT, PICTURE_FORMAT};
use crate::vegetation::{MAX_RECORDS, RecordBindings, Vegetation, VisibleTile};

/// As in `wood.wgsl`.
const TUBE_SIDES: u32 = 10;

/// The pipelines of one kind of pass: surfaces, or shadows.
pub struct GeometryPipelines {
    cards: wgpu::RenderPipeline,
    tubes: wgpu::RenderPipeline,
    ribbons: wgpu::RenderPipeline,
    meshes: wgpu::RenderPipeline,
    quad_indices: wgpu::Buffer,
    tube_indices: wgpu::Buffer,
}

pub struct Pipelines {
    pub view_layout: wgpu::BindGroupLayout,
    pub records_layout: wgpu::BindGroupLayout,
    pub surfaces: GeometryPipelines,
    pub shadows: GeometryPipelines,
    pub lighting: wgpu::RenderPipeline,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        let _span = tracing::debug_span!("build pipelines").entered();
        let buffer = |ty| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        let storage = buffer(BufferBindingType::Storage { read_only: true });
        let layers = BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: true },
            view_dimension: wgpu::TextureViewDimension::D2Array,
            multisampled: false,
        };
        let sampler = BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let view_layout =
            bind_group_layout(gpu, &[buffer(BufferBindingType::Uniform), storage, layers, layers, sampler]);
        let records_layout = bind_group_layout(gpu, &[storage]);
        let layout = |bind_group_layouts| {
            gpu.device
                .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() })
        };
        let groups = [Some(&view_layout), Some(&records_layout)];
        let (with_records, without_records) = (layout(&groups[..]), layout(&groups[..1]));

        let gbuffer = wgsl!("render/gbuffer.wgsl");
        let sources = [
            wgsl!("render/view.wgsl"),
            gbuffer,
            wgsl!("render/foliage.wgsl"),
            wgsl!("render/wood.wgsl"),
            wgsl!("render/mesh.wgsl"),
        ];
        let shader = gpu.shader("geometry", &sources);
        let (quad_indices, tube_indices) = (strip_indices(gpu, 1), strip_indices(gpu, TUBE_SIDES));
        let vertices = [Some(wgpu::VertexBufferLayout {
            array_stride: size_of::<mesh::Vertex>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &mesh::Vertex::ATTRIBUTES,
        })];
        let geometry = |targets: &[Option<wgpu::ColorTargetState>], depth, [card, wood, mesh]: [Option<&str>; 3]| {
            let template = PipelineTemplate {
                shader: &shader,
                layout: Some(&with_records),
                buffers: &[],
                targets,
                depth: Some(depth),
            };
            GeometryPipelines {
                cards: template.build(gpu, "card_vertex", card),
                tubes: template.build(gpu, "tube_vertex", wood),
                ribbons: template.build(gpu, "ribbon_vertex", wood),
                meshes: PipelineTemplate { layout: Some(&without_records), buffers: &vertices, ..template }.build(
                    gpu,
                    "mesh_vertex",
                    mesh,
                ),
                quad_indices: quad_indices.clone(),
                tube_indices: tube_indices.clone(),
            }
        };
        let surface_targets = [Some(ALBEDO_FORMAT.into()), Some(NORMAL_FORMAT.into())];
        let surfaces = geometry(
            &surface_targets,
            CompareFunction::Greater,
            ["card_fragment", "wood_fragment", "mesh_fragment"].map(Some),
        );
        let shadows = geometry(&[], CompareFunction::Less, [Some("card_shadow"), None, None]);

        // Each sample is mixed into the picture by the blend constant.
        let mix = wgpu::BlendComponent {
            src_factor: wgpu::BlendFactor::Constant,
            dst_factor: wgpu::BlendFactor::OneMinusConstant,
            operation: wgpu::BlendOperation::Add,
        };
        let target = wgpu::ColorTargetState {
            blend: Some(wgpu::BlendState { color: mix, alpha: mix }),
            ..PICTURE_FORMAT.into()
        };
        let lighting = fullscreen_pipeline(
            gpu,
            &[
                gbuffer,
                wgsl!("render/daylight.wgsl"),
                wgsl!("render/lighting.wgsl"),
                wgsl!("render/ground_cover.wgsl"),
                wgsl!("render/drapes.wgsl"),
                wgsl!("render/water.wgsl"),
            ],
            "light",
            target,
        );
        Self { view_layout, records_layout, surfaces, shadows, lighting }
    }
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
    let template =
        PipelineTemplate { shader: &shader, layout: None, buffers: &[], targets: &[Some(target)], depth: None };
    template.build(gpu, vertex, Some(fragment))
}

impl GeometryPipelines {
    pub fn draw_meshes<'a>(&self, pass: &mut wgpu::RenderPass, meshes: impl Iterator<Item = &'a GpuMesh>) {
        pass.set_pipeline(&self.meshes);
        for mesh in meshes {
            pass.set_vertex_buffer(0, mesh.vertices.slice(..));
            pass.set_index_buffer(mesh.indices.slice(..), wgpu::IndexFormat::Uint16);
            pass.draw_indexed(0..mesh.index_count, 0, 0..1);
        }
    }

    /// Every record is an instance of one quad or tube. The vertices find their record by their index, which is much
    /// faster than the hardware's instancing for meshes this small, and leaves the instance index to carry the level.
    pub fn draw_plants(&self, pass: &mut wgpu::RenderPass, vegetation: &Vegetation, chosen: &[VisibleTile]) {
        let tiles = || chosen.iter().filter_map(|visible| Some((visible, vegetation.tile(visible.key)?)));
        let draw = |pass: &mut wgpu::RenderPass, visible: &VisibleTile, records: &RecordBindings, quads: u32| {
            let level = u32::from(visible.key.level);
            for (bind_group, count) in records {
                pass.set_bind_group(1, bind_group, &[]);
                pass.draw_indexed(0..count * quads * 6, 0, level..level + 1);
            }
        };
        pass.set_pipeline(&self.tubes);
        pass.set_index_buffer(self.tube_indices.slice(..), wgpu::IndexFormat::Uint32);
        tiles()
            .filter(|(visible, _)| visible.with_wood)
            .for_each(|(visible, tile)| draw(pass, visible, &tile.tubes, TUBE_SIDES));
        pass.set_pipeline(&self.cards);
        pass.set_index_buffer(self.quad_indices.slice(..), wgpu::IndexFormat::Uint32);
        tiles().for_each(|(visible, tile)| draw(pass, visible, &tile.cards, 1));
        pass.set_pipeline(&self.ribbons);
        tiles()
            .filter(|(visible, _)| visible.with_wood)
            .for_each(|(visible, tile)| draw(pass, visible, &tile.ribbons, 1));
    }
}

/// The triangles of [`MAX_RECORDS`] separate strips, each of `quads` quads.
fn strip_indices(gpu: &Gpu, quads: u32) -> wgpu::Buffer {
    let firsts = (0..MAX_RECORDS as u32).flat_map(|strip| (0..quads).map(move |quad| 2 * (strip * (quads + 1) + quad)));
    let indices: Vec<[u32; 6]> = firsts.map(|first| [0, 1, 2, 2, 1, 3].map(|corner| first + corner)).collect();
    gpu.buffer_of(&indices, wgpu::BufferUsages::INDEX)
}

fn bind_group_layout(gpu: &Gpu, types: &[BindingType]) -> wgpu::BindGroupLayout {
    let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: ShaderStages::VERTEX_FRAGMENT,
        ty,
        count: None,
    };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

#[derive(Clone, Copy)]
struct PipelineTemplate<'a> {
    shader: &'a wgpu::ShaderModule,
    layout: Option<&'a wgpu::PipelineLayout>,
    buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    targets: &'a [Option<wgpu::ColorTargetState>],
    depth: Option<CompareFunction>,
}

impl PipelineTemplate<'_> {
    fn build(&self, gpu: &Gpu, vertex: &str, fragment: Option<&str>) -> wgpu::RenderPipeline {
        let Self { shader: module, layout, buffers, targets, depth } = *self;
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
            primitive: Default::default(),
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
