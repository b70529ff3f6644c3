//! A cactus's stem or arm: pleated, pinched where it joins and in dry years, and closed by a dome.

use std::f32::consts::{FRAC_PI_2, TAU};

use ecotone_world::noise::smoothstep;
use ecotone_world::{Purpose, Random};
use glam::{FloatExt, Vec2, Vec3};

use super::records::{Panel, Ring};
use super::skin::{Skin, Station};
use super::strand::{Strand, aim};
use super::timber::{SPINE_ALBEDO, Timber};
use super::{knots, tube};
use crate::geometry::Batch;
use crate::geometry::rosettes::{Blade, BladeGrid};
use crate::geometry::skeleton::Limb;
use crate::geometry::tree::{BURIED_M, openness};
use crate::textures::bark::RIBS;
use crate::textures::blades::Outline;

/// Rings lie this many radii apart.
const STEP_RADII: f32 = 1.3;
/// How often each ring is drawn toward its neighbours, which turns an elbow into a bow.
const RELAXATIONS: usize = 7;
/// The distance from the axis, over the radius, of a groove and of a crest.
const PLEATS: [f32; 2] = [0.88, 1.06];
/// A stem's radius where it joins the trunk or the ground, and at its top, over that at its middle.
const NECK: f32 = 0.68;
const FOOT: f32 = 0.78;
const TOP: f32 = 0.8;
/// How deep its waists are.
const WAIST: f32 = 0.19;
/// The dome's height in radii, and its rows.
const DOME_RADII: f32 = 1.35;
const DOME_ROWS: u32 = 4;
/// The growing tip is pale with felt and young spines.
const TIP_TINT: Vec3 = Vec3::new(1.7, 1.4, 1.7);
/// How far bands differ in brightness, and a rib strays, in radii.
const BANDING: Vec3 = Vec3::new(0.17, 0.12, 0.08);
const RIB_WANDER: f32 = 0.03;
/// The chances that a ring has a bird's hole, and a patch of cork.
const HOLE_CHANCE: f32 = 0.07;
const SCAR_CHANCE: f32 = 0.22;
/// Arms bud between these heights, once the stem has grown about this far past them.
const ARM_HEIGHTS_M: [f32; 2] = [2.4, 4.2];
const ARM_DELAY_M: f32 = 2.2;
/// The length of rib that one texture of spines covers, in spines.
const SPINE_ROW: f32 = 13.0;

pub fn add(timber: &Timber, strand: &Strand, index: usize, is_near: bool, batch: &mut Batch) {
    add_stem(timber, strand, timber.random(1_000 + index as u32), is_near, batch);
    if !strand.is_trunk || timber.tree.plant.is_fallen() {
        return;
    }
    let mut habit = timber.random(6);
    // Most stay plain spears, and a few become candelabras.
    let (first_rad, arms) = (TAU * habit.unit(), (timber.trunk.arms + 1) as f32 * habit.unit().powi(3));
    for arm in 0..arms as u32 {
        let mut random = timber.random(10 + arm);
        let height_m = random.between(ARM_HEIGHTS_M[0], ARM_HEIGHTS_M[1]);
        let rise_m =
            random.between(0.3, 0.65) * (strand.length_m() - height_m - ARM_DELAY_M * random.between(0.3, 1.7));
        if rise_m > 0.2 {
            let outward = Vec2::from_angle(first_rad + 2.4 * arm as f32).extend(0.0);
            let start = Ring { direction: outward, ..strand.ring(height_m) };
            let reach_m = start.radius_m + (0.5 * rise_m).clamp(0.25, 0.45);
            let centre_m = start.centre_m + outward * reach_m + Vec3::Z * rise_m;
            let end = Ring { centre_m, radius_m: 0.75 * start.radius_m, direction: Vec3::Z };
            let limb = Limb { start, end, grown: 1.0, continues: false, ..strand.first().clone() };
            add_stem(timber, &Strand::new(&limb, start.radius_m), random, is_near, batch);
        }
    }
}

