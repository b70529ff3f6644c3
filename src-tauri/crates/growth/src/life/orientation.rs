//! Which way a new module points (thesis 2.5.1.2).

use std::f32::consts::TAU;

use ecotone_world::{BranchOrder, Obstacle, Random};
use glam::{Mat3, Quat, Vec2, Vec3};

use crate::kernels::crowns::Sphere;
use crate::kernels::overlap::{Neighbourhood, share_covered};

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
pub fn claim(base_m: Vec3, direction: Vec3, length_m: f32) -> Sphere {
    Sphere {
        centre_m: base_m + direction * (Sphere::CENTRE_SHARE * length_m),
        radius_m: Sphere::RADIUS_SHARE * length_m,
    }
}

/// Descends Eq. 3 in steps of `step_rad`, from the preferred direction of a module of `length_m` at `base_m`.
///
/// It avoids the foliage that there is, and the space that the plant's growing modules have claimed.
pub fn search(
    neighbourhood: &Neighbourhood,
    claims: &[Sphere],
    base_m: Vec3,
    length_m: f32,
    preferred: Vec3,
    step_rad: f32,
) -> Vec3 {
    let sphere = |direction: Vec3| claim(base_m, direction, length_m);
    let claimed = |direction: Vec3| claims.iter().map(|other| share_covered(&sphere(direction), other)).sum::<f32>();
    let mut cost = [0.0];
    neighbourhood.covered(&[sphere(preferred)], &mut cost);
    let (mut best, mut least_cost) = (preferred, cost[0] + claimed(preferred));
    for _ in 0..SEARCH_ROUNDS {
        if least_cost < TOLERATED_OVERLAP {
            break;
        }
        let (across, up) = frame(best);
        let turned = [across, -across, up, -up].map(|way| (best + way * step_rad).normalize());
        let mut overlaps = [0.0; 4];
        neighbourhood.covered(&turned.map(sphere), &mut overlaps);
        let before = least_cost;
        for (direction, overlap) in turned.into_iter().zip(overlaps) {
            let cost = overlap + claimed(direction) + TROPISM_WEIGHT * (preferred.z - direction.z).abs();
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
fn frame(direction: Vec3) -> (Vec3, Vec3) {
    let across = Vec3::Z.cross(direction).normalize_or(Vec3::X);
    (across, direction.cross(across))
}
