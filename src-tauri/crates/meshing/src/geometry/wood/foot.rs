//! The foot of a trunk: its swelling, and the roots or buttresses that run from it into the ground.
//!
//! Each root is one panel round, with its ridge on the middle column and a hollow on either edge.

use std::f32::consts::TAU;

use ecotone_world::noise::smoothstep;
use glam::{FloatExt, Vec2, Vec3};

use super::records::{Panel, Ring};
use super::skin::{Point, Skin, Station};
use super::timber::{Mapping, Timber};
use super::tube::{self, Lobes, MIN_RADIUS_PIXELS};
use crate::geometry::Batch;
use crate::geometry::tree::BURIED_M;

/// The heights of the rows, as shares of the foot's. They crowd toward the ground, where it curves most.
const ROWS: [f32; 10] = [-0.16, -0.06, 0.0, 0.05, 0.11, 0.2, 0.33, 0.5, 0.73, 1.0];
/// How far each of a root's columns follows its ridge.
const RIDGE: [f32; Panel::SIDES] = [0.0, 0.2, 0.86, 1.0, 0.86, 0.2];
/// A trunk has no roots to show at the first radius, and all at the second.
const ROOTING_RADII_M: [f32; 2] = [0.02, 0.3];
/// From afar only roots that reach further than this are modelled.
const FAR_REACH_M: f32 = 1.0;
/// What soil does to the colour of a plate of roots.
const SOIL_TINT: Vec3 = Vec3::new(0.4, 0.3, 0.22);

pub fn height_m(timber: &Timber) -> f32 {
    timber.trunk.root_height_radii * timber.radius_m
}

/// The panels round the trunk above it. The foot has twice as many.
pub fn panels_above(timber: &Timber) -> usize {
    tube::panels_round(timber.radius_m)
}

struct Root {
    reach_m: f32,
    /// The share of the foot's height at which it starts.
    rise: f32,
    /// How far it is turned from straight out, and how much further at its end.
    yaw_rad: f32,
    curl_rad: f32,
    /// From 0 for a plank, which is nearly a triangle, to 1.
    roundness: f32,
}

impl Root {
    /// The share of its reach at a share of the foot's height: a concave slope, and a toe that runs along the ground.
    fn profile(&self, height: f32) -> f32 {
        let below = (1.0 - height / self.rise).max(0.0);
        let toe = (-12.0 * height.max(ROWS[1]) / self.rise).exp() * below.min(1.0);
        below.powf(1.7.lerp(3.0, self.roundness)).lerp(toe, 0.38 * self.roundness)
    }
}

