//! What death does to wood's shape: twigs drop, tops snap, and logs settle into the ground.

use ecotone_world::Random;
use glam::{FloatExt, Vec3};

use super::foot;
use super::records::Ring;
use super::skin::{Skin, Station};
use super::timber::{Coat, Timber};
use super::tube::{Lobes, MIN_RADIUS_PIXELS};
use crate::geometry::Batch;
use crate::geometry::skeleton::Limb;

/// Each year a dead tree loses wood that is this much thicker, and this much more in its fall.
const LOST_RADIUS_M_PER_YEAR: f32 = 0.002;
const FALL_RADIUS_M: f32 = 0.012;
/// Its top snaps where it has this share of the trunk's radius for each year, up to a limit.
const SNAPPED_SHARE_PER_YEAR: f32 = 0.07;
const MAX_SNAPPED_SHARE: f32 = 0.7;
/// The share of fallen trees that are torn up by the roots. The others snap above a stump.
const UPROOTED_SHARE: f32 = 0.4;
/// The height of a log's axis over the ground, in radii, when it is sound and when it is rotten.
const LIFTS_RADII: [f32; 2] = [0.64, -0.08];
/// A fall flattens a crown to this share of its depth.
const FLATTENING: f32 = 0.35;

pub struct Decay {
    lost_radius_m: f32,
    snapped_radius_m: f32,
    /// A point on a log's axis, far from its foot.
    log_m: Option<Vec3>,
}

impl Decay {
    pub fn of(timber: &Timber) -> Self {
        let (plant, modules) = (timber.tree.plant, &timber.tree.modules);
        let (years, fall_m) = (f32::from(plant.dead_years), f32::from(plant.is_fallen()) * FALL_RADIUS_M);
        let snapped = (SNAPPED_SHARE_PER_YEAR * years).min(MAX_SNAPPED_SHARE) * timber.random(2).between(0.5, 1.1);
        let log_m = plant.is_fallen().then(|| {
            let stem = modules.iter().filter(|module| module.order == 0);
            let (sum_m, count) = stem.fold((Vec3::ZERO, 0.0), |(sum_m, count), module| {
                (sum_m + module.base_m + module.axis() * module.grown_length_m(), count + 1.0)
            });
            sum_m / f32::max(count, 1.0)
        });
        Self {
            lost_radius_m: (LOST_RADIUS_M_PER_YEAR * years + fall_m).min(0.3 * timber.radius_m),
            snapped_radius_m: snapped * timber.radius_m,
            log_m,
        }
    }

    pub fn has_taken(&self, limb: &Limb) -> bool {
        let limit_m = if limb.module.order == 0 && limb.continues { self.snapped_radius_m } else { 0.0 };
        limb.start.radius_m < limit_m.max(self.lost_radius_m)
    }

    /// A log is grown as a rigid beam. This bends it to the ground beneath, and sinks it as it rots.
    pub fn settled(&self, timber: &Timber, ring: Ring) -> Ring {
        let Some(log_m) = self.log_m else { return ring };
        let foot_m = timber.tree.modules[0].base_m;
        let (run_m, rise_m) = ((log_m - foot_m).truncate(), log_m.z - foot_m.z);
        let axis_m = foot_m.z + rise_m * ring.centre_m.truncate().dot(run_m) / run_m.length_squared().max(1e-3);
        let lift_m = LIFTS_RADII[0].lerp(LIFTS_RADII[1], timber.rot) * timber.radius_m;
        let height_m = timber.ground_m(ring.centre_m) + lift_m + FLATTENING * (ring.centre_m.z - axis_m);
        Ring { centre_m: ring.centre_m.with_z(height_m), ..ring }
    }
}

pub fn is_uprooted(timber: &Timber) -> bool {
    timber.random(3).chance(UPROOTED_SHARE)
}

/// Closes a skin with splinters round a hollow: beyond a station if `way` is 1, and before it if it is -1.
pub fn add_break(timber: &Timber, skin: &mut Skin, at: &Station, way: f32, random: &mut Random) {
    let radius_m = at.ring.radius_m;
    let slant = random.in_cube().truncate();
    let splinters: Vec<f32> = (0..skin.columns()).map(|_| random.unit().powi(2)).collect();
    // The radius of each row, how far it follows the splinters, and its brightness.
    let mut rows = [(0.88, 1.0, 1.0), (0.55, 0.35, 0.7), (0.02, 0.0, 0.35)];
    if way < 0.0 {
        rows.reverse();
    }
    for (share, follows, brightness) in rows {
        let whole = timber.coat(&at.ring);
        let coat = Coat { bare: 1.0, lichen: 0.0, tint: whole.tint * brightness, ..whole };
        let station = at.shifted(way * 0.1 * radius_m, share * radius_m);
        let points = skin.add_row(&station, coat, radius_m / MIN_RADIUS_PIXELS, |_, _| 1.0);
        for (point, splinter) in points.iter_mut().zip(&splinters) {
            let side = slant.dot(glam::Vec2::from_angle(std::f32::consts::TAU * point.turn));
            let reach_m =
                way * follows * radius_m * (1.0 - 0.6 * timber.rot) * (1.1 * splinter + (0.6 + side).max(0.0));
            point.at_m += reach_m * at.ring.direction;
            point.along_m += reach_m;
        }
    }
}

/// What stays standing of a tree that has snapped.
pub fn add_stump(timber: &Timber, lobes: &Lobes, batch: &mut Batch) {
    let base = Ring { centre_m: Vec3::ZERO, radius_m: timber.radius_m, direction: Vec3::Z };
    let height_m = foot::height_m(timber) * (1.0 - 0.5 * timber.rot);
    let top = Station::new(base, 0.0).shifted(height_m, 0.95 * timber.radius_m);
    let openness = crate::geometry::tree::openness(timber.tree.modules[0].light);
    foot::add(timber, base, &top, lobes, openness, true, batch);
    let mut skin = Skin::new(foot::panels_above(timber));
    skin.add_row(&top, timber.coat(&top.ring), timber.radius_m / MIN_RADIUS_PIXELS, lobes.at(top.along_m));
    add_break(timber, &mut skin, &top, 1.0, &mut timber.random(4));
    skin.finish(timber, timber.mapping(timber.radius_m), openness, batch);
}
