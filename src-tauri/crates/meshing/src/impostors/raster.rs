//! A small rasteriser, which draws a twig's triangles or other cards into one view.
//!
//! It takes one sample in each texel. That is noisy but unbiased, and the mip levels smooth it.

use ecotone_world::{Purpose, Random};
use glam::{Mat2, Mat3, Vec2, Vec3};

use super::texel::{Body, Texel};
use super::views::View;
use super::{Impostor, Piece, Stick};
use crate::colour::luminance;
use crate::twigs::{Part, Sheet, TwigMesh};

pub struct Raster {
    side: usize,
    view: View,
    /// From the model's frame to the view's.
    to_view: Mat3,
    samples: Vec<Sample>,
    random: Random,
}

#[derive(Clone, Copy, Default)]
struct Sample {
    /// The nearest body, and how near.
    body: Option<(Texel, f32)>,
    has_leaf: bool,
    has_wood: bool,
}

impl Sample {
    #[inline]
    fn add(&mut self, has_leaf: bool, nearness: f32, body: impl FnOnce() -> Body) {
        self.has_leaf |= has_leaf;
        if self.body.is_none_or(|(_, nearest)| nearness > nearest) {
            self.body = Some((body().into(), nearness));
        }
    }
}

impl Raster {
    pub fn new(side: usize, view: View, view_axes: Mat3) -> Self {
        let random = Random::new(0, 0, 0, Purpose::Drawing);
        Self { side, view, to_view: view_axes.transpose(), samples: vec![Sample::default(); side * side], random }
    }

    /// In texels, and then how near to the viewer.
    fn project(&self, point: Vec3) -> Vec3 {
        let point = self.to_view * point;
        ((0.5 + 0.5 * (point.truncate() - self.view.centre) / self.view.half_size) * self.side as f32).extend(point.z)
    }

    /// Visits the samples in a box, with their coordinates along two edges from a corner. All are projected.
    #[inline]
    fn scan(&mut self, corners: &[Vec3], mut visit: impl FnMut(&mut Sample, Vec2, f32)) {
        let (origin, edges) = (corners[0], [corners[1] - corners[0], corners[2] - corners[0]]);
        let to_texels = Mat2::from_cols(edges[0].truncate(), edges[1].truncate());
        if to_texels.determinant().abs() < 1e-6 {
            return;
        }
        let (to_edges, slope) = (to_texels.inverse(), Vec2::new(edges[0].z, edges[1].z));
        let [low, high] = [Vec3::min, Vec3::max].map(|pick| {
            let corner = corners.iter().copied().fold(origin, pick);
            [corner.x, corner.y].map(|texels| ((texels + 0.5) as usize).min(self.side))
        });
        for y in low[1]..high[1] {
            for x in low[0]..high[0] {
                let along = to_edges * (Vec2::new(x as f32, y as f32) + 0.5 - origin.truncate());
                if along.min_element() >= 0.0 && along.max_element() < 1.0 {
                    visit(&mut self.samples[y * self.side + x], along, origin.z + slope.dot(along));
                }
            }
        }
    }

    pub fn draw_twig(&mut self, mesh: &TwigMesh, sheet: &Sheet) {
        let (to_view, points) =
            (self.to_view, mesh.vertices.iter().map(|vertex| self.project(vertex.position())).collect::<Vec<_>>());
        for triangle in &mesh.triangles {
            let [a, b, c] = triangle.map(|index| &mesh.vertices[index as usize]);
            let part = a.part();
            self.scan(&triangle.map(|index| points[index as usize]), |sample, along, nearness| {
                let weights = Vec3::new(1.0 - along.x - along.y, along.x, along.y);
                if weights.x < 0.0 {
                    return;
                }
                if part == Part::Wood {
                    sample.has_wood = true;
                    return;
                }
                let index = Sheet::index(weights.x * a.uv + weights.y * b.uv + weights.z * c.uv);
                let colour = sheet.colour.texels[index];
                if colour.w < 0.5 {
                    return;
                }
                sample.add(part == Part::Leaf, nearness, || {
                    let flat = Mat3::from_cols(a.normal, b.normal, c.normal) * weights;
                    let slope = 2.0 * sheet.relief.texels[index] - 1.0;
                    let normal = to_view * (flat + slope.x * a.tangent + slope.y * flat.cross(a.tangent));
                    Body {
                        part,
                        id: a.id,
                        tone: a.tone * 2.0 * luminance(colour.truncate()),
                        openness: Vec3::new(a.openness, b.openness, c.openness).dot(weights),
                        normal: normal.normalize_or(Vec3::Z) * normal.z.signum(),
                        is_underside: (to_view * flat).z < 0.0,
                        has_leaf: false,
                    }
                });
            });
        }
    }

    /// Draws a card of another model, as the renderer would from this direction.
    pub fn draw_card(&mut self, model: &Impostor, piece: &Piece) {
        let (view, [centre, right, up]) = model.quad(&piece.placement, self.to_view.row(2));
        let corners = [-right - up, right - up, up - right, right + up].map(|corner| self.project(centre + corner));
        let [right, up] = [right, up].map(|edge| (self.to_view * edge).normalize_or_zero());
        let facing = right.cross(up);
        // Whether the picture is seen from its back. A mirrored placement swaps its sides.
        let is_behind = facing.z * piece.placement.axes.determinant() < 0.0;
        let sign = if is_behind { -1.0 } else { 1.0 };
        let turn = Mat3::from_cols(sign * right, sign * up, facing * facing.z.signum());
        self.scan(&corners, |sample, along, nearness| {
            let texel = model.texel(view, along);
            sample.has_wood |= texel.covers().y > 0.0;
            let Some(body) = texel.body().filter(|body| body.has_leaf || piece.is_fertile) else { return };
            sample.add(body.has_leaf, nearness, || Body {
                part: if piece.is_fertile { body.part } else { Part::Leaf },
                tone: body.tone * piece.tone,
                openness: body.openness * piece.openness,
                normal: (turn * body.normal).normalize_or(Vec3::Z),
                is_underside: body.is_underside != is_behind,
                ..body
            });
        });
    }

    /// Wood that is thinner than a texel is dotted, so that it covers what it should on average.
    pub fn draw_stick(&mut self, stick: &Stick) {
        let [start, end] = stick.ends.map(|end| self.project(end).truncate());
        let area = 2.0 * stick.radius * (self.to_view * (stick.ends[1] - stick.ends[0])).truncate().length();
        let texels = area * (self.side * self.side) as f32 / (4.0 * self.view.half_size.element_product());
        let count = self.random.count(texels);
        for dot in 0..count {
            let point = start.lerp(end, dot as f32 / count as f32);
            let [x, y] = point.to_array().map(|texels| (texels as usize).min(self.side - 1));
            self.samples[y * self.side + x].has_wood = true;
        }
    }

    /// Row by row, from the bottom.
    pub fn into_texels(self) -> Vec<Texel> {
        let texel = |sample: &Sample| {
            let texel = sample.body.map_or(Texel::default(), |(texel, _)| texel);
            let covers = Vec2::new(f32::from(sample.body.is_some()), f32::from(sample.has_wood));
            if sample.has_leaf { texel.with_leaf_behind() } else { texel }.with_covers(covers, 0.0)
        };
        self.samples.iter().map(texel).collect()
    }
}
