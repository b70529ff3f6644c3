//! The detail region: the rectangle in which plants own branch graphs.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::{Invalid, in_range, limits, refuse};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Region {
    /// The south-west corner.
    pub origin_m: Vec2,
    pub size_m: Vec2,
}

impl Region {
    pub const DEFAULT_SIDE_M: f32 = 500.0;

    /// A square in the middle of a terrain, cut to fit it.
    pub fn centred(terrain_size_m: Vec2, side_m: f32) -> Self {
        let size_m = terrain_size_m.min(Vec2::splat(side_m));
        Self { origin_m: (terrain_size_m - size_m) / 2.0, size_m }
    }

    pub fn whole(terrain_size_m: Vec2) -> Self {
        Self { origin_m: Vec2::ZERO, size_m: terrain_size_m }
    }

    /// The part of an X,Y,W,H that lies on a terrain. `what` names it in the refusal.
    pub fn clipped(what: &str, [x, y, width, depth]: [f32; 4], terrain_size_m: Vec2) -> Result<Self, Invalid> {
        let (origin_m, end_m) = (Vec2::new(x, y).max(Vec2::ZERO), Vec2::new(x + width, y + depth).min(terrain_size_m));
        if !origin_m.cmplt(end_m).all() {
            refuse!(
                "the {what} {x},{y},{width},{depth} misses the terrain of {} x {} m: give X,Y,W,H from its south-west corner",
                terrain_size_m.x,
                terrain_size_m.y
            );
        }
        Ok(Self { origin_m, size_m: end_m - origin_m })
    }

    /// The north-east corner.
    #[inline]
    pub fn end_m(&self) -> Vec2 {
        self.origin_m + self.size_m
    }

    pub fn centre_m(&self) -> Vec2 {
        self.origin_m + self.size_m / 2.0
    }

    #[inline]
    pub fn contains(&self, point_m: Vec2) -> bool {
        point_m.cmpge(self.origin_m).all() && point_m.cmple(self.end_m()).all()
    }

    pub fn check(&self, terrain_size_m: Vec2) -> Result<(), Invalid> {
        // Lets a size typed from `info` pass, though the terrain's is a rounded product.
        const SLACK_M: f32 = 0.05;
        in_range("the region's width in metres", self.size_m.x, limits::REGION_SIDE_M)?;
        in_range("the region's depth in metres", self.size_m.y, limits::REGION_SIDE_M)?;
        if !(self.origin_m.cmpge(Vec2::ZERO).all() && self.end_m().cmple(terrain_size_m + SLACK_M).all()) {
            let ([x, y], [width, depth]) = (self.origin_m.to_array(), self.size_m.to_array());
            refuse!(
                "the region {x},{y},{width},{depth} leaves the terrain of {} x {} m: give X,Y,W,H that lie within it",
                terrain_size_m.x,
                terrain_size_m.y
            );
        }
        Ok(())
    }
}
