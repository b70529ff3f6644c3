//! Triangles, and how a segment or a card becomes them.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec2, Vec3};

use super::images::ATLAS_COLUMNS;
use crate::geometry::{Card, CardKind};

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
    fn add_strip(&mut self, vertices: impl IntoIterator<Item = (Vec3, Vec3, Vec2)>) {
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

    pub(super) fn add_card(&mut self, card: &Card) {
        let (column, [low, high]) = match card.kind as u8 {
            kind if kind >= CardKind::FrondBase as u8 => {
                (0, [0, 1].map(|end| f32::from(kind - CardKind::FrondBase as u8 + end) / 4.0))
            }
            kind => (kind, [0.0, 1.0]),
        };
        let mut add = |base_m: Vec3, length_m: Vec3, half_width_m: Vec3| {
            // The front is the side that the normal is on, or else a renderer turns the normal round.
            let side = half_width_m.cross(length_m).dot(card.normal).signum();
            self.add_strip([(-side, 0.0), (-side, 1.0), (side, 0.0), (side, 1.0)].map(
                |(across, along): (f32, f32)| {
                    let uv = Vec2::new(
                        (f32::from(column) + 0.5 + 0.5 * across) / ATLAS_COLUMNS as f32,
                        low.lerp(high, along),
                    );
                    (base_m + along * length_m + across * half_width_m, card.normal, uv)
                },
            ));
        };
        if matches!(card.kind, CardKind::Clump) {
            // A mesh cannot turn to the eye, so a clump is three cards that cross.
            let (side_m, across) = (card.length_m.z, Vec2::from_angle(TAU * card.dither).extend(0.0));
            for [up, right] in [[Vec3::Z, across], [Vec3::Z, across.cross(Vec3::Z)], [across, across.cross(Vec3::Z)]] {
                add(card.base_m - up * side_m / 2.0, up * side_m, right * side_m / 2.0);
            }
        } else {
            add(card.base_m, card.length_m, card.half_width_m);
        }
    }
}
