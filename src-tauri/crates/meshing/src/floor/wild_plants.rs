//! Where each kind of low plant grows, and how it looks there.
//!
//! These tables are a field guide in code. Each `ramp` gives the two values between which a plant goes from absent to
//! thriving: of the sky's light, of moisture from 0 to 1, or of degrees Celsius. Colours are linear albedos.

use ecotone_world::Random;
use glam::Vec3;

use super::kind::{Finish, Footing, Kind, Look};
use super::models::{grasses, herbs};
use super::ramp;
use super::spot::Spot;

pub(super) const FERN_GREEN: Vec3 = Vec3::new(0.06, 0.115, 0.025);
pub(super) const HERB_GREEN: Vec3 = Vec3::new(0.058, 0.105, 0.03);
pub(super) const SAGE_GREEN: Vec3 = Vec3::new(0.135, 0.145, 0.1);
const RUST: Vec3 = Vec3::new(0.19, 0.085, 0.03);
/// The height of a mown sward, against a meadow's.
const MOWN: f32 = 0.3;
const CROP_HEIGHT_M: f32 = 1.5;
/// A crop comes up with the day's warmth, and is brighter and yellower than wild grass. As in `ground_cover.wgsl`.
const CROP_GROWTH_C: [f32; 2] = [2.0, 18.0];
const CROP_TINT: Vec3 = Vec3::new(1.35, 1.25, 0.8);

/// Each plant differs a little from the next.
pub(super) fn varied(albedo: Vec3, random: &mut Random) -> Vec3 {
    albedo * random.between(0.8, 1.2) * (1.0 + random.signed() * Vec3::new(0.2, 0.03, -0.12))
}

/// Plants that are more than a lawn's grass.
pub(super) fn wild(spot: &Spot) -> f32 {
    f32::from(spot.is_wild)
}

/// How far soft leaves are out, and flowers.
pub(super) fn in_leaf(spot: &Spot) -> f32 {
    wild(spot) * ramp([0.05, 0.5], spot.greenness)
}

fn in_flower(spot: &Spot) -> f32 {
    in_leaf(spot) * ramp([7.0, 13.0], spot.day_c) * (1.0 - spot.season.autumn_share) * spot.cover.turf
}

pub(super) fn moist(spot: &Spot) -> f32 {
    ramp([0.35, 0.75], spot.season.year_moisture + spot.bank)
}

pub(super) fn tropical(spot: &Spot) -> f32 {
    ramp([16.0, 23.0], spot.year_c)
}

/// A green that turns with the trees, and stays brown through their winter.
pub(super) fn turning(spot: &Spot, green: Vec3, random: &mut Random) -> Vec3 {
    let turned = spot.season.autumn_share.max(1.0 - spot.season.leaf_share) * (1.0 - tropical(spot));
    varied(green.lerp(RUST, (turned * random.between(0.4, 1.3)).min(1.0)), random)
}

fn grass_look(spot: &Spot, random: &mut Random) -> Look {
    let vigour = (0.26 * spot.cover.vigour + 0.45 * spot.cover.rank).exp()
        * (1.0 + 0.6 * spot.bank)
        * (1.0 + 0.4 * tropical(spot));
    let height = spot.stature * vigour * random.between(0.7, 1.2) * if spot.is_wild { 1.0 } else { MOWN };
    Look { tint: varied(spot.cover.green, random), ageing: spot.cover.withered, width: 1.0, height }
}

fn flower_look(spot: &Spot, petals: Vec3, random: &mut Random) -> Look {
    Look { height: spot.stature * random.between(0.75, 1.2), ..Look::new(petals, 0.0, 1.0) }
}

/// The sward is four kinds, each sparser, wider and seen further than the last. Blades widen as the nearer ones fade
/// (Cook, Halstead, Planck and Ryu 2007), so that the cover stays the same.
pub(super) const SWARD: Kind = Kind {
    name: "sward within a few steps",
    finish: Finish::Leafy,
    reach_m: 11.0,
    shadow_reach_m: 11.0,
    finest_m: 4.0,
    model: |builder| grasses::sward(builder, 0.13),
    footing: Footing::Soil,
    per_m2: 26.0,
    colony_m: 0.0,
    abundance: |spot| spot.cover.turf * (1.0 - 0.6 * spot.cover.thatch),
    look: grass_look,
};

