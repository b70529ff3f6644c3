//! The land's shadows and sky occlusion on itself, as two maps: one of the terrain, and one out to the horizon.

use std::f32::consts::TAU;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Grid, Raster};
use glam::{Vec2, Vec3, Vec4};

use super::{HORIZON_M, Land};
use crate::textures::Image;

/// The shadows are painted again whenever the sun moves, so the maps are kept small.
const NEAR_SIDE: usize = 384;
const FAR_SIDE: usize = 320;
/// The search for the skyline starts past a texel's neighbours. Its steps lengthen by the first factor toward the sun,
/// and by the second in the directions that measure the sky.
const FIRST_STEP_TEXELS: f32 = 1.5;
const STEP_GROWTH: [f32; 2] = [1.25, 3.2];
const SKY_DIRECTIONS: usize = 5;
const SKY_STEPS: usize = 4;
/// A shadow's edge is softened over about 2 degrees each way, which hides the texels.
const PENUMBRA_SLOPE: f32 = 0.04;
/// Concavity is the mean rise over this distance. A rise of 1 in 6 fills its channel.
const CONCAVITY_TEXELS: f32 = 5.0;
const CONCAVITY_GAIN: f32 = 3.0;

/// Fits the whole land in the unit square. Past the terrain, each ring of texels is wider than the last by one factor.
///
/// As `far_uv` in `land.wgsl`.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Contraction {
    pub centre_m: Vec2,
    /// Half the terrain's longer side.
    pub core_m: f32,
    /// The core's share of the map's width.
    pub core_share: f32,
}

impl Contraction {
    pub fn of(land: &Land) -> Self {
        let centre_m = land.terrain.size_m() / 2.0;
        let core_m = centre_m.max_element();
        Self { centre_m, core_m, core_share: 1.0 / (1.0 + (1.0 + HORIZON_M / core_m).ln()) }
    }

    fn uv(&self, point_m: Vec2) -> Vec2 {
        let place = (point_m - self.centre_m) / self.core_m;
        let cores = place.abs().max_element().max(1.0);
        0.5 + 0.5 * self.core_share * place * (1.0 + cores.ln()) / cores
    }

    /// A texel's place, and its width in the far map.
    fn texel_m(&self, uv: Vec2) -> (Vec2, f32) {
        let place = (2.0 * uv - 1.0) / self.core_share;
        let rings = place.abs().max_element().max(1.0);
        let reach_m = self.core_m * (rings - 1.0).exp();
        (self.centre_m + place / rings * reach_m, 2.0 * reach_m / (self.core_share * FAR_SIDE as f32))
    }
}

/// What holds whatever the sun.
pub struct Shading {
    land: Land,
    contraction: Contraction,
    /// Elevations over the contraction's unit square, and the highest of them and the terrain's.
    far_m: Option<Raster>,
    highest_m: f32,
    maps: [Image; 2],
}

impl Shading {
    pub fn new(land: &Land) -> Self {
        let _span = tracing::debug_span!("occlude sky").entered();
        let contraction = Contraction::of(land);
        let far_m = land.has_horizon().then(|| {
            Raster::from_fn(Grid::stretched(FAR_SIDE, FAR_SIDE, Vec2::ONE), |uv| {
                let (point_m, texel_m) = contraction.texel_m(uv);
                Some(land.landform_m(point_m, texel_m / 2.0)).filter(|z| !z.is_nan()).unwrap_or(land.terrain.min_m())
            })
        });
        let highest_m = far_m.iter().flat_map(|far_m| &far_m.values).fold(land.terrain.max_m(), |most, z| z.max(most));
        let open = || Image::new(1, vec![Vec4::new(1.0, 0.5, 1.0, 1.0)]);
        let mut shading = Self { land: land.clone(), contraction, far_m, highest_m, maps: [open(), open()] };
        shading.maps = shading.paint(|point_m, texel_m| shading.under_sky(point_m, texel_m));
        shading
    }

    pub fn land(&self) -> &Land {
        &self.land
    }

