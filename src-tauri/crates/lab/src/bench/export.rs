//! A million plants and ten million, out to CSV and USD.

use std::time::Instant;

use ecotone_document::{Error, Export, Populate};
use ecotone_world::{Progress, Unwatched};
use serde::Serialize;

use super::landscapes;
use super::measure::{checked_scale, peak_memory_mb, resident_memory_mb, restart_peak_memory, scratch_folder};

/// The side of the Sonoma hills that holds a little over a million plants.
const MILLION_SIDE_M: f32 = 1_408.0;
const MILLIONS: [f32; 2] = [1.0, 10.0];
const FORMATS: [&str; 2] = ["csv", "usda"];

#[derive(Debug, Serialize)]
pub struct ExportBench {
    pub runs: Vec<ExportRun>,
}

/// One run, until the file is on the disk.
#[derive(Debug, Serialize)]
pub struct ExportRun {
    pub format: &'static str,
    pub plants: usize,
    pub export_s: f64,
    pub file_mb: u64,
    /// The process's peak during it, over what it held before, where the system tells that.
    pub extra_memory_mb: Option<u64>,
}

pub fn export(scale: f32, progress: &dyn Progress) -> Result<ExportBench, Error> {
    let (scale, mut runs) = (checked_scale(scale, 3.0)?, Vec::new());
    let folder = scratch_folder()?;
    for millions in MILLIONS {
        let mut world = landscapes::bare("sonoma", MILLION_SIDE_M * (millions * scale).sqrt())?;
        Populate::default().apply(&mut world)?;
        for format in FORMATS {
            let path = folder.path().join("landscape").with_extension(format);
            restart_peak_memory();
            let (before_mb, start) = (resident_memory_mb(), Instant::now());
            Export::default().write(&world, &path, &Unwatched)?;
            let (export_s, file_mb) =
                (start.elapsed().as_secs_f64(), path.metadata().map_or(0, |metadata| metadata.len() / 1_000_000));
            let extra_memory_mb =
                peak_memory_mb().zip(before_mb).map(|(peak_mb, before_mb)| peak_mb.saturating_sub(before_mb));
            runs.push(ExportRun { format, plants: world.plants.row_count(), export_s, file_mb, extra_memory_mb });
            progress.report(runs.len() as u64, (MILLIONS.len() * FORMATS.len()) as u64);
        }
    }
    Ok(ExportBench { runs })
}
