//! The wood of a twig: a main shoot along y, its side shoots, and theirs. Lengths are in sprays.

use std::f32::consts::{FRAC_PI_2, PI};

use ecotone_world::Random;
use glam::{Vec2, Vec3};

use super::GOLDEN_ANGLE_RAD;
use crate::morphology::{Arrangement, Shoots};

/// The stretch of a shoot that bears side shoots.
const BRANCHED: [f32; 2] = [0.1, 0.88];
/// A side shoot's length over what its parent has left, and the least that is worth a shoot.
const SIDE_LENGTH: f32 = 0.62;
const MIN_LENGTH: f32 = 0.045;
/// The lowest side shoots are shaded and short, which gives a spray the outline of an egg.
const LOWEST_LENGTH: f32 = 0.55;
const LENGTH_RANGE: [f32; 2] = [0.65, 1.2];
/// Each shoot bends at random by up to this share of its length.
const WANDER: f32 = 0.14;

/// A parabola.
#[derive(Debug, Clone, Copy)]
pub struct Shoot {
    base: Vec3,
    reach: Vec3,
    bend: Vec3,
    /// 0 for the main shoot.
    pub order: u8,
}

impl Shoot {
    pub fn at(&self, share: f32) -> Vec3 {
        self.base + share * (self.reach + share * self.bend)
    }

    pub fn direction(&self, share: f32) -> Vec3 {
        (self.reach + 2.0 * share * self.bend).normalize_or(Vec3::Y)
    }

    pub fn length(&self) -> f32 {
        (self.reach + self.bend).length()
    }

    /// The direction of the bud with an index, at right angles to the shoot.
    pub fn bud(&self, shoots: &Shoots, index: u32, share: f32, random: &mut Random) -> Vec3 {
        let roundness = 1.0 - shoots.flatness_share;
        let turn_rad = match shoots.arrangement {
            Arrangement::TwoRanked => PI * index as f32 + roundness * random.signed(),
            // Each pair crosses the last, unless the shoot twists them into one plane.
            Arrangement::Opposite => PI * index as f32 + roundness * FRAC_PI_2 * (index / 2 % 2) as f32,
            Arrangement::Spiral => GOLDEN_ANGLE_RAD * index as f32,
        };
        let direction = self.direction(share);
        let side = direction.cross(Vec3::Z).normalize_or(Vec3::X);
        let turn = Vec2::from_angle(turn_rad + 0.25 * random.signed());
        (side * turn.x + side.cross(direction) * turn.y * roundness.sqrt()).normalize_or(side)
    }
}

/// Where the bud with an index stands among `count`, from 0 to 1. Opposite buds share a node.
pub fn node_share(arrangement: Arrangement, index: u32, count: u32) -> f32 {
    let node = if arrangement == Arrangement::Opposite { index & !1 } else { index };
    node as f32 / count.max(1) as f32
}

/// Each after its parent. `gravity` is down, as the twig usually hangs.
pub fn grow(shoots: &Shoots, length: f32, gravity: Vec3, random: &mut Random) -> Vec<Shoot> {
    let bend =
        |reach: Vec3, sag: f32, random: &mut Random| reach.length() * (gravity * sag + WANDER * random.in_cube());
    let main_bend = 0.5 * bend(Vec3::Y * length, shoots.sag_share, random);
    let mut grown = vec![Shoot { base: Vec3::ZERO, reach: Vec3::Y * length - main_bend, bend: main_bend, order: 0 }];
    let mut next = 0;
    while let Some(&parent) = grown.get(next).filter(|parent| parent.order < 2) {
        let count = (shoots.side_shoot_count * parent.length() / length).round() as u32;
        for index in 0..count {
            let place = node_share(shoots.arrangement, index, count);
            let share = BRANCHED[0] + (BRANCHED[1] - BRANCHED[0]) * place + 0.1 * f32::from(parent.order);
            let side_length = SIDE_LENGTH
                * parent.length()
                * (1.05 - share)
                * (LOWEST_LENGTH + 2.0 * place).min(1.0)
                * random.between(LENGTH_RANGE[0], LENGTH_RANGE[1]);
            let (sin, cos) = (shoots.angle_deg.to_radians() * random.between(0.8, 1.15)).sin_cos();
            let reach = (parent.direction(share) * cos + parent.bud(shoots, index, share, random) * sin) * side_length;
            if side_length > MIN_LENGTH {
                let bend = bend(reach, shoots.sag_share, random);
                grown.push(Shoot { base: parent.at(share), reach, bend, order: parent.order + 1 });
            }
        }
        next += 1;
    }
    grown
}
