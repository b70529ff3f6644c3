//! The studio's command line.

use std::path::PathBuf;

/// The Ecotone studio.
#[derive(clap::Parser)]
#[command(name = "ecotone-studio", version)]
pub struct Options {
    /// The project to open
    pub project: Option<PathBuf>,
    /// A desktop passes all the files that were selected. Only the first is opened.
    #[arg(hide = true)]
    _others: Vec<PathBuf>,
    /// Print the log on standard error too
    #[arg(long, short)]
    pub verbose: bool,
    /// Record where the time goes, in Chrome's trace format. It is written when the window closes
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
}
