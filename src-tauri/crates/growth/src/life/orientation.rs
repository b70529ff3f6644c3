//! Which way a new module points (thesis 2.5.1.2).

use std::f32::consts::TAU;

use ecotone_world::{BranchOrder, Module, Obstacle, Random};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x16};
use glam::{Mat3, Quat, Vec2, Vec3};

use crate::kernels::lanes::LANES;
use crate::kernels::overlap::SphereIndex;
use crate::kernels::spheres::{Sphere, SphereLanes, SphereList};

/// The most steps of the search. Each tries four directions.
const SEARCH_ROUNDS: usize = 3;
/// The weight of tropism against overlap in Eq. 3 (omega_2 over omega_1). It is small: a branch gives up its angle to
/// avoid a neighbour, and keeps it where the overlaps are alike.
const TROPISM_WEIGHT: f32 = 0.15;
/// The search stops at an overlap too small to turn away from (the thesis's "error").
const TOLERATED_OVERLAP: f32 = 0.02;
/// A nudge that gives an exactly upright shoot a side to lean to.
const AZIMUTH_JITTER: f32 = 0.01;
/// An obstacle is looked for at so many points along a module, with a margin that grows by this share of its length at
/// each, for the side shoots.
const OBSTACLE_PROBES: u8 = 4;
const OBSTACLE_MARGIN_PER_PROBE: f32 = 0.05;
/// The tangents of the turns that are tried to clear an obstacle, from the least: 27, 45, 63 and 79 degrees.
const AVOIDING_TURNS: [f32; 4] = [0.5, 1.0, 2.0, 5.0];
/// How far a flattened spray may tilt from the level, so that a tier of them is no perfect plane.
const SPRAY_ROLL_RAD: f32 = 0.25;

/// Turns the direction of the shoot that bears a module toward its order's set angle.
pub fn preferred_direction(shoot: Vec3, order: &BranchOrder, pull: f32, random: &mut Random) -> Vec3 {
    let wander = random.in_cube();
    let outward = (shoot.truncate() + AZIMUTH_JITTER * wander.truncate()).normalize_or(Vec2::X);
    let (sin, cos) = order.angle_deg.to_radians().sin_cos();
    (shoot.lerp((outward * sin).extend(cos), pull) + order.wander * wander).normalize_or(Vec3::Z)
}

/// The space that a module will fill once it has grown.
#[inline(always)]
fn future_sphere(base_m: Vec3, direction: Vec3, length_m: f32) -> Sphere {
    Sphere {
        centre_m: base_m + direction * (Sphere::CENTRE_SHARE * length_m),
        radius_m: Sphere::RADIUS_SHARE * length_m,
    }
}

/// Turns new modules away from the foliage about them, and from the space that their plant's growing modules will fill.
pub struct OrientationSearch<'a> {
    spheres: &'a SphereIndex,
    level: Level,
    /// The plant's foot in the light grid's frame.
    foot_m: Vec3,
    /// Of the plant's modules that are still growing: their indices, their bases with their lengths for radii, and the
    /// spheres that they will fill.
    growing: Vec<usize>,
    bases: SphereList,
    future_spheres: SphereList,
    /// How many of the plant's modules those lists take account of.
    modules_seen: usize,
    /// The spheres that the present bud could meet.
    neighbours: SphereList,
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

impl<'a> OrientationSearch<'a> {
    pub fn new(spheres: &'a SphereIndex) -> Self {
        let [bases, future_spheres, neighbours] = Default::default();
        Self {
            spheres,
            level: Level::new(),
            foot_m: Vec3::ZERO,
            growing: Vec::new(),
            bases,
            future_spheres,
            modules_seen: 0,
            neighbours,
        }
    }

    /// Goes on to another plant.
    pub fn start_plant(&mut self, foot_m: Vec3) {
        self.growing.clear();
        [&mut self.bases, &mut self.future_spheres].into_iter().for_each(SphereList::clear);
        (self.foot_m, self.modules_seen) = (foot_m, 0);
    }

