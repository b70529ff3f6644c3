//! Which way a new module points (thesis 2.5.1.2).

use std::f32::consts::TAU;

use ecotone_world::{BranchOrder, Module, Obstacle, Random};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x16};
use glam::{Mat3, Quat, Vec2, Vec3};

use crate::kernels::lanes::LANES;
use crate::kernels::overlap::Foliage;
use crate::kernels::spheres::{Lanes, Sphere, Spheres};

const SEARCH_ROUNDS: usize = 3;
/// The weight of tropism against overlap in Eq. 3.
const TROPISM_WEIGHT: f32 = 0.15;
/// An overlap too small to turn away from.
const TOLERATED_OVERLAP: f32 = 0.02;

/// Turns the direction of the shoot that bears a module toward its order's set angle.
pub fn preferred(shoot: Vec3, order: &BranchOrder, pull: f32, random: &mut Random) -> Vec3 {
    let wander = random.in_cube();
    let outward = (shoot.truncate() + 0.01 * wander.truncate()).normalize_or(Vec2::X);
    let (sin, cos) = order.angle_deg.to_radians().sin_cos();
    (shoot.lerp((outward * sin).extend(cos), pull) + order.wander * wander).normalize_or(Vec3::Z)
}

/// The space that a module will fill once it has grown.
#[inline(always)]
fn claim(base_m: Vec3, direction: Vec3, length_m: f32) -> Sphere {
    Sphere {
        centre_m: base_m + direction * (Sphere::CENTRE_SHARE * length_m),
        radius_m: Sphere::RADIUS_SHARE * length_m,
    }
}

/// Turns new modules away from the foliage that there is, and from the space that their plant's growing ones claim.
pub struct Search<'a> {
    foliage: &'a Foliage,
    level: Level,
    /// The plant's foot in the foliage's frame.
    foot_m: Vec3,
    /// Of the growing ones among the first `seen` of its modules: their places, their bases with their lengths for
    /// radii, and their claims.
    growing: Vec<usize>,
    bases: Spheres,
    claims: Spheres,
    seen: usize,
    near: Spheres,
}

/// A module that is about to open, on the module `parent` of its plant.
pub struct Bud {
    pub parent: usize,
    pub base_m: Vec3,
    pub length_m: f32,
    pub preferred: Vec3,
    /// How far it turns in one step of the search.
    pub step_rad: f32,
}

impl<'a> Search<'a> {
    pub fn new(foliage: &'a Foliage) -> Self {
        let [bases, claims, near] = Default::default();
        Self { foliage, level: Level::new(), foot_m: Vec3::ZERO, growing: Vec::new(), bases, claims, seen: 0, near }
    }

    /// Goes on to another plant.
    pub fn move_to(&mut self, foot_m: Vec3) {
        self.growing.clear();
        [&mut self.bases, &mut self.claims].into_iter().for_each(Spheres::clear);
        (self.foot_m, self.seen) = (foot_m, 0);
    }

    /// Descends Eq. 3 from the preferred direction.
    pub fn run(&mut self, own: &[Module], bud: &Bud) -> Vec3 {
        for (index, module) in own.iter().enumerate().skip(self.seen).filter(|(_, module)| module.development < 1.0) {
            self.growing.push(index);
            self.bases.push(Sphere { centre_m: module.base_m, radius_m: module.length_m });
            self.claims.push(claim(self.foot_m + module.base_m, module.axis(), module.length_m));
        }
        self.seen = own.len();
        dispatch!(self.level, simd => {
            self.gather(simd, bud);
            descend(simd, &self.near, self.foot_m + bud.base_m, bud)
        })
    }

    /// All that the bud could meet, however far it turns.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, &Bud { parent, base_m, length_m, preferred, step_rad }: &Bud) {
        self.near.clear();
        let base = Lanes::splat(simd, &Sphere { centre_m: base_m, radius_m: length_m });
        let parent = self.growing.binary_search(&parent).map_or(u32::MAX, |place| place as u32);
        for first in (0..self.growing.len()).step_by(LANES) {
            let (bases, places) =
                (self.bases.columns().lanes(simd, first), u32x16::from_fn(simd, |lane| lane as u32) + first as u32);
            let is_near = bases.distance_squared(&base).simd_lt(bases.radius_m * (2.0 * length_m));
            let is_rival = is_near & places.simd_lt(self.growing.len() as u32) & !places.simd_eq(parent);
            self.near.append(self.claims.columns().lanes(simd, first), is_rival);
        }
        let first = claim(self.foot_m + base_m, preferred, length_m);
        let reach_m = first.radius_m + SEARCH_ROUNDS as f32 * step_rad * Sphere::CENTRE_SHARE * length_m;
        self.foliage.gather(simd, &Sphere { radius_m: reach_m, ..first }, &mut self.near);
    }
}

#[inline(always)]
fn descend<S: Simd>(simd: S, near: &Spheres, base_m: Vec3, &Bud { length_m, preferred, step_rad, .. }: &Bud) -> Vec3 {
    let sphere = |direction: Vec3| claim(base_m, direction, length_m);
    let (mut best, [mut least_cost]) = (preferred, near.covered(simd, [sphere(preferred)]));
    // A step at right angles lengthens every direction alike.
    let shortening = (1.0 + step_rad * step_rad).sqrt().recip();
    for _ in 0..SEARCH_ROUNDS {
        if least_cost < TOLERATED_OVERLAP {
            break;
        }
        let (across, up) = frame(best);
        let turned = [across, -across, up, -up].map(|way| (best + way * step_rad) * shortening);
        let before = least_cost;
        for (direction, overlap) in turned.into_iter().zip(near.covered(simd, turned.map(sphere))) {
            let cost = overlap + TROPISM_WEIGHT * (preferred.z - direction.z).abs();
            if cost < least_cost {
                (best, least_cost) = (direction, cost);
            }
        }
        if least_cost == before {
            break;
        }
    }
    best
}

/// The direction nearest to the given one in which a module stays clear of the obstacles, if there is any.
pub fn around(obstacles: &[Obstacle], base_m: Vec3, length_m: f32, direction: Vec3) -> Option<Vec3> {
    if obstacles.is_empty() {
        return Some(direction);
    }
    let is_clear = |direction: &Vec3| {
        let hits = |obstacle: &Obstacle| {
            (1..=4).any(|step| {
                obstacle.contains(base_m + direction * (length_m * step as f32 / 4.0), 0.05 * length_m * step as f32)
            })
        };
        !obstacles.iter().any(hits)
    };
    let turned = [0.5, 1.0, 2.0, 5.0].into_iter().flat_map(|turn| {
        let (across, up) = frame(direction);
        [up, across, -across].map(|way| (direction + way * turn).normalize())
    });
    std::iter::once(direction).chain(turned).find(is_clear)
}

/// The rotation of a module. A flattened one lies nearly level; any other is rolled at random.
pub fn rotation(direction: Vec3, order: &BranchOrder, random: &mut Random) -> Quat {
    let (across, up) = frame(direction);
    let roll = if order.flatten > 0.0 {
        0.25 * random.signed() + if random.chance(0.5) { TAU / 2.0 } else { 0.0 }
    } else {
        TAU * random.unit()
    };
    (Quat::from_mat3(&Mat3::from_cols(across, up, direction)) * Quat::from_rotation_z(roll)).normalize()
}

/// A level vector across a direction, and the vector that completes the right-handed frame.
#[inline(always)]
fn frame(direction: Vec3) -> (Vec3, Vec3) {
    let across = Vec3::Z.cross(direction).normalize_or(Vec3::X);
    (across, direction.cross(across))
}
