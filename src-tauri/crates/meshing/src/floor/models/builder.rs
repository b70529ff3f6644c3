//! The strokes from which the floor's models are made: blades, leaves, and closed surfaces.

use std::f32::consts::{PI, TAU};

use bytemuck::{Pod, Zeroable};
use ecotone_world::{Purpose, Random};
use glam::{Vec2, Vec3};

/// A corner of a [`Model`]. It lies at `anchor_m + offset_m`.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct Vertex {
    /// The middle of its blade or leaf, about which that widens or fades with distance.
    pub anchor_m: Vec3,
    /// 1 over the width of a blade that must not get thinner than a pixel, and else 0.
    pub thinness_per_m: f32,
    /// From the anchor.
    pub offset_m: Vec3,
    /// The share of the sky that the rest of the model leaves it.
    pub openness: f32,
    /// Of unit length.
    pub normal: Vec3,
    /// It is straw, or on a solid moss, once the item's `ageing` passes this.
    pub resistance: f32,
    /// Linear. Where it is `tinted`, this is a factor on the item's tint.
    pub albedo: Vec3,
    /// From 0 to 1.
    pub tinted: f32,
    /// On a leaf: from 0 at its stalk to 1 at its tip, and from -1 to 1 across it. Elsewhere it is zero.
    pub on_leaf: Vec2,
}

/// One variant of a kind of item, at one level of detail. It stands at the origin.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Model {
    /// Their corners.
    pub vertices: Vec<Vertex>,
    /// Both sides of each show.
    pub triangles: Vec<[u16; 3]>,
}

/// How a part is coloured. The fields are those of [`Vertex`].
#[derive(Clone, Copy)]
pub struct Paint {
    pub albedo: Vec3,
    pub tinted: f32,
    pub resistance: f32,
    pub openness: f32,
}

impl Paint {
    /// More than any item ages.
    const LASTING: f32 = 2.0;

    pub fn fixed(albedo: Vec3) -> Self {
        Self { albedo, tinted: 0.0, resistance: Self::LASTING, openness: 1.0 }
    }

    /// The item's tint, varied by up to `spread` in brightness and by half that in hue.
    pub fn tint(random: &mut Random, spread: f32) -> Self {
        let hue = 1.0 + 0.5 * spread * random.signed() * Vec3::new(1.0, 0.15, -0.6);
        Self { tinted: 1.0, ..Self::fixed(hue * (1.0 + spread * random.signed())) }
    }

    pub fn open(self, openness: f32) -> Self {
        Self { openness, ..self }
    }

    pub fn times(self, factor: f32) -> Self {
        Self { albedo: self.albedo * factor, ..self }
    }
}

/// A line that leaves its root leaning, and bends further over toward its tip.
#[derive(Clone, Copy)]
pub struct Arch {
    pub root_m: Vec3,
    pub heading: Vec2,
    pub length_m: f32,
    /// From the upright.
    pub lean_rad: f32,
    pub bend_rad: f32,
}

impl Arch {
    pub fn direction(&self, along: f32) -> Vec3 {
        let (out, up) = (self.lean_rad + self.bend_rad * along * along).sin_cos();
        (self.heading * out).extend(up)
    }

    pub fn at(&self, along: f32) -> Vec3 {
        const STEPS: u32 = 5;
        let steps = (0..STEPS).map(|step| self.direction(along * (step as f32 + 0.5) / STEPS as f32));
        self.root_m + steps.sum::<Vec3>() * (along * self.length_m / STEPS as f32)
    }

    pub fn side(&self) -> Vec3 {
        self.heading.perp().extend(0.0)
    }
}

/// A flat leaf, by its stalk's end, the way from there to its tip, and half its width.
pub struct Leaf {
    pub base_m: Vec3,
    pub length_m: Vec3,
    pub half_width_m: Vec3,
    /// How far its edges rise, as a share of its half width.
    pub fold: f32,
}

