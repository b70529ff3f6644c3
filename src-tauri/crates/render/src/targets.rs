//! The textures that passes draw into.

use ecotone_gpu::Gpu;
use glam::UVec2;
use wgpu::{TextureFormat, TextureUsages};

pub const ALBEDO_FORMAT: TextureFormat = TextureFormat::Rgba8UnormSrgb;
pub const NORMAL_FORMAT: TextureFormat = TextureFormat::Rgb10a2Unorm;
pub const MATERIAL_FORMAT: TextureFormat = TextureFormat::R32Uint;
/// Linear light.
pub const RADIANCE_FORMAT: TextureFormat = TextureFormat::Rgba16Float;
pub const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;
/// Encoded for the display.
pub const PICTURE_FORMAT: TextureFormat = TextureFormat::Rgb10a2Unorm;

/// For a target whose contents do not matter.
pub const DISCARD: wgpu::LoadOp<wgpu::Color> = wgpu::LoadOp::Clear(wgpu::Color::BLACK);

pub fn texture(gpu: &Gpu, size_px: UVec2, layers: u32, format: TextureFormat) -> wgpu::Texture {
    gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: size_px.x, height: size_px.y, depth_or_array_layers: layers },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_SRC,
        view_formats: &[],
        texture_binding_view_dimension: None,
    })
}

/// The G-buffer of `gbuffer.wgsl`, and the lit picture.
pub struct Targets {
    pub size_px: UVec2,
    pub albedos: wgpu::TextureView,
    pub normals: wgpu::TextureView,
    pub depths: wgpu::TextureView,
    pub materials: wgpu::TextureView,
    /// The light that leaves each surface in this sample, before water and air.
    pub lit: wgpu::TextureView,
    /// The mean of the samples so far.
    pub radiance: wgpu::TextureView,
    /// That mean, exposed and tone-mapped.
    pub picture: wgpu::TextureView,
}

impl Targets {
    pub fn new(gpu: &Gpu, size_px: UVec2) -> Self {
        let view = |format| texture(gpu, size_px, 1, format).create_view(&Default::default());
        Self {
            size_px,
            albedos: view(ALBEDO_FORMAT),
            normals: view(NORMAL_FORMAT),
            depths: view(DEPTH_FORMAT),
            materials: view(MATERIAL_FORMAT),
            lit: view(RADIANCE_FORMAT),
            radiance: view(RADIANCE_FORMAT),
            picture: view(PICTURE_FORMAT),
        }
    }
}

/// Begins a pass. Each colour target comes with what to do with its contents, and depth with its value when clear.
pub fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    colours: &[(&wgpu::TextureView, wgpu::LoadOp<wgpu::Color>)],
    depth: Option<(&wgpu::TextureView, f32)>,
) -> wgpu::RenderPass<'a> {
    let store = wgpu::StoreOp::Store;
    let colours: Vec<_> = colours
        .iter()
        .map(|&(view, load)| {
            Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load, store },
            })
        })
        .collect();
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &colours,
        depth_stencil_attachment: depth.map(|(view, clear)| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(clear), store }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}
