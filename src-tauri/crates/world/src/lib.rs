//! The world that every model shares: a terrain, a climate, species, named fields and one table of plants.
//!
//! This crate holds the state, and what several models must read alike. It steps no model itself.
//!
//! - [`World`] is a landscape at one moment. A clone is cheap, since the large parts are shared.
//! - [`PlantTable`] holds a row, a [`Plant`], for every plant, in square [`Patch`]es. Inside the detail [`Region`] a
//!   plant also has a *graph*: its branches, as a tree of [`Module`]s.
//! - [`habitat`] says how well a place suits a [`Species`], and [`shade`] how much light the plants leave.
//! - [`Random`] numbers are keyed by what they decide, so that no result depends on the order of the work.
//!
//! Positions are metres: x east and y north from the terrain's south-west corner, z the elevation.
//!
//! ```
//! use ecotone_world::habitat::Habitat;
//! use ecotone_world::landform::Landform;
//! use ecotone_world::{Species, World};
//! use glam::Vec3;
//!
//! // Level ground, 100 m wide in cells of 2 m, in the default climate of a cool upland.
//! let seed = 1;
//! let world = World::new(Landform::Flat.generate(seed, 100.0, 2.0)?, Species::built_in(), seed);
//!
//! let habitat = Habitat::new(&world);
//! let suitability = |species| habitat.fit(species, Vec3::new(50.0, 50.0, 0.0), 0.0).suitability();
//! assert!(suitability(world.species_index("european-beech")?) > 0.8);
//! assert_eq!(suitability(world.species_index("coconut-palm")?), 0.0);
//! # Ok::<(), ecotone_world::Invalid>(())
//! ```

mod appearance;
mod cache;
pub mod calendar;
mod census;
mod climate;
mod deprecated;
mod field;
pub mod habitat;
mod invalid;
pub mod landform;
pub mod limits;
mod mask;
mod memory;
mod module;
mod module_shape;
mod moment;
pub mod noise;
mod obstacle;
mod plant;
mod plant_table;
pub mod presets;
pub mod process;
mod progress;
mod prototype;
mod random;
mod raster;
mod region;
mod segment;
pub mod setting;
pub mod shade;
mod site;
mod species;
mod species_extension;
mod specimen;
mod terrain;
mod tile;
mod timeline;
mod weather;
mod world;

pub use appearance::{Appearance, Bark, BarkPattern, Colour, Foliage, LeafShape};
pub use cache::Cache;
pub use climate::ClimateChange;
pub use field::{Field, FieldGroup, FieldName};
pub use invalid::{Invalid, in_range};
pub use mask::Mask;
pub use module::{Module, Socket};
pub use obstacle::Obstacle;
pub use plant::Plant;
pub use plant_table::{PATCH_M, Patch, PatchKey, PlantTable};
pub use progress::{Progress, Unwatched};
pub use prototype::{Node, Prototype, Terminal};
pub use random::{Purpose, Random};
pub use raster::{Grid, Raster};
pub use region::Region;
pub use segment::Segment;
pub use setting::{
    Climate, Density, Environment, Moment, PopulateSettings, Setting, Settings, SiteSettings, SoilType, WaterCycle,
    WeatherSettings,
};
pub use species::{Asset, BranchOrder, ClimateRange, Form, Habit, Physiology, Seeding, SitePreferences, Species};
pub use species_extension::{Extension, SpeciesKeys};
pub use specimen::{Specimen, Specimens};
pub use terrain::{Georeference, Terrain};
pub use tile::{Tile, Tiling};
pub use timeline::{Census, Timeline};
pub use weather::{Ecoclimate, Sky, Weather};
pub use world::World;
