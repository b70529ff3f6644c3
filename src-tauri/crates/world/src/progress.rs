//! How long work reports to whoever waits for it.

pub trait Progress: Sync {
    /// Says that `done` of `total` parts of the work are finished.
    fn report(&self, done: u64, total: u64);

    /// Whether the work should stop at the next point where its result is whole.
    fn cancelled(&self) -> bool {
        false
    }
}

/// For work that nobody watches.
pub struct Unwatched;

impl Progress for Unwatched {
    fn report(&self, _done: u64, _total: u64) {}
}
