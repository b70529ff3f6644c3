//! Long work, as other threads see and stop it.

use std::sync::Arc;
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

    /// Waits for work that changes nothing. If the job is cancelled, the work is told so and left to end unheard.
    pub fn wait_for<T: Send + 'static>(
        &self,
        work: impl FnOnce(&dyn Progress) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        aside(self, work)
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

/// [`Job::wait_for`], for whoever may cancel.
pub fn aside<T: Send + 'static>(
    progress: &dyn Progress,
    work: impl FnOnce(&dyn Progress) -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    // The work may need the pool, which would never get to it if all its threads waited here.
    if rayon::current_thread_index().is_some() {
        return work(progress);
    }
    let (sender, result) = mpsc::channel();
    // One of its own, which stays cancelled when the next begins.
    let job = Arc::<Job>::default();
    let own = Arc::clone(&job);
    std::thread::spawn(move || sender.send(work(&*own)).ok());
    loop {
        match result.recv_timeout(Duration::from_millis(30)) {
            _ if progress.cancelled() => {
                job.cancel();
                return Err(Error::Cancelled);
            }
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Timeout) if job.share_done().is_none() => {}
            Err(RecvTimeoutError::Timeout) => progress.report(job.done.load(Relaxed).into(), 1000),
            Err(RecvTimeoutError::Disconnected) => return Err(fault()),
        }
    }
}

/// What a panic in a model or a reader becomes, so that it does not take the unsaved world down with it.
pub fn fault() -> Error {
    Invalid("a fault in Ecotone stopped this, and the landscape is as it was: save it, and report what you did".into())
        .into()
}

/// For a part of some work: it stops with the whole, and does not report.
pub struct Part<'a>(pub &'a dyn Progress);

impl Progress for Part<'_> {
    fn report(&self, _done: u64, _total: u64) {}

    fn cancelled(&self) -> bool {
        self.0.cancelled()
    }
}

#[cfg(test)]
mod tests {
    use ecotone_world::Unwatched;

    use super::*;

    #[test]
    fn every_thread_of_the_pool_can_wait_for_work_that_needs_the_pool() {
        let results = rayon::broadcast(|_| aside(&Unwatched, |_| Ok(rayon::join(|| 1, || 2))).unwrap());
        assert_eq!(results, vec![(1, 2); rayon::current_num_threads()]);
    }
}
