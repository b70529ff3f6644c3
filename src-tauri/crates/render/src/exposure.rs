//! Exposure, metered from the light that falls before the camera. The picture itself has no say, so all parts of a large
//! still agree, and a pale desert stays paler than a dark wood.

use glam::Vec3;

use crate::Camera;
use crate::light_volume::LightVolume;
use crate::sky::Daylight;

/// A white surface under the metered light is exposed to this. It is above 1, as a photographer opens up for foliage.
const WHITE: f32 = 2.3;
/// The share of the full sun that falls on the average face of a landscape, beside what falls on level ground.
const SUN_ON_SLOPES: f32 = 0.4;
/// The exposure makes up for these powers of the light that is lost to dusk, and to the crowns. At 1, night would look
/// like day, and a wood like a meadow.
const DUSK_ADAPTATION: f32 = 0.75;
const SHADE_ADAPTATION: f32 = 0.82;
/// The deepest shade that it makes up for.
const MIN_SHARE: f32 = 0.004;
/// The light is read at these distances along the view, so that an opening ahead is not burnt out.
const METER_DISTANCES_M: [f32; 5] = [2.0, 6.0, 11.0, 18.0, 28.0];

pub fn luminance(light: Vec3) -> f32 {
    light.dot(Vec3::new(0.2126, 0.7152, 0.0722))
}

#[derive(Debug, Clone, Copy)]
pub struct Metering {
    /// The factor on radiance before it is tone-mapped.
    pub exposure: f32,
    /// The light before the camera over that in the open.
    pub light_share: f32,
}

pub fn meter(daylight: &Daylight, volume: &LightVolume, camera: &Camera) -> Metering {
    /// About what the sun and the sky give together on a summer's day.
    const DAY: f32 = 2.4;
    let sun = daylight.sunlight * daylight.sunshine * (SUN_ON_SLOPES + (1.0 - SUN_ON_SLOPES) * daylight.sun.z.max(0.0));
    let open = luminance(sun + daylight.skylight).max(1e-5);
    let read = |distance_m: f32| volume.share_of_open(daylight, camera.eye_m() + camera.forward() * distance_m);
    let share = METER_DISTANCES_M.map(read).iter().sum::<f32>() / METER_DISTANCES_M.len() as f32;
    let exposure = WHITE / DAY * (DAY / open).powf(DUSK_ADAPTATION) / share.max(MIN_SHARE).powf(SHADE_ADAPTATION);
    Metering { exposure, light_share: share }
}
