//! Where each kind of bush grows, and how it looks there. The table reads as those of the wild plants do.

use glam::Vec3;

use super::cover::HEATH_YEAR_C;
use super::kind::{Finish, Kind, Look};
use super::models::bushes;
use super::ramp;
use super::spot::Spot;
use super::wild_plants::{FERN_GREEN, HERB_GREEN, SAGE_GREEN, SWARD, in_leaf, moist, tropical, turning, varied, wild};

const DEAD_TWIG: Vec3 = Vec3::new(0.21, 0.185, 0.15);
const BUSH_GREEN: Vec3 = Vec3::new(0.065, 0.1, 0.026);

fn humid(spot: &Spot) -> f32 {
    ramp([0.55, 0.9], spot.season.year_moisture + spot.bank)
}

/// Where crowns are near and the light still reaches the ground: a wood's edge, or a gap in it.
fn fringe(spot: &Spot) -> f32 {
    let lit = ramp([0.1, 0.35], spot.light) * (1.0 - 0.8 * spot.needles * ramp([0.7, 1.0], spot.wooded));
    wild(spot)
        * ramp([0.06, 0.35], spot.wooded)
        * lit.max(ramp([0.6, 0.95], spot.bank))
        * ramp([8.0, 25.0], spot.stand_years)
}

/// Bushes take the ground between the tufts where it is too dry for a closed turf, short of the barest desert.
fn dry_scrub(spot: &Spot) -> f32 {
    let moisture = spot.season.year_moisture;
    let dryness = ramp([0.02, 0.1], moisture) * ramp([0.9, 0.4], moisture + spot.bank);
    wild(spot) * dryness * (1.0 - 0.7 * spot.cover.litter) * (0.85 - 0.7 * spot.turf_density)
}

const BUSH: Kind = Kind {
    name: "bramble",
    reach_m: 110.0,
    shadow_reach_m: 50.0,
    finest_m: 6.5,
    model: |builder| bushes::bush(builder, &bushes::BRAMBLE),
    per_m2: 0.4,
    colony_m: 6.0,
    abundance: |spot| {
        moist(spot) * ramp([0.0, 5.0], spot.year_c) * (0.4 * fringe(spot) + 0.05 * wild(spot) * spot.cover.litter)
    },
    look: |spot, random| Look::new(turning(spot, HERB_GREEN, random), 0.0, random.between(0.7, 1.3)),
    ..SWARD
};