impl Leaf {
    /// With its face as near `facing` as its direction allows.
    pub fn new(base_m: Vec3, length_m: Vec3, facing: Vec3, width_share: f32) -> Self {
        let half_width_m = length_m.cross(facing).normalize_or(Vec3::X) * 0.5 * width_share * length_m.length();
        Self { base_m, length_m, half_width_m, fold: 0.3 }
    }
}

pub struct Builder {
    /// 0 is the finest.
    pub level: usize,
    seed: u64,
    pub model: Model,
}

pub fn heading(random: &mut Random) -> Vec2 {
    Vec2::from_angle(TAU * random.unit())
}

/// Evenly over a disc on the ground.
pub fn in_disc(random: &mut Random, radius_m: f32) -> Vec3 {
    (heading(random) * radius_m * random.unit().sqrt()).extend(0.0)
}

impl Builder {
    pub fn new(seed: u64, level: usize) -> Self {
        Self { level, seed, model: Model::default() }
    }

    /// Random numbers for each of some parts. They are the same at every level, which keeps the levels alike.
    pub fn parts(&self, group: u32, count: u32) -> impl Iterator<Item = Random> + use<> {
        let seed = self.seed;
        (0..count).map(move |part| Random::new(seed, part.into(), group, Purpose::Drawing))
    }

    fn vertex(&mut self, anchor_m: Vec3, offset_m: Vec3, normal: Vec3, thinness_per_m: f32, paint: Paint) -> u16 {
        let Paint { albedo, tinted, resistance, openness } = paint;
        let normal = normal.normalize_or(Vec3::Z);
        let vertex = Vertex {
            anchor_m,
            thinness_per_m,
            offset_m,
            openness,
            normal,
            resistance,
            albedo,
            tinted,
            on_leaf: Vec2::ZERO,
        };
        self.model.vertices.push(vertex);
        u16::try_from(self.model.vertices.len() - 1).expect("a model has few vertices")
    }

    /// A strip along an arch that tapers to a point. `widening` is 1 for one that stands for many from afar.
    pub fn blade(
        &mut self,
        arch: &Arch,
        half_width_m: Vec3,
        segments: u16,
        widening: f32,
        paint: impl Fn(f32) -> Paint,
    ) {
        let (first, thinness_per_m) = (self.model.vertices.len() as u16, 0.5 * widening / half_width_m.length());
        for row in 0..=segments {
            // The rows crowd toward the tip, where it bends.
            let along = (f32::from(row) / f32::from(segments)).powf(0.75);
            let (anchor_m, normal) = (arch.at(along), arch.direction(along).cross(half_width_m));
            let width = if segments == 1 { 1.4 } else { 1.0 - 0.6 * along.powi(3) };
            let sides: &[f32] = if row == segments { &[0.0] } else { &[-1.0, 1.0] };
            for side in sides {
                self.vertex(anchor_m, half_width_m * side * width, normal, thinness_per_m, paint(along));
            }
        }
        self.model.triangles.extend((first..first + 2 * segments - 1).map(|i| [i, i + 1, i + 2]));
    }

    /// A leaf with `rows` pairs of corners between its ends. From two on it has a midrib, and is folded along it.
    pub fn leaf(&mut self, leaf: &Leaf, rows: u16, paint: Paint) {
        self.outlined_leaf(leaf, rows, paint, |along| (PI * along.powf(0.8)).sin().powf(0.7));
    }

