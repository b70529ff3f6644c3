//! Squares of the land as grids of points, and as triangle meshes.

use bytemuck::{Pod, Zeroable};
use ecotone_world::noise::smoothstep;
use glam::{UVec2, Vec2, Vec3, Vec4};

use super::noise::smooth;
use super::relief::cragginess;
use super::{Land, Woods};
use crate::geometry::octahedral_encode;

/// Quads along a sheet's side.
pub const QUADS: u32 = 24;
const POINTS: u32 = QUADS + 1;
/// The terrain's normals are averaged over about a quad, so that coarse sheets do not sparkle.
const NORMAL_SPAN_QUADS: f32 = 0.6;
/// Deep enough to hide a crack on a cliff.
const SKIRT_QUADS: f32 = 2.0;
/// The cut sides reach this share of the terrain's side below its lowest point, so that it looks like a block.
const BASE_DEPTH: f32 = 0.02;
/// Scree lies up to these distances below a crag, on slopes from 22 degrees, and in tongues this wide.
const SCREE_FALLS_M: [f32; 2] = [9.0, 22.0];
const SCREE_SLOPES: [f32; 2] = [0.4, 0.6];
const SCREE_TONGUE_M: f32 = 13.0;

/// A square of the map.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Square {
    pub south_west_m: Vec2,
    pub side_m: f32,
}

impl Square {
    pub fn new(south_west_m: Vec2, side_m: f32) -> Self {
        Self { south_west_m, side_m }
    }
}

#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct Vertex {
    pub position_m: Vec3,
    /// In the octahedral encoding.
    pub normal: [i16; 2],
    /// On the ground: how much scree it has, how wooded it is (with the wood's edge at a half), and two zeros.
    /// On anything else: the square root of its albedo, and 255.
    pub material: [u8; 4],
}

impl Vertex {
    /// The sides of the terrain.
    const CUT_EARTH: [u8; 4] = [92, 80, 70, 255];

    pub fn new(position_m: Vec3, normal: Vec3, material: [u8; 4]) -> Self {
        Self { position_m, normal: (octahedral_encode(normal) * 32_767.0).to_array().map(|part| part as i16), material }
    }
}

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    /// Three for each triangle.
    pub indices: Vec<u16>,
}

impl Mesh {
    /// Leaves out a quad that touches a hole.
    fn push_quad(&mut self, corners: [u16; 4]) {
        let heights_m = corners.map(|corner| self.vertices[usize::from(corner)].position_m.z);
        if heights_m.iter().all(|height_m| !height_m.is_nan()) {
            // The more level diagonal follows ledges and banks, where the other would cut teeth into them.
            let is_first = (heights_m[1] - heights_m[2]).abs() <= (heights_m[0] - heights_m[3]).abs();
            self.indices.extend(if is_first { [0, 1, 2, 2, 1, 3] } else { [0, 1, 3, 0, 3, 2] }.map(|i| corners[i]));
        }
    }
}

#[derive(Debug, Clone, Copy)]
struct Point {
    position_m: Vec3,
    slope: Vec2,
    cragginess: f32,
    scree: f32,
}

/// The ground of a square, with the relief that [`QUADS`] quads a side can hold.
#[derive(Debug)]
pub struct Sheet {
    pub(super) square: Square,
    points: Vec<Point>,
}

impl Land {
    /// The elevation at which the cut sides of the terrain end, when it has no horizon.
    pub fn base_m(&self) -> f32 {
        self.terrain.min_m() - BASE_DEPTH * self.terrain.size_m().max_element()
    }

    /// Without a horizon, a square that overhangs the terrain is cut at its edge.
    fn within(&self, point_m: Vec2) -> Vec2 {
        if self.has_horizon() { point_m } else { point_m.clamp(Vec2::ZERO, self.terrain.size_m()) }
    }

