//! What the terrain makes of a climate: sun, wind, water and ground cover.
//!
//! It works at two scales. Over the whole terrain, the water `cycle` of Le Chevalier et al. (2007) gives streams, lakes,
//! soil water and grass. In the detail region, the `plot` shares the rain among individual plants, by section 4.5.6 of
//! Makowski's thesis.
//!
//! Reads the plants, `ground_light` and the masks `soil_type` and `crop`. Writes the fields of `FieldName::SITE`.

pub mod cycle;
mod deprecated;
mod device;
pub mod drainage;
mod estimate;
mod leaves;
pub mod plot;
mod rounding;
mod site;
mod soil;
pub mod sun;
mod terrain_analysis;

#[allow(deprecated)]
pub use deprecated::Survey;
pub use site::Site;
pub use terrain_analysis::TerrainAnalysis;
