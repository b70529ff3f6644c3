//! The wood of a near plant: each limb as a smooth curve, and the flare at the root.

use glam::Vec3;

use super::skeleton::Limb;
use super::tree::{BURIED_M, Tree, openness};
use super::{Batch, PackedSegment, Ring};

/// Thinner limbs are ribbons.
const MIN_TUBE_RADIUS_M: f32 = 0.022;
/// How much wider than the trunk its foot is, and over how many trunk radii that fades by a factor e.
const FLARE: f32 = 0.5;
const FLARE_RADII: f32 = 1.7;
/// The most height over which it does, so that a giant is not a cone.
const MAX_FLARE_M: f32 = 0.9;
/// The flare needs this many pieces to look curved.
const FOOT_PIECES: usize = 4;
/// A limb is cut in two past the first bend, and a tube in three past the second: about 8 and 23 degrees.
const SLIGHT_BEND: f32 = 0.01;
const STRONG_BEND: f32 = 0.08;
/// The flare goes on widening under the ground, to this multiple of the foot.
const BURIED_WIDENING: f32 = 1.5;
/// The latitudes of the three bands of the dome that closes a thick tip.
const DOME_BANDS_RAD: [[f32; 2]; 3] = [[0.0, 0.6], [0.6, 1.1], [1.1, 1.56]];

pub fn add(tree: &Tree, limb: &Limb, batch: &mut Batch) {
    let is_foot = limb.along_m == 0.0;
    let is_tube = limb.start.radius_m > MIN_TUBE_RADIUS_M;
    let bend = 2.0 - limb.start.direction.dot(limb.end.direction) - limb.start.direction.dot(limb.heading());
    let pieces = if is_foot && is_tube {
        FOOT_PIECES
    } else {
        1 + usize::from(bend > SLIGHT_BEND) + usize::from(bend > STRONG_BEND && is_tube)
    };
    let length_m = limb.start.centre_m.distance(limb.end.centre_m);
    let segments = if is_tube { &mut batch.tubes } else { &mut batch.ribbons };

    let flared = |share: f32| {
        let mut ring = limb.ring(share);
        if limb.module.order == 0 && tree.species.appearance.foliage.fullness > 0.0 {
            let radii =
                (limb.along_m + share * length_m) / (FLARE_RADII * tree.modules[0].diameter_m / 2.0).min(MAX_FLARE_M);
            ring.radius_m *= 1.0 + FLARE * (-radii).exp();
        }
        ring
    };
    let mut start = (0.0, flared(0.0));
    if is_foot && !tree.plant.is_fallen() {
        let ring = start.1;
        let buried = Ring {
            centre_m: ring.centre_m - Vec3::Z * (BURIED_M + 2.0 * ring.radius_m),
            radius_m: BURIED_WIDENING * ring.radius_m,
            ..ring
        };
        segments.push(PackedSegment::new(tree, [buried, ring], -1.0, openness(limb.module.light), 1.0));
    }
    for piece in 1..=pieces {
        let share = limb.grown * piece as f32 / pieces as f32;
        let end = (share, flared(share));
        let earlier_length = (limb.earlier - start.0) / (end.0 - start.0);
        let along_m = limb.along_m + start.0 * length_m;
        segments.push(PackedSegment::new(tree, [start.1, end.1], along_m, openness(limb.module.light), earlier_length));
        start = end;
    }
    if limb.is_tip && is_tube {
        // A succulent's stem ends in a dome.
        let end = start.1;
        let dome = |angle_rad: f32| Ring {
            centre_m: end.centre_m + end.direction * end.radius_m * angle_rad.sin(),
            radius_m: end.radius_m * angle_rad.cos(),
            ..end
        };
        for angles_rad in DOME_BANDS_RAD {
            segments.push(PackedSegment::new(
                tree,
                angles_rad.map(dome),
                limb.along_m + length_m,
                openness(limb.module.light),
                1.0,
            ));
        }
    }
}
