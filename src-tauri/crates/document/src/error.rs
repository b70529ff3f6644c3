//! Refusals.

/// Work that was refused or cancelled. The message names the cause and the mend. A bug of ours is a
/// [`Fault`](crate::Fault) instead.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Invalid(#[from] ecotone_world::Invalid),
    #[error(transparent)]
    Format(#[from] ecotone_formats::FormatError),
    #[error(transparent)]
    Store(#[from] ecotone_store::StoreError),
    #[error(transparent)]
    Gpu(#[from] ecotone_gpu::GpuError),
    #[error("it was cancelled, and nothing has changed")]
    Cancelled,
}

impl Error {
    /// Whether the artist stopped the work.
    pub fn is_cancellation(&self) -> bool {
        matches!(self, Self::Cancelled) || matches!(self, Self::Store(error) if error.is_cancellation())
    }
}
