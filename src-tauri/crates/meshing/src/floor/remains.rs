//! Where fallen leaves, dead wood, stones and moss lie, and how they look there.
//!
//! As for the wild plants, each `ramp` gives the values between which a kind goes from absent to common.

use ecotone_world::Random;
use glam::Vec3;

use super::kind::{Finish, Footing, Kind, Look};
use super::models::{debris, stones};
use super::ramp;
use super::spot::Spot;

const DAMP_WOOD: Vec3 = Vec3::new(0.12, 0.085, 0.058);
const BLEACHED_WOOD: Vec3 = Vec3::new(0.24, 0.21, 0.17);
const SILVERED_WOOD: Vec3 = Vec3::new(0.27, 0.25, 0.22);
const GREY_STONE: Vec3 = Vec3::new(0.19, 0.175, 0.15);
const DESERT_STONE: Vec3 = Vec3::new(0.32, 0.24, 0.175);

/// Moss takes what lies still in the shade.
fn mossy(spot: &Spot) -> f32 {
    spot.mossiness * (0.3 + 0.45 * ramp([0.8, 0.2], spot.light))
}

fn wood_look(spot: &Spot, random: &mut Random, size: f32) -> Look {
    let bleached = (1.0 - spot.season.year_moisture).max(0.6 * random.unit().powi(2));
    Look::new(DAMP_WOOD.lerp(BLEACHED_WOOD, bleached), mossy(spot) * random.between(0.3, 1.0), size)
}

fn stone_look(spot: &Spot, random: &mut Random, size: f32) -> Look {
    let stone = DESERT_STONE.lerp(GREY_STONE, ramp([0.1, 0.5], spot.season.year_moisture));
    Look::new(stone * random.between(0.65, 1.15), mossy(spot) * random.between(0.5, 1.1), size)
}

fn under_trees(spot: &Spot) -> f32 {
    spot.cover.litter.max(0.15) * ramp([0.05, 0.5], spot.wooded)
}

fn broad_leaves(spot: &Spot) -> f32 {
    under_trees(spot) * (1.0 - spot.needles) * (1.0 - 0.7 * spot.cover.moss)
}

/// Stones come out where soil creeps away, where no turf hides them, and where frost heaves them.
fn stony(spot: &Spot) -> f32 {
    let bare = (1.0 - spot.turf_density) * (1.0 - spot.cover.litter);
    let exposure = 0.05 + 0.55 * ramp([0.3, 0.65], spot.steepness) + 0.6 * bare + 0.15 * ramp([2.0, -6.0], spot.year_c);
    f32::from(spot.is_wild) * exposure * ramp([0.8, 0.7], spot.steepness)
}

/// Near the shore, where the current has washed the fines away.
fn shallows(spot: &Spot) -> f32 {
    ramp([0.25, 0.4], spot.water) * ramp([1.0, 0.75], spot.water)
}

const LEAVES: Kind = Kind {
    name: "fallen leaves",
    finish: Finish::Dry,
    reach_m: 27.0,
    shadow_reach_m: 0.0,
    finest_m: 3.2,
    model: |builder| debris::fallen_leaves(builder, false),
    footing: Footing::Soil,
    per_m2: 4.2,
    colony_m: 0.0,
    abundance: |spot| broad_leaves(spot) * (1.0 - spot.lobed),
    // They are brighter just after the fall.
    look: |spot, _| {
        Look::new(spot.litter_albedo * (1.0 + spot.season.autumn_share * Vec3::new(1.0, 0.9, 0.1)), 0.0, 1.0)
    },
};

const STICK: Kind = Kind {
    name: "twig",
    finish: Finish::LyingWood,
    reach_m: 40.0,
    shadow_reach_m: 8.0,
    finest_m: 7.0,
    model: debris::stick,
    per_m2: 2.2,
    colony_m: 2.5,
    abundance: |spot| 0.6 * under_trees(spot),
    look: |spot, random| {
        let size = random.between(0.25, 0.8);
        Look { ageing: 0.0, height: 1.0, ..wood_look(spot, random, size) }
    },
    ..LEAVES
};

const STONES: Kind = Kind {
    name: "stones",
    finish: Finish::Stone,
    reach_m: 75.0,
    shadow_reach_m: 25.0,
    finest_m: 5.0,
    model: stones::stones,
    footing: Footing::Ground,
    per_m2: 1.4,
    colony_m: 5.0,
    abundance: stony,
    look: |spot, random| {
        let size = 0.8 + 1.4 * random.unit().powi(3);
        stone_look(spot, random, size)
    },
};

