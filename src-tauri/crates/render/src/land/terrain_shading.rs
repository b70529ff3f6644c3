//! The terrain's shadows on itself, and its concavity.

use ecotone_meshing::textures::Image;
use ecotone_world::Terrain;
use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3, Vec4};

/// It is painted again whenever the sun moves, so it is kept small.
const SIDE: usize = 384;
/// The search for the horizon starts past a texel's neighbours, and its steps lengthen with the distance.
const FIRST_STEP_TEXELS: f32 = 1.5;
const MIN_STEP_TEXELS: f32 = 0.5;
const STEP_GROWTH: f32 = 1.12;
/// A shadow's edge is softened over about 2 degrees each way, which hides the texels.
const PENUMBRA_SLOPE: f32 = 0.04;
/// Concavity is the mean rise over this distance. A rise of 1 in 6 fills its channel.
const CONCAVITY_TEXELS: f32 = 5.0;
const CONCAVITY_GAIN: f32 = 3.0;

/// How much of the sun the terrain lets reach each place (red), and how concave the place is (green).
pub fn paint(terrain: &Terrain, sun: Vec3) -> Image {
    let _span = tracing::debug_span!("shade terrain").entered();
    let size_m = terrain.size_m();
    let texel_m = size_m.max_element() / SIDE as f32;
    let toward_sun = sun.truncate().normalize_or(Vec2::X);
    let sun_slope = sun.z / sun.truncate().length().max(1e-3);
    Image::from_fn(SIDE, SIDE, |uv| {
        let point_m = uv * size_m;
        let ground_m = terrain.surface_m(point_m);
        let mut horizon_slope = f32::MIN;
        let mut distance_m = FIRST_STEP_TEXELS * texel_m;
        while ground_m + distance_m * (sun_slope - PENUMBRA_SLOPE) < terrain.max_m()
            && terrain.elevation_m().grid.contains(point_m + toward_sun * distance_m)
        {
            horizon_slope =
                horizon_slope.max((terrain.surface_m(point_m + toward_sun * distance_m) - ground_m) / distance_m);
            distance_m = STEP_GROWTH * distance_m + MIN_STEP_TEXELS * texel_m;
        }
        let reach_m = CONCAVITY_TEXELS * texel_m;
        let around =
            [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|direction| terrain.surface_m(point_m + direction * reach_m));
        let concavity = (around.iter().sum::<f32>() / 4.0 - ground_m) / reach_m;
        Vec4::new(
            smoothstep(-PENUMBRA_SLOPE, PENUMBRA_SLOPE, sun_slope - horizon_slope.max(-1.0)),
            0.5 + (CONCAVITY_GAIN * concavity).clamp(-0.5, 0.5),
            0.0,
            1.0,
        )
    })
}
