//! Lays blades out as what one quad of a twig shows: a whole leaf, a sprig of small ones, or a length of needled shoot.
//!
//! These are drawings in code, set by eye from botanical plates. The stalk starts at the origin and grows along y.

use ecotone_world::{Purpose, Random};
use glam::{FloatExt, Vec2};

use super::blade::{Blade, Role};
use crate::morphology::{Leaf, LeafKind};

const STALK_HALF_WIDTH: f32 = 0.009;
/// A sprig is this many of its leaves long for each leaf that it bears.
const SPRIG_LENGTH_PER_LEAF: f32 = 0.2;

struct Drawing<'a> {
    leaf: &'a Leaf,
    blades: Vec<Blade>,
    random: Random,
}

/// From back to front. `shoot_length` is that of a needled shoot, in needles.
pub fn blades(leaf: &Leaf, shoot_length: f32) -> Vec<Blade> {
    let mut drawing = Drawing { leaf, blades: Vec::new(), random: Random::new(0, 0, 0, Purpose::Drawing) };
    let (count, stalk_end) = (leaf.leaflet_count.round().max(1.0), Vec2::Y * leaf.stalk_share);
    if !leaf.kind.is_needled() && leaf.stalk_share > 0.0 {
        drawing.stalk(Vec2::ZERO, stalk_end + 0.02 * Vec2::Y, STALK_HALF_WIDTH);
    }
    match leaf.kind {
        LeafKind::Simple => drawing.blades.push(Blade {
            base: stalk_end,
            reach: Vec2::Y,
            half_width: leaf.width_share / 2.0,
            role: Role::Lamina,
            tone: 1.0,
            slope: Vec2::ZERO,
        }),
        LeafKind::Palmate => drawing.fan(stalk_end, count, Role::Lobe),
        LeafKind::Digitate => drawing.fan(stalk_end, count, Role::Lamina),
        LeafKind::Pinnate => drawing.feather(stalk_end, count),
        LeafKind::Bipinnate => drawing.double_feather(stalk_end, count),
        LeafKind::Sprig => drawing.sprig(stalk_end, count),
        LeafKind::FlatNeedles => drawing.needles(shoot_length, count, [0.95, 1.25]),
        LeafKind::RoundNeedles => drawing.needles(shoot_length, count, [0.05, 1.05]),
        LeafKind::TuftedNeedles => drawing.tufts(shoot_length, count),
        LeafKind::Scales => drawing.cord(Vec2::ZERO, Vec2::Y * shoot_length, 2),
    }
    drawing.blades
}

/// The direction at an angle from y.
fn heading(angle_rad: f32) -> Vec2 {
    Vec2::from_angle(angle_rad).perp()
}

fn side_of(index: u32) -> f32 {
    if index.is_multiple_of(2) { 1.0 } else { -1.0 }
}

