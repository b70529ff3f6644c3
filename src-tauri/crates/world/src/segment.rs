//! A straight piece of a stroke, a road or a stream.

use glam::Vec2;

#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub from_m: Vec2,
    pub span_m: Vec2,
    inverse_length_squared: f32,
}

impl Segment {
    /// The pieces of a stroke whose points are x, y and the pen's pressure, each with its ends' pressures. A dab is
    /// one.
    pub fn of_stroke(points: &[[f32; 3]]) -> impl Iterator<Item = (Self, [f32; 2])> {
        let ends = points.iter().zip(points.iter().skip(usize::from(points.len() > 1)));
        ends.map(|(from, to)| (Self::new(Vec2::from_slice(from), Vec2::from_slice(to)), [from[2], to[2]]))
    }

    pub fn new(from_m: Vec2, to_m: Vec2) -> Self {
        Self { from_m, span_m: to_m - from_m, inverse_length_squared: 1.0 / from_m.distance_squared(to_m).max(1e-9) }
    }

    /// A point's distance in metres, and how far along, from 0 to 1, the segment comes nearest to it.
    #[inline]
    pub fn nearest(&self, point_m: Vec2) -> (f32, f32) {
        let along = ((point_m - self.from_m).dot(self.span_m) * self.inverse_length_squared).clamp(0.0, 1.0);
        (point_m.distance(self.from_m + along * self.span_m), along)
    }

    /// The south-west and north-east corners of all that lies within reach.
    pub fn area(&self, reach_m: f32) -> [Vec2; 2] {
        let to_m = self.from_m + self.span_m;
        [self.from_m.min(to_m) - reach_m, self.from_m.max(to_m) + reach_m]
    }
}
