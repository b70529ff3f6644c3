//! Times, memory, and a folder to work in.

use std::time::Instant;

use ecotone_document::Error;
use ecotone_formats::FormatError;
use ecotone_world::in_range;
use tempfile::TempDir;

/// A benchmark's size as a share of its full one.
pub fn checked_scale(scale: f32, most: f32) -> Result<f32, Error> {
    const LEAST: f32 = 0.001;
    Ok(in_range("the scale", scale, LEAST..=most)?)
}

pub fn median_s(runs: u32, mut run: impl FnMut(u32) -> Result<(), Error>) -> Result<f64, Error> {
    let mut times_s = Vec::new();
    for index in 0..runs {
        let start = Instant::now();
        run(index)?;
        times_s.push(start.elapsed().as_secs_f64());
    }
    times_s.sort_by(f64::total_cmp);
    Ok(times_s[times_s.len() / 2])
}

pub fn resident_memory_mb() -> Option<u64> {
    memory_mb("VmRSS:")
}

pub fn peak_memory_mb() -> Option<u64> {
    memory_mb("VmHWM:")
}

/// Where the system allows it.
pub fn restart_peak_memory() {
    /// What Linux takes for "reset the peak resident size".
    const RESET_PEAK: &str = "5";
    std::fs::write("/proc/self/clear_refs", RESET_PEAK).ok();
}

/// A line of Linux's account of this process.
fn memory_mb(key: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 =
        status.lines().find_map(|line| line.strip_prefix(key))?.trim().strip_suffix(" kB")?.parse().ok()?;
    Some(kibibytes * 1024 / 1_000_000)
}

pub fn scratch_folder() -> Result<TempDir, FormatError> {
    tempfile::tempdir().map_err(|error| FormatError::writing(&std::env::temp_dir(), &error))
}
