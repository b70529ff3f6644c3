//! Carries what lies along the terrain's edge outward, ever more blurred.

use glam::{FloatExt, Vec2};

use super::noise::drift;

/// At a distance from the edge, the rim is averaged over this share of that distance each way. So a valley that leaves
/// the terrain runs on for a few times its own width.
const SPREAD: f32 = 0.45;
/// It also winds: by this share of the distance, in bends of this share of the terrain's side.
const WINDING: f32 = 0.35;
const BEND_SIDES: f32 = 0.7;

/// A quantity along the edge of a rectangle, anticlockwise from the origin.
#[derive(Debug, Clone, PartialEq)]
pub struct Rim {
    /// Running sums, which give the mean of any stretch at once.
    sums: Vec<f64>,
}

/// The stretch of a rim that bears on a point outside, in shares of the perimeter.
#[derive(Clone, Copy)]
pub struct Stretch {
    middle: f32,
    half_length: f32,
}

impl Stretch {
    pub fn facing(seed: u32, size_m: Vec2, point_m: Vec2) -> Self {
        let bend_m = BEND_SIDES * size_m.max_element();
        let outside_m = outside_m(size_m, point_m);
        let edge_m = point_m.clamp(Vec2::ZERO, size_m);
        let perimeter_m = 2.0 * size_m.element_sum();
        let is_first_half = edge_m.x * size_m.y >= edge_m.y * size_m.x;
        let along_m = if is_first_half { edge_m.element_sum() } else { perimeter_m - edge_m.element_sum() };
        let winding_m = WINDING * outside_m.min(bend_m) * drift(seed, point_m / bend_m).y;
        Self { middle: (along_m + winding_m) / perimeter_m, half_length: (SPREAD * outside_m / perimeter_m).min(0.5) }
    }

    pub fn widened(self, factor: f32) -> Self {
        Self { half_length: (factor * self.half_length).min(0.5), ..self }
    }
}

/// How far a point lies outside the terrain, or 0 on it.
#[inline]
pub fn outside_m(size_m: Vec2, point_m: Vec2) -> f32 {
    point_m.distance(point_m.clamp(Vec2::ZERO, size_m))
}

impl Rim {
    /// Takes `value` at points of the edge, each with the direction that leads inward.
    pub fn new(size_m: Vec2, samples: usize, value: impl Fn(Vec2, Vec2) -> f32) -> Self {
        let half_m = size_m.element_sum();
        let mut sums = vec![0.0];
        for sample in 0..samples {
            let along_m = 2.0 * half_m * (sample as f32 + 0.5) / samples as f32;
            let (point_m, inward) = match along_m % half_m {
                east_m if east_m < size_m.x => (Vec2::new(east_m, 0.0), Vec2::Y),
                further_m => (Vec2::new(size_m.x, further_m - size_m.x), -Vec2::X),
            };
            let here = if along_m < half_m { value(point_m, inward) } else { value(size_m - point_m, -inward) };
            sums.push(sums[sample] + f64::from(here));
        }
        Self { sums }
    }

    pub fn mean(&self, stretch: Stretch) -> f32 {
        let samples = self.sums.len() as i32 - 1;
        let sum_to = |place: f64| {
            // Two laps on, so that it is positive.
            let place = place + f64::from(2 * samples);
            let (laps, index) = (place as i32 / samples, (place as i32 % samples) as usize);
            f64::from(laps) * self.sums[samples as usize]
                + self.sums[index].lerp(self.sums[index + 1], place - f64::from(place as i32))
        };
        let middle = f64::from(stretch.middle) * f64::from(samples);
        let half = f64::from(stretch.half_length * samples as f32).max(0.5);
        ((sum_to(middle + half) - sum_to(middle - half)) / (2.0 * half)) as f32
    }
}
