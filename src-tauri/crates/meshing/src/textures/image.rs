//! A texture in memory.

use glam::{Vec2, Vec4};
use rayon::prelude::*;

/// Four channels from 0 to 1, row by row.
#[derive(Clone)]
#[non_exhaustive]
pub struct Image {
    pub width: usize,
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

    /// This square image and each of its halvings.
    pub fn mip_chain(self) -> Vec<Self> {
        std::iter::successors(Some(self), |image| {
            let width = image.width / 2;
            let average = |i: usize| {
                let first = 2 * (i / width * image.width + i % width);
                [0, 1, image.width, image.width + 1].iter().map(|step| image.texels[first + step]).sum::<Vec4>() / 4.0
            };
            (width > 0).then(|| Self { width, texels: (0..width * width).map(average).collect() })
        })
        .collect()
    }
}