fn add_stem(timber: &Timber, strand: &Strand, random: Random, is_near: bool, batch: &mut Batch) {
    let mut wear = Random::new(random.clone().bits(), 0, 0, Purpose::Drawing);
    let stations = stations(timber, strand, random);
    let (mapping, openness) = (timber.mapping(timber.radius_m), openness(strand.first().module.light));
    let body = stations.len() - DOME_ROWS as usize;
    if !is_near {
        let is_kept = |row: &usize| row.is_multiple_of(3) || *row == body || *row + 1 == stations.len();
        let few: Vec<Station> = (0..stations.len()).filter(is_kept).map(|row| stations[row]).collect();
        return tube::add_ribbons(timber, &few, mapping, openness, false, batch);
    }
    tube::add_ribbons(timber, &stations[..stations.len() - 1], mapping, openness, true, batch);
    let ribs = usize::from(mapping.repeats) * RIBS as usize;
    let mut skin = Skin::new(2 * ribs / Panel::SIDES);
    let coarsest_pixel_m = stations[body / 2].ring.radius_m / 4.0;
    for (row, station) in stations.iter().enumerate() {
        let mut coat = timber.coat(&station.ring);
        coat.tint *= Vec3::ONE.lerp(TIP_TINT, (row.saturating_sub(body) as f32 / (DOME_ROWS - 1) as f32).powi(2));
        // Wet and dry years leave bands, and each rib swells and wanders by itself.
        coat.tint *= 1.0 + BANDING * wear.signed();
        let points = skin.add_row(station, coat, coarsest_pixel_m, |column, _| PLEATS[column % 2]);
        for point in points.iter_mut().filter(|_| row < body) {
            point.at_m += RIB_WANDER * station.ring.radius_m * wear.in_cube();
        }
        if row + 2 < body && station.along_m > ARM_HEIGHTS_M[0] && wear.chance(HOLE_CHANCE) {
            let outward = station.outward(Vec2::from_angle(TAU * wear.unit()));
            knots::add_knot(timber, &station.ring, outward, openness, &mut wear, batch);
        }
        if wear.chance(SCAR_CHANCE) {
            let (side, width) = (wear.unit(), wear.between(0.05, 0.3));
            for point in points {
                let aside = ((point.turn - side).rem_euclid(1.0) - 0.5).abs();
                point.coat.stage = (point.coat.stage + (1.0 - aside / width).max(0.0)).min(2.0);
            }
        }
    }
    skin.finish(timber, mapping, openness, batch);
    if timber.tree.plant.is_alive() && timber.trunk.spine_m > 0.0 {
        add_spines(timber, &stations[1..], ribs, batch);
    }
}

