//! The months of a year of 365 days. Months count from 0.

use glam::FloatExt;

pub const DAYS: [usize; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/// The days before a month.
pub fn first_day(month: usize) -> usize {
    DAYS[..month].iter().sum()
}

/// The day counts from 0.
pub fn month_of(day: usize) -> usize {
    (1..12).take_while(|&month| first_day(month) <= day).count()
}

/// Interpolates monthly values between the middles of their months.
pub fn on_day(months: &[f32; 12], day_of_year: f32) -> f32 {
    let month = (day_of_year / 365.0 * 12.0 - 0.5).rem_euclid(12.0);
    months[month as usize % 12].lerp(months[(month as usize + 1) % 12], month.fract())
}
