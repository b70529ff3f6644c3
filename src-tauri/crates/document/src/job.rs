//! Long work, as other threads see and stop it.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use ecotone_world::Progress;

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
}

impl Progress for Job {
    fn report(&self, done: u64, total: u64) {
        self.done.store((1000 * done / total.max(1)) as u32, Relaxed);
    }

    fn cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

/// Runs work on a thread of its own, and waits for it. If `progress` is cancelled this returns at once, and the work is
/// told so and left to end by itself, so it must change nothing that is shared. A panic in it goes on in this thread.
pub fn run_cancellable<T: Send + 'static>(
    progress: &dyn Progress,
    work: impl FnOnce(&dyn Progress) -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    // The work may need the pool, which would never get to it if all its threads waited here.
    if rayon::current_thread_index().is_some() {
        return work(progress);
    }
    let (sender, result) = mpsc::channel();
    // The work gets a job of its own, which stays cancelled when the next begins.
    let job = Arc::<Job>::default();
    let watched = Arc::clone(&job);
    let worker = std::thread::spawn(move || drop(sender.send(work(&*watched))));
    loop {
        match result.recv_timeout(Duration::from_millis(30)) {
            _ if progress.cancelled() => {
                job.cancel();
                return Err(Error::Cancelled);
            }
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Timeout) if job.share_done().is_none() => {}
            Err(RecvTimeoutError::Timeout) => progress.report(job.done.load(Relaxed).into(), 1000),
            Err(RecvTimeoutError::Disconnected) => {
                resume_unwind(worker.join().expect_err("only a panic sends nothing"))
            }
        }
    }
}

/// For a part of some work: it stops with the whole, and does not report.
pub(crate) struct Part<'a>(pub &'a dyn Progress);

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
    use crate::{Failure, Fault};

    #[test]
    fn a_panic_in_the_work_is_the_waiting_thread_s_fault() {
        let outcome = Fault::catch(|| run_cancellable(&Unwatched, |_| -> Result<(), Error> { panic!("no parent") }));
        assert!(matches!(outcome, Err(Failure::Fault(fault)) if fault.cause == "no parent"));
    }

    #[test]
    fn every_thread_of_the_pool_can_wait_for_work_that_needs_the_pool() {
        let results = rayon::broadcast(|_| run_cancellable(&Unwatched, |_| Ok(rayon::join(|| 1, || 2))).unwrap());
        assert_eq!(results, vec![(1, 2); rayon::current_num_threads()]);
    }
}
