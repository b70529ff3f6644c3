//! Released names that have a better one now.

use ecotone_gpu::GpuError;
use glam::UVec2;

use crate::trees::CrownRasteriser;
use crate::trees::crowns::{Crown, TopView};
use crate::understorey::UnderstoreyPlant;
use crate::{Allometry, MIN_SUITABILITY};

#[deprecated(note = "use `Allometry`")]
pub type Ladder = Allometry;

#[deprecated(note = "use `CrownRasteriser`")]
pub type Surveyor = CrownRasteriser;

#[deprecated(note = "use `UnderstoreyPlant`")]
pub type Herb = UnderstoreyPlant;

#[deprecated(note = "use `MIN_SUITABILITY`")]
pub const MIN_EARNINGS: f32 = MIN_SUITABILITY;

impl CrownRasteriser {
    #[deprecated(note = "use `view_from_above`")]
    pub fn survey(&self, crowns: &[Crown], size: UVec2, canopy_m: &[f32]) -> Result<TopView, GpuError> {
        self.view_from_above(crowns, size, canopy_m)
    }
}
