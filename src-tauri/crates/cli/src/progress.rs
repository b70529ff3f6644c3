//! Progress bars on standard error. They show only on a terminal.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ecotone_world::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// A spinner, which becomes a bar once the work reports how much of it there is. It is cleared when dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(work: &'static str) -> Self {
        let bar = ProgressBar::new_spinner().with_message(work).with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_millis(120));
        Self(bar)
    }

    /// From now on the first Ctrl-C, or request to end, cancels the work, and only a second one ends the program.
    pub fn catch_interrupt() {
        let handler = || {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(crate::INTERRUPTED.into());
            }
        };
        // Without a handler Ctrl-C ends the program, which leaves the project as it was.
        ctrlc::set_handler(handler).ok();
    }

    pub fn was_interrupted() -> bool {
        INTERRUPTED.load(Ordering::Relaxed)
    }
}

impl Progress for Bar {
    fn report(&self, done: u64, total: u64) {
        if self.0.length().is_none() {
            self.0.set_style(
                ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left")
                    .expect("the template is valid"),
            );
        }
        self.0.set_length(total);
        self.0.set_position(done);
    }

    fn cancelled(&self) -> bool {
        Self::was_interrupted()
    }
}
