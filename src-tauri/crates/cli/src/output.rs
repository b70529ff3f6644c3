//! Results go to standard output, and progress, warnings and errors to standard error.

use std::fmt::Display;
use std::io::Write;

/// Prints a result. A reader that has gone, as `head` does, is no fault of ours.
pub fn say(result: impl Display) {
    writeln!(std::io::stdout(), "{result}").ok();
}

pub fn warn(warnings: ecotone_document::Warnings) {
    for warning in warnings {
        tracing::warn!("{warning}");
        eprintln!("warning: {warning}");
    }
}

pub fn error(message: impl Display) {
    tracing::error!("{message}");
    eprintln!("error: {message}");
}
