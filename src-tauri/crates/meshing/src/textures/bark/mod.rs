//! Bark, painted as a height map with colours, or taken from the artist's picture.
//!
//! A texture is twice as long as it is wide, and tiles.

mod fissured;
mod flaking;
mod jointed;
mod slab;
mod smooth;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3, Vec4};
use image::RgbaImage;
use image::imageops::{FilterType, resize};

pub(crate) use self::jointed::RIBS;
pub use self::slab::ALBEDO_RANGE;
use self::slab::{LENGTH, Noise, SIZE, Slab, Spot, WIDTH};
use super::image::Image;
use crate::colour::linear;
use crate::morphology::trunk::BarkKind;

/// The depth, in texels, that is read into a picture between its black and its white.
const PICTURE_RELIEF: f32 = 14.0;

/// Mip levels, each from the row at v = 0.
#[non_exhaustive]
pub struct BarkTexture {
    /// The albedo over its mean and over [`ALBEDO_RANGE`], then the height, with 0.5 for the mean.
    pub colour: Vec<RgbaImage>,
    /// The slopes round and up the stem, from -2 to 2, then the share of the sky that its furrows let in.
    pub relief: Vec<RgbaImage>,
}

impl From<Slab> for BarkTexture {
    fn from(slab: Slab) -> Self {
        let [colour, relief] = slab.into_images().map(|image| image.mip_chain().iter().map(Image::to_bytes).collect());
        Self { colour, relief }
    }
}

/// Each kind is painted once in a process.
pub fn painted(kind: BarkKind) -> Arc<BarkTexture> {
    static PAINTED: LazyLock<Mutex<HashMap<BarkKind, Arc<BarkTexture>>>> = LazyLock::new(Mutex::default);
    let known = || PAINTED.lock().unwrap_or_else(PoisonError::into_inner);
    // The lock is not held meanwhile: a painter's thread may take up another job that asks for bark.
    let texture = known().get(&kind).cloned();
    let texture = texture.unwrap_or_else(|| Arc::new(paint(kind)));
    Arc::clone(known().entry(kind).or_insert(texture))
}

fn paint(kind: BarkKind) -> BarkTexture {
    let _span = tracing::debug_span!("paint bark").entered();
    BarkTexture::from(match kind {
        BarkKind::Smooth => smooth::smooth(),
        BarkKind::Speckled => smooth::speckled(),
        BarkKind::Diamond => smooth::diamond(),
        BarkKind::Papery => smooth::papery(),
        BarkKind::Peeling => flaking::peeling(),
        BarkKind::Scaly => flaking::scaly(),
        BarkKind::Thatched => flaking::thatched(),
        BarkKind::Furrowed => fissured::FURROWED.paint(),
        BarkKind::Interlaced => fissured::INTERLACED.paint(),
        BarkKind::Fibrous => fissured::FIBROUS.paint(),
        BarkKind::Plated => fissured::PLATED.paint(),
        BarkKind::Weathered => fissured::WEATHERED.paint(),
        BarkKind::Ringed => jointed::ringed(),
        BarkKind::Culm => jointed::culm(),
        BarkKind::Ribbed => jointed::ribbed(),
    })
}

/// A tiling picture as bark, which is higher where it is brighter, and its mean albedo.
///
/// It is repeated up the texture as often as best keeps its proportions.
pub fn from_picture(picture: &RgbaImage) -> (BarkTexture, Vec3) {
    let repeats = (2.0 * picture.width() as f32 / picture.height() as f32).round().clamp(1.0, 8.0);
    let fitted = resize(picture, WIDTH as u32, (SIZE.y / repeats).ceil() as u32, FilterType::Triangle);
    let albedo = |at: Vec2| {
        let row = ((at.y / SIZE.y * repeats).fract() * fitted.height() as f32) as u32;
        let [red, green, blue, _] = fitted.get_pixel(at.x as u32, fitted.height() - 1 - row.min(fitted.height() - 1)).0;
        linear(ecotone_world::Colour([red, green, blue]))
    };
    let mut slab = Slab::from_fn(|at| {
        let colour = albedo(at);
        Spot { height: PICTURE_RELIEF * (colour.element_sum() / 3.0).sqrt(), colour }
    });
    // A photograph's grain is no relief.
    slab.soften();
    let mean = slab.mean_colour();
    (slab.into(), mean)
}

/// What varies over a whole trunk, whatever its bark: a slow drift, and where moss, lichen and the next stage of bark
/// come first. Those three are spread about evenly from 0 to 1, so that a threshold is also the share covered.
pub fn weathering() -> Image {
    let _span = tracing::debug_span!("paint weathering").entered();
    let [drift, moss, lichen, streaks, tufts] =
        [(1, 170.0, 170.0, 2), (2, 90.0, 80.0, 5), (3, 15.0, 12.0, 3), (4, 22.0, 64.0, 4), (5, 2.5, 2.0, 2)]
            .map(|(seed, across, along, octaves)| Noise::new(seed, across, along, octaves));
    let even = |noise: f32| smoothstep(-1.15, 1.15, noise);
    Image::from_fn(WIDTH, LENGTH, |uv| {
        let at = uv * SIZE;
        let (drifts, tuft) = (drift.push(at), tufts.at(at));
        let lichen = 0.75 * lichen.at(at) + 0.55 * drifts.y + 0.3 * tuft;
        Vec4::new(0.5 + 0.3 * drifts.x, even(moss.at(at) + 0.3 * tuft), even(lichen), even(streaks.at(at)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bark_keeps_its_species_colour_and_meets_itself_at_the_edges() {
        for kind in [BarkKind::Furrowed, BarkKind::Scaly, BarkKind::Papery] {
            let levels = &painted(kind).colour;
            let mean = |channel: usize| {
                levels[0].pixels().map(|texel| u32::from(texel[channel])).sum::<u32>() as f32 / (WIDTH * LENGTH) as f32
            };
            assert!((Vec3::from([0, 1, 2].map(mean)) / 255.0 * ALBEDO_RANGE).abs_diff_eq(Vec3::ONE, 0.02), "{kind:?}");
            let height = |x: usize, y: usize| levels[0][((x % WIDTH) as u32, y as u32)][3];
            let step = |x: usize| (0..LENGTH).map(|y| u32::from(height(x, y).abs_diff(height(x + 1, y)))).sum::<u32>();
            assert!(Some(step(WIDTH - 1)) <= (0..WIDTH - 1).map(step).max(), "{kind:?}");
        }
    }

    #[test]
    fn the_dark_stripes_of_a_picture_become_furrows() {
        let picture = RgbaImage::from_fn(64, 64, |x, _| image::Rgba([if x % 16 < 2 { 20 } else { 160 }; 4]));
        let (BarkTexture { colour, relief }, albedo) = from_picture(&picture);
        let [furrow, ridge] = [(8, 0), (72, 0)];
        assert!(colour[0][furrow][3] < colour[0][ridge][3]);
        assert!(relief[0][furrow][2] < 200 && relief[0][ridge][2] > 250);
        assert!((0.25..0.35).contains(&albedo.x), "{albedo}");
    }
}
