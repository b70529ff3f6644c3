//! Any refusal. Its message names the cause and the mend.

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
}