pub static BUSHES: [Kind; 9] = [
    BUSH,
    Kind {
        name: "scrub",
        reach_m: 320.0,
        shadow_reach_m: 200.0,
        finest_m: 13.0,
        model: |builder| bushes::bush(builder, &bushes::SCRUB),
        per_m2: 0.08,
        colony_m: 12.0,
        abundance: |spot| fringe(spot) * humid(spot) * (0.6 + 0.35 * tropical(spot)),
        look: |spot, random| {
            let size = spot.stature * random.between(0.65, 1.4) * (1.0 + 0.7 * tropical(spot));
            Look::new(turning(spot, BUSH_GREEN, random), 0.0, size)
        },
        ..BUSH
    },
    Kind {
        name: "thicket",
        reach_m: 420.0,
        shadow_reach_m: 300.0,
        finest_m: 20.0,
        model: |builder| bushes::bush(builder, &bushes::THICKET),
        per_m2: 0.05,
        colony_m: 14.0,
        abundance: |spot| {
            0.7 * fringe(spot) * ramp([0.25, 0.55], spot.wooded) * humid(spot) * ramp([-1.0, 4.0], spot.year_c)
        },
        look: |spot, random| {
            let size = spot.stature * random.between(0.7, 1.35) * (1.0 + 0.5 * tropical(spot));
            Look::new(turning(spot, BUSH_GREEN, random), 0.0, size)
        },
        ..BUSH
    },
    Kind {
        name: "tall herbs",
        reach_m: 170.0,
        shadow_reach_m: 40.0,
        finest_m: 7.0,
        model: |builder| bushes::bush(builder, &bushes::TALL_HERBS),
        per_m2: 0.16,
        colony_m: 4.0,
        abundance: |spot| {
            in_leaf(spot)
                * spot.cover.turf
                * (0.04 + 0.3 * spot.cover.rank + 0.3 * spot.bank + 0.5 * fringe(spot) + 0.15 * tropical(spot))
        },
        look: |spot, random| Look::new(turning(spot, HERB_GREEN, random), 0.0, spot.stature * random.between(0.7, 1.4)),
        ..BUSH
    },
    Kind {
        name: "willow scrub",
        reach_m: 380.0,
        shadow_reach_m: 300.0,
        finest_m: 8.0,
        model: |builder| bushes::bush(builder, &bushes::WILLOW),
        per_m2: 0.11,
        colony_m: 16.0,
        abundance: |spot| {
            let cold = ramp([2.0, -2.0], spot.year_c) * ramp([-11.0, -6.0], spot.year_c);
            wild(spot) * cold * spot.cover.turf * (0.62 + 0.35 * spot.cover.rank)
        },
        look: |spot, random| {
            let tint = turning(spot, BUSH_GREEN.lerp(SAGE_GREEN, 0.4 * random.unit().powi(3)), random);
            Look { height: random.between(0.6, 1.5), ..Look::new(tint, 0.0, random.between(1.0, 1.6)) }
        },
        ..BUSH
    },
    Kind {
        name: "vines",
        reach_m: 450.0,
        shadow_reach_m: 300.0,
        finest_m: 32.0,
        model: bushes::vines,
        per_m2: 0.02,
        colony_m: 15.0,
        abundance: |spot| {
            let lit = ramp([0.05, 0.2], spot.light).max(ramp([0.5, 0.9], spot.bank));
            0.6 * wild(spot)
                * tropical(spot)
                * ramp([0.85, 1.0], spot.season.year_moisture)
                * ramp([0.3, 0.6], spot.wooded)
                * lit
                * ramp([10.0, 25.0], spot.stand_years)
        },
        look: |_, random| Look {
            height: random.between(0.6, 1.6),
            ..Look::new(varied(FERN_GREEN, random), 0.0, random.between(0.9, 1.3))
        },
        ..BUSH
    },
    Kind {
        name: "dead bush",
        finish: Finish::Dry,
        reach_m: 230.0,
        shadow_reach_m: 100.0,
        finest_m: 8.0,
        model: bushes::dead_bush,
        per_m2: 0.1,
        colony_m: 7.0,
        abundance: |spot| 0.7 * dry_scrub(spot),
        look: |_, random| Look::new(varied(DEAD_TWIG, random), 0.0, random.between(0.7, 1.9)),
        ..BUSH
    },
    Kind {
        name: "heath",
        reach_m: 100.0,
        shadow_reach_m: 20.0,
        finest_m: 4.0,
        model: |builder| bushes::bush(builder, &bushes::HEATH),
        per_m2: 0.8,
        abundance: |spot| {
            let acid = (0.5 * spot.needles * spot.wooded * moist(spot))
                .max(0.75 * ramp(HEATH_YEAR_C, spot.year_c) * spot.turf_density);
            wild(spot) * acid * ramp([-14.0, -8.0], spot.year_c) * (0.4 + 0.6 * ramp([0.02, 0.15], spot.light))
        },
        look: |spot, random| Look {
            height: random.between(0.6, 1.5),
            ..Look::new(turning(spot, BUSH_GREEN, random), 0.0, 1.2)
        },
        ..BUSH
    },
    Kind {
        name: "dry bush",
        reach_m: 240.0,
        shadow_reach_m: 120.0,
        finest_m: 9.0,
        model: |builder| bushes::bush(builder, &bushes::DRY_BUSH),
        per_m2: 0.2,
        colony_m: 10.0,
        abundance: dry_scrub,
        look: |_, random| {
            let tint = SAGE_GREEN
                .lerp(Vec3::new(0.11, 0.12, 0.05), random.unit())
                .lerp(Vec3::new(0.22, 0.19, 0.15), random.unit().powi(2));
            Look::new(varied(tint, random), 0.0, random.between(0.6, 1.7))
        },
        ..BUSH
    },
];
