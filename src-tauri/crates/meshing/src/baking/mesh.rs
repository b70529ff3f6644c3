//! Triangles, and how a segment or a card becomes them.

use glam::{Vec2, Vec3};

/// Metres, with z up. Textures' coordinates run up the picture, and triangles anticlockwise.
#[derive(Debug, Clone, Default)]
pub struct Mesh {
    /// One for each vertex, as are the normals and the coordinates.
    pub positions_m: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    /// Indices of vertices.
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// Joins pairs of vertices into a strip of quads.
    pub(super) fn add_strip(&mut self, vertices: impl IntoIterator<Item = (Vec3, Vec3, Vec2)>) {
        let first = self.positions_m.len() as u32;
        for (position_m, normal, uv) in vertices {
            self.positions_m.push(position_m);
            self.normals.push(normal.normalize_or(Vec3::Z));
            self.uvs.push(uv);
        }
        let quads = (first..self.positions_m.len() as u32 - 2).step_by(2);
        self.triangles.extend(quads.flat_map(|at| [[at, at + 2, at + 1], [at + 1, at + 2, at + 3]]));
    }

    /// Triangles with no area are left out.
    pub(super) fn add_grid(
        &mut self,
        vertices: impl Iterator<Item = (Vec3, Vec3, Vec2)>,
        triangles: impl Iterator<Item = [u32; 3]>,
    ) {
        let first = self.positions_m.len() as u32;
        for (position_m, normal, uv) in vertices {
            self.positions_m.push(position_m);
            self.normals.push(normal.normalize_or(Vec3::Z));
            self.uvs.push(uv);
        }
        let has_area = |corners: &[u32; 3]| {
            let [a, b, c] = corners.map(|corner| self.positions_m[corner as usize]);
            a != b && b != c && c != a
        };
        self.triangles.extend(triangles.map(|corners| corners.map(|corner| first + corner)).filter(has_area));
    }
}
