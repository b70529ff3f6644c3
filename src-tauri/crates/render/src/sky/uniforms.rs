//! The uniform block of `atmosphere.wgsl`.

use bytemuck::{Pod, Zeroable};
use ecotone_world::noise::smoothstep;
use glam::{FloatExt, Vec2, Vec3, Vec4};

use super::Sky;
use super::clouds::CloudUniforms;
use super::daylight::bearing;
use crate::Camera;

/// A camera that looks down, between these pitches, sees no more than this optical depth before its target. So the land
/// stays legible from far off, as in a map.
const MAP_PITCH_RAD: [f32; 2] = [0.2, 0.55];
const MAX_HAZE_TO_TARGET: f32 = 0.015;
/// Made-up clouds cast no shadow within this distance of the camera's target, and this share of its own distance more.
const SUNLIT_M: f32 = 180.0;
const SUNLIT_SHARE: f32 = 0.45;
/// The haze under a closed deck is this bright, over the sky's light on the ground: half the sky, and a little land.
const OVERCAST_HAZE: f32 = 0.62;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct AtmosphereUniforms {
    rayleigh_per_m: Vec3,
    floor_m: f32,
    aerosol_per_m: Vec3,
    haze_share: f32,
    haze_sunlight: Vec3,
    overcast: f32,
    haze_ambient: Vec3,
    night: f32,
    cloud_sunlight: Vec3,
    sunlit_m: f32,
    cirrus_sunlight: Vec4,
    clear_skylight: Vec4,
    groundlight: Vec4,
    target_m: Vec4,
    sidelight: [Vec4; 3],
    sun_bearing: Vec2,
    are_clouds_behind_land: u32,
    night_vision: f32,
    clouds: CloudUniforms,
}

impl AtmosphereUniforms {
    pub fn new(sky: &Sky, camera: &Camera) -> Self {
        let Sky { daylight, clear, clouds, .. } = sky;
        let [rayleigh_per_m, aerosol_per_m] = clear.air.extinction_per_km().map(|per_km| 1e-3 * per_km);
        let legible_share = (MAX_HAZE_TO_TARGET / ((rayleigh_per_m + aerosol_per_m).y * camera.distance_m)).min(1.0);
        // Above the clouds the sky is clear.
        let is_below = camera.eye_m().z < clouds.uniforms.span_m[1];
        let overcast = if is_below { clouds.overcast } else { 0.0 };
        let on_the_ground = daylight.sunshine * daylight.sunlight * daylight.sun.z.max(0.0) + daylight.skylight;
        Self {
            rayleigh_per_m,
            floor_m: sky.floor_m,
            aerosol_per_m,
            haze_share: 1.0.lerp(legible_share, smoothstep(MAP_PITCH_RAD[0], MAP_PITCH_RAD[1], camera.pitch_rad)),
            haze_sunlight: clear.haze_sunlight * (1.0 - overcast) * (1.0 - clouds.cover.opacity),
            overcast,
            haze_ambient: clear.haze_ambient.lerp(OVERCAST_HAZE * daylight.skylight, overcast),
            night: clear.night,
            cloud_sunlight: clear.cloud_sunlight,
            sunlit_m: SUNLIT_M + SUNLIT_SHARE * camera.distance_m,
            cirrus_sunlight: clear.cirrus_sunlight.extend(0.0),
            clear_skylight: clear.skylight().extend(0.0),
            groundlight: (clear.air.ground_albedo * on_the_ground).extend(0.0),
            target_m: camera.target_m.extend(0.0),
            sidelight: daylight.sidelight.map(|radiance| radiance.extend(0.0)),
            sun_bearing: bearing(daylight.sun),
            are_clouds_behind_land: clouds.are_behind_land(camera.eye_m()).into(),
            night_vision: if sky.has_false_colours { 0.0 } else { clear.night },
            clouds: clouds.uniforms,
        }
    }
}
