//! The command that a session is busy with, as other threads see and stop it.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use ecotone_world::{Invalid, Progress};

use crate::Error;

#[derive(Default)]
pub struct Job {
    /// In thousandths, and 0 while it is unknown.
    done: AtomicU32,
    cancelled: AtomicBool,
}

impl Job {
    pub fn begin(&self) {
        self.done.store(0, Relaxed);
        self.cancelled.store(false, Relaxed);
    }

    pub fn share_done(&self) -> Option<f32> {
        Some(self.done.load(Relaxed) as f32 / 1000.0).filter(|&share| share > 0.0)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Waits for work that changes nothing. If the job is cancelled, the work is left to finish unheard.
    pub fn wait_for<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let (sender, result) = mpsc::channel();
        std::thread::spawn(move || sender.send(work()).ok());
        loop {
            match result.recv_timeout(Duration::from_millis(30)) {
                _ if self.cancelled() => return Err(Error::Cancelled),
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(fault()),
            }
        }
    }
}

impl Progress for Job {
    fn report(&self, done: u64, total: u64) {
        self.done.store((1000 * done / total.max(1)) as u32, Relaxed);
    }

    fn cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

/// What a panic in a model or a reader becomes, so that it does not take the unsaved world down with it.
pub fn fault() -> Error {
    Invalid("a fault in Ecotone stopped this, and the landscape is as it was: save it, and report what you did".into())
        .into()
}
