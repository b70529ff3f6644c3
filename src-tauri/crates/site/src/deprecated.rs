//! Released names that have a better one now.

use std::sync::Arc;

use ecotone_gpu::GpuError;
use ecotone_world::World;

use crate::cycle::cover::CoverState;
use crate::cycle::{StepWeather, WaterBalance, WaterYear};
use crate::{Site, TerrainAnalysis};

#[deprecated(note = "use `CoverState`")]
pub type Stand = CoverState;

#[deprecated(note = "use `StepWeather`")]
pub type Weather = StepWeather;

#[deprecated(note = "use `WaterBalance`")]
pub type Balance = WaterBalance;

/// Use [`WaterVariable`](crate::cycle::WaterVariable). This is no type alias, since `use Channel::*` must go on
/// working.
pub use crate::cycle::WaterVariable as Channel;

#[deprecated(note = "use `WaterYear`")]
pub type Record = WaterYear;

#[deprecated(note = "use `root_zone`")]
pub mod plot {
    pub use crate::root_zone::{FlowCoefficients as Slopes, HALF_UPTAKE_MM, Rates, RootZoneWater as Water};
}

#[deprecated(note = "use `TerrainAnalysis`")]
pub type Survey = TerrainAnalysis;

impl Site {
    #[deprecated(note = "use `terrain_analysis`")]
    pub fn survey(&mut self, world: &World) -> Result<Arc<TerrainAnalysis>, GpuError> {
        self.terrain_analysis(world)
    }
}
