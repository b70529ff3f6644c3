//! Textures, all painted by code when the renderer starts.

pub mod bark;
pub mod field;
pub mod foliage;
pub mod ground;
pub mod relief;

use ecotone_gpu::Gpu;
use ecotone_world::{Purpose, Random};
use glam::{IVec2, Vec2, Vec4};
use rayon::prelude::*;

/// Four channels from 0 to 1, row by row.
#[derive(Clone)]
pub struct Image {
    pub width: usize,
    pub texels: Vec<Vec4>,
}

impl Image {
    /// Evaluates `texel` over the unit square.
    pub fn from_fn(width: usize, height: usize, texel: impl Fn(Vec2) -> Vec4 + Sync) -> Self {
        let size = Vec2::new(width as f32, height as f32);
        let at = |i: usize| texel((Vec2::new((i % width) as f32, (i / width) as f32) + 0.5) / size);
        Self { width, texels: (0..width * height).into_par_iter().map(at).collect() }
    }

    /// This square image and each of its halvings.
    pub fn mip_chain(self) -> Vec<Self> {
        std::iter::successors(Some(self), |image| {
            let width = image.width / 2;
            let average = |i: usize| {
                let first = 2 * (i / width * image.width + i % width);
                [0, 1, image.width, image.width + 1].iter().map(|step| image.texels[first + step]).sum::<Vec4>() / 4.0
            };
            (width > 0).then(|| Self { width, texels: (0..width * width).map(average).collect() })
        })
        .collect()
    }
}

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

/// Tiling cells about random points: how far a point is from its cell's edge, and a random number for that cell.
fn cells(seed: u64, uv: Vec2, count: IVec2) -> (f32, f32) {
    let point = uv * count.as_vec2();
    let (mut nearest, mut second, mut value) = (f32::MAX, f32::MAX, 0.0);
    for neighbour in 0..9 {
        let cell = point.floor().as_ivec2() + IVec2::new(neighbour % 3 - 1, neighbour / 3 - 1);
        let wrapped = cell.rem_euclid(count);
        let mut random = Random::new(seed, wrapped.x as u64, wrapped.y as u32, Purpose::Drawing);
        let distance = point.distance(cell.as_vec2() + Vec2::new(random.unit(), random.unit()));
        if distance < nearest {
            (second, nearest, value) = (nearest, distance, random.unit());
        } else {
            second = second.min(distance);
        }
    }
    (second - nearest, value)
}

/// Tiling noise with `across` x `along` features over the unit square.
fn noise(seed: u64, uv: Vec2, across: i32, along: i32, octaves: u32) -> f32 {
    let period = IVec2::new(across, along);
    ecotone_world::noise::fractal_tiling(seed, uv * period.as_vec2(), period, octaves)
}
