//! What Ecotone refuses before it allocates.

use std::ops::RangeInclusive;

use crate::{Invalid, memory, refuse};

pub const MAX_RASTER_SIDE: u64 = 16_385;
pub const MAX_SPECIES: usize = 1_000;
pub const MAX_OBSTACLES: usize = 1_000;
pub const MAX_PLANTS: usize = 50_000_000;
pub const MAX_MODULES_PER_PLANT: usize = 6_000;
pub const MAX_TILES: u64 = 10_000;
pub const MAX_YEAR: u32 = 1_000_000;
/// Past this, an `f32` position is coarser than 6 cm.
pub const TERRAIN_SIDE_M: RangeInclusive<f32> = 4.0..=1_000_000.0;
pub const REGION_SIDE_M: RangeInclusive<f32> = 4.0..=4_000.0;
pub const TILE_SIDE_M: RangeInclusive<f32> = 16.0..=1_000_000.0;
pub const CELL_M: RangeInclusive<f32> = 0.01..=10_000.0;
pub const ELEVATION_M: RangeInclusive<f32> = -30_000.0..=30_000.0;

/// Checks a raster's size, as a file's header claims it.
pub fn check_raster(columns: u64, rows: u64) -> Result<(), Invalid> {
    if columns > MAX_RASTER_SIDE || rows > MAX_RASTER_SIDE {
        refuse!(
            "{columns} x {rows} cells is past the limit of {MAX_RASTER_SIDE} x {MAX_RASTER_SIDE}: crop or resample it"
        );
    }
    if columns == 0 || rows == 0 {
        refuse!("{columns} x {rows} cells is empty: give a raster with at least one cell");
    }
    // A decoded copy of up to 8 bytes a cell, and our own of 4.
    check_memory(&format!("a raster of {columns} x {rows} cells"), columns * rows * 12, "crop or resample it")
}

/// Checks that the machine has `bytes` to spare for `what`.
pub fn check_memory(what: &str, bytes: u64, mend: &str) -> Result<(), Invalid> {
    const ALWAYS_FITS_BYTES: u64 = 256 << 20;
    if bytes <= ALWAYS_FITS_BYTES {
        return Ok(());
    }
    if let Some(available) = memory::available_bytes().filter(|&available| bytes > available) {
        let [needed_gb, available_gb] = [bytes, available].map(|bytes| bytes as f64 / 1e9);
        refuse!("{what} needs {needed_gb:.1} GB of memory and {available_gb:.1} GB is free: {mend}");
    }
    Ok(())
}
