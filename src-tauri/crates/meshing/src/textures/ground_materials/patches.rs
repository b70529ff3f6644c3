//! Four independent noises in one texture. The ground's shader and the floor's items both read it, and so agree.

use std::sync::LazyLock;

use ecotone_world::noise::NoiseSampler;
use glam::{IVec2, Vec2, Vec4};

use crate::textures::Image;

/// As in `ground_materials.wgsl`: the side, and the standard deviations that a channel spans.
const SIDE: usize = 256;
const DEVIATIONS: f32 = 6.0;
/// The widest features across the texture, and the octaves down to two texels.
const FEATURES: i32 = 7;
const OCTAVES: u32 = 5;
/// Above the usual half, which gives patches ragged edges.
const PERSISTENCE: f32 = 0.68;

/// The texture. It tiles, and each channel is about normal, with a mean of 0.5.
pub fn patch_noise() -> &'static Image {
    // Painted on one thread, since a thread of the pool that waits here could otherwise be asked to paint.
    static NOISE: LazyLock<Image> = LazyLock::new(|| {
        let mut texels = vec![Vec4::ZERO; SIDE * SIDE];
        let sampler = NoiseSampler::default();
        for (channel, octave) in (0..4).flat_map(|channel| (0..OCTAVES).map(move |octave| (channel, octave))) {
            let (seed, period) = (u64::from(octave) + 16 * channel as u64, IVec2::splat(FEATURES << octave));
            // Each is shifted, or all would be zero at the same lattice points.
            let (shift, weight) = (Vec2::new(0.37, 0.61) * seed as f32, PERSISTENCE.powi(octave as i32));
            for (i, texel) in texels.iter_mut().enumerate() {
                let uv = Vec2::new((i % SIDE) as f32, (i / SIDE) as f32) / SIDE as f32;
                texel[channel] += weight * sampler.fractal_tiling(seed, uv * period.as_vec2() + shift, period, 1);
            }
        }
        let deviation = (texels.iter().map(|texel| texel * texel).sum::<Vec4>() / texels.len() as f32).powf(0.5);
        Image::new(SIDE, texels.iter().map(|texel| (0.5 + texel / deviation / DEVIATIONS).saturate()).collect())
    });
    &NOISE
}

/// Several times as fast as `floor`, which is a call on the processors that the build allows for.
#[inline]
pub(super) fn floored(point: Vec2) -> IVec2 {
    let truncated = point.as_ivec2();
    truncated - IVec2::from(point.cmplt(truncated.as_vec2()))
}

/// The four noises in standard deviations, filtered as a device would.
#[inline]
pub fn patch_noise_at(uv: Vec2) -> Vec4 {
    let (texels, point) = (&patch_noise().texels, uv * SIDE as f32 - 0.5);
    let first = floored(point);
    let share = point - first.as_vec2();
    let at = |x: i32, y: i32| texels[((first.y + y) as usize % SIDE) * SIDE + (first.x + x) as usize % SIDE];
    (at(0, 0).lerp(at(1, 0), share.x).lerp(at(0, 1).lerp(at(1, 1), share.x), share.y) - 0.5) * DEVIATIONS
}
