//! The terrain's own shadows and hollows.

use ecotone_meshing::textures::Image;
use ecotone_world::Terrain;
use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3, Vec4};

/// How much of the sun the terrain lets reach each place (red), and how hollow the place is (green).
pub fn paint(terrain: &Terrain, sun: Vec3) -> Image {
    const SIDE: usize = 384;
    let size_m = terrain.size_m();
    let texel_m = size_m.max_element() / SIDE as f32;
    let toward_sun = sun.truncate().normalize_or(Vec2::X);
    let sun_slope = sun.z / sun.truncate().length().max(1e-3);
    Image::from_fn(SIDE, SIDE, |uv| {
        let point_m = uv * size_m;
        let ground_m = terrain.surface_m(point_m);
        let mut horizon_slope = f32::MIN;
        let mut distance_m = 1.5 * texel_m;
        while ground_m + distance_m * (sun_slope - 0.04) < terrain.max_m()
            && terrain.elevation_m().grid.contains(point_m + toward_sun * distance_m)
        {
            horizon_slope =
                horizon_slope.max((terrain.surface_m(point_m + toward_sun * distance_m) - ground_m) / distance_m);
            distance_m = 1.12 * distance_m + 0.5 * texel_m;
        }
        let reach_m = 5.0 * texel_m;
        let around = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|way| terrain.surface_m(point_m + way * reach_m));
        let hollow = (around.iter().sum::<f32>() / 4.0 - ground_m) / reach_m;
        Vec4::new(
            smoothstep(-0.04, 0.04, sun_slope - horizon_slope.max(-1.0)),
            0.5 + (3.0 * hollow).clamp(-0.5, 0.5),
            0.0,
            1.0,
        )
    })
}
