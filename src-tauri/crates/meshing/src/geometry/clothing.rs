//! How sprays stand on the shoots of one module.

use ecotone_world::{Foliage, Purpose, Random};
use glam::{FloatExt, Vec2, Vec3};

use crate::morphology::Crown;
use crate::twigs::GOLDEN_ANGLE_RAD;

/// Steps of this share spread sprays evenly along a shoot, however many there are.
const GOLDEN_SHARE: f32 = 0.618_034;
/// At full massing, inner shoots lose this share of their sprays, and this exponent crowds the rest toward each tip.
const INNER_THINNING: f32 = 0.85;
const MASSING_EXPONENT: f32 = 3.0;
/// A tip bears as much as this length of shoot, in sprays.
const TIP_WEIGHT: f32 = 0.5;
/// A trunk bears this share of what a branch would.
const TRUNK_WEIGHT: f32 = 0.2;
/// The spray at a tip starts this share of its length back, so that it hides the tip, and nearly continues its shoot.
const TIP_SETBACK: f32 = 0.4;
const TIP_SPLAY: f32 = 0.2;
/// With no massing, sprays follow their branch by this much beside their shoot, so that it is drawn as one stroke.
const SWEEP: f32 = 0.6;
/// At full levelness, sprays lose this share of their spread up and down.
const LEVELLING: f32 = 0.85;
/// How far a spray's plane turns at random, with no levelness and with full.
const ROLL: [f32; 2] = [1.1, 0.15];
/// Sprays are this much longer at the base of a last shoot than at its tip, so that a branch ends in a point.
const TAPER: f32 = 0.5;
const LENGTH_RANGE: [f32; 2] = [0.8, 1.2];
const DROOP_RANGE: [f32; 2] = [0.3, 1.5];
/// Sprays that rise do so by this much more, so that a pine's boughs are flat beneath and bristle above.
const RISE_GAIN: f32 = 1.8;
/// A hanging spray keeps this much of its shoot's direction, and of a random one.
const HANGING_SLANT: f32 = 0.25;

/// A leafy limb, as far as it has grown.
pub struct Shoot {
    /// Its start, its middle and its end.
    pub points_m: [Vec3; 3],
    pub is_tip: bool,
    pub is_trunk: bool,
    /// A factor on its share of the module's sprays.
    pub density: f32,
    /// The direction of the branch that it is part of.
    pub sweep: Vec3,
    /// The share of it that there was a year ago.
    pub earlier_share: f32,
    pub random: Random,
}

pub struct Spray {
    pub base_m: Vec3,
    pub length_m: Vec3,
    /// A unit vector in its plane.
    pub across: Vec3,
    /// Its size a year ago, as a share of today's.
    pub earlier_size: f32,
    /// Whether it ends the trunk.
    pub is_leader: bool,
    /// The same numbers every year.
    pub random: Random,
}

impl Shoot {
    /// The point and the direction at a share of its length, on the parabola through its points.
    fn at(&self, share: f32) -> (Vec3, Vec3) {
        let [start, middle, end] = self.points_m;
        let (reach, bend) = (4.0 * middle - 3.0 * start - end, 2.0 * (start + end) - 4.0 * middle);
        (start + share * (reach + share * bend), (reach + 2.0 * share * bend).normalize_or(Vec3::Z))
    }
}

