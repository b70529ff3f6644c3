//! A species' twig, modelled leaf by leaf from its [`Twig`] record. Every card of its foliage is baked from this.

mod blade;
mod leaves;
mod mesh;
mod organs;
mod sheet;
mod shoots;

use std::f32::consts::PI;

use ecotone_world::{Foliage, Purpose, Random};
use glam::{FloatExt, Quat, Vec2, Vec3};
use image::RgbaImage;

use self::mesh::Patch;
pub use self::mesh::{TwigMesh, TwigVertex};
pub use self::sheet::{Part, Sheet};
use self::shoots::Shoot;
use crate::morphology::{LeafKind, Organ, Twig};

pub(crate) const GOLDEN_ANGLE_RAD: f32 = 2.399_963;
/// Bounds a twig's vertices. With more leaves than the second number, each is too small for its curl to show.
const MAX_LEAVES: f32 = 240.0;
const MAX_CURLED_LEAVES: u32 = 110;
/// One picture of a needled shoot is this share of a spray long, and between these numbers of needles.
const NEEDLED_LENGTH: f32 = 0.2;
const NEEDLED_LENGTH_NEEDLES: [f32; 2] = [2.2, 9.0];
/// Each such picture overlaps the next by this share, which hides its rounded end.
const NEEDLED_OVERLAP: f32 = 0.2;
/// At full tufting, leaves keep to this share of their shoot.
const TUFT_LENGTH: f32 = 0.18;
const LEAF_SIZE_RANGE: [f32; 2] = [0.68, 1.15];
/// The tone of the oldest leaves and of the newest, and how far each differs from that at random.
const TONE_BY_AGE: [f32; 2] = [0.86, 1.16];
const TONE_SPREAD: f32 = 0.14;
/// A leaf loses this share of its light under a whole layer of others, and keeps at least the second.
const SHADING: f32 = 0.75;
const MIN_OPENNESS: f32 = 0.45;

/// The mesh, and the pictures that it is cut from. `picture` is the artist's own leaf.
pub(crate) fn model(twig: &Twig, foliage: &Foliage, picture: Option<&RgbaImage>) -> (TwigMesh, Sheet) {
    let spray_m = foliage.spray_m * twig.crown.spray_length_share;
    let leaf_length = foliage.leaf_m * twig.leaf.length_share / spray_m;
    let needled_length = (NEEDLED_LENGTH / leaf_length).clamp(NEEDLED_LENGTH_NEEDLES[0], NEEDLED_LENGTH_NEEDLES[1]);
    let sheet = Sheet::new(twig, needled_length, picture);
    let bounds = sheet.leaf_bounds.map(|corner| corner * leaf_length);
    let mut builder = Builder {
        twig,
        bounds,
        gravity: Vec3::new(0.0, 1.5 * foliage.droop, -1.0).normalize(),
        mesh: TwigMesh::default(),
        random: Random::new(0, 0, 1, Purpose::Drawing),
    };
    // The last leaf reaches past the wood, and the two together are one spray long.
    let wood_length = if twig.leaf.kind.is_needled() { 1.0 } else { (1.0 - 0.7 * bounds[1].y).max(0.3) };
    let shoots = shoots::grow(&twig.shoots, wood_length, builder.gravity, &mut builder.random);
    if twig.leaf.kind.is_needled() {
        shoots.iter().for_each(|shoot| builder.add_needles(shoot));
    } else {
        let count = twig.shoots.leaf_area_share / (sheet.leaf_area * leaf_length * leaf_length);
        builder.add_leaves(&shoots, count.clamp(3.0, MAX_LEAVES));
    }
    builder.shade_leaves();
    shoots.iter().for_each(|shoot| builder.mesh.add_wood(shoot));
    builder.add_organs(Part::Blossom, &twig.blossom, &shoots, spray_m);
    builder.add_organs(Part::Fruit, &twig.fruit, &shoots, spray_m);
    (builder.mesh, sheet)
}

/// The share of the sky that a point sees, among masses that each have a centre and an area.
pub(crate) fn openness_among(point: Vec3, up: Vec3, masses: impl Iterator<Item = (Vec3, f32)>) -> f32 {
    let hidden = masses.map(|(centre, area)| {
        let offset = centre - point;
        offset.normalize_or_zero().dot(up).max(0.0) * area / (area + PI * offset.length_squared())
    });
    (-SHADING * hidden.sum::<f32>()).exp().max(MIN_OPENNESS)
}

struct Builder<'a> {
    twig: &'a Twig,
    /// The corners of a leaf's picture about its stalk, in sprays.
    bounds: [Vec2; 2],
    gravity: Vec3,
    mesh: TwigMesh,
    random: Random,
}

