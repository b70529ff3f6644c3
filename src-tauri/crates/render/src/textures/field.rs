//! Rasters as textures of one byte a cell.

use std::sync::Arc;

use ecotone_gpu::Gpu;
use ecotone_world::Raster;
use glam::Vec4;
use wgpu::util::DeviceExt;

/// Every device takes this. A larger raster is thinned.
pub const MAX_SIDE: usize = 8_192;

/// A byte is 0 where there is no data, and runs from 1 to 255 over the range.
pub struct FieldTexture {
    source: Option<(Arc<Raster>, [f32; 2])>,
    pub view: wgpu::TextureView,
}

impl FieldTexture {
    /// Keeps the earlier texture if it shows the same.
    pub fn new(gpu: &Gpu, source: Option<(&Arc<Raster>, [f32; 2])>, previous: Option<Self>) -> Self {
        let identity = |(raster, range): (&Arc<Raster>, [f32; 2])| (Arc::as_ptr(raster), range);
        let shown = |texture: &Self| texture.source.as_ref().map(|(raster, range)| identity((raster, *range)));
        previous.filter(|previous| shown(previous) == source.map(identity)).unwrap_or_else(|| {
            let (width, bytes) = source.map_or((1, vec![0]), |(raster, range)| quantise(raster, range));
            let descriptor = wgpu::TextureDescriptor {
                label: None,
                size: wgpu::Extent3d {
                    width: width as u32,
                    height: (bytes.len() / width) as u32,
                    depth_or_array_layers: 1,
                },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: wgpu::TextureFormat::R8Unorm,
                usage: wgpu::TextureUsages::TEXTURE_BINDING,
                view_formats: &[],
                texture_binding_view_dimension: None,
            };
            let texture = gpu.device.create_texture_with_data(&gpu.queue, &descriptor, Default::default(), &bytes);
            let source = source.map(|(raster, range)| (Arc::clone(raster), range));
            Self { source, view: texture.create_view(&Default::default()) }
        })
    }

    /// The origin and 1 / size of the raster, or zeros if there is none.
    pub fn rect(&self) -> Vec4 {
        self.source
            .as_ref()
            .map_or(Vec4::ZERO, |(raster, _)| (raster.grid.origin_m, raster.grid.size_m().recip()).into())
    }
}

fn quantise(raster: &Raster, [low, high]: [f32; 2]) -> (usize, Vec<u8>) {
    let (columns, scale) = (raster.grid.columns, 254.0 / (high - low).max(f32::MIN_POSITIVE));
    let step = columns.max(raster.grid.rows).div_ceil(MAX_SIDE);
    // NaN passes through the clamp, and is cast to 0.
    let byte = |value: &f32| (1.5 + (value - low) * scale).clamp(1.0, 255.0) as u8;
    let bytes = match step {
        1 => raster.values.iter().map(byte).collect(),
        _ => raster.values.chunks(columns).step_by(step).flat_map(|row| row.iter().step_by(step).map(byte)).collect(),
    };
    (columns.div_ceil(step), bytes)
}
