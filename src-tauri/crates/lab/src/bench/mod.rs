//! Benchmarks. Each makes its own landscape, and reports what it measured on which back end.

mod endurance;
mod export;
mod growth;
mod landscapes;
mod measure;
mod populate;
mod render;
mod scaling;
mod site;
mod stroke;
mod weather;
mod woods;

pub use self::endurance::{EnduranceBench, endurance};
pub use self::export::{ExportBench, ExportRun, export};
pub use self::growth::{GrowthBench, growth};
pub use self::populate::{PopulateBench, PopulatedSize, populate};
pub use self::render::{RenderBench, render};
pub use self::scaling::{ScaledRun, ScaledWork, ScalingBench, scaling};
pub use self::site::{SiteBench, site};
pub use self::stroke::{Latency, StrokeBench, stroke};
pub use self::weather::{SteppedSize, WeatherBench, weather};
pub use self::woods::{WoodView, woods};
