//! Textures on the device.

pub mod field;

use ecotone_gpu::Gpu;
use ecotone_meshing::textures::Image;
use image::RgbaImage;

/// Makes a texture of layers, each a list of mip levels.
pub fn upload(gpu: &Gpu, layers: &[Vec<Image>], dimension: wgpu::TextureViewDimension) -> wgpu::TextureView {
    let layers: Vec<Vec<_>> = layers.iter().map(|levels| levels.iter().map(Image::to_bytes).collect()).collect();
    upload_bytes(gpu, &layers.iter().map(Vec::as_slice).collect::<Vec<_>>(), dimension)
}

/// As [`upload`], for images that are already a byte to a channel.
pub fn upload_bytes(gpu: &Gpu, layers: &[&[RgbaImage]], dimension: wgpu::TextureViewDimension) -> wgpu::TextureView {
    let extent = |image: &RgbaImage, layers: usize| wgpu::Extent3d {
        width: image.width(),
        height: image.height(),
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
        for (mip_level, image) in (0..).zip(*levels) {
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo {
                    mip_level,
                    origin: wgpu::Origin3d { x: 0, y: 0, z },
                    ..texture.as_image_copy()
                },
                image.as_raw(),
                wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * image.width()), ..Default::default() },
                extent(image, 1),
            );
        }
    }
    texture.create_view(&wgpu::TextureViewDescriptor { dimension: Some(dimension), ..Default::default() })
}