pub static REMAINS: [Kind; 14] = [
    LEAVES,
    Kind {
        name: "fallen lobed leaves",
        per_m2: 3.0,
        model: |builder| debris::fallen_leaves(builder, true),
        abundance: |spot| broad_leaves(spot) * spot.lobed,
        ..LEAVES
    },
    Kind {
        name: "cones",
        reach_m: 20.0,
        shadow_reach_m: 8.0,
        model: debris::cones,
        per_m2: 1.2,
        colony_m: 3.0,
        abundance: |spot| 0.5 * under_trees(spot) * spot.needles * ramp([15.0, 35.0], spot.stand_years),
        look: |_, _| Look::new(Vec3::new(0.13, 0.08, 0.048), 0.0, 1.0),
        ..LEAVES
    },
    STICK,
    Kind {
        name: "fallen bough",
        reach_m: 70.0,
        shadow_reach_m: 30.0,
        finest_m: 5.0,
        per_m2: 0.16,
        colony_m: 6.0,
        abundance: |spot| 0.6 * under_trees(spot) * ramp([15.0, 45.0], spot.stand_years),
        look: |spot, random| {
            let size = 1.0 + 2.2 * random.unit().powi(2);
            wood_look(spot, random, size)
        },
        ..STICK
    },
    // Old woods in Europe have some tens of logs and of stumps on a hectare.
    Kind {
        name: "sunken log",
        reach_m: 130.0,
        shadow_reach_m: 60.0,
        finest_m: 12.0,
        model: |builder| debris::log(builder, 0.19),
        footing: Footing::Ground,
        per_m2: 0.006,
        colony_m: 0.0,
        abundance: |spot| under_trees(spot) * ramp([30.0, 80.0], spot.stand_years),
        look: |spot, random| {
            let size = random.between(0.6, 1.4);
            wood_look(spot, random, size)
        },
        ..STICK
    },
    // In the sun, and where cold or drought slows decay, a trunk lies whole and silver for decades.
    Kind {
        name: "bleached log",
        reach_m: 420.0,
        shadow_reach_m: 300.0,
        finest_m: 8.0,
        model: |builder| debris::log(builder, 0.075),
        footing: Footing::Ground,
        per_m2: 0.012,
        colony_m: 25.0,
        abundance: |spot| {
            let moisture = spot.season.year_moisture;
            // A desert grows no such trunks.
            let lasting =
                ramp([9.0, 4.0], spot.year_c).max(0.4 * ramp([0.7, 0.4], moisture)) * ramp([0.25, 0.4], moisture);
            0.7 * lasting
                * ramp([0.01, 0.12], spot.wooded)
                * ramp([0.15, 0.5], spot.light)
                * ramp([15.0, 50.0], spot.stand_years)
        },
        look: |_, random| Look::new(SILVERED_WOOD * random.between(0.7, 1.1), 0.0, random.between(1.3, 3.0)),
        ..STICK
    },
    Kind {
        name: "stump",
        finish: Finish::StandingWood,
        reach_m: 110.0,
        shadow_reach_m: 60.0,
        finest_m: 10.0,
        model: debris::stump,
        footing: Footing::Ground,
        per_m2: 0.007,
        colony_m: 0.0,
        abundance: |spot| under_trees(spot) * ramp([25.0, 70.0], spot.stand_years),
        look: |spot, random| {
            let size = random.between(0.6, 1.3);
            wood_look(spot, random, size)
        },
    },
    STONES,
    Kind {
        name: "rock",
        reach_m: 190.0,
        shadow_reach_m: 80.0,
        finest_m: 12.0,
        model: stones::boulder,
        per_m2: 0.09,
        colony_m: 9.0,
        look: |spot, random| {
            let size = 0.25 + 0.7 * random.unit().powi(3);
            stone_look(spot, random, size)
        },
        ..STONES
    },
    Kind {
        name: "boulder",
        reach_m: 700.0,
        shadow_reach_m: 400.0,
        finest_m: 14.0,
        model: stones::boulder,
        per_m2: 0.006,
        colony_m: 30.0,
        abundance: |spot| 0.7 * stony(spot),
        look: |spot, random| {
            let size = 0.8 + 2.2 * random.unit().powi(4);
            stone_look(spot, random, size)
        },
        ..STONES
    },
    Kind {
        name: "cobbles",
        reach_m: 70.0,
        footing: Footing::Bed,
        per_m2: 1.2,
        colony_m: 3.0,
        abundance: |spot| 0.7 * shallows(spot),
        look: |spot, random| {
            let size = random.between(0.9, 2.2);
            Look { ageing: 0.0, ..stone_look(spot, random, size) }
        },
        ..STONES
    },
    Kind {
        name: "rock in a stream",
        reach_m: 200.0,
        shadow_reach_m: 80.0,
        finest_m: 14.0,
        model: stones::boulder,
        footing: Footing::Bed,
        per_m2: 0.2,
        abundance: |spot| shallows(spot) * (0.25 + ramp([0.02, 0.3], spot.steepness)),
        look: |spot, random| {
            let size = 0.35 + 0.9 * random.unit().powi(3);
            stone_look(spot, random, size)
        },
        ..STONES
    },
    Kind {
        name: "moss cushions",
        reach_m: 45.0,
        shadow_reach_m: 15.0,
        model: stones::moss_cushions,
        footing: Footing::Soil,
        per_m2: 0.7,
        colony_m: 0.0,
        abundance: |spot| spot.cover.moss.powi(2) * (1.0 - spot.cover.turf),
        look: |_, random| Look::new(Vec3::ZERO, 1.0, random.between(0.6, 2.0)),
        ..STONES
    },
];
