//! Progress bars on standard error. They show only on a terminal.

use std::time::Duration;

use ecotone_world::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A spinner, which becomes a bar once the work reports how much of it there is. It is cleared when dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(work: &'static str) -> Self {
        let bar = ProgressBar::new_spinner().with_message(work).with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_millis(120));
        Self(bar)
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
        crate::interrupt::was_received()
    }
}
