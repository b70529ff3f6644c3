//! The world that every model shares: terrain, climate, species, fields and plants.
//!
//! Positions are metres: x east and y north from the terrain's south-west corner, z the elevation.

mod appearance;
pub mod calendar;
mod climate;
mod field;
pub mod habitat;
mod invalid;
pub mod landform;
pub mod limits;
mod mask;
mod module;
mod moment;
pub mod noise;
mod obstacle;
mod plant;
mod plant_table;
mod populate;
pub mod presets;
mod progress;
mod prototype;
mod random;
mod raster;
mod region;
mod segment;
pub mod shade;
mod site;
mod species;
mod specimen;
mod terrain;

mod timeline;
mod world;

pub use appearance::{Appearance, Bark, BarkPattern, Colour, Foliage, LeafShape};
pub use climate::{Climate, ClimateChange};
pub use field::{Field, FieldName};
pub use invalid::{Invalid, in_range};
pub use mask::Mask;
pub use module::{Module, Socket};
pub use moment::Moment;
pub use obstacle::Obstacle;
pub use plant::Plant;
pub use plant_table::{PATCH_M, Patch, PatchKey, PlantTable};
pub use populate::{Density, PopulateSettings};
pub use progress::{Progress, Unwatched};
pub use prototype::{Node, Prototype, Terminal};
pub use random::{Purpose, Random};
pub use raster::{Grid, Raster};
pub use region::Region;
pub use segment::Segment;
pub use site::{SiteSettings, SoilType, WaterCycle};
pub use species::{BranchOrder, ClimateRange, Form, Habit, Physiology, Seeding, SitePreferences, Species};
pub use specimen::{Specimen, Specimens};
pub use terrain::{Georeference, Terrain};
pub use timeline::{Census, Timeline};
pub use world::{Environment, Settings, World};