/// Shares `count` sprays out among shoots. As the count changes, only each shoot's last spray comes or goes.
pub fn clothe(
    foliage: &Foliage,
    crown: &Crown,
    shoots: &[Shoot],
    count: f32,
    spray_m: f32,
    mut visit: impl FnMut(Spray),
) {
    let weight = |shoot: &Shoot| {
        let length_m = shoot.points_m[0].distance(shoot.points_m[2]) * if shoot.is_trunk { TRUNK_WEIGHT } else { 1.0 };
        let inner_m = length_m * (1.0 - INNER_THINNING * crown.massing_share);
        shoot.density * if shoot.is_tip { length_m + TIP_WEIGHT * spray_m } else { inner_m }
    };
    let total: f32 = shoots.iter().map(weight).sum();
    for shoot in shoots {
        let (mut random, mean) = (shoot.random.clone(), count * weight(shoot) / total.max(1e-6));
        let (first_share, first_turn) = (random.unit(), random.unit());
        // A tip always has a spray, which is small if its share is.
        let (sprays, size) = if shoot.is_tip && mean < 1.0 { (1, mean.sqrt()) } else { (random.count(mean), 1.0) };
        for index in 0..sprays {
            let mut random = Random::new(shoot.random.clone().bits(), 0, index, Purpose::Drawing);
            let is_end = shoot.is_tip && index == 0;
            let back = if is_end { 0.0 } else { (first_share + GOLDEN_SHARE * index as f32).fract() };
            let massing = if shoot.is_tip { crown.massing_share } else { 0.0 };
            let (point_m, along) = shoot.at(1.0 - back.powf(1.0.lerp(MASSING_EXPONENT, massing)));
            let along = (along + SWEEP * (1.0 - crown.massing_share) * shoot.sweep).normalize_or(along);
            let turn = Vec2::from_angle(GOLDEN_ANGLE_RAD * (index as f32 + 3.0 * first_turn));
            let (direction, across) = pose(foliage, crown, along, turn, is_end, &mut random);
            let taper = if shoot.is_tip && sprays > 2 { 1.0 + TAPER * (1.0 - massing) * (back - 0.45) } else { 1.0 };
            let length_m = direction * spray_m * size * taper * random.between(LENGTH_RANGE[0], LENGTH_RANGE[1]);
            let base_m = point_m - length_m * if is_end { TIP_SETBACK } else { 0.0 };
            let earlier_size = (mean.max(1.0) * shoot.earlier_share - index as f32).clamp(0.0, 1.0).sqrt();
            let earlier_size = if shoot.earlier_share < 1.0 { earlier_size } else { 1.0 };
            visit(Spray { base_m, length_m, across, earlier_size, is_leader: is_end && shoot.is_trunk, random });
        }
    }
}

/// A spray's direction, and the direction across it. `turn` is its place round a shoot that runs `along`.
fn pose(foliage: &Foliage, crown: &Crown, along: Vec3, turn: Vec2, is_end: bool, random: &mut Random) -> (Vec3, Vec3) {
    let side = along.cross(Vec3::Z).normalize_or(Vec3::X);
    if random.chance(crown.hanging_share * (1.0 - along.z.max(0.0).powi(6))) && !is_end {
        // It hangs in the plane of its branch, as the tooth of a comb.
        let direction = (Vec3::NEG_Z + HANGING_SLANT * (along + random.in_cube())).normalize();
        return (direction, direction.cross(side + 0.7 * random.in_cube()).normalize_or(side));
    }
    let off = (side * turn.x + side.cross(along) * turn.y) * Vec3::new(1.0, 1.0, 1.0 - LEVELLING * foliage.levelness);
    let splay = if is_end { TIP_SPLAY } else { 1.0 + (0.25 + 0.45 * crown.massing_share) * random.signed() };
    let (sin, cos) = (crown.splay_deg.to_radians() * splay).sin_cos();
    // Where some sprays hang, the rest stand out the more stiffly.
    let droop =
        foliage.droop * (1.0 - crown.hanging_share).powi(2) * splay * random.between(DROOP_RANGE[0], DROOP_RANGE[1]);
    let direction = along * cos + off.normalize_or(side) * sin + Vec3::NEG_Z * droop.min(RISE_GAIN * droop);
    let flattening = if is_end { 1.0 } else { 1.0 - 0.6 * foliage.levelness };
    let direction = (direction * Vec3::new(1.0, 1.0, flattening)).normalize_or(along);
    let facing = Vec3::Z + random.in_cube() * ROLL[0].lerp(ROLL[1], foliage.levelness);
    (direction, direction.cross(facing).normalize_or(direction.any_orthonormal_vector()))
}
