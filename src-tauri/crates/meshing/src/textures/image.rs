//! A texture in memory.

use glam::{Vec2, Vec4};
use image::RgbaImage;
use rayon::prelude::*;

/// Four channels from 0 to 1, row by row.
#[derive(Clone)]
#[non_exhaustive]
pub struct Image {
    /// The texels in a row.
    pub width: usize,
    /// From the row at v = 0.
    pub texels: Vec<Vec4>,
}

impl Image {
    /// From whole rows of `width` texels.
    pub fn new(width: usize, texels: Vec<Vec4>) -> Self {
        Self { width, texels }
    }

    /// Evaluates `texel` over the unit square.
    pub fn from_fn(width: usize, height: usize, texel: impl Fn(Vec2) -> Vec4 + Sync) -> Self {
        let size = Vec2::new(width as f32, height as f32);
        let at = |i: usize| texel((Vec2::new((i % width) as f32, (i / width) as f32) + 0.5) / size);
        Self { width, texels: (0..width * height).into_par_iter().map(at).collect() }
    }

    /// With a byte to each channel, and its rows in the same order.
    pub fn to_bytes(&self) -> RgbaImage {
        let bytes = self.texels.iter().map(|texel| (*texel * 255.0 + 0.5).to_array().map(|channel| channel as u8));
        let (width, height) = (self.width as u32, (self.texels.len() / self.width) as u32);
        RgbaImage::from_vec(width, height, bytes.collect::<Vec<_>>().into_flattened()).expect("the rows are whole")
    }

    /// This image and each of its halvings, until it is one texel wide. It must be at least as long as it is wide.
    pub fn mip_chain(self) -> Vec<Self> {
        std::iter::successors(Some(self), |image| {
            let width = image.width / 2;
            let average = |i: usize| {
                let first = 2 * (i / width * image.width + i % width);
                [0, 1, image.width, image.width + 1].iter().map(|step| image.texels[first + step]).sum::<Vec4>() / 4.0
            };
            (width > 0).then(|| Self { width, texels: (0..image.texels.len() / 4).map(average).collect() })
        })
        .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mip_chain_halves_down_to_the_mean() {
        let levels = Image::from_fn(8, 8, |uv| Vec4::new(uv.x, uv.y, uv.x * uv.y, 1.0)).mip_chain();
        assert_eq!(levels.iter().map(|level| level.width).collect::<Vec<_>>(), [8, 4, 2, 1]);
        assert_eq!(levels[2].texels[1], Vec4::new(0.75, 0.25, 0.1875, 1.0));
        assert_eq!(levels[3].texels, [Vec4::new(0.5, 0.5, 0.25, 1.0)]);
    }
}
