//! One kind's meshes on the device.

use std::ops::Range;

use ecotone_gpu::Gpu;
use ecotone_meshing::floor::{Kind, LEVELS, VARIANTS};

/// Each variant at the finest level, then each at the next.
pub struct Models {
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    ranges: Vec<Range<u32>>,
    /// Of the sphere about the origin that holds them all.
    pub radius_m: f32,
    pub top_m: f32,
}

impl Models {
    pub fn new(gpu: &Gpu, kind: &Kind) -> Self {
        let (mut vertices, mut indices, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        for index in 0..LEVELS * VARIANTS {
            let (model, first) = (kind.model(index % VARIANTS, index / VARIANTS), indices.len() as u32);
            indices.extend(model.triangles.as_flattened().iter().map(|&i| u32::from(i) + vertices.len() as u32));
            vertices.extend(model.vertices);
            ranges.push(first..indices.len() as u32);
        }
        Self {
            radius_m: vertices.iter().map(|vertex| (vertex.anchor_m + vertex.offset_m).length()).fold(0.0, f32::max),
            top_m: vertices.iter().map(|vertex| vertex.anchor_m.z).fold(0.0, f32::max),
            vertices: gpu.buffer_of(&vertices, wgpu::BufferUsages::VERTEX),
            indices: gpu.buffer_of(&indices, wgpu::BufferUsages::INDEX),
            ranges,
        }
    }

    /// Draws so many instances of each, from `first` on, and returns the next instance.
    pub fn draw(&self, pass: &mut wgpu::RenderPass, mut first: u32, counts: impl Iterator<Item = usize>) -> u32 {
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        for (range, count) in self.ranges.iter().zip(counts).filter(|(_, count)| *count > 0) {
            pass.draw_indexed(range.clone(), 0, first..first + count as u32);
            first += count as u32;
        }
        first
    }
}
