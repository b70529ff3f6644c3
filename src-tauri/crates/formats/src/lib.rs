//! Readers and writers of other programs' files: terrains, climates, masks, species, plant lists, pictures and clouds.
//!
//! A `read_` function takes a path and a `parse_` function takes bytes. Both refuse a faulty file with a message that
//! says how to correct it. A `write_` function leaves the file either whole or as it was.
//!
//! ```
//! use ecotone_formats::{TerrainEdits, TerrainScale, parse_terrain};
//!
//! let grid = b"ncols 3\nnrows 2\ncellsize 10\n4 5 9\n1 2 3\n";
//! let terrain = parse_terrain("hill.asc", grid, None, &TerrainScale::default(), &TerrainEdits::default())?.terrain;
//! assert_eq!(terrain.size_m().to_array(), [30.0, 20.0]);
//! // The file begins in the north, and a raster in the south.
//! assert_eq!(terrain.elevation_m().values, [1.0, 2.0, 3.0, 4.0, 5.0, 9.0]);
//! # Ok::<(), ecotone_world::Invalid>(())
//! ```

mod archive;
mod climate;
mod deprecated;
mod error;
pub mod figures;
mod geotiff;
mod mask;
mod openexr;
mod picture;
mod plant_list;
mod read;
mod replace;
mod species;
mod surface;
mod table;
mod terrain;
mod text;
mod volume;

pub use climate::{ClimateTable, Station, choose_station, parse_stations, read_climate, read_stations};
#[allow(deprecated)]
pub use deprecated::exit_leaving_no_trace;
pub use error::FormatError;
pub use geotiff::write_geotiff;
pub use mask::{read_mask, write_mask};
pub use openexr::ExrPicture;
pub use picture::{jpeg, write_image};
pub use plant_list::{
    ListedPlant, PLANT_COLUMNS, is_plant_list, parse_plant_list, put_plant_row, read_plant_list, write_plant_list,
};
pub use read::parse_file;
pub use replace::{exit_removing_temporary_files, replace_file, write_file};
pub use species::{parse_species, read_species, write_species};
pub use surface::{Surface, read_bark, read_leaf};
pub use terrain::{ImportedTerrain, TerrainEdits, TerrainScale, parse_terrain, read_edited_terrain, read_terrain};
pub use volume::write_volume;