impl Builder<'_> {
    fn tone(&mut self, youth: f32) -> f32 {
        TONE_BY_AGE[0].lerp(TONE_BY_AGE[1], youth) * (1.0 + TONE_SPREAD * self.random.signed())
    }

    /// Shares `count` leaves out among the shoots, each of which bears them from its tip back.
    fn add_leaves(&mut self, shoots: &[Shoot], count: f32) {
        let (leaf, habit) = (&self.twig.leaf, &self.twig.shoots);
        // A tuft has as many leaves on a short shoot as on a long one.
        let weight = |shoot: &Shoot| shoot.length().powf(1.0 - 0.7 * habit.tufting_share);
        let total: f32 = shoots.iter().map(weight).sum();
        for shoot in shoots {
            let leaves = self.random.count(count * weight(shoot) / total);
            for index in 0..leaves {
                let age = shoots::node_share(habit.arrangement, index, leaves);
                let share = 1.0 - age * 0.9.lerp(TUFT_LENGTH, habit.tufting_share);
                let bud = shoot.bud(habit, index, share, &mut self.random);
                let angle_rad = habit.leaf_angle_deg.to_radians() * (0.45 + 2.0 * age).min(1.0 + 0.3 * age);
                let (sin, cos) = (angle_rad * self.random.between(0.75, 1.2)).sin_cos();
                let hang = self.gravity * 2.0 * habit.leaf_hang_share * self.random.between(0.4, 1.4);
                let scatter = self.random.in_cube() * habit.leaf_scatter_share;
                let direction = (shoot.direction(share) * cos + bud * sin + hang + 0.5 * scatter).normalize_or(bud);
                let size = self.random.between(LEAF_SIZE_RANGE[0], LEAF_SIZE_RANGE[1]);
                let curl_rad = leaf.curl_deg.to_radians() * self.random.between(0.1, 1.8);
                let patch = Patch {
                    part: Part::Leaf,
                    anchor: shoot.at(share),
                    direction,
                    // Each blade turns its face to the light, as far as its stalk lets it.
                    normal: Vec3::Z + 0.3 * bud + 1.6 * habit.leaf_scatter_share * self.random.in_cube(),
                    bounds: self.bounds.map(|corner| corner * size),
                    fold_rad: leaf.fold_deg.to_radians() * self.random.between(0.3, 1.6),
                    curl_rad: if count as u32 > MAX_CURLED_LEAVES { 0.0 } else { curl_rad },
                    id: self.random.unit(),
                    tone: self.tone(1.0 - age),
                };
                self.mesh.add_patch(&patch);
            }
        }
    }

    /// Sleeves a shoot in pictures of needles, from its tip back. Needles that stand all round it take crossed ones.
    fn add_needles(&mut self, shoot: &Shoot) {
        let (leaf, [low, high]) = (&self.twig.leaf, self.bounds);
        let needled = (shoot.length() * 1.0.lerp(TUFT_LENGTH, self.twig.shoots.tufting_share))
            .max(shoot.length().min(0.8 * high.y));
        let pieces = (needled / (high.y * (1.0 - NEEDLED_OVERLAP))).round().max(1.0);
        let planes = if leaf.kind == LeafKind::FlatNeedles { 1 } else { 2 };
        for piece in 0..pieces as u32 {
            let [end, start] = [piece, piece + 1].map(|end| 1.0 - needled / shoot.length() * end as f32 / pieces);
            let (anchor, reach) = (shoot.at(start), shoot.at(end) - shoot.at(start));
            let direction = reach.normalize_or(Vec3::Y);
            let stretch = Vec2::new(1.0, (reach.length() / high.y + NEEDLED_OVERLAP).max(0.6));
            let roll_rad = 1.5 * self.twig.shoots.leaf_scatter_share * self.random.signed();
            // Only this year's growth is pale.
            let (id, tone) = (self.random.unit(), self.tone(if piece == 0 { 0.8 } else { 0.1 }));
            for plane in 0..planes {
                let turn_rad = roll_rad + PI * (plane as f32 + 0.5 - planes as f32 / 2.0) / planes as f32;
                self.mesh.add_patch(&Patch {
                    part: Part::Leaf,
                    anchor,
                    direction,
                    normal: Quat::from_axis_angle(direction, turn_rad) * Vec3::Z,
                    bounds: [low * stretch, high * stretch],
                    fold_rad: if planes == 1 { leaf.fold_deg.to_radians() } else { 0.0 },
                    curl_rad: 0.0,
                    id,
                    tone,
                });
            }
        }
    }

    /// Darkens each vertex by the leaves above it. The mesh holds only leaves so far.
    fn shade_leaves(&mut self) {
        let leaves = self.mesh.vertices.chunk_by(|a, b| a.id == b.id);
        let area = 0.5 * (self.bounds[1] - self.bounds[0]).element_product();
        let centres: Vec<Vec3> =
            leaves.map(|leaf| leaf.iter().map(TwigVertex::position).sum::<Vec3>() / leaf.len() as f32).collect();
        for vertex in &mut self.mesh.vertices {
            let masses = centres.iter().map(|&centre| (centre, area));
            vertex.openness = openness_among(vertex.position(), -self.gravity, masses);
        }
    }

    fn add_organs(&mut self, part: Part, organ: &Organ, shoots: &[Shoot], spray_m: f32) {
        for _ in 0..organ.count.round() as u32 {
            let shoot = &shoots[(self.random.unit() * shoots.len() as f32) as usize];
            let share = 1.0 - 0.5 * self.random.unit().powi(2);
            let pull = self.gravity * (2.0 * organ.hang_share - 1.0) * 3.0;
            let direction = (shoot.direction(share) + pull + 0.5 * self.random.in_cube()).normalize_or(Vec3::Z);
            let reach = direction * organ.length_m / spray_m * self.random.between(0.8, 1.1);
            self.mesh.add_organ(part, organ, shoot.at(share), reach, &mut self.random);
        }
    }
}
