//! The weather's step in a year. [`ecoclimate::refresh`](crate::ecoclimate::refresh) runs it.

use ecotone_world::FieldName::{AirWarming, Moistness, RainShare, Water};
use ecotone_world::process::Data::{Climate, Field, Plants, Terrain};
use ecotone_world::process::Process;

pub const ECOCLIMATE: Process = Process::new(
    "ecoclimate",
    "Blows rainy days over the terrain and its plants, to see where rain falls and where the air is warm. It runs again once the plants or the climate have changed enough.",
)
.only_if(&[("environment", &["ecoclimate"])])
.reads(&[Terrain, Climate])
.reads_last_year(&[Plants, Field(Water), Field(Moistness)])
.settings(&["seed", "weather_scale", "microclimate"])
.writes(&[Field(RainShare), Field(AirWarming)]);
