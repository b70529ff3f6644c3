//! The sun's positions over some days, and the directions in which a horizon is needed for them.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use ecotone_world::{Moment, calendar};
use glam::{Vec2, Vec3};

/// Horizons are found in so many directions, as in `sun.wgsl`. They lie about as far apart as the sun moves in a step.
pub const DIRECTIONS: usize = 64;
/// The sun rises or sets smoothly within a step, so that a quarter of an hour gives a day's hours to a few minutes.
const STEP_HOURS: f32 = 0.25;
/// A month is stood for by its middle day.
const DAY_OF_MONTH: usize = 15;
/// Meinel's clear sky: the beam is the solar constant (1,353 W/m²) times 0.7 ^ (air mass ^ 0.678).
const SOLAR_CONSTANT_MJ_PER_M2_HOUR: f32 = 4.87;
const ZENITH_TRANSMITTANCE: f32 = 0.7;
const AIR_MASS_EXPONENT: f32 = 0.678;
/// Holds the air mass at 33 near the horizon, where the earth's curve keeps it finite.
const MIN_SINE_OF_ALTITUDE: f32 = 0.03;
/// A clear sky's diffuse light on level ground, as a share of the beam. A tenth is the usual allowance.
const DIFFUSE_SHARE: f32 = 0.1;
/// Keep the sun's slope finite at the zenith, and its rise in a step over 0 at a pole.
const MIN_COSINE_OF_ALTITUDE: f32 = 1e-3;
const MIN_RISE: f32 = 1e-4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Period {
    /// From 0 for January.
    Month(usize),
    /// The mean of the twelve.
    Year,
}

impl Period {
    pub const MONTHS: [Self; 12] = {
        let (mut months, mut month) = ([Self::Year; 12], 0);
        while month < 12 {
            months[month] = Self::Month(month);
            month += 1;
        }
        months
    };
}

pub struct SunPath {
    /// Counter-clockwise from east.
    pub directions: Vec<Direction>,
    pub positions: Vec<Position>,
    /// By period.
    pub diffuse_mj_per_m2: Vec<f32>,
}

/// The layouts are shared with `sun.wgsl`.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Direction {
    pub toward: Vec2,
    /// No horizon is taken to be lower than this slope, and none under `min_relevant_slope` is looked for.
    pub min_slope: f32,
    pub min_relevant_slope: f32,
}

/// The sun for one step of time.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Position {
    /// Toward the sun, and as long as what it gives a surface that faces it.
    pub beam_mj_per_m2: Vec3,
    pub hours: f32,
    /// The lowest slope that it has in the step, and 1 over how far it rises from there.
    pub slope: f32,
    pub inverse_rise: f32,
    /// It stands this far from one direction to the next.
    pub blend: f32,
    pub direction: u32,
    pub period: u32,
    padding: [u32; 3],
}

impl Position {
    /// The share of the step for which it is above a horizon.
    #[inline(always)]
    pub fn lit_share(&self, horizon: f32) -> f32 {
        let share = 1.0 - (horizon - self.slope) * self.inverse_rise;
        let share = if share > 0.0 { share } else { 0.0 };
        if share < 1.0 { share } else { 1.0 }
    }
}

impl SunPath {
    pub fn new(latitude_deg: f32, periods: &[Period]) -> Self {
        let direction = |index| Direction {
            toward: Vec2::from_angle(TAU * index as f32 / DIRECTIONS as f32),
            min_slope: 0.0,
            min_relevant_slope: f32::MAX,
        };
        let mut path = Self {
            directions: (0..DIRECTIONS).map(direction).collect(),
            positions: Vec::new(),
            diffuse_mj_per_m2: vec![0.0; periods.len()],
        };
        for (index, period) in periods.iter().enumerate() {
            match *period {
                Period::Month(month) => path.add_day(latitude_deg, month, index, 1.0),
                Period::Year => (0..12).for_each(|month| path.add_day(latitude_deg, month, index, 1.0 / 12.0)),
            }
        }
        path
    }

    fn add_day(&mut self, latitude_deg: f32, month: usize, period: usize, weight: f32) {
        let day_of_year = (calendar::first_day(month) + DAY_OF_MONTH) as f32;
        let sun = |step: f32| Moment { day_of_year, hour: step * STEP_HOURS }.sun(latitude_deg);
        let slope = |sun: Vec3| sun.z / sun.truncate().length().max(MIN_COSINE_OF_ALTITUDE);
        for step in (0..(24.0 / STEP_HOURS) as u8).map(f32::from) {
            let (middle, ends) = (sun(step + 0.5), [step, step + 1.0].map(|at| slope(sun(at))));
            let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            if high <= 0.0 {
                continue;
            }
            let air_mass = 1.0 / middle.z.max(MIN_SINE_OF_ALTITUDE);
            let beam = weight
                * STEP_HOURS
                * SOLAR_CONSTANT_MJ_PER_M2_HOUR
                * ZENITH_TRANSMITTANCE.powf(air_mass.powf(AIR_MASS_EXPONENT));
            let azimuth = middle.truncate().to_angle().rem_euclid(TAU) / TAU * DIRECTIONS as f32;
            for next in 0..2 {
                let direction = &mut self.directions[(azimuth as usize + next) % DIRECTIONS];
                // Half of it, since a horizon is blended with its neighbour's.
                direction.min_relevant_slope = direction.min_relevant_slope.min(low.max(0.0) / 2.0);
            }
            self.diffuse_mj_per_m2[period] += DIFFUSE_SHARE * beam;
            self.positions.push(Position {
                beam_mj_per_m2: middle * beam,
                hours: weight * STEP_HOURS,
                slope: low,
                inverse_rise: 1.0 / (high - low).max(MIN_RISE),
                blend: azimuth.fract(),
                direction: azimuth as u32 % DIRECTIONS as u32,
                period: period as u32,
                padding: [0; 3],
            });
        }
    }
}
