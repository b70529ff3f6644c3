//! Boxes, such as buildings, that plants grow around.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::{Invalid, in_range};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Obstacle {
    /// The middle of its floor. Its walls go on down into the ground.
    pub foot_m: Vec3,
    /// Width, depth and height.
    pub size_m: Vec3,
    /// Its turn clockwise from north.
    pub heading_deg: f32,
}

impl Obstacle {
    /// The direction of its width.
    pub fn across(&self) -> Vec2 {
        Vec2::from_angle(-self.heading_deg.to_radians())
    }

    /// The radius of a circle about its floor.
    pub fn radius_m(&self) -> f32 {
        self.size_m.truncate().length() / 2.0
    }

    pub fn top_m(&self) -> f32 {
        self.foot_m.z + self.size_m.z
    }

    /// Whether a point of the map is under it, or within `margin_m` of its walls.
    pub fn covers(&self, point_m: Vec2, margin_m: f32) -> bool {
        let offset_m = point_m - self.foot_m.truncate();
        if offset_m.length_squared() > (self.radius_m() + 2.0 * margin_m).powi(2) {
            return false;
        }
        let across = self.across();
        Vec2::new(offset_m.dot(across), offset_m.dot(across.perp()))
            .abs()
            .cmple(self.size_m.truncate() / 2.0 + margin_m)
            .all()
    }

    pub fn contains(&self, point_m: Vec3, margin_m: f32) -> bool {
        point_m.z <= self.top_m() + margin_m && self.covers(point_m.truncate(), margin_m)
    }

    pub fn check(&self) -> Result<(), Invalid> {
        for side_m in self.size_m.to_array() {
            in_range("an obstacle's side in metres", side_m, 0.1..=300.0)?;
        }
        in_range("an obstacle's heading", self.heading_deg, -360.0..=360.0)?;
        Ok(())
    }
}
