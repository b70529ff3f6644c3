//! Released names that have a better one now.

use std::sync::Arc;

use ecotone_gpu::GpuError;
use ecotone_world::World;

use crate::cycle::cover::CoverState;
use crate::{Site, TerrainAnalysis};

#[deprecated(note = "use `CoverState`")]
pub type Stand = CoverState;

#[deprecated(note = "use `TerrainAnalysis`")]
pub type Survey = TerrainAnalysis;

impl Site {
    #[deprecated(note = "use `terrain_analysis`")]
    pub fn survey(&mut self, world: &World) -> Result<Arc<TerrainAnalysis>, GpuError> {
        self.terrain_analysis(world)
    }
}
