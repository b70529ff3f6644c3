//! Where the heavy kernels run, and going on on the CPU when a GPU fails.

use ecotone_gpu::{Gpu, GpuError};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Warnings;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Backend {
    /// The GPU if it is hardware, and else the CPU.
    #[default]
    Auto,
    Cpu,
    Gpu,
}

impl Backend {
    /// None for the CPU.
    pub fn open(self) -> Result<Option<Gpu>, GpuError> {
        match self {
            Self::Cpu => Ok(None),
            Self::Gpu => Gpu::open().map(Some),
            Self::Auto => Ok(Gpu::open().ok().filter(Gpu::is_hardware)),
        }
    }
}

/// A model's kernels. Their default is the CPU's, which cannot fail.
pub(crate) struct WithCpuFallback<T> {
    /// What they do, for the notice.
    work: &'static str,
    /// The GPU's until that fails.
    pub current: T,
}

impl<T: Default> WithCpuFallback<T> {
    pub fn new(
        work: &'static str,
        gpu: Option<&Gpu>,
        on_gpu: impl FnOnce(Gpu) -> Result<T, GpuError>,
        warnings: &mut Warnings,
    ) -> Self {
        let on_gpu = gpu.cloned().and_then(|gpu| on_gpu(gpu).map_err(|error| warnings.push(notice(work, &error))).ok());
        Self { work, current: on_gpu.unwrap_or_default() }
    }

    /// If `run` fails it must have changed nothing. It is then run on the CPU, as all that follows is.
    pub fn run<R>(
        &mut self,
        warnings: &mut Warnings,
        mut run: impl FnMut(&mut T) -> Result<R, GpuError>,
    ) -> Result<R, GpuError> {
        run(&mut self.current).or_else(|error| {
            warnings.push(notice(self.work, &error));
            self.current = T::default();
            run(&mut self.current)
        })
    }
}

fn notice(work: &str, error: &GpuError) -> String {
    let notice = format!("{work} goes on on the CPU, since {error}");
    tracing::warn!("{notice}");
    notice
}
