//! The light and the season at the world's moment.

use ecotone_world::calendar::on_day;
use ecotone_world::habitat::HUMID_ARIDITY;
use ecotone_world::noise::smoothstep;
use ecotone_world::{Climate, World};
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

/// What the time of year does to the ground and to deciduous leaves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Season {
    /// At the reference elevation.
    pub temperature_c: f32,
    /// From 0 in a desert to 1 where rain never lacks.
    pub moisture: f32,
    pub year_moisture: f32,
    /// The share of leaves on a deciduous plant, and the share of those that have turned.
    pub leaf_share: f32,
    pub autumn_share: f32,
}

impl Season {
    pub fn new(climate: &Climate, day_of_year: f32) -> Self {
        let moisture = |yearly_mm: f32, temperature_c: f32| {
            (Climate::aridity_of(yearly_mm, temperature_c) / HUMID_ARIDITY).min(1.0)
        };
        // Soil holds the rain of the last two months.
        let moisture_on = |day: f32| {
            let rain_mm = on_day(&climate.precipitation_mm, day - 10.0) + on_day(&climate.precipitation_mm, day - 40.0);
            moisture(6.0 * rain_mm, on_day(&climate.temperature_c, day))
        };
        let warmest_c = climate.temperature_c.into_iter().fold(f32::MIN, f32::max);
        let wettest = (0..12).map(|month| moisture_on(30.4 * month as f32)).fold(0.01, f32::max);
        // 1 in the growing season and 0 in the dormant one. The best of the year is always growing season.
        let growing = |day: f32| {
            let full_c = warmest_c.min(13.0);
            let warm = (on_day(&climate.temperature_c, day) - full_c) / 9.0 + 1.0;
            warm.min(moisture_on(day) / (0.4 * wettest)).clamp(0.0, 1.0)
        };
        let now = growing(day_of_year);
        let waning = growing(day_of_year + 20.0) < growing(day_of_year - 20.0);
        Self {
            temperature_c: on_day(&climate.temperature_c, day_of_year),
            moisture: moisture_on(day_of_year),
            year_moisture: moisture(climate.yearly_precipitation_mm(), climate.mean_temperature_c()),
            leaf_share: if waning { smoothstep(0.05, 0.4, now) } else { smoothstep(0.25, 0.7, now) },
            autumn_share: if waning { smoothstep(0.95, 0.4, now) } else { 0.0 },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn temperate_leaves_are_green_in_july_turned_in_october_and_gone_in_january() {
        let [july, october, january] = [200.0, 290.0, 15.0].map(|day| Season::new(&Climate::default(), day));
        assert_eq!((july.leaf_share, july.autumn_share), (1.0, 0.0));
        assert!(october.leaf_share > 0.8 && october.autumn_share > 0.8);
        assert_eq!(january.leaf_share, 0.0);
    }

    #[test]
    fn tropical_leaves_fall_in_the_dry_season() {
        let precipitation_mm = [0.0, 0.0, 5.0, 40.0, 120.0, 200.0, 250.0, 250.0, 180.0, 50.0, 5.0, 0.0];
        let climate = Climate { temperature_c: [26.0; 12], precipitation_mm, ..Climate::default() };
        assert_eq!(Season::new(&climate, 220.0).leaf_share, 1.0);
        assert_eq!(Season::new(&climate, 40.0).leaf_share, 0.0);
    }
}
