//! What lost branches leave on a trunk below its crown: knots, stubs and dead limbs.
//!
//! Each is keyed by its height, so that it stays where it is as the tree grows.

use std::f32::consts::{PI, TAU};

use ecotone_world::Random;
use glam::{FloatExt, Vec2, Vec3};

use super::records::{PackedSegment, Ribbon, Ring};
use super::skin::{Skin, Station};
use super::timber::{Coat, Timber};
use crate::geometry::Batch;

/// The spacing of the whorls in which they may stand: about a year's growth.
const WHORL_M: f32 = 0.45;
/// Nothing is added higher than this, where no walker makes it out, nor to a thinner trunk.
const MAX_HEIGHT_M: f32 = 16.0;
const MIN_TRUNK_RADIUS_M: f32 = 0.035;
/// They reach this share of the way up the crown, where the first limbs have been shaded out.
const INTO_CROWN: f32 = 0.2;
/// Dead limbs are snapped short up to this height, by animals and by their age.
const BROWSED_HEIGHT_M: f32 = 3.0;
/// The share of knots that still hold a stub.
const STUB_SHARE: f32 = 0.22;
/// A dead limb's radius for each metre of its length, and its least.
const LIMB_SLENDERNESS: f32 = 0.0075;
const MIN_LIMB_RADIUS_M: f32 = 0.006;
/// This share of them, from a height, are the broken butts of limbs that were so many times as long.
const STOUT_SHARE: f32 = 0.35;
const STOUT_LENGTH: f32 = 2.0;
/// Dead limbs are darker than a snag, since no sun bleaches them.
const LIMB_TINT: Vec3 = Vec3::new(0.46, 0.45, 0.38);

/// Unless it `is_near`, a trunk has only its stoutest dead limbs.
pub fn add(timber: &Timber, stations: &[Station], openness: f32, is_near: bool, batch: &mut Batch) {
    let (plant, trunk) = (timber.tree.plant, timber.trunk);
    let top_m = if plant.is_alive() {
        plant.crown_base_m + INTO_CROWN * (plant.height_m - plant.crown_base_m)
    } else {
        plant.height_m
    }
    .min(MAX_HEIGHT_M);
    let whole_m = trunk.dead_limb_m * (timber.radius_m / 0.2).sqrt().min(1.3);
    for whorl in 1..(top_m / WHORL_M) as u32 {
        let mut random = timber.random(100 + whorl);
        let along_m = WHORL_M * (whorl as f32 + 0.3 * random.signed());
        let above = stations.partition_point(|station| station.along_m < along_m);
        let (Some(low), Some(high)) = (above.checked_sub(1).map(|below| &stations[below]), stations.get(above)) else {
            continue;
        };
        let share = f32::inverse_lerp(low.along_m, high.along_m, along_m);
        let centre_m = low.ring.centre_m.lerp(high.ring.centre_m, share);
        let ring = Ring { centre_m, radius_m: low.ring.radius_m.lerp(high.ring.radius_m, share), ..low.ring };
        if ring.radius_m < MIN_TRUNK_RADIUS_M {
            break;
        }
        let (at, first_rad) = (Station { ring, ..*low }, TAU * random.unit());
        if !plant.is_fallen()
            && along_m > BROWSED_HEIGHT_M
            && random.chance(STOUT_SHARE * trunk.dead_limbs_per_m.min(4.0) * WHORL_M)
        {
            let outward = at.outward(Vec2::from_angle(first_rad + 2.0));
            let lengths = [STOUT_LENGTH * whole_m, random.between(0.15, 0.6)];
            add_dead_limb(timber, &ring, outward, lengths, openness, &mut random, batch);
        }
        if !is_near {
            continue;
        }
        for knot in 0..random.count(trunk.knots_per_m * WHORL_M) {
            let outward = at.outward(Vec2::from_angle(first_rad + 1.0 + 2.4 * knot as f32));
            add_knot(timber, &ring, outward, openness, &mut random, batch);
        }
        let limbs = random.count(trunk.dead_limbs_per_m * WHORL_M);
        for limb in (0..limbs).filter(|_| !plant.is_fallen()) {
            let turn = Vec2::from_angle(first_rad + (TAU * limb as f32 + PI * random.unit()) / limbs as f32);
            let kept = random.unit().powf(3.0.lerp(0.6, (along_m / BROWSED_HEIGHT_M).min(1.0)));
            add_dead_limb(timber, &ring, at.outward(turn), [whole_m, kept], openness, &mut random, batch);
        }
    }
}

