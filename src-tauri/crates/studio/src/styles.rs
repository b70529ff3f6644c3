//! Canopy styles as files: reading one, and learning one from scans.

use std::path::{Path, PathBuf};

use ecotone_canopy::{Scan, Style, Training};
use ecotone_formats::{FormatError, TerrainScale, parse_file, read_terrain, write_file};
use ecotone_world::{Invalid, Progress, in_range, refuse};

use crate::Error;

const CHECKPOINT_STEPS: u32 = 200;

/// A built-in style by its name, or else a trained one by its path.
pub fn style(name: &str) -> Result<Style, Error> {
    match Style::built_in(name) {
        Some(style) => Ok(style),
        None if Path::new(name).exists() => Ok(parse_file(Path::new(name), Style::from_bytes)?),
        None => refuse!(
            "there is no style {name:?}: use one of {}, or a file that `ecotone train` has written",
            Style::names().join(", ")
        ),
    }
}

/// The files of one lidar scan.
pub struct ScanFiles {
    pub terrain: Option<PathBuf>,
    pub canopy: PathBuf,
}

impl ScanFiles {
    pub fn read(&self, is_southern: bool) -> Result<Scan, Error> {
        let read = |path: &PathBuf| match read_terrain(path, &TerrainScale::default())? {
            imported if imported.image_span.is_none() => Ok::<_, Error>(imported.terrain),
            _ => refuse!(
                "{} is an image, which holds no heights: give a GeoTIFF or an ESRI ASCII grid, in metres",
                path.display()
            ),
        };
        let (terrain, canopy) = (self.terrain.as_ref().map(read).transpose()?, read(&self.canopy)?);
        let fault = |Invalid(cause)| Invalid(format!("{}: {cause}", self.canopy.display()));
        if let Some(terrain) = terrain.as_ref().filter(|terrain| !terrain.size_m().abs_diff_eq(canopy.size_m(), 4.0)) {
            let [own, other] =
                [canopy.size_m(), terrain.size_m()].map(|size_m| format!("{:.0} x {:.0} m", size_m.x, size_m.y));
            return Err(fault(Invalid(format!(
                "it covers {own} and its terrain {other}: crop both to the same ground"
            )))
            .into());
        }
        let scan = Scan::new(canopy.elevation_m(), terrain.as_ref(), is_southern);
        Training::check(&scan).map_err(fault)?;
        Ok(scan)
    }
}

/// Trains until `steps` are done in all or the work is cancelled, and returns how many are.
///
/// The style, and beside it the state from which a later call goes on, are written every so often and at the end.
pub fn train(out: &Path, scans: &[Scan], steps: u32, resume: bool, progress: &dyn Progress) -> Result<u32, Error> {
    in_range("the number of steps", steps, 1..=10_000_000)?;
    in_range("the number of scans", scans.len(), 1..=1_000)?;
    let checkpoint = PathBuf::from(format!("{}.training", out.display()));
    let mut training = match resume {
        true => parse_file(&checkpoint, Training::from_bytes)?,
        false if out.exists() || checkpoint.exists() => {
            refuse!(
                "{} or its .training file exists already: choose another name, or add --resume to train it further",
                out.display()
            )
        }
        false => Training::start()?,
    };
    let save = |training: &Training| -> Result<(), FormatError> {
        write_file(&checkpoint, |file| std::io::Write::write_all(file, &training.to_bytes()))?;
        write_file(out, |file| std::io::Write::write_all(file, &training.style().to_bytes()))
    };
    while training.steps < steps && !progress.cancelled() {
        if training.steps % CHECKPOINT_STEPS == 0 {
            save(&training)?;
        }
        training.step(scans)?;
        progress.report(training.steps.into(), steps.into());
    }
    save(&training)?;
    Ok(training.steps)
}
