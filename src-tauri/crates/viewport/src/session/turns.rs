//! Which command a cancellation means: the oldest that has no reply, even if it has not begun.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ecotone_document::job::Job;

#[derive(Default)]
pub struct Turns {
    /// All work on the session's thread reports to it, and stops with it.
    pub job: Arc<Job>,
    unanswered: Mutex<usize>,
}

/// Lasts from a command being sent until its reply.
pub struct Turn(Arc<Turns>);

impl Turns {
    pub fn take(self: &Arc<Self>) -> Turn {
        *self.unanswered() += 1;
        Turn(Arc::clone(self))
    }

    pub fn share_done(&self) -> Option<f32> {
        self.job.share_done().filter(|_| *self.unanswered() > 0)
    }

    pub fn cancel(&self) {
        // The lock is held so that the turn cannot end in between, and leave the next one cancelled.
        let unanswered = self.unanswered();
        if *unanswered > 0 {
            self.job.cancel();
        }
    }

    fn unanswered(&self) -> MutexGuard<'_, usize> {
        self.unanswered.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        let mut unanswered = self.0.unanswered();
        *unanswered -= 1;
        self.0.job.begin();
    }
}
