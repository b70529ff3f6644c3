//! From a record of hours, days or months to the twelve means.

use std::collections::BTreeMap;

use ecotone_world::{Invalid, calendar, refuse};

use super::dates::{Date, NAMES};
use super::station::ClimateTable;

/// A month counts if it has this share of its readings. The rest are then taken to be dry.
const MIN_COVERAGE: f64 = 0.8;

/// What is missing is None.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    pub date: Date,
    pub temperature_c: Option<f64>,
    pub precipitation_mm: Option<f64>,
}

/// Each year's month is totalled first, so that a record which ends in June does not weigh spring twice.
pub fn summarise(readings: &[Reading]) -> Result<ClimateTable, Invalid> {
    let mut days: BTreeMap<Date, usize> = BTreeMap::new();
    let mut months: BTreeMap<(usize, u32), Vec<&Reading>> = BTreeMap::new();
    for reading in readings {
        *days.entry(reading.date).or_default() += 1;
        months.entry((reading.date.month, reading.date.year)).or_default().push(reading);
    }
    let mut counts: Vec<usize> = days.values().copied().collect();
    counts.sort_unstable();
    let (is_monthly, per_day) = (days.len() == months.len(), counts.get(counts.len() / 2).copied().unwrap_or(1));

    let mean_of = |what: &str, value: fn(&Reading) -> Option<f64>, is_summed: bool| {
        let mut means = [0.0; 12];
        for (month, mean) in means.iter_mut().enumerate() {
            let full = if is_monthly { 1 } else { per_day * calendar::DAYS[month] };
            let of_year = |(_, in_month): (_, &Vec<&Reading>)| {
                let (total, count) = in_month
                    .iter()
                    .filter_map(|reading| value(reading))
                    .fold((0.0, 0.0), |(total, count), amount| (total + amount, count + 1.0));
                (count >= MIN_COVERAGE * full as f64)
                    .then(|| if is_summed && !is_monthly { total } else { total / count })
            };
            let years: Vec<f64> = months.range((month, 0)..(month + 1, 0)).filter_map(of_year).collect();
            let missing = readings.iter().filter(|reading| years.is_empty() && value(reading).is_none()).count();
            if 2 * missing > readings.len() {
                refuse!("it lacks the {what} in {missing} of its {} readings: give a file that has it", readings.len());
            } else if years.is_empty() {
                refuse!("it lacks the {what} of a whole {}: give all twelve months, or a longer record", NAMES[month]);
            }
            *mean = (years.iter().sum::<f64>() / years.len() as f64) as f32;
        }
        Ok::<_, Invalid>(means)
    };
    Ok(ClimateTable {
        temperature_c: mean_of("temperature", |reading| reading.temperature_c, false)?,
        precipitation_mm: mean_of("precipitation", |reading| reading.precipitation_mm, true)?,
    })
}