    /// Lowers the cost of Eq. 3 step by step, from the bud's preferred direction. `modules` are its plant's.
    pub fn best_direction(&mut self, modules: &[Module], bud: &Bud) -> Vec3 {
        for (index, module) in
            modules.iter().enumerate().skip(self.modules_seen).filter(|(_, module)| module.development < 1.0)
        {
            self.growing.push(index);
            self.bases.push(Sphere { centre_m: module.base_m, radius_m: module.length_m });
            self.future_spheres.push(future_sphere(self.foot_m + module.base_m, module.axis(), module.length_m));
        }
        self.modules_seen = modules.len();
        dispatch!(self.level, simd => {
            self.gather_neighbours(simd, bud);
            descend(simd, &self.neighbours, self.foot_m + bud.base_m, bud)
        })
    }

    /// Lists all that the bud could meet, however far it turns.
    #[inline(always)]
    fn gather_neighbours<S: Simd>(&mut self, simd: S, &Bud { parent, base_m, length_m, preferred, step_rad }: &Bud) {
        self.neighbours.clear();
        let base = SphereLanes::splat(simd, &Sphere { centre_m: base_m, radius_m: length_m });
        let parent = self.growing.binary_search(&parent).map_or(u32::MAX, |index| index as u32);
        for first in (0..self.growing.len()).step_by(LANES) {
            let (bases, indices) =
                (self.bases.columns().lanes(simd, first), u32x16::from_fn(simd, |lane| lane as u32) + first as u32);
            // Within sqrt(2) times the geometric mean of the two lengths.
            let is_near = bases.distance_squared(&base).simd_lt(bases.radius_m * (2.0 * length_m));
            let is_neighbour = is_near & indices.simd_lt(self.growing.len() as u32) & !indices.simd_eq(parent);
            self.neighbours.append(self.future_spheres.columns().lanes(simd, first), is_neighbour);
        }
        let unturned = future_sphere(self.foot_m + base_m, preferred, length_m);
        let reach_m = unturned.radius_m + SEARCH_ROUNDS as f32 * step_rad * Sphere::CENTRE_SHARE * length_m;
        self.spheres.gather_touching(simd, &Sphere { radius_m: reach_m, ..unturned }, &mut self.neighbours);
    }
}

/// Eq. 5 and 6: turns to the cheapest of four directions about the last, for as long as that helps.
#[inline(always)]
fn descend<S: Simd>(
    simd: S,
    neighbours: &SphereList,
    base_m: Vec3,
    &Bud { length_m, preferred, step_rad, .. }: &Bud,
) -> Vec3 {
    let sphere = |direction: Vec3| future_sphere(base_m, direction, length_m);
    let (mut best, [mut least_cost]) = (preferred, neighbours.overlaps(simd, [sphere(preferred)]));
    // A step at right angles lengthens every direction alike.
    let shortening = (1.0 + step_rad * step_rad).sqrt().recip();
    for _ in 0..SEARCH_ROUNDS {
        if least_cost < TOLERATED_OVERLAP {
            break;
        }
        let (across, up) = frame(best);
        let turned = [across, -across, up, -up].map(|offset| (best + offset * step_rad) * shortening);
        let before = least_cost;
        for (direction, overlap) in turned.into_iter().zip(neighbours.overlaps(simd, turned.map(sphere))) {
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
pub fn avoid_obstacles(obstacles: &[Obstacle], base_m: Vec3, length_m: f32, direction: Vec3) -> Option<Vec3> {
    if obstacles.is_empty() {
        return Some(direction);
    }
    let is_clear = |direction: &Vec3| {
        let hits = |obstacle: &Obstacle| {
            (1..=OBSTACLE_PROBES).map(f32::from).any(|probe| {
                let probe_m = base_m + direction * (length_m * probe / f32::from(OBSTACLE_PROBES));
                obstacle.contains(probe_m, OBSTACLE_MARGIN_PER_PROBE * length_m * probe)
            })
        };
        !obstacles.iter().any(hits)
    };
    let turned = AVOIDING_TURNS.into_iter().flat_map(|turn| {
        let (across, up) = frame(direction);
        [up, across, -across].map(|offset| (direction + offset * turn).normalize())
    });
    std::iter::once(direction).chain(turned).find(is_clear)
}

/// The rotation of a module. A flattened one lies nearly level, either side up; any other is rolled at random.
pub fn rotation(direction: Vec3, order: &BranchOrder, random: &mut Random) -> Quat {
    let (across, up) = frame(direction);
    let roll = if order.flatten > 0.0 {
        SPRAY_ROLL_RAD * random.signed() + if random.chance(0.5) { TAU / 2.0 } else { 0.0 }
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
