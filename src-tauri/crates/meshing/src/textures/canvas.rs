//! Paints leaves and twigs, as filled outlines on the unit square.

use std::f32::consts::{PI, TAU};

use ecotone_world::{LeafShape, Purpose, Random};
use glam::{Vec2, Vec4};
use tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, Transform};

use super::image::Image;

const SIDE: usize = 256;
/// The size of a bough in sprays.
pub const BOUGH_SPRAYS: f32 = 2.8;
/// Spreads points evenly over a disc.
const GOLDEN_ANGLE_RAD: f32 = 2.4;
/// Outlines stay two texels inside the edges, so that nothing wraps round when the texture is filtered.
const MIN_UV: f32 = 0.008;
const MAX_UV: f32 = 0.992;
/// The least sizes, in texels, so that the finest parts still show and a shoot has a bounded number of leaves.
const MIN_TWIG_RADIUS_TEXELS: f32 = 0.15;
const MIN_NEEDLE_RADIUS_TEXELS: f32 = 0.55;
const MIN_LEAF_GAP_TEXELS: f32 = 0.3;
/// A leaf that is longer than this has enough points on its edge to show lobes.
const DETAILED_LEAF_TEXELS: f32 = 14.0;
/// A texel with less cover than this holds too few bits of its leaf's colour.
const MIN_COVER: f32 = 0.02;

pub struct Canvas {
    leaves: Pixmap,
    twigs: Pixmap,
    random: Random,
    /// Scales the brightness of the leaves painted next.
    shade: f32,
}

impl Canvas {
    pub fn new(seed: u64) -> Self {
        let pixmap = || Pixmap::new(SIDE as u32, SIDE as u32).expect("the side is not zero");
        Self { leaves: pixmap(), twigs: pixmap(), random: Random::new(seed, 0, 0, Purpose::Drawing), shade: 1.0 }
    }

    /// A round mass of sprays, from the rim inward, lighter toward the top. `leaf` is always a leaf's length.
    pub fn clump(&mut self, shape: LeafShape, leaf: f32) {
        const SPRAYS: usize = 110;
        for spray in 0..SPRAYS {
            let outward = Vec2::from_angle(spray as f32 * GOLDEN_ANGLE_RAD);
            let start =
                0.5 + outward * 0.33 * (1.0 - spray as f32 / SPRAYS as f32).sqrt() * self.random.between(0.6, 1.0);
            self.shade = 0.95 + 0.9 * (start.y - 0.5) + 0.12 * self.random.signed();
            let direction = outward.rotate(Vec2::from_angle(1.5 * self.random.signed()));
            self.twig(start.lerp(Vec2::new(0.5, 0.3), 0.5), start, 0.002);
            self.spray(shape, start, direction * 0.19, leaf);
        }
    }

    /// A stem with seven limbs on alternate sides, each with four sprays that lighten toward its tip.
    pub fn bough(&mut self, shape: LeafShape, leaf: f32) {
        let spray = 1.0 / BOUGH_SPRAYS;
        let fork = |along: f32| Vec2::new(0.5, along * (1.0 - spray));
        self.twig(fork(0.0), fork(1.0), 0.006);
        for tier in 0..7 {
            let along = 0.08 + tier as f32 / 7.5;
            let side = if tier % 2 == 0 { 1.0 } else { -1.0 };
            let direction = Vec2::Y.rotate(Vec2::from_angle(side * self.random.between(0.75, 1.0)));
            let limb = direction * 0.26 * (1.15 - along * along);
            self.twig(fork(along), fork(along) + limb, 0.004);
            // Where along the limb each spray starts, and its angle to it.
            for (share, turn) in [(0.1, 0.6), (0.45, -0.75), (0.6, 0.55), (1.0, 0.0)] {
                self.shade = 0.75 + 0.35 * share + 0.1 * self.random.signed();
                let reach = direction.rotate(Vec2::from_angle(side * turn)) * spray * self.random.between(0.65, 0.85);
                self.spray(shape, fork(along) + limb * share, reach, leaf);
            }
        }
        self.spray(shape, fork(1.0), Vec2::Y * spray * 0.97, leaf);
    }

    /// A twig with side twigs, in an egg-shaped outline that ends at `start + reach`.
    pub fn spray(&mut self, shape: LeafShape, start: Vec2, reach: Vec2, leaf: f32) {
        let size = reach.length();
        let stem = reach * (1.0 - 0.85 * leaf / size).max(0.3);
        // The gap between side twigs in leaf lengths, and their angle to the stem.
        let (gap, angle) = match shape {
            LeafShape::NeedleSpray => (1.7, 0.8),
            LeafShape::NeedleTuft => (1.05, 0.62),
            _ => (1.25, 0.75),
        };
        let side_twigs =
            ((size / (gap * leaf)) as usize).clamp(2, if shape == LeafShape::NeedleSpray { 16 } else { 9 });
        for twig in 0..side_twigs {
            let along = 0.1 + 0.72 * (twig as f32 + 0.6 * self.random.unit()) / side_twigs as f32;
            let side = if twig % 2 == 0 { 1.0 } else { -1.0 };
            let length = (0.62 - 0.8 * leaf / size)
                * (1.0 - along * along)
                * (0.55 + 1.5 * along).min(1.0)
                * self.random.between(0.65, 1.15);
            let direction = stem.rotate(Vec2::from_angle(side * angle * self.random.between(0.6, 1.2)));
            self.shoot(shape, start + stem * along, direction * length.max(0.1), leaf, 0.003 * size);
        }
        self.shoot(shape, start, stem, leaf, 0.005 * size);
    }

