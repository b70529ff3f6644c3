//! What follows from the climate graph.

use glam::FloatExt;
use serde::{Deserialize, Serialize};

use crate::{Climate, Invalid, in_range, refuse};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct ClimateChange {
    pub year: u32,
    pub warming_c: f32,
    pub precipitation_factor: f32,
}

impl Climate {
    /// The graph with a year's change applied.
    pub fn in_year(&self, year: u32) -> Self {
        let (warming_c, precipitation_factor) = self.change_in(year);
        self.changed(warming_c, precipitation_factor)
    }

    /// A year's warming, and its factor on precipitation.
    pub fn change_in(&self, year: u32) -> (f32, f32) {
        let next = self.changes.partition_point(|change| change.year <= year);
        let Some(from) = self.changes.get(next.saturating_sub(1)) else { return (0.0, 1.0) };
        let to = self.changes.get(next).unwrap_or(from);
        let share = year.saturating_sub(from.year) as f32 / (to.year - from.year).max(1) as f32;
        (from.warming_c.lerp(to.warming_c, share), from.precipitation_factor.lerp(to.precipitation_factor, share))
    }

    /// The graph with one change applied for good.
    pub fn changed(&self, warming_c: f32, precipitation_factor: f32) -> Self {
        Self {
            temperature_c: self.temperature_c.map(|month_c| month_c + warming_c),
            precipitation_mm: self.precipitation_mm.map(|month_mm| month_mm * precipitation_factor),
            changes: Vec::new(),
            ..*self
        }
    }

    pub fn mean_temperature_c(&self) -> f32 {
        self.temperature_c.iter().sum::<f32>() / 12.0
    }

    pub fn yearly_precipitation_mm(&self) -> f32 {
        self.precipitation_mm.iter().sum()
    }

    /// De Martonne's index: under 10 in a desert, and over 30 where forest closes.
    pub fn aridity_index(&self) -> f32 {
        Self::aridity_of(self.yearly_precipitation_mm(), self.mean_temperature_c())
    }

    pub fn aridity_of(yearly_precipitation_mm: f32, temperature_c: f32) -> f32 {
        yearly_precipitation_mm / (temperature_c.max(0.0) + 10.0)
    }

    /// What the lapse rate adds to the graph's temperatures at an elevation.
    #[inline]
    pub fn lapse_c(&self, elevation_m: f32) -> f32 {
        (self.reference_elevation_m - elevation_m) * self.lapse_c_per_km / 1000.0
    }

    /// Shifts every month alike.
    pub fn set_mean_temperature_c(&mut self, mean_c: f32) -> Result<(), Invalid> {
        let shift_c = in_range("temperature_c", mean_c, -30.0..=40.0)? - self.mean_temperature_c();
        self.temperature_c = self.temperature_c.map(|month_c| month_c + shift_c);
        Ok(())
    }

    /// Scales every month alike, or spreads the rain evenly over a year that had none.
    pub fn set_yearly_precipitation_mm(&mut self, total_mm: f32) -> Result<(), Invalid> {
        in_range("precipitation_mm", total_mm, 0.0..=12_000.0)?;
        let old_mm = self.yearly_precipitation_mm();
        let share = |month_mm: f32| if old_mm > 0.0 { month_mm / old_mm } else { 1.0 / 12.0 };
        self.precipitation_mm = self.precipitation_mm.map(|month_mm| total_mm * share(month_mm));
        Ok(())
    }

    pub fn check(&self) -> Result<(), Invalid> {
        for (temperature_c, precipitation_mm) in self.temperature_c.into_iter().zip(self.precipitation_mm) {
            in_range("a month's temperature_c", temperature_c, -80.0..=60.0)?;
            in_range("a month's precipitation_mm", precipitation_mm, 0.0..=12_000.0)?;
        }
        for change in &self.changes {
            in_range("a change's warming in degrees", change.warming_c, -30.0..=30.0)?;
            in_range("a change's factor on precipitation", change.precipitation_factor, 0.0..=10.0)?;
        }
        if !self.changes.is_sorted_by(|earlier, later| earlier.year < later.year) {
            refuse!("the years of the climate's change do not rise: list them in order, each once");
        }
        self.check_ranges()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_colder_above_the_reference_elevation() {
        let climate = Climate { reference_elevation_m: 2000.0, ..Climate::default() };
        assert_eq!(climate.lapse_c(3000.0), -6.5);
        assert_eq!(climate.lapse_c(2000.0), 0.0);
    }

    #[test]
    fn a_change_is_interpolated_between_its_years_and_held_beyond_them() {
        let change = |year, warming_c, precipitation_factor| ClimateChange { year, warming_c, precipitation_factor };
        let climate = Climate { changes: vec![change(100, -8.0, 1.0), change(300, 0.0, 0.5)], ..Climate::default() };
        let july = |year| (climate.in_year(year).temperature_c[6], climate.in_year(year).precipitation_mm[5]);
        assert_eq!([0, 200, 900].map(july), [(9.0, 100.0), (13.0, 75.0), (17.0, 50.0)]);
    }

    #[test]
    fn yearly_figures_keep_the_seasons_and_rain_comes_back_from_zero() {
        let mut climate = Climate::default();
        climate.set_mean_temperature_c(20.0).unwrap();
        assert!((climate.mean_temperature_c() - 20.0).abs() < 1e-4);
        assert!((climate.temperature_c[6] - climate.temperature_c[0] - 18.5).abs() < 1e-4);
        climate.set_yearly_precipitation_mm(0.0).unwrap();
        climate.set_yearly_precipitation_mm(600.0).unwrap();
        assert_eq!(climate.precipitation_mm, [50.0; 12]);
        assert!(climate.set_mean_temperature_c(f32::NAN).is_err());
    }
}
