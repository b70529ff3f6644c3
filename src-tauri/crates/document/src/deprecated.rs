//! Released names that have a better one now.

use ecotone_world::Progress;

use crate::job::{Job, run_cancellable};
use crate::{Error, Failure, Fault};

impl Job {
    #[deprecated(note = "use `job::run_cancellable` within `Fault::catch`, which tells a fault from a refusal")]
    pub fn wait_for<T: Send + 'static>(
        &self,
        work: impl FnOnce(&dyn Progress) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        Fault::catch(|| run_cancellable(self, work)).map_err(Failure::into_error)
    }
}
