//! A strand of wood as a tube: crooked and lobed, with a collar where it leaves its bearer.

use std::f32::consts::TAU;

use ecotone_world::noise::smoothstep;
use ecotone_world::{LeafShape, Random};
use glam::{Vec2, Vec3};

use super::records::{PackedSegment, Panel, Ribbon, Ring};
use super::skin::{Point, Skin, Station};
use super::strand::{Strand, aim};
use super::timber::{Mapping, Timber};
use super::{deadwood, foot, knots};
use crate::geometry::Batch;
use crate::geometry::tree::openness;

/// Rings lie this many radii apart, within these limits, and twice as far at this height or from afar.
const STEP_RADII: f32 = 2.0;
const STEPS_M: [f32; 2] = [0.22, 0.8];
const SPARSE_HEIGHT_M: f32 = 8.0;
/// A second panel goes round from the first radius, and a third from the second.
const ROUNDER_RADII_M: [f32; 2] = [0.07, 0.24];
/// The mesh gives way to the ribbon once its radius is under this many pixels.
pub const MIN_RADIUS_PIXELS: f32 = 2.5;
/// The ribbon within a mesh is this much thinner, so that it stays hidden.
const CORE_SHARE: f32 = 0.86;
/// How much a collar swells a limb at its bearer's surface, and over how many radii that fades by a factor e.
const COLLAR: f32 = 0.5;
const COLLAR_RADII: f32 = 1.8;
/// The change in brightness for each radius by which the section departs from its circle.
const FLUTE_STAIN: f32 = 3.0;
/// The lengths of the bends in crooked wood, in radii.
const CROOK_WAVES_RADII: [f32; 2] = [34.0, 15.0];
/// A palm leans from its foot and rights itself, and at most strays by this share of its length.
const PALM_BOW: f32 = 0.07;
/// The share of the kinks between its modules that is smoothed away.
const PALM_SMOOTHING: f32 = 0.85;

/// The shape of a stem's section: waves of two, three and five lobes, which twist, swell and fade along it.
pub struct Lobes {
    /// For each wave, its phase, its twist for each metre, and the phase of its swelling.
    waves: [Vec3; 3],
    share: f32,
    radius_m: f32,
}

impl Lobes {
    pub fn new(timber: &Timber, radius_m: f32, random: &mut Random) -> Self {
        let waves = [(); 3].map(|()| random.in_cube() * Vec3::new(TAU, 0.22 / radius_m, TAU));
        Self { waves, share: timber.trunk.lobing_share, radius_m }
    }

    /// The distance from the axis, over the radius, in each direction.
    pub fn at(&self, along_m: f32) -> impl Fn(usize, Vec2) -> f32 {
        let swelling = |phase: f32, per_radius: f32| (phase + per_radius * along_m / self.radius_m).sin();
        let [two, three, five] = [(0, 0.31), (1, 0.53), (2, 0.83)].map(|(wave, per_radius): (usize, f32)| {
            let [phase, twist, swell] = self.waves[wave].to_array();
            Vec2::from_angle(phase + twist * along_m) * self.share * (0.55 + 0.45 * swelling(swell, per_radius))
        });
        let girth = 1.0 + 0.8 * self.share * swelling(self.waves[0].z, 1.03) * swelling(self.waves[1].z, 0.27);
        move |_, turn| {
            let twice = turn.rotate(turn);
            let thrice = twice.rotate(turn);
            girth + two.dot(twice) + 0.8 * three.dot(thrice) + 0.7 * five.dot(thrice.rotate(twice))
        }
    }
}

/// Rain runs down a stem's hollows and darkens them, and leaves its bulges pale.
pub fn stain_flutes(points: &mut [Point], ring: &Ring) {
    for point in points {
        let bulge = point.at_m.distance(ring.centre_m) / ring.radius_m - 1.0;
        point.coat.tint *= (1.0 + FLUTE_STAIN * bulge).clamp(0.5, 1.3);
    }
}

pub fn panels_round(radius_m: f32) -> usize {
    1 + ROUNDER_RADII_M.iter().filter(|&&limit_m| radius_m > limit_m).count()
}

pub fn add(timber: &Timber, strand: &Strand, is_near: bool, batch: &mut Batch) {
    let (first, plant) = (strand.first(), timber.tree.plant);
    let radius_m = first.start.radius_m;
    let mut random = if strand.is_trunk { timber.random(0) } else { first.random.clone() };
    let (mapping, openness) = (timber.mapping(radius_m), openness(first.module.light));
    let lobes = Lobes::new(timber, radius_m, &mut random);
    let is_snapped = strand.is_trunk && plant.is_fallen() && !deadwood::is_uprooted(timber);
    let start_m = if strand.is_trunk { foot::height_m(timber).min(0.5 * strand.length_m()) } else { 0.0 };
    let stations = stations(timber, strand, start_m, is_near, &mut random);
    add_ribbons(timber, &stations, mapping, openness, is_near, batch);
    if is_snapped && is_near {
        deadwood::add_stump(timber, &lobes, batch);
    } else if strand.is_trunk && !is_snapped {
        foot::add(timber, strand.ring(0.0), &stations[0], &lobes, openness, is_near, batch);
    }
    if !is_near {
        return;
    }

    let mut skin = Skin::new(if strand.is_trunk { foot::panels_above(timber) } else { panels_round(radius_m) });
    // A polygon is thinner than the circle through its corners.
    let fattening = if skin.columns() == Panel::SIDES { 1.05 } else { 1.0 };
    if is_snapped {
        deadwood::add_break(timber, &mut skin, &stations[0], -1.0, &mut random);
    }
    for station in &stations {
        let (coat, lobed) = (timber.coat(&station.ring), lobes.at(station.along_m));
        let points = skin.add_row(station, coat, station.ring.radius_m / MIN_RADIUS_PIXELS, |column, turn| {
            fattening * lobed(column, turn)
        });
        stain_flutes(points, &station.ring);
    }
    let end = &stations[stations.len() - 1];
    if !strand.goes_on && (!plant.is_alive() || !timber.tree.species.appearance.foliage.shape.is_rosette()) {
        deadwood::add_break(timber, &mut skin, end, 1.0, &mut random);
    }
    skin.finish(timber, mapping, openness, batch);
    if strand.is_trunk {
        knots::add(timber, &stations, openness, true, batch);
    }
}