    /// The corners of a box that holds a square's sheet, as far as a few heights can tell. There is none off the land.
    pub fn bounds_m(&self, Square { south_west_m, side_m }: Square) -> Option<[Vec3; 2]> {
        const HEIGHTS: u32 = 5;
        /// The box is grown by this share of its side for what lies between the heights, and for crags and beds by
        /// this share of their spread and this much more.
        const SLACK: (f32, f32, f32) = (0.08, 1.0, 3.0);
        const TALLEST_CRAG_M: f32 = 8.0;
        let (min_m, max_m) = (self.within(south_west_m), self.within(south_west_m + side_m));
        let step_m = (max_m - min_m) / (HEIGHTS - 1) as f32;
        let (low_m, high_m) = (0..HEIGHTS * HEIGHTS)
            .map(|i| self.landform_m(min_m + UVec2::new(i % HEIGHTS, i / HEIGHTS).as_vec2() * step_m, step_m.x))
            .map(|height_m| if height_m.is_nan() { self.terrain.min_m() } else { height_m })
            .fold((f32::MAX, f32::MIN), |(low_m, high_m), z| (low_m.min(z), high_m.max(z)));
        let slack_m = SLACK.0 * side_m + (SLACK.1 * (high_m - low_m)).min(TALLEST_CRAG_M) + SLACK.2;
        let is_cut = !self.has_horizon() && (min_m.min_element() == 0.0 || max_m.cmpge(self.terrain.size_m()).any());
        let low_m = if is_cut { self.base_m().min(low_m - slack_m) } else { low_m - slack_m };
        min_m.cmplt(max_m).all().then(|| [min_m.extend(low_m), max_m.extend(high_m + slack_m)])
    }

    /// How far the terrain's highest corner of a square lies over its lowest.
    pub fn relief_m(&self, Square { south_west_m, side_m }: Square) -> f32 {
        let corners = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE];
        let heights_m = Vec4::from(corners.map(|corner| self.terrain.surface_m(south_west_m + corner * side_m)));
        heights_m.max_element() - heights_m.min_element()
    }

    pub fn sheet(&self, square: Square) -> Sheet {
        // With a margin of one point, from which the outermost take their slopes.
        const SIDE: usize = POINTS as usize + 2;
        let quad_m = square.side_m / QUADS as f32;
        let place_m = |i: usize| square.south_west_m + (Vec2::new((i % SIDE) as f32, (i / SIDE) as f32) - 1.0) * quad_m;
        let slope_in = |heights_m: &[f32], i: usize| {
            let along = |step: usize, place: usize| {
                let (back, on) = (usize::from(place > 0), usize::from(place < SIDE - 1));
                (heights_m[i + on * step] - heights_m[i - back * step]) / ((back + on) as f32 * quad_m)
            };
            Some(Vec2::new(along(1, i % SIDE), along(SIDE, i / SIDE)))
                .filter(|slope| !slope.is_nan())
                .unwrap_or_default()
        };
        let landform_m: Vec<f32> = (0..SIDE * SIDE).map(|i| self.landform_m(self.within(place_m(i)), quad_m)).collect();
        let point = |i: usize| {
            let point_m = self.within(place_m(i));
            let slope = if self.is_made_up(point_m) {
                slope_in(&landform_m, i)
            } else {
                self.terrain_slope(point_m, NORMAL_SPAN_QUADS * quad_m)
            };
            let cragginess = cragginess(self.seed, point_m, slope.length());
            let position_m = point_m.extend(self.detailed_m(point_m, landform_m[i], cragginess, quad_m));
            Point { position_m, slope, cragginess, scree: self.scree(point_m, slope) }
        };
        let points: Vec<Point> = (0..SIDE * SIDE).map(point).collect();
        let relief_m: Vec<f32> = points.iter().zip(&landform_m).map(|(point, z)| point.position_m.z - z).collect();
        let inner = (1..SIDE - 1).flat_map(|row| (1..SIDE - 1).map(move |column| row * SIDE + column));
        let points = inner.map(|i| Point { slope: points[i].slope + slope_in(&relief_m, i), ..points[i] }).collect();
        Sheet { square, points }
    }

    /// From 0 to 1: how much broken rock has fallen here from the crags above.
    fn scree(&self, point_m: Vec2, slope: Vec2) -> f32 {
        let rests = smoothstep(SCREE_SLOPES[0], SCREE_SLOPES[1], slope.length());
        if rests == 0.0 || self.is_made_up(point_m) {
            return 0.0;
        }
        let above = SCREE_FALLS_M.map(|fall_m| {
            let crag_m = point_m + slope.normalize() * fall_m;
            cragginess(self.seed, crag_m, self.terrain_slope(crag_m, 0.0).length())
        });
        rests * (above[0] + above[1]).min(1.0) * smoothstep(-0.5, 0.4, smooth(self.seed, point_m / SCREE_TONGUE_M))
    }
}

