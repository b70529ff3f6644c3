//! Readers and writers of other programs' files.

mod climate;
mod error;
mod geotiff;
mod mask;
mod plant_list;
mod replace;
mod table;
mod terrain;
mod text;

pub use climate::{ClimateTable, read_climate};
pub use error::FormatError;
pub use geotiff::write_geotiff;
pub use mask::read_mask;
pub use plant_list::{ListedPlant, read_plant_list, write_plant_list};
pub use replace::{replace_file, write_file};
pub use terrain::{ImportedTerrain, TerrainScale, read_terrain};
