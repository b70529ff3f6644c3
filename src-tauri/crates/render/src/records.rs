//! A tile's records on the device, in chunks that are culled one by one.
//!
//! Every record is an instance of one small shape. The vertices find their record by their index, which is much faster
//! than the hardware's instancing for meshes this small, and leaves the instance index to carry the level of detail.

use std::ops::Range;

use bytemuck::Pod;
use ecotone_gpu::Gpu;
use ecotone_meshing::geometry::Placed;
use glam::IVec3;

use crate::bounds::{Bounds, Viewpoint};

/// The most records in one draw, which is what a [`Shape`]'s indices hold.
const MAX_RUN: usize = 1 << 11;
/// The wind moves no record further than this.
const SWAY_M: f32 = 0.5;

/// Records that lie near each other.
pub struct Chunk {
    pub bounds: Bounds,
    pub range: Range<usize>,
}

pub struct Records {
    pub chunks: Vec<Chunk>,
    /// For each record, [`Placed::coarsest_pixel_m`]. It falls within a chunk.
    coarsest_pixels_m: Vec<f32>,
    group: Option<wgpu::BindGroup>,
    pub bytes: usize,
}

/// Records to draw in one call.
#[derive(Clone)]
pub struct Run {
    group: wgpu::BindGroup,
    range: Range<usize>,
    pub level: u8,
}

impl Records {
    /// Sorts the records into cubes of a side, and uploads them.
    pub fn new<T: Placed + Pod>(gpu: &Gpu, layout: &wgpu::BindGroupLayout, records: &mut Vec<T>, side_m: f32) -> Self {
        let cell = |record: &T| IVec3::to_array(&(record.sphere().0 / side_m).floor().as_ivec3());
        // Positive numbers have the order of their bits.
        let key = |(record, index): (&T, u32)| (cell(record), !record.coarsest_pixel_m().to_bits(), index);
        let mut order: Vec<_> = records.iter().zip(0..).map(key).collect();
        order.sort_unstable();
        *records = order.iter().map(|&(.., index)| records[index as usize]).collect();

        let mut chunks: Vec<Chunk> = Vec::new();
        for members in order.chunk_by(|a, b| a.0 == b.0).flat_map(|members| members.chunks(MAX_RUN)) {
            let first = chunks.last().map_or(0, |chunk| chunk.range.end);
            let range = first..first + members.len();
            let bounds =
                records[range.clone()].iter().map(Placed::sphere).fold(Bounds::EMPTY, |all, (at_m, reach_m)| {
                    all.union(Bounds { min_m: at_m - reach_m - SWAY_M, max_m: at_m + reach_m + SWAY_M })
                });
            chunks.push(Chunk { bounds, range });
        }
        let group = (!records.is_empty())
            .then(|| gpu.bind(layout, [(0, gpu.buffer_of(records, wgpu::BufferUsages::STORAGE).as_entire_binding())]));
        let coarsest_pixels_m = records.iter().map(Placed::coarsest_pixel_m).collect();
        Self { chunks, coarsest_pixels_m, group, bytes: size_of_val(&records[..]) }
    }

    /// Adds a run for each chunk that a viewpoint sees and `is_wanted` accepts, less the records too fine for it.
    pub fn select(
        &self,
        viewpoint: &Viewpoint,
        level: u8,
        is_wanted: impl Fn(&Bounds) -> bool,
        runs: &mut Vec<(f32, Run)>,
    ) {
        let Some(group) = &self.group else { return };
        for Chunk { bounds, range } in &self.chunks {
            if viewpoint.may_see(bounds) && is_wanted(bounds) {
                let pixel_m = viewpoint.pixel_range_m(bounds).0;
                let count = self.coarsest_pixels_m[range.clone()].partition_point(|&coarsest_m| coarsest_m > pixel_m);
                let run = Run { group: group.clone(), range: range.start..range.start + count, level };
                runs.extend((count > 0).then_some((viewpoint.depth_m(bounds), run)));
            }
        }
    }
}

/// The triangles that each record becomes.
pub struct Shape {
    indices: wgpu::Buffer,
    vertices: usize,
    corners: usize,
}

impl Shape {
    /// From the corners of one record's triangles, which number its vertices from 0.
    pub fn new(gpu: &Gpu, corners: &[u32]) -> Self {
        let vertices = corners.iter().max().map_or(0, |last| last + 1);
        let all = (0..MAX_RUN as u32).flat_map(|record| corners.iter().map(move |corner| record * vertices + corner));
        let indices = gpu.buffer_of(&all.collect::<Vec<u32>>(), wgpu::BufferUsages::INDEX);
        Self { indices, vertices: vertices as usize, corners: corners.len() }
    }

    /// A strip of quads between pairs of vertices.
    pub fn strip(gpu: &Gpu, quads: u32) -> Self {
        Self::new(
            gpu,
            &(0..quads).flat_map(|quad| [0, 1, 2, 2, 1, 3].map(|corner| 2 * quad + corner)).collect::<Vec<_>>(),
        )
    }

    /// With the pipeline that is set. It binds each run's records as group 1.
    pub fn draw<'a>(&self, pass: &mut wgpu::RenderPass, runs: impl IntoIterator<Item = &'a Run>) {
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        for Run { group, range, level } in runs {
            pass.set_bind_group(1, group, &[]);
            let (corners, level) = ((range.len() * self.corners) as u32, u32::from(*level));
            pass.draw_indexed(0..corners, (range.start * self.vertices) as i32, level..level + 1);
        }
    }
}
