//! The `ecotone` command: it reads its arguments, and asks `ecotone_document` or `ecotone_lab` for the work.

mod arguments;
mod bench;
mod commands;
mod describe;
mod export;
mod flags;
mod interrupt;
mod output;
mod progress;
mod report;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use ecotone_document::{Failure, Fault, logging};

use crate::arguments::Arguments;

const REFUSED: u8 = 2;
const FAULT: u8 = 3;

/// The system's allocator gives large buffers back at once, which makes training three times as slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    // Without a desktop session, Mesa's layer for choosing a device prints errors that are none.
    if std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        #[expect(unsafe_code)]
        // SAFETY: no other thread has started yet.
        unsafe {
            std::env::set_var("NODEVICE_SELECT", "1");
        }
    }
    let matches = Arguments::command().get_matches();
    let Arguments { command, verbose, trace } =
        Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    interrupt::catch();
    let outcome = logging::start(verbose, trace.as_deref()).map_err(Failure::from).and_then(|trace| {
        let span = tracing::info_span!("command", name = matches.subcommand_name());
        let outcome = span.in_scope(|| Fault::catch(|| commands::run(command)));
        drop(span);
        // The work stands, whatever becomes of its trace.
        output::warn(trace.and_then(|trace| trace.finish().err()).iter().map(ToString::to_string).collect());
        outcome
    });
    match outcome {
        Ok(_) if interrupt::was_received() => interrupt::end(),
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(failure) if failure.is_cancellation() => interrupt::end(),
        Err(Failure::Fault(fault)) => {
            let log = logging::file().map_or(String::new(), |path| format!(", with the log {}", path.display()));
            output::error(format_args!("a fault in Ecotone stopped this ({}): please report it{log}", fault.cause));
            ExitCode::from(FAULT)
        }
        Err(refusal) => {
            output::error(refusal);
            ExitCode::from(REFUSED)
        }
    }
}
