//! Flags and values that several commands take.

use clap::{Args, ValueEnum};
use ecotone_world::{Invalid, in_range};

#[derive(Args)]
pub struct Compute {
    /// auto takes the GPU if it is hardware
    #[arg(long, default_value = "auto")]
    pub backend: Backend,
    /// [default: one for each core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub threads: Option<usize>,
}

impl Compute {
    /// Starts the threads, and returns the back end.
    pub fn start(&self) -> Result<ecotone_document::Backend, Invalid> {
        if let Some(threads) = self.threads {
            let pool =
                rayon::ThreadPoolBuilder::new().num_threads(in_range("the number of threads", threads, 1..=1_024)?);
            pool.build_global()
                .map_err(|error| Invalid(format!("{threads} threads cannot be started ({error}): ask for fewer")))?;
        }
        Ok(match self.backend {
            Backend::Auto => ecotone_document::Backend::Auto,
            Backend::Cpu => ecotone_document::Backend::Cpu,
            Backend::Gpu => ecotone_document::Backend::Gpu,
        })
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Backend {
    Auto,
    Cpu,
    Gpu,
}

pub fn numbers<const N: usize>(text: &str) -> Result<[f32; N], String> {
    let parts: Option<Vec<f32>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(|number: &f32| number.is_finite())).collect();
    parts.and_then(|parts| parts.try_into().ok()).ok_or_else(|| format!("give {N} numbers with commas between them"))
}
