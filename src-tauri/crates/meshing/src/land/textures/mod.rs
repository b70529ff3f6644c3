//! The land's textures. They hold relief and tones, and no colour.
//!
//! The painters are drawings in code. Their numbers are set by eye, in shares of the texture's side.

mod crowns;
mod surfaces;

pub use self::crowns::{CROWN_COLUMNS, CROWN_ROWS, crowns};
pub use self::surfaces::surfaces;
