//! The passes of a year that change only the modules' values. In order:
//!
//! | Kernel | Finds | On the CPU | In `shaders/growth` |
//! |---|---|---|---|
//! | Light | The share of the sky's light at each module | [`light`] | `light.wgsl` |
//! | Overlap | How crowded each module is | [`overlap`] | `overlap.wgsl` |
//! | Vigour | Each module's share of what the plant produces | [`vigour`] | `vigour.wgsl` |
//! | Ageing | Each module's growth, wood and leaves | [`ageing`], run as [`ageing_simd`] | `ageing.wgsl` |
//!
//! [`foliage`] prepares the input of the first two, and [`gpu`] runs the shaders. The CPU forms take sixteen modules at
//! a time: see [`lanes`].

pub mod ageing;
pub mod ageing_simd;
mod bins;
pub mod foliage;
pub mod gpu;
pub mod lanes;
pub mod light;
pub mod light_grid;
mod module_words;
pub mod overlap;
pub mod spheres;
#[cfg(test)]
mod tests;
pub mod vigour;
