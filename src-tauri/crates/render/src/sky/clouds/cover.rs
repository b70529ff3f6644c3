//! What clouds do to the light on the land as a whole.

/// About 3/4 (1 - g), for droplets with an asymmetry g of 0.85. As in `cloud_light.wgsl`.
const TWO_STREAM_LOSS: f32 = 0.11;

/// Means over the sky.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cover {
    /// The share of the blue sky that is hidden.
    pub opacity: f32,
    /// The share of the light from above that comes through scattered.
    pub scattered: f32,
    /// The share of the sun that comes through unscattered.
    pub sunshine: f32,
    /// From 0 for a sheet, which shows only its underside, to 1 for heaps, which show their sunlit sides.
    pub heaps: f32,
}

impl Cover {
    /// Of a sheet, from the optical depths of its columns, by the two-stream approximation.
    pub fn of(depths: &[f32]) -> Self {
        let mean = |share: fn(f32) -> f32| depths.iter().copied().map(share).sum::<f32>() / depths.len() as f32;
        let sunshine = mean(|depth| (-depth).exp());
        Self {
            opacity: 1.0 - sunshine,
            scattered: mean(|depth| 1.0 / (1.0 + TWO_STREAM_LOSS * depth)) - sunshine,
            sunshine,
            heaps: 0.0,
        }
    }
}
