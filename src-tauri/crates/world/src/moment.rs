//! Where the sun stands at a day and an hour.

use std::f32::consts::TAU;

use glam::Vec3;

use crate::{Invalid, Moment};

const AXIAL_TILT_DEG: f32 = 23.44;

impl Moment {
    /// The unit vector toward the sun.
    pub fn sun(&self, latitude_deg: f32) -> Vec3 {
        let declination = -AXIAL_TILT_DEG.to_radians() * (TAU * (self.day_of_year + 10.0) / 365.0).cos();
        let (sin_declination, cos_declination) = declination.sin_cos();
        let (sin_hour, cos_hour) = (TAU * (self.hour - 12.0) / 24.0).sin_cos();
        let (sin_latitude, cos_latitude) = latitude_deg.to_radians().sin_cos();
        Vec3::new(
            -cos_declination * sin_hour,
            cos_latitude * sin_declination - sin_latitude * cos_declination * cos_hour,
            sin_latitude * sin_declination + cos_latitude * cos_declination * cos_hour,
        )
    }

    pub fn check(&self) -> Result<(), Invalid> {
        self.check_ranges()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_midsummer_noon_sun_stands_south_at_the_tilt_above_the_colatitude() {
        let sun = Moment { day_of_year: 172.0, hour: 12.0 }.sun(47.0);
        assert!((sun.z.asin().to_degrees() - (90.0 - 47.0 + 23.44)).abs() < 0.05);
        assert!(sun.y < 0.0 && sun.x.abs() < 1e-5);
    }

    #[test]
    fn the_equinox_sun_rises_in_the_east_at_six() {
        assert!(Moment { day_of_year: 81.0, hour: 6.0 }.sun(-35.0).distance(Vec3::X) < 0.01);
    }
}
