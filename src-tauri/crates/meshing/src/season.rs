//! The state of leaves and grass on a day of the year.

use ecotone_world::calendar::on_day;
use ecotone_world::habitat::HUMID_ARIDITY;
use ecotone_world::noise::smoothstep;
use ecotone_world::{Climate, Foliage, World};

/// What the time of year does to the ground and to deciduous leaves.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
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
    /// On the day for which the world's pictures are taken, in its present climate.
    pub fn of(world: &World) -> Self {
        Self::new(&world.climate_now(), world.settings.moment.day_of_year)
    }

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

    /// The share of a species' leaves that are on the plant, and the share of those that have turned.
    pub fn leaf_shares(&self, foliage: &Foliage) -> (f32, f32) {
        match foliage.autumn_colour {
            None => (1.0, 0.0),
            // A tussock or a fern withers where it stands.
            Some(_) if foliage.basal => (1.0, self.autumn_share.max(1.0 - self.leaf_share)),
            Some(_) => (self.leaf_share, self.autumn_share),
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
