//! Bind groups whose layout follows from what they hold.

use ecotone_gpu::Gpu;
use wgpu::{BindingResource, BindingType, BufferBindingType, SamplerBindingType, TextureViewDimension};

/// One entry. Its `@binding` is its place in the list.
#[derive(Clone, Copy)]
pub enum Resource<'a> {
    Uniform(&'a wgpu::Buffer),
    /// Read only.
    Storage(&'a wgpu::Buffer),
    /// A 2D or a 3D texture.
    Texture(&'a wgpu::TextureView),
    /// A 2D array.
    Layers(&'a wgpu::TextureView),
    Sampler(&'a wgpu::Sampler),
    Comparing(&'a wgpu::Sampler),
}

/// Groups of like resources have like layouts, so a pipeline that was built for one takes any.
#[derive(Clone)]
pub struct Bindings {
    pub layout: wgpu::BindGroupLayout,
    pub group: wgpu::BindGroup,
}

impl Bindings {
    pub fn new(gpu: &Gpu, resources: &[Resource]) -> Self {
        let entry = |(binding, resource): (u32, &Resource)| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
            ty: resource.binding_type(),
            count: None,
        };
        let entries: Vec<_> = (0..).zip(resources).map(entry).collect();
        let layout =
            gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
        Self { group: gpu.bind(&layout, (0..).zip(resources.iter().map(|resource| resource.binding()))), layout }
    }
}

impl<'a> Resource<'a> {
    fn binding_type(self) -> BindingType {
        let buffer = |ty| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        let texture = |view: &wgpu::TextureView, view_dimension| BindingType::Texture {
            sample_type: view.texture().format().sample_type(None, None).expect("the format has one aspect"),
            view_dimension,
            multisampled: false,
        };
        match self {
            Self::Uniform(_) => buffer(BufferBindingType::Uniform),
            Self::Storage(_) => buffer(BufferBindingType::Storage { read_only: true }),
            Self::Texture(view) if view.texture().dimension() == wgpu::TextureDimension::D3 => {
                texture(view, TextureViewDimension::D3)
            }
            Self::Texture(view) => texture(view, TextureViewDimension::D2),
            Self::Layers(view) => texture(view, TextureViewDimension::D2Array),
            Self::Sampler(_) => BindingType::Sampler(SamplerBindingType::Filtering),
            Self::Comparing(_) => BindingType::Sampler(SamplerBindingType::Comparison),
        }
    }

    fn binding(self) -> BindingResource<'a> {
        match self {
            Self::Uniform(buffer) | Self::Storage(buffer) => buffer.as_entire_binding(),
            Self::Texture(view) | Self::Layers(view) => BindingResource::TextureView(view),
            Self::Sampler(sampler) | Self::Comparing(sampler) => BindingResource::Sampler(sampler),
        }
    }
}

/// Bilinear, within the nearest mip level.
pub fn sampler(gpu: &Gpu, address_mode: wgpu::AddressMode, compare: Option<wgpu::CompareFunction>) -> wgpu::Sampler {
    gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u: address_mode,
        address_mode_v: address_mode,
        address_mode_w: address_mode,
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        compare,
        ..Default::default()
    })
}
