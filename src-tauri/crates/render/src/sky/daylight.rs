//! The sun and the sky at the world's moment.

use ecotone_world::World;
use ecotone_world::noise::smoothstep;
use glam::{FloatExt, Vec3};

// The sky is a gradient set by eye, and no model of scattering. Colours are linear radiance.
/// The optical depth of the air straight up, for red, green and blue.
const OPTICAL_DEPTH: Vec3 = Vec3::new(0.075, 0.125, 0.24);
/// Keeps the air mass finite at the horizon, where it is then about 17.
const HORIZON_OFFSET: f32 = 0.06;
/// Above the air. It sets the contrast between sunlit ground and shade.
const SUN_RADIANCE: f32 = 3.1;
// These are sines of the sun's elevation.
/// Direct light fades in as the disc clears the horizon.
const SUNRISE_Z: f32 = 0.03;
/// The sky brightens from 9 degrees below the horizon to 17 above, and is red within 17 of it.
const NIGHT_Z: f32 = -0.15;
const DAY_Z: f32 = 0.3;
/// Night is never quite black, so that a landscape can still be worked on.
const NIGHT_BRIGHTNESS: f32 = 0.025;
const ZENITH: Vec3 = Vec3::new(0.09, 0.26, 0.75);
const HORIZON: Vec3 = Vec3::new(0.66, 0.85, 1.12);
/// The horizon goes this share of the way to this colour at sunset.
const DUSK_SHARE: f32 = 0.8;
const DUSK_HORIZON: Vec3 = Vec3::new(0.95, 0.62, 0.42);
/// An overcast sky is this bluish grey, at this share of a clear horizon's brightness.
const OVERCAST_TINT: Vec3 = Vec3::new(0.92, 0.98, 1.08);
const OVERCAST_BRIGHTNESS: f32 = 0.55;

pub struct Daylight {
    /// Toward the sun.
    pub sun: Vec3,
    /// The irradiance over pi on a surface that faces the sun, above any cloud.
    pub sunlight: Vec3,
    /// The share of that which the clouds let through unscattered, over the land as a whole.
    pub sunshine: f32,
    /// The irradiance over pi of the sky and its clouds, on level ground.
    pub skylight: Vec3,
    pub zenith: Vec3,
    pub horizon: Vec3,
}

impl Daylight {
    pub fn new(world: &World) -> Self {
        let sun = world.settings.moment.sun(world.climate.latitude_deg);
        let air_mass = 1.0 / (sun.z.max(0.0) + HORIZON_OFFSET);
        let day = smoothstep(NIGHT_Z, DAY_Z, sun.z);
        let dusk = 1.0 - smoothstep(0.0, DAY_Z, sun.z.abs());
        let brightness = NIGHT_BRIGHTNESS.lerp(1.0, day);
        Self {
            sun,
            sunlight: SUN_RADIANCE * (-OPTICAL_DEPTH * air_mass).exp() * smoothstep(0.0, SUNRISE_Z, sun.z),
            zenith: ZENITH * brightness,
            horizon: HORIZON.lerp(DUSK_HORIZON, DUSK_SHARE * dusk) * brightness,
            sunshine: 1.0,
            skylight: ZENITH.lerp(HORIZON, 0.25) * brightness,
        }
    }

    /// A closed deck of cloud turns the sky and the haze grey.
    pub fn under_cloud(self, overcast: f32) -> Self {
        let grey = OVERCAST_TINT * OVERCAST_BRIGHTNESS * self.horizon.y;
        let [zenith, horizon] = [self.zenith, self.horizon].map(|clear| clear.lerp(grey, overcast));
        Self { zenith, horizon, sunshine: 1.0 - overcast, skylight: zenith.lerp(horizon, 0.25), ..self }
    }
}
