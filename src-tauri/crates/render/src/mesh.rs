//! Indexed triangle meshes, for the terrain's tiles and the obstacles.

use ecotone_gpu::Gpu;
use ecotone_meshing::land::Vertex;
use ecotone_world::World;
use glam::Vec3;

pub const VERTEX_ATTRIBUTES: [wgpu::VertexAttribute; 3] =
    wgpu::vertex_attr_array![0 => Float32x3, 1 => Snorm16x2, 2 => Unorm8x4];

pub struct GpuMesh {
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    index_count: u32,
}

impl GpuMesh {
    pub fn new(gpu: &Gpu, vertices: &[Vertex], indices: &[u16]) -> Self {
        Self {
            vertices: gpu.buffer_of(vertices, wgpu::BufferUsages::VERTEX),
            indices: gpu.buffer_of(indices, wgpu::BufferUsages::INDEX),
            index_count: indices.len() as u32,
        }
    }

    /// With the pipeline that is set, and lowered by `sunk_m`.
    pub fn draw(&self, pass: &mut wgpu::RenderPass, sunk_m: f32) {
        let sunk_cm = (100.0 * sunk_m) as u32;
        if self.index_count > 0 {
            pass.set_vertex_buffer(0, self.vertices.slice(..));
            pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint16);
            pass.draw_indexed(0..self.index_count, 0, sunk_cm..sunk_cm + 1);
        }
    }
}

/// The walls and roofs of all obstacles.
pub fn obstacles(gpu: &Gpu, world: &World) -> Option<GpuMesh> {
    const PLASTER: [u8; 4] = [175, 170, 160, 255];
    let (mut vertices, mut indices) = (Vec::new(), Vec::new());
    for obstacle in &world.obstacles {
        let buried_m = obstacle.radius_m();
        let half_m = (obstacle.size_m + Vec3::Z * buried_m) / 2.0;
        let centre_m = obstacle.foot_m.with_z(obstacle.top_m() - half_m.z);
        let [x, y, z] = [
            obstacle.across().extend(0.0) * half_m.x,
            obstacle.across().perp().extend(0.0) * half_m.y,
            Vec3::Z * half_m.z,
        ];
        for [out, along, up] in [[x, y, z], [-x, y, z], [y, x, z], [-y, x, z], [z, x, y]] {
            indices.extend([0, 1, 2, 2, 1, 3].map(|corner| vertices.len() as u16 + corner));
            vertices.extend(
                [-along - up, along - up, up - along, along + up]
                    .map(|corner| Vertex::new(centre_m + out + corner, out.normalize(), PLASTER)),
            );
        }
    }
    (!indices.is_empty()).then(|| GpuMesh::new(gpu, &vertices, &indices))
}
