//! The sun and the sky at the world's moment.

use ecotone_world::World;
use ecotone_world::noise::smoothstep;
use glam::{FloatExt, Vec3};

pub struct Daylight {
    /// Toward the sun.
    pub sun: Vec3,
    pub sunlight: Vec3,
    pub zenith: Vec3,
    pub horizon: Vec3,
    pub exposure: f32,
}

impl Daylight {
    pub fn new(world: &World) -> Self {
        /// The optical depth of the air straight up, for red, green and blue.
        const OPTICAL_DEPTH: Vec3 = Vec3::new(0.075, 0.125, 0.24);
        let sun = world.settings.moment.sun(world.climate.latitude_deg);
        let air_mass = 1.0 / (sun.z.max(0.0) + 0.06);
        let day = smoothstep(-0.15, 0.3, sun.z);
        let dusk = 1.0 - smoothstep(0.0, 0.3, sun.z.abs());
        let brightness = 0.025.lerp(1.0, day);
        Self {
            sun,
            sunlight: 3.1 * (-OPTICAL_DEPTH * air_mass).exp() * smoothstep(0.0, 0.03, sun.z),
            zenith: Vec3::new(0.09, 0.26, 0.75) * brightness,
            horizon: Vec3::new(0.66, 0.85, 1.12).lerp(Vec3::new(0.95, 0.62, 0.42), 0.8 * dusk) * brightness,
            exposure: 0.68 / brightness.powf(0.55),
        }
    }

    /// A closed deck of cloud turns the sky and the haze grey, and the eye opens to it.
    pub fn under(self, overcast: f32) -> Self {
        let grey = Vec3::new(0.92, 0.98, 1.08) * 0.55 * self.horizon.y;
        let [zenith, horizon] = [self.zenith, self.horizon].map(|clear| clear.lerp(grey, overcast));
        Self { zenith, horizon, exposure: self.exposure * (1.0 + 0.25 * overcast), ..self }
    }
}
