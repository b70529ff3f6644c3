//! What the panels ask.

mod charts;
mod plant;
mod terrain;

pub use self::charts::{Charts, Series};
pub use self::plant::{Limit, PlantInfo, pick};
pub use self::terrain::TerrainPreview;
