//! What one texel of a baked card holds, in the 32 bits that `foliage.wgsl` reads.

use glam::{Vec2, Vec3};

use crate::twigs::Part;

/// The greatest value of a field of four bits.
const STEPS: f32 = 15.0;
/// The range of tones that is kept.
const TONES: [f32; 2] = [0.4, 1.9];

/// From the lowest bit, four bits each: the cover of the body, the cover of wood, the body's random number, its tone,
/// its openness, and its normal's x and y. Then two bits for its part, one for an underside, and one for a leaf behind.
#[repr(transparent)]
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Texel(u32);

/// The nearest leaf, blossom or fruit in a texel.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Body {
    pub part: Part,
    /// A random number for that leaf, which decides when it turns and falls.
    pub id: f32,
    /// A factor on the albedo.
    pub tone: f32,
    /// The share of the sky that the card's other leaves leave it.
    pub openness: f32,
    /// Of the side that is seen, with z toward the viewer.
    pub normal: Vec3,
    pub is_underside: bool,
    /// Whether a leaf shows here when the blossom or the fruit is out of season.
    pub has_leaf: bool,
}

impl Texel {
    /// `rounding`, from 0 to 1, should differ between texels, so that a faint cover is right on average.
    #[inline]
    pub(super) fn with_covers(self, covers: Vec2, rounding: f32) -> Self {
        let [body, wood] = covers.to_array().map(|cover| ((cover * STEPS + rounding) as u32).min(15));
        Self(self.0 & !0xff | body | wood << 4)
    }

    /// The shares of it that its body and wood cover, each as if the other were not there.
    #[inline]
    pub fn covers(self) -> Vec2 {
        Vec2::new(self.field(0), self.field(1))
    }

    /// `None` where there is only wood or nothing.
    #[inline]
    pub fn body(self) -> Option<Body> {
        (self.0 & 15 != 0).then(|| {
            let slant = 2.0 * Vec2::new(self.field(5), self.field(6)) - 1.0;
            Body {
                part: [Part::Leaf, Part::Blossom, Part::Fruit, Part::Wood][self.0 as usize >> 28 & 3],
                id: self.field(2),
                tone: TONES[0] + (TONES[1] - TONES[0]) * self.field(3),
                openness: self.field(4),
                normal: slant.extend((1.0 - slant.length_squared()).max(0.0).sqrt()),
                is_underside: self.0 >> 30 & 1 == 1,
                has_leaf: self.0 >> 31 == 1,
            }
        })
    }

    #[inline]
    pub(super) fn with_leaf_behind(self) -> Self {
        Self(self.0 | 1 << 31)
    }

    #[inline]
    fn field(self, index: u32) -> f32 {
        (self.0 >> (4 * index) & 15) as f32 / STEPS
    }
}

impl From<Body> for Texel {
    /// Wholly covered by the body.
    #[inline]
    fn from(body: Body) -> Self {
        let (tone, slant) = ((body.tone - TONES[0]) / (TONES[1] - TONES[0]), 0.5 + 0.5 * body.normal);
        let fields = [1.0, 0.0, body.id, tone, body.openness, slant.x, slant.y];
        let flags = body.part as u32 | u32::from(body.is_underside) << 2 | u32::from(body.has_leaf) << 3;
        Self(fields.iter().rev().fold(flags, |bits, share| bits << 4 | (share.clamp(0.0, 1.0) * STEPS + 0.5) as u32))
    }
}
