//! The graphics device, and the buffers and compute kernels that the models and the renderer share.

mod buffer;
mod device;
mod kernel;

pub use buffer::Storage;
pub use device::{Gpu, GpuError};
pub use kernel::Kernel;

/// The text of a file under `shaders/`, built into the binary.
#[macro_export]
macro_rules! wgsl {
    ($path:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shaders/", $path))
    };
}
