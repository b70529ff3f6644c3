//! Experiments, benchmarks and the gallery.

pub mod bench;
pub mod gallery;
pub mod validate;
