//! Canopy styles as files: reading one, and learning one from scans.

use std::path::{Path, PathBuf};

use ecotone_canopy::{Scan, Style, Training};
use ecotone_formats::{FormatError, parse_file, write_file};
use ecotone_world::{Progress, in_range, refuse};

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
