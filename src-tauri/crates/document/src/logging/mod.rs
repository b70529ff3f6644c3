//! The log file, the verbose output and the trace. A program starts them once, before anything else.

mod trace;

use std::backtrace::Backtrace;
use std::path::{Path, PathBuf};

use serde::Serialize;
use tracing::{Level, Metadata};
use tracing_appender::rolling::{RollingFileAppender, Rotation};
use tracing_subscriber::filter::filter_fn;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::{Layer, fmt, registry};
use ts_rs::TS;

pub use self::trace::Trace;
use crate::Error;

/// One file a day. A week reaches back to any fault that is still remembered.
const KEPT_FILES: usize = 7;
const VERSION: &str = env!("CARGO_PKG_VERSION");
const FILE_PREFIX: &str = "ecotone";

/// Starts the log, and sends panics to it. `verbose` also prints it, with each process' time, on standard error.
///
/// A log that cannot be written stops nothing. A trace that cannot be is refused.
pub fn start(verbose: bool, trace_path: Option<&Path>) -> Result<Option<Trace>, Error> {
    let (trace, trace_layer) = trace_path.map(Trace::begin).transpose()?.unzip();
    let file = folder().and_then(|folder| open_file(&folder));
    let has_file = file.is_some();
    let file_layer = file.map(|file| fmt::layer().with_writer(file).with_ansi(false).log_internal_errors(false));
    let verbose_layer = verbose.then(|| {
        let layer = fmt::layer().with_writer(std::io::stderr).with_timer(fmt::time::uptime());
        layer.with_ansi(false).with_target(false).with_span_events(FmtSpan::CLOSE)
    });
    let subscriber = registry()
        .with(trace_layer.map(|layer| layer.with_filter(filter_fn(|about| is_ours(about, Level::DEBUG)))))
        .with(file_layer.map(|layer| layer.with_filter(filter_fn(|about| is_ours(about, Level::INFO)))))
        .with(verbose_layer.map(|layer| layer.with_filter(filter_fn(|about| is_ours(about, Level::INFO)))));
    // A program that has a subscriber of its own keeps it.
    tracing::subscriber::set_global_default(subscriber).ok();

    let print_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        tracing::error!("{panic}\n{}", Backtrace::force_capture());
        if !has_file {
            print_panic(panic);
        }
    }));
    let arguments: Vec<_> = std::env::args_os().collect();
    tracing::info!(pid = std::process::id(), ?arguments, "Ecotone {VERSION} on {}", system());
    Ok(trace)
}

/// What a report of a fault should say of the program and the machine.
#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct About {
    pub version: &'static str,
    pub system: String,
    /// What draws the viewport.
    pub device: String,
    pub log_path: Option<String>,
}

impl About {
    pub fn new(device: String) -> Self {
        Self { version: VERSION, system: system(), device, log_path: file().map(|path| path.display().to_string()) }
    }
}

/// Such as `linux x86_64, 8 threads`.
fn system() -> String {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{} {}, {threads} threads", std::env::consts::OS, std::env::consts::ARCH)
}

/// The file that is being written, if there is one.
pub fn file() -> Option<PathBuf> {
    newest_file(&folder()?)
}

/// The end of the log, from the start of a line.
pub fn recent_text() -> String {
    /// Several runs' worth, and still quick to show and to paste.
    const MAX_BYTES: usize = 200_000;
    last_lines(&file().and_then(|path| std::fs::read(path).ok()).unwrap_or_default(), MAX_BYTES)
}

fn folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("ECOTONE_LOG_DIR").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(dirs::data_local_dir()?.join("app.ecotone.studio").join("logs")))
}

fn open_file(folder: &Path) -> Option<RollingFileAppender> {
    // The appender would complain on standard error of a folder that is not there yet.
    std::fs::create_dir_all(folder).ok()?;
    let builder = RollingFileAppender::builder().rotation(Rotation::DAILY).max_log_files(KEPT_FILES);
    builder.filename_prefix(FILE_PREFIX).filename_suffix("log").build(folder).ok()
}

/// The names hold the date, year first.
fn newest_file(folder: &Path) -> Option<PathBuf> {
    let names = folder.read_dir().ok()?.flatten().filter_map(|entry| entry.file_name().into_string().ok());
    names.filter(|name| name.starts_with(FILE_PREFIX) && name.ends_with(".log")).max().map(|name| folder.join(name))
}

fn last_lines(log: &[u8], max_bytes: usize) -> String {
    let starts_line = |&index: &usize| index == 0 || log[index - 1] == b'\n';
    let start = (log.len().saturating_sub(max_bytes)..log.len()).find(starts_line).unwrap_or(log.len());
    String::from_utf8_lossy(&log[start..]).into_owned()
}

/// Of the libraries' messages, only warnings and errors count.
fn is_ours(about: &Metadata, finest: Level) -> bool {
    *about.level() <= if about.target().starts_with("ecotone") { finest } else { Level::WARN }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn old_days_are_removed_and_today_s_file_is_the_one_shown() {
        let folder = tempfile::tempdir().unwrap();
        for day in 10..22 {
            std::fs::write(folder.path().join(format!("ecotone.2020-01-{day}.log")), "old").unwrap();
        }
        open_file(folder.path()).unwrap().write_all(b"new").unwrap();
        assert_eq!(folder.path().read_dir().unwrap().count(), KEPT_FILES);
        assert_eq!(std::fs::read(newest_file(folder.path()).unwrap()).unwrap(), b"new");
    }

    #[test]
    fn a_long_log_is_cut_at_the_start_of_a_line() {
        assert_eq!(last_lines("first\nWälder\nlast\n".as_bytes(), 11), "last\n");
        assert_eq!(last_lines(b"first\nlast\n", 100), "first\nlast\n");
    }
}
