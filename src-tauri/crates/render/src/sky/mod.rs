//! The sun, the air and the clouds, and what `sky.wgsl` reads: group 1 of the lighting pass.

mod clouds;
mod daylight;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use ecotone_world::World;
use glam::{UVec2, Vec3};

use self::clouds::{CloudPass, Clouds};
pub use self::daylight::Daylight;
use crate::bindings::Bindings;
use crate::bindings::Resource::{Texture, Uniform};
use crate::{Frame, Overlay};

/// The lighting pass is compiled with these.
pub const SOURCES: &[&str] = &[wgsl!("render/daylight.wgsl"), wgsl!("render/sky.wgsl")];

/// Haze takes about two thirds of the contrast over 20 km, as on a clear day.
const HAZE_PER_M: f32 = 1.0 / 20_000.0;
/// The most optical depth between the eye and its target, so that the land stays legible from far off, as in a map.
const MAX_HAZE_TO_TARGET: f32 = 0.025;

/// As in `daylight.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct AirUniforms {
    zenith: Vec3,
    overcast: f32,
    horizon: Vec3,
    haze_per_m: f32,
    weather: u32,
    padding: [u32; 3],
}

pub struct Sky {
    pub daylight: Daylight,
    clouds: Option<Clouds>,
    cloud_pass: Option<CloudPass>,
    /// Bound where there is no cloud, and never read.
    no_clouds: wgpu::TextureView,
    is_simulated: bool,
}

impl Sky {
    /// Keeps what still holds of the last scene's.
    pub fn new(gpu: &Gpu, world: &World, overlay: &Overlay, previous: Option<Self>) -> Self {
        let daylight = Daylight::new(world);
        let (mut clouds, mut cloud_pass) = (None, None);
        if let Some(previous) = previous {
            let is_same = |kept: &Clouds| world.weather.sky.as_ref().is_some_and(|sky| Arc::ptr_eq(sky, &kept.sky));
            clouds = previous.clouds.filter(|kept| is_same(kept) && previous.daylight.sun == daylight.sun);
            cloud_pass = previous.cloud_pass;
        }
        // False colours are there to be read.
        let clouds =
            overlay.shows_weather().then(|| clouds.or_else(|| Clouds::new(gpu, world, daylight.sun))).flatten();
        Self {
            daylight: daylight.under_cloud(clouds.as_ref().map_or(0.0, |clouds| clouds.overcast)),
            clouds,
            cloud_pass,
            no_clouds: CloudPass::target(gpu, UVec2::ONE),
            is_simulated: world.weather.sky.is_some(),
        }
    }

    /// Runs the sky's own passes for a sample, once the G-buffer is drawn. `scene` holds the uniforms of `scene.wgsl`,
    /// and the textures are the G-buffer's depths and the terrain's shading.
    pub fn prepare(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
        _sample: u32,
        scene: &wgpu::Buffer,
        textures: [&wgpu::TextureView; 2],
    ) -> Bindings {
        let air = gpu.uniform(&AirUniforms {
            zenith: self.daylight.zenith,
            overcast: self.clouds.as_ref().map_or(0.0, |clouds| clouds.overcast),
            horizon: self.daylight.horizon,
            haze_per_m: HAZE_PER_M.min(MAX_HAZE_TO_TARGET / frame.camera.distance_m),
            weather: u32::from(self.is_simulated) + u32::from(self.clouds.is_some()),
            padding: [0; 3],
        });
        if let Some(clouds) = &self.clouds {
            let cloud_pass = self.cloud_pass.get_or_insert_with(|| CloudPass::new(gpu));
            cloud_pass.march(gpu, encoder, clouds, frame, [scene, &air], textures);
        }
        let marched = self.cloud_pass.as_ref().map_or(&self.no_clouds, |cloud_pass| &cloud_pass.output);
        Bindings::new(gpu, &[Uniform(&air), Texture(marched)])
    }
}
