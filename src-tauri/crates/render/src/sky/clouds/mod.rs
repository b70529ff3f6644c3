//! Clouds, fog and rain: a volume that is simulated or made up, and the pass that marches rays through it.

mod cover;
mod fair_weather;
mod noise;
mod pass;
mod simulated;
mod volume;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::Gpu;
use ecotone_world::noise::smoothstep;
use ecotone_world::{Sky, World};
use glam::{Vec2, Vec3};

pub use self::cover::Cover;
use self::fair_weather::FairWeather;
pub use self::pass::{CloudPass, Sample};
use self::volume::{HEAP_PER_M, MIN_SUN_Z, Volume};
use super::upload;

/// The haze turns grey between these shares of the sky under cloud.
const OVERCAST_OPACITY: [f32; 2] = [0.5, 0.97];
/// Made-up clouds shift with the sun, to keep their clearing in its way, until it is this low.
const MIN_CLEARING_SUN_Z: f32 = 3.0 * MIN_SUN_Z;
/// The sun's rays pass through the clearing at about this height above the base.
const CLEARING_HEIGHT_M: f32 = 250.0;

/// Where a world's clouds come from.
#[derive(Clone)]
pub enum Source {
    Simulated(Arc<Sky>),
    MadeUp(FairWeather),
}

impl Source {
    pub const NONE: Self = Self::MadeUp(FairWeather::CLOUDLESS);

    pub fn of(world: &World) -> Self {
        world.weather.sky.clone().map_or_else(|| Self::MadeUp(FairWeather::of(world)), Self::Simulated)
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Simulated(one), Self::Simulated(other)) => Arc::ptr_eq(one, other),
            (Self::MadeUp(one), Self::MadeUp(other)) => one == other,
            _ => false,
        }
    }
}

/// What the device holds of one sky's clouds under one sun.
pub struct Clouds {
    pub source: Source,
    pub cover: Cover,
    /// From 0 where there is blue sky to 1 where there is none.
    pub overcast: f32,
    pub texture: wgpu::TextureView,
    pub uniforms: CloudUniforms,
    volume: Volume,
    sun: Vec3,
}

/// As in `atmosphere.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct CloudUniforms {
    origin_m: Vec3,
    base_m: f32,
    size_m: Vec3,
    billowiness: f32,
    cell_m: Vec3,
    scale: f32,
    pub span_m: [f32; 2],
    downwind: Vec2,
    heap_per_m: f32,
    sheet_per_m: f32,
    rain_per_m: f32,
    terrain_top_m: f32,
    cirrus: f32,
    is_made_up: u32,
    cirrus_shift: Vec2,
}

impl Clouds {
    /// Keeps what still holds of the last scene's, and says whether all did.
    pub fn new(gpu: &Gpu, world: &World, source: Source, sun: Vec3, previous: Option<Self>) -> (Self, bool) {
        let _span = tracing::debug_span!("upload clouds").entered();
        let (volume, texture) = match previous.filter(|kept| kept.source == source) {
            Some(kept) => (kept.volume, (kept.sun == sun).then_some(kept.texture)),
            None => match &source {
                Source::Simulated(sky) => (simulated::volume(sky).unwrap_or_else(Volume::clear), None),
                Source::MadeUp(weather) => (weather.volume().unwrap_or_else(Volume::clear), None),
            },
        };
        let is_kept = texture.is_some();
        let texture = texture.unwrap_or_else(|| {
            upload(gpu, volume.cells, wgpu::TextureFormat::Rgba16Float, bytemuck::cast_slice(&volume.texels(sun)))
        });
        let terrain = &world.terrain;
        let [mut cover, above_summit] =
            [terrain.median_m(), terrain.max_m()].map(|elevation_m| Cover::of(&volume.column_depths(elevation_m)));
        let mut uniforms = CloudUniforms {
            origin_m: volume.origin_m,
            base_m: volume.base_m,
            size_m: volume.size_m(),
            billowiness: volume.billowiness,
            cell_m: volume.cell_m,
            scale: volume.scale,
            span_m: volume.span_m,
            downwind: -Vec2::from(world.climate.wind_from_deg.to_radians().sin_cos()),
            heap_per_m: HEAP_PER_M * volume.scale,
            sheet_per_m: volume.sheet_per_m,
            rain_per_m: volume.rain_per_m,
            terrain_top_m: terrain.max_m(),
            ..CloudUniforms::zeroed()
        };
        if let Source::MadeUp(weather) = &source {
            let region = world.settings.region;
            let rise_m = volume.base_m + CLEARING_HEIGHT_M - terrain.median_m();
            let clearing_m =
                region.origin_m + 0.5 * region.size_m + sun.truncate() * rise_m / sun.z.max(MIN_CLEARING_SUN_Z);
            uniforms.origin_m += clearing_m.extend(0.0);
            (uniforms.cirrus, uniforms.cirrus_shift) = weather.cirrus();
            (uniforms.is_made_up, cover.sunshine) = (1, 1.0);
        }
        let overcast = smoothstep(OVERCAST_OPACITY[0], OVERCAST_OPACITY[1], above_summit.opacity);
        cover.heaps = volume.billowiness * (1.0 - overcast);
        (Self { source, cover, overcast, texture, uniforms, volume, sun }, is_kept)
    }

    /// Whether no cloud or rain can come between an eye and the terrain.
    pub fn are_behind_land(&self, eye_m: Vec3) -> bool {
        self.is_made_up() || self.uniforms.span_m[0] > eye_m.z.max(self.uniforms.terrain_top_m)
    }

    pub fn is_made_up(&self) -> bool {
        matches!(self.source, Source::MadeUp(_))
    }
}