impl Drawing<'_> {
    fn stalk(&mut self, base: Vec2, reach: Vec2, half_width: f32) {
        self.blades.push(Blade { base, reach, half_width, role: Role::Stalk, tone: 1.0, slope: Vec2::ZERO });
    }

    /// A blade with a tone and a tilt of its own, unless it is part of a larger one.
    fn blade(&mut self, base: Vec2, reach: Vec2, role: Role, tone: f32) {
        let variation = f32::from(role != Role::Lobe);
        self.blades.push(Blade {
            base,
            reach,
            half_width: self.leaf.width_share / 2.0 * reach.length(),
            role,
            tone: tone * (1.0 + 0.14 * variation * self.random.signed()),
            slope: 0.45 * variation * self.random.in_cube().truncate(),
        });
    }

    /// Blades about one point, shorter toward the stalk. More than five go most of the way round.
    fn fan(&mut self, centre: Vec2, count: f32, role: Role) {
        let step_rad = (5.6 / count).min(if count < 4.0 { 1.35 } else { 0.88 });
        for index in 0..count as u32 {
            let angle_rad = (index as f32 - (count - 1.0) / 2.0) * step_rad;
            let length = if count > 5.0 { 0.6 - 0.03 * angle_rad.powi(2) } else { 0.85 - 0.1 * angle_rad.powi(2) };
            self.blade(centre, heading(angle_rad) * length, role, 1.0);
        }
    }

    /// Pairs of leaflets along a rachis, and one at its end if their number is odd.
    fn feather(&mut self, base: Vec2, count: f32) {
        let pairs = (count / 2.0).floor().max(1.0);
        let leaflet = (0.8 / (pairs * self.leaf.width_share.max(0.3) + 0.9)).min(0.45);
        let rachis = 1.0 - 0.85 * leaflet;
        self.stalk(base, Vec2::Y * rachis, 0.6 * STALK_HALF_WIDTH);
        for index in 0..2 * pairs as u32 {
            let along = (index / 2 + 1) as f32 / pairs;
            let angle_rad = side_of(index) * (1.3 - 0.4 * along + 0.12 * self.random.signed());
            let length = leaflet * (1.0 - 0.8 * (along - 0.65).powi(2));
            self.blade(base + Vec2::Y * rachis * (along - 0.4 / pairs), heading(angle_rad) * length, Role::Lamina, 1.0);
        }
        if count % 2.0 == 1.0 {
            self.blade(base + Vec2::Y * rachis, Vec2::Y * leaflet, Role::Lamina, 1.0);
        }
    }

    /// Feathers along a rachis, each with as many leaflets as just fit.
    fn double_feather(&mut self, base: Vec2, count: f32) {
        let pairs = (count / 2.0).floor().max(1.0);
        let leaflet = 0.46 / pairs;
        self.stalk(base, Vec2::Y * 0.8, 0.6 * STALK_HALF_WIDTH);
        for index in 0..2 * pairs as u32 {
            let along = (index / 2 + 1) as f32 / pairs;
            let (start, angle_rad) = (base + Vec2::Y * 0.8 * along, side_of(index) * (1.4 - 0.65 * along * along));
            let pinna = heading(angle_rad) * (0.28 + 0.12 * along);
            self.stalk(start, pinna, 0.3 * STALK_HALF_WIDTH);
            let steps = (pinna.length() / (leaflet * self.leaf.width_share.max(0.2))).ceil();
            for step in 0..2 * steps as u32 {
                let root = start + pinna * (step / 2 + 1) as f32 / steps;
                self.blade(root, heading(angle_rad + 1.15 * side_of(step)) * leaflet, Role::Lamina, 1.0);
            }
        }
    }

    /// A short shoot with small leaves all round it, so that some are foreshortened.
    fn sprig(&mut self, base: Vec2, count: f32) {
        let length = SPRIG_LENGTH_PER_LEAF * count;
        self.stalk(base, Vec2::Y * length, 3.0 * STALK_HALF_WIDTH);
        for index in 0..count as u32 {
            let along = (index as f32 + 1.0) / count;
            let angle_rad = side_of(index) * self.random.between(0.35, 1.25) * (1.0 - 0.7 * along.powi(6));
            let reach = heading(angle_rad) * self.random.between(0.7, 1.1);
            self.blade(base + Vec2::Y * length * along, reach, Role::Lamina, 0.88.lerp(1.12, along));
        }
    }

    /// `count` needles to each needle's length of shoot, between two angles to it. They close about the bud at its end.
    fn needles(&mut self, length: f32, count: f32, [least_rad, most_rad]: [f32; 2]) {
        let (stem, total) = (length - 0.8, count * length);
        self.stalk(Vec2::ZERO, Vec2::Y * stem, 0.8 * self.leaf.width_share);
        for index in 0..total as u32 {
            let along = index as f32 / total;
            let closing = ((1.0 - along) * stem * 2.0 + 0.35).min(1.0);
            let share = self.random.unit().sqrt();
            let angle_rad = side_of(index) * least_rad.lerp(most_rad, share) * closing;
            let reach = heading(angle_rad) * self.random.between(0.8, 1.05);
            self.blade(Vec2::Y * stem * along, reach, Role::Needle, 0.85.lerp(1.15, along));
            // Needles stand round their shoot, which so shades like a cylinder.
            if let Some(needle) = self.blades.last_mut() {
                needle.slope.x += 0.6 * reach.x;
            }
        }
    }

    /// Rosettes of `count` needles on spurs, as a larch has.
    fn tufts(&mut self, length: f32, count: f32) {
        let spurs = (1.5 * length).ceil();
        for spur in 0..spurs as u32 {
            let centre = Vec2::new(0.12 * side_of(spur), (length - 0.8) * (spur as f32 + 1.0) / spurs);
            for _ in 0..count as u32 {
                let angle_rad = -0.9 * side_of(spur) + 1.7 * self.random.signed();
                let reach = heading(angle_rad) * self.random.between(0.55, 1.0);
                self.blade(centre, reach, Role::Needle, 1.0);
            }
        }
    }

    /// A cord of scale leaves, which branches `depth` times more.
    fn cord(&mut self, base: Vec2, reach: Vec2, depth: u32) {
        let (tone, slope) = (1.15 - 0.15 * depth as f32, 0.6 * self.random.in_cube().truncate());
        let half_width = self.leaf.width_share / 2.0;
        self.blades.push(Blade { base, reach, half_width, role: Role::Needle, tone, slope });
        let count = if depth == 0 { 0 } else { (self.leaf.leaflet_count * depth as f32 / 2.0) as u32 };
        for index in 0..count {
            let along = (index as f32 + self.random.unit()) / (count as f32 + 1.0);
            let turn = Vec2::from_angle(side_of(index) * self.random.between(0.45, 0.8));
            self.cord(base + reach * along, turn.rotate(reach) * (0.45 - 0.3 * along), depth - 1);
        }
    }
}