    /// The terrain's map and the [`Contraction`]'s. They hold the share of the sun that reaches the ground
    /// (red), how concave it is (green), and the share of the sky that the land about it leaves (blue).
    pub fn in_sun(&self, sun: Vec3) -> [Image; 2] {
        let _span = tracing::debug_span!("shade land").entered();
        let mut maps = self.paint(|point_m, texel_m| Vec4::splat(self.sun_share(point_m, texel_m, sun)));
        for (map, sky) in maps.iter_mut().zip(&self.maps) {
            map.texels.iter_mut().zip(&sky.texels).for_each(|(texel, sky)| *texel = sky.with_x(texel.x));
        }
        maps
    }

    fn paint(&self, texel: impl Fn(Vec2, f32) -> Vec4 + Sync) -> [Image; 2] {
        let size_m = self.land.terrain.size_m();
        let near =
            Image::from_fn(NEAR_SIDE, NEAR_SIDE, |uv| texel(uv * size_m, size_m.max_element() / NEAR_SIDE as f32));
        let far_side = if self.far_m.is_some() { FAR_SIDE } else { 1 };
        let far = Image::from_fn(far_side, far_side, |uv| {
            let (point_m, texel_m) = self.contraction.texel_m(uv);
            texel(point_m, texel_m)
        });
        [near, far]
    }

    #[inline]
    fn height_m(&self, point_m: Vec2) -> f32 {
        match &self.far_m {
            Some(far_m) if !self.land.terrain.elevation_m().grid.contains(point_m) => {
                far_m.sample(self.contraction.uv(point_m))
            }
            _ => self.land.terrain.surface_m(point_m),
        }
    }

    fn sun_share(&self, point_m: Vec2, texel_m: f32, sun: Vec3) -> f32 {
        let toward_sun = sun.truncate().normalize_or(Vec2::X);
        let sun_slope = sun.z / sun.truncate().length().max(1e-3);
        let ground_m = self.height_m(point_m);
        // Further off, only a skyline that no land has could hide the sun.
        let reach_m = ((self.highest_m - ground_m) / (sun_slope - PENUMBRA_SLOPE).max(1e-3)).min(HORIZON_M);
        let (mut skyline, mut distance_m) = (-1.0_f32, FIRST_STEP_TEXELS * texel_m);
        while distance_m < reach_m && skyline < sun_slope + PENUMBRA_SLOPE {
            let caster_m = point_m + toward_sun * distance_m;
            if self.far_m.is_none() && self.land.outside_m(caster_m) > 0.0 {
                break;
            }
            skyline = skyline.max((self.height_m(caster_m) - ground_m) / distance_m);
            // A skyline far under the sun is unlikely to reach it soon.
            distance_m *= STEP_GROWTH[0] + (sun_slope - skyline.max(0.0)).clamp(0.0, 1.0);
        }
        smoothstep(-PENUMBRA_SLOPE, PENUMBRA_SLOPE, sun_slope - skyline)
    }

    fn under_sky(&self, point_m: Vec2, texel_m: f32) -> Vec4 {
        let ground_m = self.height_m(point_m);
        let reach_m = CONCAVITY_TEXELS * texel_m;
        let [east, north, west, south] = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y]
            .map(|direction| (self.height_m(point_m + direction * reach_m) - ground_m) / reach_m);
        let tilt = Vec2::new(east - west, north - south) / 2.0;
        // The sky that the ground's own tilt hides is left to its normal.
        let sine_squared = |slope: f32| slope * slope / (1.0 + slope * slope);
        let hidden = |direction: usize| {
            let direction = Vec2::from_angle(TAU * direction as f32 / SKY_DIRECTIONS as f32);
            let own = tilt.dot(direction).max(0.0);
            let distances_m = std::iter::successors(Some(reach_m), |distance_m| Some(distance_m * STEP_GROWTH[1]));
            let slopes = distances_m.take(SKY_STEPS).map(|m| (self.height_m(point_m + direction * m) - ground_m) / m);
            sine_squared(slopes.fold(own, f32::max)) - sine_squared(own)
        };
        let concavity = (CONCAVITY_GAIN * (east + north + west + south) / 4.0).clamp(-0.5, 0.5);
        Vec4::new(1.0, 0.5 + concavity, 1.0 - (0..SKY_DIRECTIONS).map(hidden).sum::<f32>() / SKY_DIRECTIONS as f32, 1.0)
    }
}