pub static GRASSES: [Kind; 10] = [
    SWARD,
    Kind { name: "near sward", reach_m: 24.0, per_m2: 7.0, model: |builder| grasses::sward(builder, 0.22), ..SWARD },
    Kind { name: "middle sward", reach_m: 54.0, per_m2: 1.6, model: |builder| grasses::sward(builder, 0.42), ..SWARD },
    Kind { name: "far sward", reach_m: 125.0, per_m2: 0.3, model: |builder| grasses::sward(builder, 0.8), ..SWARD },
    Kind {
        name: "tussock",
        reach_m: 200.0,
        shadow_reach_m: 70.0,
        finest_m: 4.5,
        model: grasses::tussock,
        per_m2: 0.32,
        colony_m: 5.0,
        abundance: |spot| {
            wild(spot)
                * (1.0 - spot.cover.litter)
                * ((0.33 + 0.25 * tropical(spot) + 0.6 * spot.cover.rank) * spot.turf_density + 0.5 * spot.bank)
        },
        look: |spot, random| {
            let Look { tint, ageing, .. } = grass_look(spot, random);
            Look::new(
                tint * random.between(0.7, 1.1),
                ageing + 0.4 * random.unit().powi(3),
                spot.stature * random.between(0.8, 1.7),
            )
        },
        ..SWARD
    },
    Kind {
        name: "bunch grass of dry ground",
        reach_m: 90.0,
        shadow_reach_m: 40.0,
        finest_m: 5.0,
        model: grasses::tussock,
        per_m2: 0.6,
        colony_m: 4.0,
        abundance: |spot| wild(spot) * (1.0 - spot.cover.litter) * (1.0 - spot.cover.turf) * (0.35 + spot.turf_density),
        look: |spot, random| Look::new(varied(SAGE_GREEN, random), spot.cover.withered, random.between(0.35, 0.9)),
        ..SWARD
    },
    Kind {
        name: "sedge of the woods",
        reach_m: 70.0,
        shadow_reach_m: 15.0,
        model: grasses::tussock,
        per_m2: 1.0,
        colony_m: 4.0,
        abundance: |spot| {
            wild(spot)
                * spot.cover.litter
                * moist(spot)
                * (0.17 + 0.3 * (1.0 - spot.needles) * ramp([0.03, 0.2], spot.light))
        },
        look: |spot, random| Look {
            width: random.between(0.5, 0.9),
            height: random.between(0.3, 0.6),
            ..grass_look(spot, random)
        },
        ..SWARD
    },
    Kind {
        name: "seed heads",
        reach_m: 40.0,
        model: grasses::seed_heads,
        per_m2: 2.2,
        colony_m: 5.0,
        abundance: |spot| 0.3 * wild(spot) * spot.cover.turf * ramp([4.0, 12.0], spot.day_c),
        look: |spot, random| {
            let unripe = Vec3::new(0.14, 0.16, 0.06).lerp(Vec3::new(0.16, 0.115, 0.07), random.unit());
            Look { tint: unripe.lerp(Vec3::new(0.38, 0.3, 0.16), spot.cover.withered), ..grass_look(spot, random) }
        },
        ..SWARD
    },
    Kind {
        name: "reeds",
        reach_m: 200.0,
        shadow_reach_m: 30.0,
        finest_m: 8.0,
        model: grasses::reeds,
        per_m2: 1.0,
        colony_m: 9.0,
        abundance: |spot| {
            let edge = ramp([0.02, 0.15], spot.water).max(0.3 * ramp([0.8, 1.0], spot.bank));
            0.7 * edge * ramp([0.15, 0.5], spot.light) * ramp([0.45, 0.2], spot.steepness)
        },
        look: |spot, random| Look { height: spot.stature * random.between(0.6, 1.1), ..grass_look(spot, random) },
        ..SWARD
    },
    Kind {
        name: "crop",
        reach_m: 80.0,
        shadow_reach_m: 25.0,
        finest_m: 5.0,
        model: grasses::crop,
        footing: Footing::Rows,
        per_m2: 1.8,
        abundance: |spot| spot.lushness * spot.crop.sqrt() * ramp([0.02, 0.4], spot.light),
        look: |spot, random| Look {
            tint: varied(spot.cover.green * CROP_TINT, random),
            height: CROP_HEIGHT_M * ramp(CROP_GROWTH_C, spot.day_c) * spot.stature * random.between(0.85, 1.1),
            ..grass_look(spot, random)
        },
        ..SWARD
    },
];

