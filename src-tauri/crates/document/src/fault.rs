//! Our own faults, as against the refusals that [`Error`] holds.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ecotone_world::Invalid;

use crate::Error;

/// A bug in Ecotone, which no other input would mend. The log has its place in the source.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(
    "a fault in Ecotone stopped this ({cause}), and the landscape is as it was: save it, and report what you did, with the log"
)]
#[non_exhaustive]
pub struct Fault {
    pub cause: String,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into() }
    }

    /// Runs work that may panic, so that a bug does not take the unsaved world down with it.
    ///
    /// The work must leave nothing half changed, as is so if it changes only a copy of the world.
    pub fn catch<T, E: Into<Failure>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, Failure> {
        catch_unwind(AssertUnwindSafe(work)).map_err(|payload| Self::of_panic(&*payload))?.map_err(Into::into)
    }

    fn of_panic(payload: &(dyn Any + Send)) -> Self {
        let message = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
        Self::new(message.unwrap_or("no cause is known"))
    }
}

/// Why some work was not done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The message names the cause and the mend.
    #[error(transparent)]
    Refused(Error),
    #[error(transparent)]
    Fault(#[from] Fault),
}

impl<Refusal: Into<Error>> From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal.into())
    }
}

impl Failure {
    /// Whether the artist stopped the work.
    pub fn is_cancellation(&self) -> bool {
        matches!(self, Self::Refused(error) if error.is_cancellation())
    }

    /// For a caller that takes only an [`Error`]. A fault keeps its message.
    pub fn into_error(self) -> Error {
        match self {
            Self::Refused(error) => error,
            Self::Fault(fault) => Invalid(fault.to_string()).into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_a_fault_with_its_cause_and_a_refusal_stays_one() {
        let fault = Fault::catch(|| -> Result<(), Error> { panic!("module {} has no parent", 7) });
        assert!(matches!(fault, Err(Failure::Fault(fault)) if fault.cause == "module 7 has no parent"));
        let refusal = Fault::catch(|| Err::<(), _>(Invalid("too wet".into())));
        assert!(matches!(refusal, Err(Failure::Refused(Error::Invalid(_)))));
    }
}