fn stations(timber: &Timber, strand: &Strand, mut random: Random) -> Vec<Station> {
    let length_m = strand.length_m();
    let is_arm = strand.bearer_radius_m > 0.0;
    // A young cactus is a barrel, and no wider than it is tall.
    let girth = if is_arm { random.between(1.05, 1.25) } else { 1.12 };
    let radius_m = (girth * strand.ring(length_m).radius_m).min(0.1 * length_m.sqrt() + 0.08).max(0.01);
    let steps = (length_m / (STEP_RADII * radius_m)).clamp(3.0, 60.0) as usize;
    let way_m = |step: usize| (length_m - DOME_RADII * TOP * radius_m).max(0.3 * length_m) * step as f32 / steps as f32;
    let mut rings: Vec<Ring> = (0..=steps).map(|step| strand.ring(way_m(step))).collect();

    let (start_m, phases) = (rings[0].centre_m, random.in_cube() * TAU);
    let outward = (rings[steps].centre_m - start_m).with_z(0.0).normalize_or_zero();
    // A stem that starts at the ground has no room to sag.
    let room = smoothstep(0.2, 1.5, start_m.z);
    let (lean, sag) = (room * random.between(0.0, 0.3), random.between(0.1, 0.75) * (0.3 + 0.7 * room));
    for (step, ring) in rings.iter_mut().enumerate() {
        let way_m = way_m(step);
        if is_arm {
            // It leaves level or sagging, and leans away as it rises.
            let out_m = (ring.centre_m - start_m).dot(outward);
            ring.centre_m += outward * lean * way_m.sqrt() - Vec3::Z * sag * out_m * (-0.5 * way_m).exp();
        }
        let joint = if is_arm {
            NECK.lerp(1.0, smoothstep(0.0, 3.0 * radius_m, way_m - 0.8 * strand.bearer_radius_m))
        } else {
            FOOT.lerp(1.08, smoothstep(0.0, 0.3 * length_m, way_m))
        };
        let waves = (phases + way_m / radius_m * Vec3::new(0.37, 0.83, 1.31)).map(f32::sin);
        let waist = 1.0 + WAIST * (0.4 * waves.x - (waves.y * waves.z).max(0.0).powi(2));
        ring.radius_m = radius_m * joint * waist * 1.0.lerp(TOP, smoothstep(0.45, 1.0, way_m / length_m));
        ring.centre_m += 0.25 * radius_m * (phases + way_m / radius_m * 0.23).map(f32::sin).with_z(0.0);
    }
    for _ in 0..RELAXATIONS {
        for step in 1..steps {
            let between_m = rings[step - 1].centre_m.midpoint(rings[step + 1].centre_m);
            rings[step].centre_m = rings[step].centre_m.midpoint(between_m);
        }
    }
    aim(&mut rings);
    for (end, from, to) in [(0, 0, 1), (steps, steps - 1, steps)] {
        rings[end].direction = (rings[to].centre_m - rings[from].centre_m).normalize_or(Vec3::Z);
    }

    let first = Station::new(rings[0], 0.0);
    let buried_m = if is_arm || timber.tree.plant.is_fallen() { 0.01 } else { BURIED_M + radius_m };
    let mut stations = vec![first.shifted(-buried_m, first.ring.radius_m), first];
    for &ring in &rings[1..] {
        let last = stations[stations.len() - 1];
        stations.push(last.toward(ring, last.along_m + last.ring.centre_m.distance(ring.centre_m)));
    }
    let top = stations[stations.len() - 1];
    stations.extend((1..=DOME_ROWS).map(|row| {
        let (sin, cos) = (0.98 * FRAC_PI_2 * row as f32 / DOME_ROWS as f32).sin_cos();
        top.shifted(DOME_RADII * top.ring.radius_m * sin, top.ring.radius_m * cos)
    }));
    stations
}

/// A fin of spines along each crest, which fringes the outline and catches the light from behind.
fn add_spines(timber: &Timber, stations: &[Station], ribs: usize, batch: &mut Batch) {
    let spine_m = timber.trunk.spine_m;
    let step_m = stations[1].along_m - stations[0].along_m;
    let stride = ((SPINE_ROW * spine_m / step_m.max(1e-3)).round() as usize).clamp(1, 4);
    for first in (0..stations.len() - 1).step_by(stride) {
        let [low, high] = [first, (first + stride).min(stations.len() - 1)].map(|row| &stations[row]);
        for rib in 0..ribs {
            let turn = Vec2::from_angle(TAU * (rib as f32 + 0.5) / ribs as f32);
            let [from_m, to_m] =
                [low, high].map(|at| at.ring.centre_m + at.outward(turn) * PLEATS[1] * at.ring.radius_m);
            let blade = Blade {
                half_width_m: low.outward(turn).midpoint(high.outward(turn)) * spine_m,
                dryness: 1.0,
                dry_albedo: SPINE_ALBEDO,
                ..Blade::new(
                    timber.tree,
                    Outline::Spines,
                    [0.0, 1.0, 2.0, 3.0].map(|third| from_m.lerp(to_m, third / 3.0)),
                )
            };
            blade.add(BladeGrid::Sliver, batch);
        }
    }
}
