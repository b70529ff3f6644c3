//! The graphics device, and the buffers and compute kernels that the models and the renderer share.
//!
//! A failure of the device never panics: it is recorded, and returned by the next [`Gpu::check`], wait or download.
//!
//! ```
//! use ecotone_gpu::{Gpu, Kernel, Storage};
//!
//! let gpu = Gpu::open()?;
//! let source = "
//!     @group(0) @binding(0) var<storage, read_write> values: array<u32>;
//!     @compute @workgroup_size(WORKGROUP_SIZE) fn twice(at: Invocation) {
//!         if item(at) < 3u { values[item(at)] *= 2u; }
//!     }";
//! let kernel = Kernel::new(&gpu, &gpu.shader("example", &[Kernel::PRELUDE, source]), "twice");
//! let values = Storage::of(&gpu, &[1_u32, 2, 3]);
//! let mut encoder = gpu.encoder();
//! kernel.dispatch(&gpu, &mut encoder.begin_compute_pass(&Default::default()), 3, &[(0, values.buffer())]);
//! gpu.queue.submit([encoder.finish()]);
//! assert_eq!(values.read::<u32>(&gpu, 3)?, [2, 4, 6]);
//! # Ok::<(), ecotone_gpu::GpuError>(())
//! ```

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