/// From the ring at the ground up to the trunk's first station.
pub fn add(timber: &Timber, base: Ring, top: &Station, lobes: &Lobes, openness: f32, is_near: bool, batch: &mut Batch) {
    let (trunk, is_upturned) = (timber.trunk, timber.tree.plant.is_fallen() && base.direction.z < 0.9);
    let rooting = smoothstep(ROOTING_RADII_M[0], ROOTING_RADII_M[1], timber.radius_m).sqrt();
    let reach_m = timber.radius_m * if is_upturned { 3.5 } else { trunk.root_reach_radii * rooting };
    let (mapping, height_m) = (timber.mapping(timber.radius_m), base.centre_m.distance(top.ring.centre_m));
    let station = |height: f32| {
        let swelling = 1.0 + trunk.swelling_share * (1.0 - height.max(0.0)).powf(2.5);
        let ring = Ring {
            centre_m: base.centre_m.lerp(top.ring.centre_m, height),
            radius_m: swelling * base.radius_m.lerp(top.ring.radius_m, height.max(0.0)),
            direction: base.direction.lerp(top.ring.direction, height.max(0.0)).normalize_or(Vec3::Z),
        };
        top.toward(ring, top.along_m - (1.0 - height) * height_m)
    };
    let has_mesh = is_near || reach_m > FAR_REACH_M;
    let mut core = [0.0, 0.0, 0.15, 0.35, 1.0].map(station);
    if !is_upturned {
        core[0] = core[0].shifted(-BURIED_M - base.radius_m, core[0].ring.radius_m);
    }
    tube::add_ribbons(timber, &core[usize::from(is_upturned)..], mapping, openness, has_mesh, batch);
    if !has_mesh {
        return;
    }

    let (count, mut random) = (2 * panels_above(timber), timber.random(1));
    let roots: Vec<Root> = (0..count)
        .map(|_| Root {
            reach_m: reach_m * random.between(0.4, 1.25) * if count > 2 { 1.0 } else { 0.3 },
            rise: random.between(0.65, 1.0),
            yaw_rad: 0.3 * random.signed(),
            curl_rad: 0.35 * random.signed(),
            roundness: smoothstep(0.2, 0.9, trunk.root_width_share),
        })
        .collect();
    let mut skin = Skin::new(count);
    for (row, height) in ROWS.into_iter().enumerate() {
        let station = station(height);
        let (coat, coarsest_m) = (timber.coat(&station.ring), timber.radius_m / MIN_RADIUS_PIXELS + reach_m / 20.0);
        let points = skin.add_row(&station, coat, coarsest_m, lobes.at(station.along_m));
        tube::stain_flutes(points, &station.ring);
        for (index, (root, points)) in roots.iter().zip(points.chunks_mut(Panel::SIDES)).enumerate() {
            let share = root.profile(height);
            let ridge_rad = TAU * (index as f32 + 0.5) / count as f32;
            let sideways = station.outward(Vec2::from_angle(ridge_rad).perp());
            let outward = station.outward(Vec2::from_angle(ridge_rad + root.yaw_rad + root.curl_rad * share));
            // A root is thickest where it leaves the trunk, and a plank is thin all the way.
            let width = 1.0.lerp(trunk.root_width_share * (1.55 - 0.6 * share.min(1.3)), (6.0 * share).min(1.0));
            let ridge_m = points[Panel::SIDES / 2].at_m;
            for (point, follows) in points.iter_mut().zip(RIDGE) {
                let aside_m = (point.at_m - ridge_m).dot(sideways) * (width - 1.0) * follows * rooting;
                point.at_m += outward * root.reach_m * share * follows + sideways * aside_m;
                // Hollows are damp and dark.
                point.coat.tint *=
                    1.0 - 0.55 * (1.0 - follows) * (3.0 * share * root.reach_m / timber.radius_m).min(1.0);
                if is_upturned {
                    point.coat.tint *= Vec3::ONE.lerp(SOIL_TINT, (2.0 * share).min(1.0));
                    point.at_m +=
                        (1.0 - follows) * 0.4 * share * reach_m * (point.at_m - station.ring.centre_m).normalize();
                    point.at_m += 0.12 * share * reach_m * random.in_cube();
                } else {
                    point.at_m.z += timber.ground_m(point.at_m) * (1.0 - height.max(0.0)).powi(3);
                    point.at_m.z -= if row == 0 { BURIED_M } else { 0.0 };
                }
            }
        }
        if row == 0 && is_upturned {
            // The underside of the plate.
            let middle_m = station.ring.centre_m - 0.25 * reach_m * station.ring.direction;
            points.iter_mut().for_each(|point| point.at_m = middle_m.lerp(point.at_m, 0.01));
        } else if height == 1.0 {
            // The trunk has only the even columns.
            for odd in (1..points.len()).step_by(2) {
                points[odd].at_m = points[odd - 1].at_m.midpoint(points[(odd + 1) % points.len()].at_m);
            }
        }
    }
    let columns = skin.columns();
    unstretch(&mut skin.points, columns);
    // Planks have far more surface than the trunk, and would stretch its bark.
    let repeats = mapping.repeats * (1.0 + 0.35 * reach_m / timber.radius_m) as u16;
    skin.finish(timber, Mapping { repeats, ..mapping }, openness, batch);
}

/// Spreads the bark evenly across each root, and lets it run down each column at its true length.
fn unstretch(points: &mut [Point], columns: usize) {
    for index in (0..points.len() - columns).rev() {
        let above = points[index + columns];
        points[index].along_m = above.along_m - above.at_m.distance(points[index].at_m);
    }
    for row in points.chunks_mut(columns) {
        for first in (0..columns).step_by(Panel::SIDES) {
            let sides_m: [f32; Panel::SIDES] =
                std::array::from_fn(|side| row[first + side].at_m.distance(row[(first + side + 1) % columns].at_m));
            let (whole_m, mut way_m) = (sides_m.iter().sum::<f32>().max(1e-6), 0.0);
            for (point, side_m) in row[first..].iter_mut().zip(sides_m) {
                point.turn = (first as f32 + Panel::SIDES as f32 * way_m / whole_m) / columns as f32;
                way_m += side_m;
            }
        }
    }
}
