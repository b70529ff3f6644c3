//! The understorey (section 6): simulated on small plots, kept as statistics, and sampled wherever it is needed.

mod floor;
mod simulation;
mod spacing;
mod statistics;

pub use self::floor::{Floor, Spot};
pub use self::simulation::{Simulation, UnderstoreyPlant};
pub use self::spacing::Spacing;
pub use self::statistics::Statistics;
#[allow(deprecated)]
pub use crate::deprecated::Herb;
