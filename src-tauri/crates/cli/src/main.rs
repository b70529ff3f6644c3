//! The `ecotone` command. Results go to standard output, and progress, warnings and refusals to standard error.

mod arguments;
mod bench;
mod commands;
mod export;
mod interrupt;
mod progress;
mod report;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

const REFUSED: u8 = 2;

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
    interrupt::catch();
    match commands::run(arguments::Arguments::parse().command) {
        Ok(_) if interrupt::was_received() => interrupt::end(),
        Err(error) if error.is_cancellation() => interrupt::end(),
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(REFUSED)
        }
    }
}

/// Prints a result. A reader that has gone, as `head` does, is no fault of ours.
fn say(result: impl std::fmt::Display) {
    writeln!(std::io::stdout(), "{result}").ok();
}

fn warn(warnings: ecotone_document::Warnings) {
    for warning in warnings {
        eprintln!("warning: {warning}");
    }
}
