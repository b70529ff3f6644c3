//! Boxes, and the viewpoints that cull them and choose their detail.

use glam::{Mat4, Vec3, Vec4};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min_m: Vec3,
    pub max_m: Vec3,
}

impl Bounds {
    pub const EMPTY: Self = Self { min_m: Vec3::INFINITY, max_m: Vec3::NEG_INFINITY };

    pub fn is_empty(&self) -> bool {
        self.min_m.x > self.max_m.x
    }

    pub fn union(self, other: Self) -> Self {
        Self { min_m: self.min_m.min(other.min_m), max_m: self.max_m.max(other.max_m) }
    }

    pub fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|i| Vec3::select([i & 1 != 0, i & 2 != 0, i & 4 != 0].into(), self.max_m, self.min_m))
    }

    pub fn nearest_m(&self, point_m: Vec3) -> f32 {
        point_m.distance(point_m.clamp(self.min_m, self.max_m))
    }

    pub fn furthest_m(&self, point_m: Vec3) -> f32 {
        (point_m - self.min_m).abs().max((point_m - self.max_m).abs()).length()
    }
}

/// The camera or the sun.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Viewpoint {
    pub eye_m: Vec3,
    pub forward: Vec3,
    /// Takes positions relative to the eye.
    pub view_projection: Mat4,
    /// A pixel's size is `pixel_m` + `pixel_rad` x distance. One of the two is zero.
    pub pixel_m: f32,
    pub pixel_rad: f32,
}

impl Viewpoint {
    /// False only if the box is wholly beyond one side of the view.
    pub fn may_see(&self, bounds: &Bounds) -> bool {
        let (middle_m, half_m) =
            ((bounds.min_m + bounds.max_m) / 2.0 - self.eye_m, (bounds.max_m - bounds.min_m) / 2.0);
        let [x, y, w] = [0, 1, 3].map(|row| self.view_projection.row(row));
        let reaches = |plane: Vec4| plane.dot(middle_m.extend(1.0)) + plane.truncate().abs().dot(half_m) >= 0.0;
        [w - x, w + x, w - y, w + y].into_iter().all(reaches)
    }

    /// Orders boxes from front to back.
    pub fn depth_m(&self, bounds: &Bounds) -> f32 {
        let middle_m = (bounds.min_m + bounds.max_m) / 2.0 - self.eye_m;
        if self.pixel_rad > 0.0 { middle_m.length() } else { middle_m.dot(self.forward) }
    }

    /// The least and greatest size of a pixel within the box.
    pub fn pixel_range_m(&self, bounds: &Bounds) -> (f32, f32) {
        let at = |distance_m: f32| self.pixel_m + self.pixel_rad * distance_m;
        (at(bounds.nearest_m(self.eye_m)), at(bounds.furthest_m(self.eye_m)))
    }
}