const FLOWER: Kind = Kind {
    name: "yellow flowers",
    reach_m: 70.0,
    finest_m: 3.5,
    model: herbs::daisies,
    per_m2: 1.3,
    colony_m: 8.0,
    abundance: |spot| 0.13 * in_flower(spot) * (1.0 - 0.8 * tropical(spot)),
    look: |spot, random| flower_look(spot, Vec3::new(0.7, 0.52, 0.02), random),
    ..SWARD
};

pub static HERBS: [Kind; 8] = [
    FLOWER,
    Kind {
        name: "white umbels",
        model: herbs::umbels,
        per_m2: 0.5,
        colony_m: 5.0,
        abundance: |spot| (0.05 + 0.2 * spot.wooded) * in_flower(spot) * (1.0 - tropical(spot)),
        look: |spot, random| flower_look(spot, Vec3::new(0.62, 0.62, 0.52), random),
        ..FLOWER
    },
    Kind {
        name: "purple flowers",
        reach_m: 35.0,
        per_m2: 0.6,
        colony_m: 4.0,
        abundance: |spot| 0.08 * in_flower(spot) * (1.0 - tropical(spot)),
        look: |spot, random| flower_look(spot, Vec3::new(0.3, 0.1, 0.33), random),
        ..FLOWER
    },
    Kind {
        name: "sorrel",
        reach_m: 50.0,
        model: herbs::spikes,
        per_m2: 0.5,
        abundance: |spot| 0.15 * in_flower(spot),
        look: |spot, random| flower_look(spot, varied(RUST, random), random),
        ..FLOWER
    },
    Kind {
        name: "dock",
        reach_m: 30.0,
        shadow_reach_m: 12.0,
        model: herbs::rosette,
        per_m2: 0.8,
        colony_m: 3.0,
        abundance: |spot| 0.2 * in_leaf(spot) * spot.cover.turf,
        look: |spot, random| {
            Look::new(varied(HERB_GREEN, random), spot.cover.withered, spot.stature * random.between(0.5, 1.0))
        },
        ..FLOWER
    },
    Kind {
        name: "aroid",
        reach_m: 80.0,
        shadow_reach_m: 30.0,
        model: herbs::rosette,
        per_m2: 0.6,
        colony_m: 4.0,
        abundance: |spot| 0.6 * wild(spot) * tropical(spot) * moist(spot) * ramp([0.05, 0.4], spot.wooded),
        look: |_, random| Look::new(varied(HERB_GREEN, random), 0.22, random.between(1.0, 3.2)),
        ..FLOWER
    },
    Kind {
        name: "herbs of the shade",
        reach_m: 60.0,
        shadow_reach_m: 14.0,
        model: herbs::shade_herbs,
        per_m2: 2.8,
        colony_m: 6.0,
        abundance: |spot| {
            let shade =
                ramp([0.8, 0.4], spot.light) * (0.34 + 0.15 * spot.needles + 0.3 * ramp([0.02, 0.15], spot.light));
            in_leaf(spot) * moist(spot) * shade
        },
        look: |spot, random| Look {
            height: random.between(0.6, 1.3),
            ..Look::new(turning(spot, HERB_GREEN, random), 0.0, 1.0)
        },
        ..FLOWER
    },
    Kind {
        name: "fern",
        reach_m: 95.0,
        shadow_reach_m: 30.0,
        finest_m: 5.0,
        model: herbs::fern,
        per_m2: 0.6,
        colony_m: 8.0,
        abundance: |spot| {
            let shade = ramp([0.75, 0.4], spot.light)
                * (0.1 + 0.08 * spot.needles + 0.25 * ramp([0.02, 0.15], spot.light) + 0.3 * spot.bank);
            wild(spot) * moist(spot) * shade * ramp([-4.0, 3.0], spot.year_c)
        },
        look: |spot, random| {
            let size = random.between(0.5, 1.25);
            let height = size * (0.35 + 0.65 * spot.season.leaf_share.max(tropical(spot)));
            Look { height, ..Look::new(turning(spot, FERN_GREEN, random), 0.15, size) }
        },
        ..FLOWER
    },
];