/// Its rings, from a way along it to its end.
fn stations(timber: &Timber, strand: &Strand, start_m: f32, is_near: bool, random: &mut Random) -> Vec<Station> {
    let (length_m, first, bearer_m) = (strand.length_m(), strand.first(), strand.bearer_radius_m);
    let crooks = CROOK_WAVES_RADII
        .map(|radii| (random.in_cube() * TAU, TAU * (1.0 + 0.3 * random.in_cube()) / (radii * first.start.radius_m)));
    let is_palm = strand.is_trunk && timber.tree.species.appearance.foliage.shape == LeafShape::Frond;
    let lean = Vec2::from_angle(TAU * random.unit()).extend(0.0) * random.between(0.4, 1.0);
    let bow_m = lean * f32::from(is_palm) * timber.trunk.crook_radii * PALM_BOW * length_m;
    let (mut ways_m, mut rings, mut way_m) = (Vec::new(), Vec::new(), start_m);
    loop {
        let mut ring = strand.ring(way_m);
        let radius_m = ring.radius_m;
        // It stays put at both ends, where it meets other wood.
        let freedom = smoothstep(0.0, 6.0 * radius_m, (way_m - start_m).min(length_m - way_m));
        let [long, short] = crooks.map(|(phases, per_m)| (phases + per_m * way_m).map(f32::sin));
        let stray = (0.6 * long + 0.25 * short).reject_from_normalized(ring.direction) * f32::from(!is_palm);
        ring.centre_m += stray * freedom * timber.trunk.crook_radii * radius_m;
        if is_palm {
            let chord_m = first.start.centre_m.lerp(strand.ring(length_m).centre_m, way_m / length_m);
            ring.centre_m = ring.centre_m.lerp(chord_m, PALM_SMOOTHING);
        }
        ring.centre_m += bow_m * 6.75 * (way_m / length_m) * (1.0 - way_m / length_m).powi(2);
        let mut step_m = (STEP_RADII * radius_m).clamp(STEPS_M[0], STEPS_M[1])
            * (1.0 + ring.centre_m.z.max(0.0) / SPARSE_HEIGHT_M + f32::from(!is_near));
        if bearer_m > 0.0 {
            let beyond = (way_m - bearer_m) / (COLLAR_RADII * radius_m);
            ring.radius_m = (radius_m * (1.0 + COLLAR * (-beyond.max(-0.3)).exp())).min(radius_m.max(0.85 * bearer_m));
            if beyond < 1.5 && is_near {
                step_m = (bearer_m - way_m).max(COLLAR_RADII * radius_m);
            }
        }
        ways_m.push(way_m);
        rings.push(ring);
        if way_m >= length_m {
            break;
        }
        way_m = if way_m + 1.3 * step_m < length_m { way_m + step_m.max(0.02) } else { length_m };
    }
    aim(&mut rings);
    if let ([first, second, ..], true) = (&mut rings[..], is_palm) {
        first.direction = (second.centre_m - first.centre_m).normalize_or(first.direction);
    }
    let turn = Vec2::from_angle(TAU * random.unit());
    let start = Station::new(rings[0], 0.0);
    let mut last = Station { across: start.outward(turn), ..start };
    let place = |(ring, way_m): (Ring, f32)| {
        last = last.toward(ring, first.along_m + way_m);
        last
    };
    rings.into_iter().zip(ways_m).map(place).collect()
}

/// Ribbons through the stations. Those that are the core of a mesh go through every other one.
pub fn add_ribbons(
    timber: &Timber,
    stations: &[Station],
    mapping: Mapping,
    openness: f32,
    is_core: bool,
    batch: &mut Batch,
) {
    let (stride, share, pixel_radii) = if is_core { (2, CORE_SHARE, Ribbon::CORE) } else { (1, 1.0, Ribbon::BARE) };
    for index in (0..stations.len() - 1).step_by(stride) {
        let ends = [stations[index], stations[(index + stride).min(stations.len() - 1)]];
        let coats = ends.map(|end| timber.coat(&end.ring));
        let ribbon = Ribbon { coats, mapping, along_m: ends[0].along_m, openness, earlier_length: 1.0, pixel_radii };
        let rings = ends.map(|end| Ring { radius_m: share * end.ring.radius_m, ..end.ring });
        batch.ribbons.push(PackedSegment::new(timber, rings, ribbon));
    }
}
