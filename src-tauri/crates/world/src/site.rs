//! What the ground is at a point.

use glam::Vec2;

use crate::{FieldName, SoilType, World};

impl World {
    #[inline]
    pub fn soil_at(&self, point_m: Vec2) -> SoilType {
        let painted = (self.field(FieldName::SoilType).at(point_m) * SoilType::ALL.len() as f32 + 0.5) as usize;
        SoilType::ALL.get(painted.wrapping_sub(1)).copied().unwrap_or(self.settings.site.soil)
    }

    /// Whether a stream or a lake lies there.
    #[inline]
    pub fn is_water(&self, point_m: Vec2) -> bool {
        self.field(FieldName::Water).at(point_m) >= 0.5
    }

    /// Whether the ground is ploughed and sown each year.
    #[inline]
    pub fn is_crop(&self, point_m: Vec2) -> bool {
        self.field(FieldName::Crop).at(point_m) >= 0.05
    }
}
