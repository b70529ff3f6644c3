//! The ground's detail: grass, litter, rock and smooth noise, one a channel.

use ecotone_world::noise::smoothstep;
use glam::{IVec2, Vec2, Vec4};

use super::image::Image;
use super::noise::{noise, voronoi};

/// As in `lighting.wgsl`.
const SIDE: usize = 512;

/// The texture and its mip levels. It tiles, and each channel lies about 0.5.
pub fn paint() -> Vec<Image> {
    let _span = tracing::debug_span!("paint ground").entered();
    let image = Image::from_fn(SIDE, SIDE, |uv| {
        let smooth = noise(1, uv, 5, 5, 5);
        // Blades, and the tussocks that they stand in.
        let grass = 0.5 + 0.4 * noise(2, uv, 96, 96, 2) + 0.3 * noise(3, uv, 14, 14, 2);
        // Each cell is a dead leaf of its own tone, with a dark gap about it.
        let (leaf_edge, leaf) = voronoi(4, uv, IVec2::splat(56));
        let litter = smoothstep(0.0, 0.2, leaf_edge) * (0.15 + 0.85 * leaf);
        // Rough blocks, whose joints open only where the smooth noise is high.
        let crags = noise(5, uv, 6, 6, 6);
        let (block_edge, block) = voronoi(6, uv + 0.035 * Vec2::new(crags, smooth), IVec2::new(11, 6));
        let rock = (0.42 + 0.14 * block + 0.36 * crags + 0.3 * (grass - 0.5))
            * (1.0 - smoothstep(0.08, 0.0, block_edge) * smooth.max(0.0));
        Vec4::new(grass, litter, rock, 0.5 + 0.5 * smooth)
    });
    image.mip_chain()
}
