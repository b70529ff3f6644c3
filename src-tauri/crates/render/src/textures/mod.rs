//! Textures on the device.

pub mod field;

use ecotone_gpu::Gpu;
use ecotone_meshing::textures::Image;

/// Makes a texture of layers, each a list of mip levels.
pub fn upload(gpu: &Gpu, layers: &[Vec<Image>], dimension: wgpu::TextureViewDimension) -> wgpu::TextureView {
    let extent = |image: &Image, layers: usize| wgpu::Extent3d {
        width: image.width as u32,
        height: (image.texels.len() / image.width) as u32,
        depth_or_array_layers: layers as u32,
    };
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: extent(&layers[0][0], layers.len()),
        mip_level_count: layers[0].len() as u32,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    for (z, levels) in (0..).zip(layers) {
        for (mip_level, image) in (0..).zip(levels) {
            let bytes: Vec<[u8; 4]> = image
                .texels
                .iter()
                .map(|texel| (*texel * 255.0 + 0.5).to_array().map(|channel| channel as u8))
                .collect();
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo {
                    mip_level,
                    origin: wgpu::Origin3d { x: 0, y: 0, z },
                    ..texture.as_image_copy()
                },
                bytes.as_flattened(),
                wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * image.width as u32), ..Default::default() },
                extent(image, 1),
            );
        }
    }
    texture.create_view(&wgpu::TextureViewDescriptor { dimension: Some(dimension), ..Default::default() })
}
