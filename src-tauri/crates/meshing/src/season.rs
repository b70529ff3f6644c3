//! The state of leaves and grass on a day of the year.

use ecotone_world::calendar::on_day;
use ecotone_world::habitat::HUMID_ARIDITY;
use ecotone_world::noise::smoothstep;
use ecotone_world::{Climate, Foliage, World};

use crate::morphology::Organ;

// These are set by eye, so that a temperate wood is green in July, turned in October and bare in January.
/// Soil holds the rain of the last two months, whose middles are about this many days ago.
const RAIN_LAGS_DAYS: [f32; 2] = [10.0, 40.0];
const DAYS_PER_MONTH: f32 = 30.4;
const DAYS_PER_YEAR: f32 = 365.0;
/// Blossom and fruit come and go over this many days.
const RIPENING_DAYS: f32 = 6.0;
/// Growth is full at this temperature, or in the warmest month if that is colder, and stops this far below.
const FULL_GROWTH_C: f32 = 13.0;
const DORMANCY_BELOW_C: f32 = 9.0;
/// Growth slows under this share of the wettest month's moisture.
const DROUGHT_SHARE: f32 = 0.4;
/// Autumn is when there is less growth this many days ahead than this many days ago.
const TREND_DAYS: f32 = 20.0;
/// The levels of growth between which leaves come out, turn and fall. They fall at a lower level than they came out at.
const LEAF_OUT: [f32; 2] = [0.25, 0.7];
const LEAF_TURN: [f32; 2] = [0.95, 0.4];
const LEAF_FALL: [f32; 2] = [0.05, 0.4];

/// What the time of year does to the ground and to deciduous leaves.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Season {
    /// At the reference elevation.
    pub temperature_c: f32,
    /// From 0 in a desert to 1 where rain never lacks.
    pub moisture: f32,
    /// The same, over the whole year.
    pub year_moisture: f32,
    /// The share of leaves on a deciduous plant.
    pub leaf_share: f32,
    /// The share of those that have turned.
    pub autumn_share: f32,
    /// The day of the year, or where January is warmer than July, the day half a year from it.
    pub northern_day: f32,
}

impl Season {
    /// On the day for which the world's pictures are taken, in its present climate.
    pub fn of(world: &World) -> Self {
        Self::new(&world.climate_now(), world.settings.moment.day_of_year)
    }

    /// On a day from 1 to 366.
    pub fn new(climate: &Climate, day_of_year: f32) -> Self {
        let moisture = |yearly_mm: f32, temperature_c: f32| {
            (Climate::aridity_of(yearly_mm, temperature_c) / HUMID_ARIDITY).min(1.0)
        };
        let moisture_on = |day: f32| {
            let [last_mm, before_mm] = RAIN_LAGS_DAYS.map(|lag| on_day(&climate.precipitation_mm, day - lag));
            moisture(6.0 * (last_mm + before_mm), on_day(&climate.temperature_c, day))
        };
        let warmest_c = climate.temperature_c.into_iter().fold(f32::MIN, f32::max);
        let wettest = (0..12).map(|month| moisture_on(DAYS_PER_MONTH * month as f32)).fold(0.01, f32::max);
        // 1 in the growing season and 0 in the dormant one. The best of the year is always growing season.
        let growing = |day: f32| {
            let full_c = warmest_c.min(FULL_GROWTH_C);
            let warm = (on_day(&climate.temperature_c, day) - full_c) / DORMANCY_BELOW_C + 1.0;
            warm.min(moisture_on(day) / (DROUGHT_SHARE * wettest)).clamp(0.0, 1.0)
        };
        let now = growing(day_of_year);
        let ramp = |[from, to]: [f32; 2]| smoothstep(from, to, now);
        let is_autumn = growing(day_of_year + TREND_DAYS) < growing(day_of_year - TREND_DAYS);
        let is_southern = climate.temperature_c[0] > climate.temperature_c[6];
        Self {
            temperature_c: on_day(&climate.temperature_c, day_of_year),
            moisture: moisture_on(day_of_year),
            year_moisture: moisture(climate.yearly_precipitation_mm(), climate.mean_temperature_c()),
            leaf_share: ramp(if is_autumn { LEAF_FALL } else { LEAF_OUT }),
            autumn_share: if is_autumn { ramp(LEAF_TURN) } else { 0.0 },
            northern_day: (day_of_year + if is_southern { DAYS_PER_YEAR / 2.0 } else { 0.0 }) % DAYS_PER_YEAR,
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

    /// The share of a species' blossom or fruit that is on the plant.
    pub fn organ_share(&self, organ: &Organ) -> f32 {
        let days = (self.northern_day - organ.start_day).rem_euclid(DAYS_PER_YEAR);
        if organ.duration_days >= DAYS_PER_YEAR {
            1.0
        } else {
            (days.min(organ.duration_days - days) / RIPENING_DAYS).clamp(0.0, 1.0)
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
    fn blossom_keeps_its_days_and_comes_half_a_year_later_in_the_south() {
        let blossom = Organ { start_day: 350.0, duration_days: 40.0, ..Organ::default() };
        let (north, mut south) = (Climate::default(), Climate::default());
        south.temperature_c.rotate_left(6);
        let shares = |climate| [5.0, 100.0, 187.0].map(|day| Season::new(climate, day).organ_share(&blossom));
        assert_eq!((shares(&north), shares(&south)), ([1.0, 0.0, 0.0], [0.0, 0.0, 1.0]));
    }

    #[test]
    fn tropical_leaves_fall_in_the_dry_season() {
        let precipitation_mm = [0.0, 0.0, 5.0, 40.0, 120.0, 200.0, 250.0, 250.0, 180.0, 50.0, 5.0, 0.0];
        let climate = Climate { temperature_c: [26.0; 12], precipitation_mm, ..Climate::default() };
        assert_eq!(Season::new(&climate, 220.0).leaf_share, 1.0);
        assert_eq!(Season::new(&climate, 40.0).leaf_share, 0.0);
    }
}
