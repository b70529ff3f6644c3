//! A smooth function of two variables, worked out on a grid and interpolated.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

/// Colours over the unit square, with values on its edges too.
#[derive(Clone)]
pub struct Table {
    pub size: [usize; 2],
    /// Row by row.
    pub values: Vec<Vec3>,
}

impl Table {
    pub fn from_fn(size: [usize; 2], value_at: impl Fn(Vec2) -> Vec3 + Sync) -> Self {
        let last = Vec2::from(size.map(|count| (count - 1) as f32));
        let value = |index: usize| value_at(Vec2::new((index % size[0]) as f32, (index / size[0]) as f32) / last);
        Self { size, values: (0..size[0] * size[1]).into_par_iter().map(value).collect() }
    }

    pub fn at(&self, uv: Vec2) -> Vec3 {
        let last = Vec2::from(self.size.map(|count| (count - 1) as f32));
        let place = uv.clamp(Vec2::ZERO, Vec2::ONE) * last;
        let corner = place.floor().min(last - 1.0);
        let (first, share) = (corner.y as usize * self.size[0] + corner.x as usize, place - corner);
        let [near, far] =
            [first, first + self.size[0]].map(|left| self.values[left].lerp(self.values[left + 1], share.x));
        near.lerp(far, share.y)
    }
}
