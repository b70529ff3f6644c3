//! The plants' steps in a year.

use ecotone_world::FieldName::*;
use ecotone_world::process::Data::{self, Climate, Field, Plants, Terrain};
use ecotone_world::process::Process;

/// What a plant and its seeds meet, through `ecotone_world::habitat` and the masks.
const SURROUNDINGS: &[Data] = &[
    Plants,
    Terrain,
    Climate,
    Field(Blocked),
    Field(Density),
    Field(Crop),
    Field(SoilQuality),
    Field(RainShare),
    Field(AirWarming),
    Field(Sunlight),
    Field(SunWarming),
    Field(WindShelter),
    Field(Water),
    Field(BankWetness),
    Field(RootWater),
    Field(WaterSupply),
    Field(ShadeCooling),
];
const SETTINGS: &[&str] = &[
    "seed",
    "region",
    "seed_rain_per_ha",
    "reproduction",
    "orientation_search",
    "stand_model",
    "environment",
    "microclimate",
];

/// [`regrow_graphs`](crate::regrow_graphs) runs it.
pub const BRANCH_REGROWTH: Process = Process::new(
    "branch_regrowth",
    "Gives branches to the plants in the detail region that have none, as after Populate, by growing them again to their size.",
)
.reads(SURROUNDINGS)
.settings(SETTINGS)
.writes(&[Plants]);

/// [`Growth::step`](crate::Growth::step) runs it.
pub const GROWTH: Process = Process::new(
    "growth",
    "Grows the plants of the detail region branch by branch: light, vigour and ageing, then death, shedding, sprouting and seeding.",
)
.reads(SURROUNDINGS)
.settings(SETTINGS)
.writes(&[Plants, Field(GroundLight)]);

/// [`step_stand`](crate::step_stand) runs it.
pub const STAND_DYNAMICS: Process = Process::new(
    "stand_dynamics",
    "Grows, kills and seeds the plants outside the detail region, which have a size but no branches.",
)
.only_if(&[("stand_model", &["true"])])
.reads(SURROUNDINGS)
.settings(SETTINGS)
.writes(&[Plants, Field(CanopyLight)]);
