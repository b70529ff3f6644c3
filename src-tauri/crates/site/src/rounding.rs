//! Rounding of the fields that plants read.

/// Steps in a unit. They are too fine to see, and a power of two is exact in a float.
const STEPS: f32 = 128.0;

/// Plants read rounded values, so that a faint change far away changes nothing. A hole reads as 1.
pub(crate) fn rounded(share: f32) -> f32 {
    if share.is_nan() { 1.0 } else { ((share * STEPS + 0.5) as u32) as f32 / STEPS }
}
