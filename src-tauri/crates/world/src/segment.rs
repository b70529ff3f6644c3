//! A straight piece of a stroke, a road or a stream.

use glam::Vec2;

#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub from_m: Vec2,
    pub span_m: Vec2,
    inverse_length_squared: f32,
}

impl Segment {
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
