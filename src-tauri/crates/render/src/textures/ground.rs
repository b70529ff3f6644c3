//! The ground's detail: grass, litter, rock and smooth noise, one a channel.

use ecotone_world::noise::smoothstep;
use glam::{IVec2, Vec4};

use super::{Image, cells, noise};

const SIDE: usize = 512;

pub fn paint() -> Vec<Image> {
    let image = Image::from_fn(SIDE, SIDE, |uv| {
        let smooth = noise(1, uv, 5, 5, 5);
        let grass = 0.5 + 0.4 * noise(2, uv, 96, 96, 2) + 0.3 * noise(3, uv, 14, 14, 2);
        let (leaf_edge, leaf) = cells(4, uv, IVec2::splat(56));
        let litter = smoothstep(0.0, 0.2, leaf_edge) * (0.15 + 0.85 * leaf);
        let crags = noise(5, uv, 9, 9, 5);
        let rock = 0.28 + 0.9 * crags.abs().sqrt() * 0.55 + 0.2 * smooth;
        Vec4::new(grass, litter, rock, 0.5 + 0.5 * smooth)
    });
    image.mip_chain()
}