    /// One twig with its leaves.
    fn shoot(&mut self, shape: LeafShape, start: Vec2, reach: Vec2, leaf: f32, radius: f32) {
        self.twig(start, start + reach, radius);
        let (length, direction) = (reach.length(), reach.normalize());
        // The gap between leaves in leaf lengths, their angle to the twig, and how much of the twig bears them.
        let (gap, angle, leafy) = match shape {
            LeafShape::NeedleSpray => (0.09, 0.8, length),
            LeafShape::NeedleTuft => (0.035, 0.62, (1.7 * leaf).min(length)),
            LeafShape::Lobed => (0.34, 0.95, 0.7 * length),
            LeafShape::Lance | LeafShape::Pinnate => (0.28, 0.8, 0.85 * length),
            _ => (0.55, 0.85, 0.8 * length),
        };
        let is_needle = matches!(shape, LeafShape::NeedleSpray | LeafShape::NeedleTuft);
        let count = (leafy / (gap * leaf).max(MIN_LEAF_GAP_TEXELS / SIDE as f32)) as usize;
        for index in (0..=count).rev() {
            let back = leafy * index as f32 / count.max(1) as f32;
            let side = if index % 2 == 0 { 1.0 } else { -1.0 };
            let spread = if is_needle {
                self.random.between(0.0, 1.4)
            } else {
                self.random.between(0.65, 1.25) * index.min(1) as f32
            };
            let blade =
                direction.rotate(Vec2::from_angle(side * angle * spread)) * leaf * self.random.between(0.8, 1.1);
            // The newest growth is the palest.
            let brightness = self.shade * (0.56 - 0.16 * back / length + 0.09 * self.random.signed());
            self.leaf(shape, start + reach - direction * back, blade, brightness);
        }
    }

    /// Paints a leaf in two halves, one a little darker, as if folded at the midrib.
    fn leaf(&mut self, shape: LeafShape, stalk: Vec2, blade: Vec2, brightness: f32) {
        let id = self.random.unit();
        if leaf_half_width(shape, 0.5) == 0.0 {
            let across = blade.perp().normalize() * (0.03 * blade.length()).max(MIN_NEEDLE_RADIUS_TEXELS / SIDE as f32);
            return fill(
                &mut self.leaves,
                [stalk - across, stalk + across, stalk + blade + 0.4 * across, stalk + blade],
                brightness,
                id,
            );
        }
        let steps = if blade.length() * SIDE as f32 > DETAILED_LEAF_TEXELS { 26 } else { 6 };
        for (side, tone) in [(1.0, 1.06), (-1.0, 0.92)] {
            let edge = (0..=steps)
                .map(|step| step as f32 / steps as f32)
                .map(|along| stalk + blade * along + blade.perp() * side * leaf_half_width(shape, along));
            let overlap = stalk + blade * 0.5 - blade.perp() * side * 0.04;
            fill(&mut self.leaves, edge.chain([overlap]), brightness * tone, id);
        }
    }

    fn twig(&mut self, start: Vec2, end: Vec2, radius: f32) {
        let across = (end - start).perp().normalize_or_zero() * radius.max(MIN_TWIG_RADIUS_TEXELS / SIDE as f32);
        fill(&mut self.twigs, [start - across, start + across, end + 0.6 * across, end - 0.6 * across], 1.0, 1.0);
    }

    /// A whole leaf of a rosette. Its card is about three times as long as wide.
    pub fn frond(&mut self, shape: LeafShape) {
        let midrib = |along: f32| Vec2::new(0.5, along);
        if shape == LeafShape::Sword {
            for (side, brightness) in [(0.48, 0.56), (-0.48, 0.42)] {
                let edge = [(0.0, 0.55), (0.35, 1.0), (0.7, 0.7), (1.0, 0.0)]
                    .map(|(along, width)| midrib(along) + Vec2::X * side * width);
                fill(&mut self.leaves, edge.into_iter().chain([midrib(0.0) - Vec2::X * 0.03 * side]), brightness, 0.5);
            }
            return;
        }
        let pairs = if shape == LeafShape::Frond { 38 } else { 22 };
        for (pair, side) in (0..pairs).flat_map(|pair| [(pair, 1.0), (pair, -1.0)]) {
            let share = pair as f32 / pairs as f32;
            let (root, id, brightness) =
                (midrib(0.12 + 0.84 * share), self.random.unit(), 0.5 + 0.06 * side + 0.07 * self.random.signed());
            // A palm's leaflets are longest in the middle, and a fern's near the base.
            let (reach, half_width) = match shape {
                LeafShape::Frond => (
                    Vec2::new(side * 0.49 * (PI * (0.2 + 0.72 * share)).sin(), 0.075 + 0.02 * self.random.signed()),
                    0.0075,
                ),
                _ => (Vec2::new(side * 0.49 * (3.0 * share + 0.45).min(1.0) * (1.03 - share).powf(0.7), 0.025), 0.017),
            };
            // A fern's leaflets are toothed.
            let tooth = |step: usize| if shape == LeafShape::Fern && step % 2 == 1 { 0.45 } else { 1.0 };
            let edge = |step: usize, up: f32| {
                root + reach * (step as f32 / 16.0)
                    + Vec2::Y * up * half_width * tooth(step) * (1.0 - (step as f32 / 16.0).powi(3))
            };
            fill(
                &mut self.leaves,
                (0..=16).map(|step| edge(step, 1.0)).chain((0..16).rev().map(|step| edge(step, -1.0))),
                brightness,
                id,
            );
        }
        fill(&mut self.leaves, [midrib(0.0) - Vec2::X * 0.03, midrib(0.0) + Vec2::X * 0.03, midrib(1.0)], 0.7, 0.1);
    }

