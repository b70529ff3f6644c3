//! The weather of a step: a month's means, or days drawn from them by a stochastic weather generator.
//!
//! A climate graph says nothing of single days, so the generator's values are ours, chosen to give spells of a few
//! days.

use ecotone_world::{Climate, Purpose, Random, calendar};

/// The standard deviation of a day's temperature about the climate graph, and its correlation with the day before.
const ANOMALY_DEVIATION_C: f32 = 3.0;
const ANOMALY_PERSISTENCE: f32 = 0.7;
/// How much likelier rain is after a wet day than after a dry one.
const WET_PERSISTENCE: f32 = 0.35;
/// The share of wet days grows with the root of a month's rain, and is 35% at 100 mm.
const WET_SHARE_PER_ROOT_MM: f32 = 0.035;
/// Every month has about one wet day at least, and some dry ones.
const WET_SHARE_RANGE: [f32; 2] = [0.03, 0.8];
/// A wet day has at least this share of the mean depth, so that a month's total is never 0.
const MIN_RELATIVE_DEPTH: f32 = 0.01;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StepWeather {
    /// From 0, and whether the step is that month's first.
    pub month: usize,
    pub opens_month: bool,
    pub days: f32,
    /// At the reference elevation.
    pub temperature_c: f32,
    pub precipitation_mm: f32,
    /// The depth of the storms in which it falls.
    pub storm_mm: f32,
}

/// The share of a month's days on which it rains.
fn wet_share(month_mm: f32) -> f32 {
    (WET_SHARE_PER_ROOT_MM * month_mm.sqrt()).clamp(WET_SHARE_RANGE[0], WET_SHARE_RANGE[1])
}

impl StepWeather {
    /// A year of twelve steps.
    pub fn months(climate: &Climate) -> Vec<Self> {
        let month = |month: usize| {
            let (days, precipitation_mm) = (calendar::DAYS[month] as f32, climate.precipitation_mm[month]);
            // With depths drawn from an exponential, the typical drop falls in a storm of twice the mean.
            let storm_mm = 2.0 * precipitation_mm / (days * wet_share(precipitation_mm));
            Self {
                month,
                opens_month: true,
                days,
                temperature_c: climate.temperature_c[month],
                precipitation_mm,
                storm_mm,
            }
        };
        (0..12).map(month).collect()
    }

    /// A year of days whose months have exactly the climate graph's means.
    pub fn days(climate: &Climate, seed: u64, year: u32) -> Vec<Self> {
        let mut random = Random::new(seed, 0, year, Purpose::Weather);
        let (mut anomaly_c, mut was_wet, mut days) = (0.0, false, Vec::new());
        for month in 0..12 {
            let (count, month_mm) = (calendar::DAYS[month], climate.precipitation_mm[month]);
            let mut day = |index: usize| {
                anomaly_c = ANOMALY_PERSISTENCE * anomaly_c
                    + (1.0 - ANOMALY_PERSISTENCE * ANOMALY_PERSISTENCE).sqrt()
                        * ANOMALY_DEVIATION_C
                        * random.gaussian_pair().x;
                was_wet =
                    random.chance((1.0 - WET_PERSISTENCE) * wet_share(month_mm) + WET_PERSISTENCE * f32::from(was_wet));
                let day_of_year = (calendar::first_day(month) + index + 1) as f32;
                (
                    calendar::on_day(&climate.temperature_c, day_of_year) + anomaly_c,
                    f32::from(was_wet) * (MIN_RELATIVE_DEPTH - (1.0 - random.unit()).ln()),
                )
            };
            let mut drawn: Vec<(f32, f32)> = (0..count).map(&mut day).collect();
            if drawn.iter().all(|&(_, rain)| rain == 0.0) {
                drawn[random.bits() as usize % count].1 = 1.0;
            }
            let (total_c, total_rain) = drawn.iter().fold((0.0, 0.0), |sums, day| (sums.0 + day.0, sums.1 + day.1));
            days.extend(drawn.iter().enumerate().map(|(index, &(day_c, rain))| {
                let precipitation_mm = month_mm * rain / total_rain;
                let temperature_c = day_c + climate.temperature_c[month] - total_c / count as f32;
                Self {
                    month,
                    opens_month: index == 0,
                    days: 1.0,
                    temperature_c,
                    precipitation_mm,
                    storm_mm: precipitation_mm,
                }
            }));
        }
        days
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_keep_the_monthly_means_and_have_dry_spells() {
        let climate = Climate::default();
        let days = StepWeather::days(&climate, 1, 0);
        let july: Vec<&StepWeather> = days.iter().filter(|day| day.month == 6).collect();
        assert_eq!((days.len(), july.len()), (365, 31));
        assert!((july.iter().map(|day| day.precipitation_mm).sum::<f32>() - 105.0).abs() < 0.01);
        assert!((july.iter().map(|day| day.temperature_c).sum::<f32>() / 31.0 - 17.0).abs() < 0.01);
        assert!((70..160).contains(&days.iter().filter(|day| day.precipitation_mm > 0.0).count()));
        assert_ne!(days, StepWeather::days(&climate, 1, 1));
    }
}
