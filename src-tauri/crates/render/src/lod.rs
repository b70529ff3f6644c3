//! Where each level of detail of the plants gives way to the next.

use ecotone_meshing::geometry::{MID, NEAR};

/// How far two levels overlap while one fades into the other: `STAGGER / 2 + FADE` of `foliage.wgsl`, as a factor.
pub const BLEND: f32 = 1.25;
/// At normal detail, the pixel sizes at which twigs give way, then sprays, then boughs. A card is then about 110, 25
/// and 12 pixels long. A twig shorter than a metre gives way sooner, in proportion.
const TWIG_PIXEL_M: f32 = 0.008;
const NEAR_PIXEL_M: f32 = 0.03;
const MID_PIXEL_M: f32 = 0.2;

/// The size of a pixel, in metres, up to which each level is used.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LodLimits {
    pub twig_m: f32,
    pub near_m: f32,
    pub mid_m: f32,
}

impl LodLimits {
    pub fn new(detail: f32) -> Self {
        // Twigs are the costliest by far, and beyond this distance their cards have a texel for each pixel.
        let twig_m = TWIG_PIXEL_M * detail.min(1.0);
        Self { twig_m, near_m: NEAR_PIXEL_M * detail, mid_m: MID_PIXEL_M * detail }
    }

    /// The pixel sizes at which a level begins and ends, before blending.
    pub fn span_m(&self, level: u8) -> (f32, f32) {
        let end_m = |level: u8| if level == NEAR { self.near_m } else { self.mid_m * (1_u32 << (level - MID)) as f32 };
        (if level == NEAR { 0.0 } else { end_m(level - 1) }, end_m(level))
    }
}