    /// Blades of grass, with roots spread about the middle.
    pub fn blades(&mut self, count: u32, spread: f32, half_width: f32) {
        for _ in 0..count {
            let root = Vec2::new(0.5 + spread * self.random.signed(), 0.0);
            let height = self.random.between(0.3, 0.98);
            let lean = (0.49 - spread) * self.random.signed();
            let (brightness, id) = (self.random.between(0.8, 1.25), self.random.unit());
            let at = |along: f32, side: f32| {
                root + Vec2::new(lean * along * along + side * half_width * (1.0 - along * along), height * along)
            };
            // Five overlapping pieces, which lighten from the root up.
            for part in 0..5 {
                let [low, high] = [part as f32 / 5.0 - 0.01, (part + 1) as f32 / 5.0];
                fill(
                    &mut self.leaves,
                    [at(low, -1.0), at(low, 1.0), at(high, 1.0), at(high, -1.0)],
                    brightness * (0.33 + 0.4 * high * height),
                    id,
                );
            }
        }
    }

    pub fn into_mip_chain(self) -> Vec<Image> {
        let texel =
            |(leaf, twig): (&[u8], &[u8])| Vec4::from([leaf[0], leaf[1], twig[3], leaf[3]].map(f32::from)) / 255.0;
        let texels = self.leaves.data().chunks(4).zip(self.twigs.data().chunks(4)).map(texel).collect();
        let mut levels = Image { width: SIDE, texels }.mip_chain();
        let mean = levels[levels.len() - 1].texels[0];
        for texel in levels.iter_mut().flat_map(|level| &mut level.texels) {
            // Leaves were painted premultiplied. Empty texels take the mean, so that edges do not darken.
            let colour = if texel.w > MIN_COVER { *texel / texel.w } else { mean / mean.w.max(1e-3) };
            (texel.x, texel.y) = (colour.x, colour.y);
        }
        levels
    }
}

/// A leaf's outline: its half width over its length, from the stalk at 0 to the tip at 1. It is 0 for a needle.
///
/// A power of `along` moves the widest point, a power of the sine blunts the ends, and a cosine cuts the lobes.
fn leaf_half_width(shape: LeafShape, along: f32) -> f32 {
    match shape {
        LeafShape::Oval => 0.31 * (PI * along.powf(0.9)).sin().max(0.0).powf(0.8),
        LeafShape::Round => 0.44 * (PI * along.powf(1.1)).sin().max(0.0).powf(0.6),
        LeafShape::Lobed => {
            0.3 * (PI * along.powf(1.4)).sin().max(0.0).powf(0.6) * (0.78 + 0.3 * (4.5 * TAU * along).cos())
        }
        LeafShape::Triangular => 0.55 * (along * 3.3).min(1.0 - along),
        LeafShape::Lance => 0.12 * (PI * along.powf(0.8)).sin().max(0.0),
        LeafShape::Palmate => {
            0.55 * (PI * along.powf(0.7)).sin().max(0.0).powf(0.6) * (0.72 + 0.33 * (2.6 * TAU * along).cos())
        }
        LeafShape::Pinnate => 0.2 * (PI * along).sin().max(0.0).powf(0.4) * (0.58 + 0.42 * (6.5 * TAU * along).cos()),
        _ => 0.0,
    }
}

/// `id` is the leaf's random number, which decides when it turns and falls.
fn fill(pixmap: &mut Pixmap, outline: impl IntoIterator<Item = Vec2>, brightness: f32, id: f32) {
    let mut path = PathBuilder::new();
    for point in outline.into_iter().map(|point| point.clamp(Vec2::splat(MIN_UV), Vec2::splat(MAX_UV)) * SIDE as f32) {
        if path.is_empty() { path.move_to(point.x, point.y) } else { path.line_to(point.x, point.y) }
    }
    let mut paint = Paint::default();
    paint.set_color_rgba8((brightness * 255.0) as u8, (id * 255.0) as u8, 0, 255);
    if let Some(path) = path.finish() {
        pixmap.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
    }
}
