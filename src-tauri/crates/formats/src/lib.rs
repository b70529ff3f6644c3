//! Readers and writers of other programs' files.

mod climate;
mod error;
mod geotiff;
mod mask;
mod picture;
mod plant_list;
mod replace;
mod species;
mod table;
mod terrain;
mod text;
mod volume;

pub use climate::{ClimateTable, read_climate};
pub use error::{FormatError, parse_file};
pub use geotiff::write_geotiff;
pub use mask::{read_mask, write_mask};
pub use picture::{jpeg, write_image};
pub use plant_list::{ListedPlant, read_plant_list, write_plant_list};
pub use replace::{replace_file, write_file};
pub use species::{read_species, write_species};
pub use terrain::{ImportedTerrain, TerrainScale, read_terrain};
pub use volume::write_volume;
