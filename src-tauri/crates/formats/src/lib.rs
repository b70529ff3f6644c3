//! Readers and writers of other programs' files.

mod archive;
mod climate;
mod error;
pub mod figures;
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

pub use climate::{ClimateTable, Station, choose_station, parse_stations, read_climate, read_stations};
pub use error::{FormatError, parse_file};
pub use geotiff::write_geotiff;
pub use mask::{read_mask, write_mask};
pub use picture::{jpeg, write_image};
pub use plant_list::{
    ListedPlant, PLANT_COLUMNS, is_plant_list, parse_plant_list, put_plant_row, read_plant_list, write_plant_list,
};
pub use replace::{exit_leaving_no_trace, replace_file, write_file};
pub use species::{parse_species, read_species, write_species};
pub use terrain::{ImportedTerrain, TerrainEdits, TerrainScale, parse_terrain, read_edited_terrain, read_terrain};
pub use volume::write_volume;
