//! The site's steps in a year. [`Site`](crate::Site) runs them.

use ecotone_world::FieldName::*;
use ecotone_world::process::Data::{Climate, Field, Plants, Terrain};
use ecotone_world::process::Process;

const HAS_SITE: (&str, &[&str]) = ("environment", &["site", "ecoclimate"]);

pub const SITE_ESTIMATE: Process = Process::new(
    "site_estimate",
    "Works out sun, shelter, streams, lakes and grass for the bare terrain, from the months' means. It is kept until an input changes.",
)
.only_if(&[HAS_SITE])
.reads(&[Terrain, Climate, Field(SoilType), Field(Crop), Field(RainShare), Field(AirWarming)])
.settings(&["soil"])
.writes(&[
    Field(Sunlight),
    Field(SunWarming),
    Field(WindShelter),
    Field(Water),
    Field(LakeLevel),
    Field(BankWetness),
    Field(Sward),
    Field(Moistness),
]);

pub const DAILY_WATER: Process = Process::new(
    "daily_water",
    "Runs the water cycle through the year's days under its plants, and replaces the estimate's streams, lakes and grass.",
)
.only_if(&[HAS_SITE, ("water_cycle", &["daily"])])
.reads(&[Terrain, Climate, Field(SoilType), Field(Crop), Field(RainShare), Field(AirWarming)])
.reads_last_year(&[Plants])
.settings(&["soil", "seed"])
.writes(&[Field(Water), Field(LakeLevel), Field(BankWetness), Field(Sward), Field(Moistness)]);

pub const ROOT_ZONE_WATER: Process = Process::new(
    "root_zone_water",
    "Shares the rain among the plants of the detail region: it runs off, soaks in and is taken up.",
)
.only_if(&[HAS_SITE])
.reads(&[
    Terrain,
    Climate,
    Field(SoilType),
    Field(RainShare),
    Field(AirWarming),
    Field(Sunlight),
    Field(WindShelter),
    Field(Water),
    Field(BankWetness),
    Field(Sward),
])
.reads_last_year(&[Plants, Field(GroundLight), Field(SurfaceWater), Field(RootWater)])
.settings(&["region", "soil", "microclimate"])
.writes(&[Field(SurfaceWater), Field(RootWater), Field(WaterSupply), Field(Transpiration), Field(ShadeCooling)]);

pub const DROWNING: Process =
    Process::new("drowning", "Removes the plants that stand in a stream or a lake, unless they are locked.")
        .reads(&[Plants, Field(Water)])
        .writes(&[Plants]);
