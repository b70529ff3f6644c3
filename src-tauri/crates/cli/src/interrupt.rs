//! Ctrl-C, and a scheduler's request to end.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::time::Duration;

use ecotone_world::Progress;

const EXIT_CODE: u8 = 130;
/// How long a save has to take itself back, before the program ends whatever it is doing.
const GRACE: Duration = Duration::from_millis(500);

static RECEIVED: AtomicU8 = AtomicU8::new(0);
/// Those that stop the work and leave it time to save.
static TOLERATED: AtomicU8 = AtomicU8::new(0);

pub fn catch() {
    let handler = || {
        if RECEIVED.fetch_add(1, Relaxed) < TOLERATED.load(Relaxed) {
            return eprintln!("Saving what is finished. A second Ctrl-C gives that up.");
        }
        std::thread::sleep(GRACE);
        end();
    };
    // Without a handler Ctrl-C ends the program, which leaves the project as it was too.
    ctrlc::set_handler(handler).ok();
}

/// From now on the first one only stops the work, which then saves what it has finished.
pub fn save_on_first_interrupt() {
    TOLERATED.store(1, Relaxed);
}

pub fn was_received() -> bool {
    RECEIVED.load(Relaxed) > 0
}

pub fn end() -> ! {
    ecotone_formats::exit_removing_temporary_files(EXIT_CODE)
}

/// Watches the reading and writing of a project.
pub struct Watch;

impl Progress for Watch {
    fn report(&self, _done: u64, _total: u64) {}

    fn cancelled(&self) -> bool {
        RECEIVED.load(Relaxed) > TOLERATED.load(Relaxed)
    }
}
