//! The understorey (Kapp et al., section 6): simulated on small plots, kept as statistics, and sampled wherever needed.

mod floor;
mod simulation;
mod spacing;
mod statistics;

pub(crate) use self::floor::GAP_HEIGHT_M;
pub use self::floor::{Floor, Spot};
pub use self::simulation::{Simulation, UnderstoreyPlant};
pub use self::spacing::Spacing;
pub use self::statistics::Statistics;
#[allow(deprecated)]
pub use crate::deprecated::Herb;