/// A mound of callus round a dark socket, or round a stub. On a cactus it is a bird's hole.
pub fn add_knot(timber: &Timber, on: &Ring, outward: Vec3, openness: f32, random: &mut Random, batch: &mut Batch) {
    let size_m = on.radius_m.min(0.35) * (0.15 + 0.27 * random.unit().powi(2));
    let stub = if random.chance(STUB_SHARE) && !timber.is_cactus() { random.between(1.5, 6.0) } else { -0.3 };
    let base = Ring { centre_m: on.centre_m + outward * on.radius_m, radius_m: size_m, direction: outward };
    let (station, bark) = (Station { ring: base, across: on.direction, along_m: 0.0 }, timber.coat(on));
    let callus = Coat { tint: 0.6 * bark.tint, ..bark };
    let dead = Coat { tint: LIMB_TINT * if stub > 0.0 { 1.0 } else { 0.12 }, bare: 1.0, lichen: 0.0, ..bark };
    // How far out each row lies, and its radius, in the knot's sizes.
    let rows = [
        (-1.5, 2.6, bark),
        (0.1, 1.5, bark),
        (0.65, 1.0, callus),
        (0.8, 0.7, Coat { tint: 0.35 * bark.tint, ..bark }),
        (0.7, 0.55, dead),
        (0.75 + stub, 0.42, dead),
        (0.8 + stub, 0.02, dead),
    ];
    let mut skin = Skin::new(1);
    for (out, radius, coat) in rows {
        let mut row = station.shifted(out * size_m, radius * size_m);
        row.ring.centre_m += on.direction * 0.35 * out * size_m;
        // It is drawn out along the grain.
        skin.add_row(&row, coat, size_m / 2.0, |_, turn| 1.0 + 0.18 * radius * turn.x * turn.x);
    }
    skin.finish(timber, timber.mapping(size_m), openness, batch);
}

/// A bare limb that sags and turns up again, with a few twigs. It keeps a share of its whole length.
fn add_dead_limb(
    timber: &Timber,
    on: &Ring,
    outward: Vec3,
    [whole_m, kept]: [f32; 2],
    openness: f32,
    random: &mut Random,
    batch: &mut Batch,
) {
    const PIECES: f32 = 4.0;
    let radius_m = (LIMB_SLENDERNESS * whole_m * random.between(0.7, 1.5)).max(MIN_LIMB_RADIUS_M);
    let coat = Coat { tint: LIMB_TINT * random.between(0.6, 1.3), bare: 1.0, moss: 0.0, ..timber.coat(on) };
    let mapping = timber.mapping(radius_m);
    let ribbon =
        Ribbon { coats: [coat; 2], mapping, along_m: 0.0, openness, earlier_length: 1.0, pixel_radii: Ribbon::BARE };
    let direction = (outward + Vec3::Z * random.between(-0.3, 0.2)).normalize();
    let mut start = Ring { centre_m: on.centre_m + 0.8 * on.radius_m * outward, radius_m, direction };
    let length_m = 0.2 * on.radius_m + 0.05 + kept * whole_m;
    let pieces = (PIECES * kept).ceil().max(1.0);
    for piece in (0..pieces as u32).map(|piece| piece as f32) {
        let turn = Vec3::Z * 0.17 * (piece - 1.5) + 0.2 * random.in_cube();
        let direction = (start.direction + turn).normalize();
        let end = Ring {
            centre_m: start.centre_m + start.direction.midpoint(direction) * length_m / pieces,
            radius_m: radius_m * (1.0 - (0.45 + 0.4 * kept) * (piece + 1.0) / pieces),
            direction,
        };
        batch.ribbons.push(PackedSegment::new(timber, [start, end], ribbon));
        if piece > 0.0 {
            let direction = (direction + 1.1 * random.in_cube() - 0.4 * Vec3::Z).normalize_or(direction);
            let from = Ring { radius_m: 0.4 * start.radius_m, direction, ..start };
            let tip_m = from.centre_m + direction * whole_m * random.between(0.12, 0.35);
            let tip = Ring { centre_m: tip_m, radius_m: 0.4 * from.radius_m, direction };
            batch.ribbons.push(PackedSegment::new(timber, [from, tip], ribbon));
        }
        start = end;
    }
}