    pub fn outlined_leaf(&mut self, leaf: &Leaf, rows: u16, paint: Paint, outline: impl Fn(f32) -> f32) {
        let Leaf { base_m, length_m, half_width_m, fold } = *leaf;
        let (face, out) = (half_width_m.cross(length_m).normalize_or(Vec3::Z), half_width_m.normalize_or_zero());
        let (anchor_m, first) = (base_m + 0.5 * length_m, self.model.vertices.len() as u16);
        let mut corner = |along: f32, across: f32, tone: f32| {
            let rise_m = fold * half_width_m.length() * (across.abs() - 4.0 * (along - 0.5).powi(2));
            let normal = face - fold * (across * out - 2.0 * (along - 0.5) * length_m.normalize_or_zero());
            let offset_m = (along - 0.5) * length_m + across * half_width_m + rise_m * face;
            let index = self.vertex(anchor_m, offset_m, normal, 0.0, paint.times(tone));
            self.model.vertices[usize::from(index)].on_leaf = Vec2::new(along, across);
            index
        };
        let triangles = match rows {
            0 => vec![[corner(0.1, -1.1, 1.0), corner(0.1, 1.1, 1.0), corner(1.1, 0.0, 1.0)]],
            1 => {
                let [base, left, right, tip] = [(0.0, 0.0), (0.42, -1.15), (0.42, 1.15), (1.0, 0.0)]
                    .map(|(along, across)| corner(along, across, 1.0));
                vec![[base, right, left], [left, right, tip]]
            }
            _ => {
                corner(0.0, 0.0, 1.0);
                for along in (0..rows).map(|row| (f32::from(row) + 0.5) / (f32::from(rows) + 0.35)) {
                    for (across, tone) in [(-1.0, 0.88), (0.0, 1.08), (1.0, 0.96)] {
                        corner(along, across * outline(along), tone);
                    }
                }
                let tip = corner(1.0, 0.0, 1.0);
                let ends =
                    (0..2).flat_map(|i| [[first, first + 1 + i, first + 2 + i], [tip, tip - 1 - i, tip - 2 - i]]);
                let quads = (0..rows - 1).flat_map(|row| [first + 1 + 3 * row, first + 2 + 3 * row]);
                ends.chain(quads.flat_map(|i| [[i, i + 1, i + 3], [i + 3, i + 1, i + 4]])).collect()
            }
        };
        self.model.triangles.extend(triangles);
    }

    /// A flat flower head with as many corners.
    pub fn disc(&mut self, centre_m: Vec3, facing: Vec3, radius_m: f32, corners: u16, widening: f32, paint: Paint) {
        let (first, (x, y)) = (self.model.vertices.len() as u16, facing.normalize().any_orthonormal_pair());
        for corner in 0..corners {
            let turn = Vec2::from_angle(TAU * f32::from(corner) / f32::from(corners)) * radius_m;
            self.vertex(centre_m, turn.x * x + turn.y * y, facing, 0.5 * widening / radius_m, paint);
        }
        self.model.triangles.extend((1..corners - 1).map(|i| [first, first + i, first + i + 1]));
    }

    /// A surface of revolution or the like. `point` takes a direction about the axis, and the share of the way along.
    pub fn surface(&mut self, [sides, rings]: [u16; 2], point: impl Fn(Vec2, f32) -> (Vec3, Paint)) {
        let first = self.model.vertices.len() as u16;
        for (ring, side) in (0..=rings).flat_map(|ring| (0..sides).map(move |side| (ring, side))) {
            let around = Vec2::from_angle(TAU * f32::from(side) / f32::from(sides));
            let (position_m, paint) = point(around, f32::from(ring) / f32::from(rings));
            self.vertex(position_m, Vec3::ZERO, Vec3::Z, 0.0, paint);
        }
        let vertices = &mut self.model.vertices;
        let mut normals = vec![Vec3::ZERO; vertices.len() - usize::from(first)];
        for (ring, side) in (0..rings).flat_map(|ring| (0..sides).map(move |side| (ring, side))) {
            let [a, b] = [side, (side + 1) % sides].map(|side| ring * sides + side);
            for triangle in [[a, b, a + sides], [a + sides, b, b + sides]] {
                let [p, q, r] = triangle.map(|i| vertices[usize::from(first + i)].anchor_m);
                triangle.iter().for_each(|&i| normals[usize::from(i)] += (q - p).cross(r - p));
                self.model.triangles.push(triangle.map(|i| first + i));
            }
        }
        for (vertex, normal) in vertices[usize::from(first)..].iter_mut().zip(normals) {
            vertex.normal = normal.normalize_or(Vec3::Z);
        }
    }
}