impl Sheet {
    /// The ground's elevation and steepness at a point of the square.
    pub(super) fn ground_at(&self, point_m: Vec2) -> (f32, f32) {
        let place = (point_m - self.square.south_west_m) * (QUADS as f32 / self.square.side_m);
        let cell = place.as_uvec2().min(UVec2::splat(QUADS - 1));
        let (share, first) = (place - cell.as_vec2(), (cell.y * POINTS + cell.x) as usize);
        let at = |i: usize| self.points[i].slope.extend(self.points[i].position_m.z);
        let along = |i: usize| at(i).lerp(at(i + 1), share.x);
        let ground = along(first).lerp(along(first + POINTS as usize), share.y);
        (ground.z, ground.truncate().length())
    }

    pub fn has_crags(&self) -> bool {
        self.points.iter().any(|point| point.cragginess > 0.0)
    }

    /// The sheet's triangles. If `as_canopy`, made-up woods are raised to their tree tops, in place of their crowns.
    pub fn mesh(&self, land: &Land, woods: Option<&Woods>, as_canopy: bool) -> Mesh {
        let vertex = |point: &Point| {
            let wooded = woods.map_or(-1.0, |woods| woods.woodedness(point.position_m, point.slope.length()));
            let lift_m = woods
                .filter(|_| as_canopy && land.is_made_up(point.position_m.truncate()))
                .map_or(0.0, |woods| woods.lift_m(point.position_m, wooded));
            let shares = [point.scree, 0.5 + 0.5 * wooded, 0.0, 0.0];
            let normal = (-point.slope).extend(1.0).normalize();
            Vertex::new(point.position_m + Vec3::Z * lift_m, normal, shares.map(|share| (255.0 * share + 0.5) as u8))
        };
        let mut mesh = Mesh { vertices: self.points.iter().map(vertex).collect(), indices: Vec::new() };
        for at in (0..QUADS * QUADS).map(|i| UVec2::new(i % QUADS, i / QUADS)) {
            mesh.push_quad([at, at + UVec2::X, at + UVec2::Y, at + UVec2::ONE].map(index));
        }
        self.add_skirts(land, &mut mesh);
        mesh
    }

    /// Skirts hide the cracks between sheets of different sizes. At the edge of a lone terrain they are its cut side.
    fn add_skirts(&self, land: &Land, mesh: &mut Mesh) {
        let quad_m = self.square.side_m / QUADS as f32;
        let sides = [
            (UVec2::ZERO, UVec2::X, -Vec2::Y),
            (UVec2::Y, UVec2::X, Vec2::Y),
            (UVec2::ZERO, UVec2::Y, -Vec2::X),
            (UVec2::X, UVec2::Y, Vec2::X),
        ];
        for (corner, along, outward) in sides {
            let corner_m = mesh.vertices[usize::from(index(corner * QUADS))].position_m.truncate();
            let beyond_m = corner_m + outward * 0.25 * quad_m;
            let is_cut = land.within(beyond_m) != beyond_m;
            let first = mesh.vertices.len() as u16;
            for step in 0..POINTS {
                let mut top = mesh.vertices[usize::from(index(corner * QUADS + along * step))];
                let mut bottom_m = top.position_m.z - SKIRT_QUADS * quad_m;
                if is_cut {
                    (top, bottom_m) =
                        (Vertex::new(top.position_m, outward.extend(0.0), Vertex::CUT_EARTH), land.base_m());
                }
                mesh.vertices.extend([top, Vertex { position_m: top.position_m.with_z(bottom_m), ..top }]);
            }
            for step in 0..QUADS as u16 {
                mesh.push_quad([0, 1, 2, 3].map(|corner| first + 2 * step + corner));
            }
        }
    }
}

fn index(at: UVec2) -> u16 {
    (at.y * POINTS + at.x) as u16
}
