//! What the materials of all formats share.

/// Bark, leaves and ground are all nearly matt.
pub const ROUGHNESS: f64 = 0.9;
/// Under a half, since mip levels thin the leaves' outline and a far crown would go bare.
pub const ALPHA_CUTOFF: f64 = 0.4;
