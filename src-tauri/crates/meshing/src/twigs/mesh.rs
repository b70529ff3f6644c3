//! A twig as triangles: its wood, its leaves, its blossom and its fruit.

use std::f32::consts::{PI, TAU};

use bytemuck::{Pod, Zeroable};
use ecotone_world::Random;
use glam::{FloatExt, Quat, Vec2, Vec3};

use super::organs;
use super::sheet::{Part, Sheet};
use super::shoots::Shoot;
use crate::morphology::Organ;

/// The radius of a shoot's tip, and what it gains for each unit of length behind that, in sprays.
const TIP_RADIUS: f32 = 0.0013;
const RADIUS_PER_LENGTH: f32 = 0.003;
const WOOD_SIDES: u32 = 3;
const ORGAN_SIDES: u32 = 5;

/// Lengths are in sprays. The twig grows along y from the origin, and its upper side faces z.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct TwigVertex {
    /// Where its leaf or organ is attached, about which that flutters.
    pub anchor: Vec3,
    /// A random number for that leaf, which decides when it turns and falls.
    pub id: f32,
    /// From the anchor.
    pub offset: Vec3,
    /// A factor on the albedo.
    pub tone: f32,
    /// Of the upper side.
    pub normal: Vec3,
    /// The share of the sky that the twig's other leaves leave it.
    pub openness: f32,
    /// The direction in which the sheet's u rises.
    pub tangent: Vec3,
    /// A [`Part`].
    pub part: f32,
    pub uv: Vec2,
}

/// A spray, modelled leaf by leaf.
#[derive(Default)]
#[non_exhaustive]
pub struct TwigMesh {
    pub vertices: Vec<TwigVertex>,
    pub triangles: Vec<[u32; 3]>,
}

/// How one picture of the sheet is placed and bent.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub part: Part,
    pub anchor: Vec3,
    pub direction: Vec3,
    pub normal: Vec3,
    /// The corners of the picture about the anchor, across and along.
    pub bounds: [Vec2; 2],
    /// How far each half rises from the midrib, and how far the tip has curled down.
    pub fold_rad: f32,
    pub curl_rad: f32,
    pub id: f32,
    pub tone: f32,
}

impl TwigMesh {
    /// Joins the vertices of a grid, which are given by their column and row.
    fn add_grid(&mut self, [columns, rows]: [u32; 2], wraps: bool, vertex: impl Fn(u32, u32) -> TwigVertex) {
        let first = self.vertices.len() as u32;
        self.vertices.extend((0..columns * rows).map(|index| vertex(index % columns, index / columns)));
        for row in 0..rows - 1 {
            for column in 0..columns - u32::from(!wraps) {
                let [left, right] = [column, (column + 1) % columns].map(|column| first + row * columns + column);
                self.triangles.extend([[left, right, left + columns], [right, right + columns, left + columns]]);
            }
        }
    }

    pub(super) fn add_wood(&mut self, shoot: &Shoot) {
        let pieces = [4, 2, 1][usize::from(shoot.order)];
        self.add_grid([WOOD_SIDES, pieces + 1], true, |side, ring| {
            let share = ring as f32 / pieces as f32;
            let direction = shoot.direction(share);
            let turn = Vec2::from_angle(TAU * side as f32 / WOOD_SIDES as f32);
            let normal = Quat::from_rotation_arc(Vec3::Y, direction) * Vec3::new(turn.x, 0.0, turn.y);
            TwigVertex {
                anchor: shoot.at(share),
                offset: normal * (TIP_RADIUS + RADIUS_PER_LENGTH * shoot.length() * (1.0 - share)),
                normal,
                tangent: direction,
                ..TwigVertex::plain(Part::Wood)
            }
        });
    }

    /// A patch with no fold needs no vertices on its midrib, and one with no curl none across its middle.
    pub(super) fn add_patch(&mut self, patch: &Patch) {
        let Patch { anchor, direction, bounds: [low, high], id, tone, .. } = *patch;
        let across = direction.cross(patch.normal).normalize_or(direction.any_orthonormal_vector());
        let size = [patch.fold_rad, patch.curl_rad].map(|angle_rad| if angle_rad == 0.0 { 2 } else { 3 });
        self.add_grid(size, false, |column, row| {
            let uv = Vec2::new(column as f32 / (size[0] - 1) as f32, row as f32 / (size[1] - 1) as f32);
            let point = low + uv * (high - low);
            // On an arc, the chord has turned half as far as the tangent.
            let curled = |share: f32| Quat::from_axis_angle(across, -patch.curl_rad * uv.y * share);
            let up = curled(1.0) * across.cross(direction);
            let (sin, cos) = (patch.fold_rad * (2.0 * uv.x - 1.0)).sin_cos();
            let tangent = across * cos + up * sin;
            TwigVertex {
                anchor,
                id,
                offset: curled(0.5) * direction * point.y + tangent * point.x,
                tone,
                normal: up * cos - across * sin,
                tangent,
                uv: Sheet::uv(patch.part, uv),
                ..TwigVertex::plain(patch.part)
            }
        });
    }

    /// A flat organ is two pictures that cross, and a solid one is turned about its stalk.
    pub(super) fn add_organ(&mut self, part: Part, organ: &Organ, anchor: Vec3, reach: Vec3, random: &mut Random) {
        let (length, direction) = (reach.length(), reach.normalize_or(Vec3::Z));
        let (id, tone, radius) = (random.unit(), random.between(0.8, 1.15), length * organ.width_share / 2.0);
        let turned = |angle_rad: f32| Quat::from_axis_angle(direction, angle_rad) * direction.any_orthonormal_vector();
        let Some(radii) = organs::radii(organ.shape) else {
            let bounds = [Vec2::new(-radius, 0.0), Vec2::new(radius, length)];
            for normal in [turned(PI * id), turned(PI * (id + 0.5))] {
                self.add_patch(&Patch {
                    part,
                    anchor,
                    direction,
                    normal,
                    bounds,
                    fold_rad: 0.0,
                    curl_rad: 0.0,
                    id,
                    tone,
                });
            }
            return;
        };
        self.add_grid([ORGAN_SIDES + 1, radii.len() as u32], false, |side, ring| {
            let uv = Vec2::new(side as f32 / ORGAN_SIDES as f32, ring as f32 / (radii.len() - 1) as f32);
            let outward = turned(TAU * uv.x);
            TwigVertex {
                anchor,
                id,
                offset: reach * uv.y + outward * radius * radii[ring as usize],
                tone,
                normal: (outward + direction * (-1.0).lerp(1.0, uv.y).powi(3)).normalize(),
                tangent: direction.cross(outward),
                uv: Sheet::uv(part, uv),
                ..TwigVertex::plain(part)
            }
        });
    }
}

impl TwigVertex {
    fn plain(part: Part) -> Self {
        Self { tone: 1.0, openness: 1.0, part: f32::from(part as u8), ..Self::zeroed() }
    }

    pub fn position(&self) -> Vec3 {
        self.anchor + self.offset
    }

    pub fn part(&self) -> Part {
        [Part::Leaf, Part::Blossom, Part::Fruit, Part::Wood][self.part as usize]
    }
}
