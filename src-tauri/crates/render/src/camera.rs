//! The camera, and the ways in which an artist moves it.

use std::f32::consts::FRAC_PI_2;

use ecotone_world::Terrain;
use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec2, Vec3};

use crate::bounds::Viewpoint;

pub const EYE_HEIGHT_M: f32 = 1.7;
/// The near plane.
pub(crate) const NEAR_M: f32 = 0.1;
/// Of the eye over the ground, so that the near plane never cuts it.
const MIN_CLEARANCE_M: f32 = 0.5;
const MIN_DISTANCE_M: f32 = 1.0;
/// The turn for a drag of one picture height: about half a circle in orbit, and half of that when looking about.
const ORBIT_RAD: f32 = 3.0;
const LOOK_RAD: f32 = 1.5;
/// It looks up by 75 degrees at most.
const MIN_PITCH_RAD: f32 = -1.3;
/// A flatter view pans as if it had this sine of pitch, or a small drag would throw it to the horizon.
const MIN_PAN_SINE: f32 = 0.35;
/// It backs off by this many of the terrain's diagonals, and this much more, which frames even a small plot's trees.
const MAX_DISTANCE_DIAGONALS: f32 = 6.0;
const MAX_DISTANCE_EXTRA_M: f32 = 200.0;
/// A walker's target is brought this near, so that the next orbit turns about something close by.
const MAX_WALK_TARGET_M: f32 = 30.0;

/// A perspective camera that orbits a target.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Camera {
    /// The point that it looks at and orbits.
    pub target_m: Vec3,
    pub distance_m: f32,
    /// Clockwise from north.
    pub heading_rad: f32,
    /// Positive when it looks down.
    pub pitch_rad: f32,
    /// From the picture's bottom to its top.
    pub field_of_view_rad: f32,
}

impl Camera {
    pub fn looking(eye_m: Vec3, target_m: Vec3, field_of_view_rad: f32) -> Self {
        let sight_m = target_m - eye_m;
        Self {
            target_m,
            distance_m: sight_m.length(),
            heading_rad: sight_m.x.atan2(sight_m.y),
            pitch_rad: (-sight_m.z).atan2(sight_m.truncate().length()),
            field_of_view_rad,
        }
    }

    pub fn forward(&self) -> Vec3 {
        (self.ahead() * self.pitch_rad.cos()).extend(-self.pitch_rad.sin())
    }

    pub fn right(&self) -> Vec3 {
        -self.ahead().perp().extend(0.0)
    }

    pub fn up(&self) -> Vec3 {
        self.right().cross(self.forward())
    }

    pub fn eye_m(&self) -> Vec3 {
        self.target_m - self.forward() * self.distance_m
    }

    fn ahead(&self) -> Vec2 {
        Vec2::new(self.heading_rad.sin(), self.heading_rad.cos())
    }

    /// The tangents of half the picture's width and height.
    pub(crate) fn half_extent(&self, aspect: f32) -> Vec2 {
        Vec2::new(aspect, 1.0) * (self.field_of_view_rad / 2.0).tan()
    }

    /// The direction through a place in the picture, given as shares of it from the top left.
    pub fn ray(&self, place: Vec2, aspect: f32) -> Vec3 {
        let offset = (2.0 * place - 1.0) * self.half_extent(aspect);
        (self.forward() + offset.x * self.right() - offset.y * self.up()).normalize()
    }

    /// Where a point is in the picture, unless it is behind the eye.
    pub fn place_of(&self, point_m: Vec3, aspect: f32) -> Option<Vec2> {
        let sight_m = point_m - self.eye_m();
        let depth_m = Some(sight_m.dot(self.forward())).filter(|&depth_m| depth_m > NEAR_M)?;
        let offset = Vec2::new(sight_m.dot(self.right()), -sight_m.dot(self.up())) / depth_m;
        Some((offset / self.half_extent(aspect) + 1.0) / 2.0)
    }

    /// Turns about the target. Drags are in picture heights, x to the right and y down.
    pub fn orbit(&mut self, drag: Vec2, terrain: &Terrain) {
        self.turn(drag * ORBIT_RAD);
        self.stay_above(terrain);
    }

    /// Slides over the ground, so that the ground follows the drag.
    pub fn pan(&mut self, drag: Vec2, terrain: &Terrain) {
        let metres = 2.0 * self.distance_m * self.half_extent(1.0).y;
        let along = drag.y / self.pitch_rad.sin().max(MIN_PAN_SINE);
        let from_m = self.target_m.truncate();
        let to_m = from_m + (self.ahead() * along - self.right().truncate() * drag.x) * metres;
        let to_m = to_m.clamp(from_m.min(Vec2::ZERO), from_m.max(terrain.size_m()));
        self.target_m = to_m.extend(self.target_m.z + terrain.surface_m(to_m) - terrain.surface_m(from_m));
        self.stay_above(terrain);
    }

    /// Multiplies the distance to the target, which settles on the ground as the camera comes near.
    pub fn zoom(&mut self, factor: f32, terrain: &Terrain) {
        self.distance_m = (self.distance_m * factor)
            .clamp(MIN_DISTANCE_M, MAX_DISTANCE_DIAGONALS * terrain.size_m().length() + MAX_DISTANCE_EXTRA_M);
        let ground_m = terrain.surface_m(self.target_m.truncate());
        self.target_m.z = ground_m + (self.target_m.z - ground_m) * factor.min(1.0);
        self.stay_above(terrain);
    }

    /// Turns about the eye.
    pub fn look(&mut self, drag: Vec2) {
        let eye_m = self.eye_m();
        self.turn(drag * LOOK_RAD);
        self.target_m = eye_m + self.forward() * self.distance_m;
    }

    /// Steps right (x) and ahead (y), with the eye at a walker's height.
    pub fn walk(&mut self, step_m: Vec2, terrain: &Terrain) {
        let from_m = self.eye_m().truncate();
        let foot_m =
            (from_m + self.right().truncate() * step_m.x + self.ahead() * step_m.y).clamp(Vec2::ZERO, terrain.size_m());
        self.distance_m = self.distance_m.min(MAX_WALK_TARGET_M);
        self.target_m = foot_m.extend(terrain.surface_m(foot_m) + EYE_HEIGHT_M) + self.forward() * self.distance_m;
    }

    fn turn(&mut self, by_rad: Vec2) {
        self.heading_rad += by_rad.x;
        self.pitch_rad = (self.pitch_rad + by_rad.y).clamp(MIN_PITCH_RAD, FRAC_PI_2);
    }

    fn stay_above(&mut self, terrain: &Terrain) {
        let eye_m = self.eye_m();
        let lowest_m = terrain.surface_m(eye_m.truncate()) + MIN_CLEARANCE_M;
        if eye_m.z < lowest_m {
            *self = Self::looking(eye_m.with_z(lowest_m), self.target_m, self.field_of_view_rad);
        }
    }

    /// The view for a picture of `size_px`, shifted by a part of a pixel. Depth is reversed, with no far plane.
    pub(crate) fn viewpoint(&self, size_px: Vec2, shift_px: Vec2) -> Viewpoint {
        let projection = directx::perspective_infinite_reverse(self.field_of_view_rad, size_px.x / size_px.y, NEAR_M);
        let shift = Mat4::from_translation((2.0 * shift_px / size_px).extend(0.0));
        Viewpoint {
            eye_m: self.eye_m(),
            forward: self.forward(),
            view_projection: shift * projection * view::look_to_mat4(Vec3::ZERO, self.forward(), self.up()),
            pixel_m: 0.0,
            pixel_rad: 2.0 * self.half_extent(1.0).y / size_px.y,
        }
    }
}

#[cfg(test)]
mod tests {
    use ecotone_world::{Purpose, Random, landform::Landform};

    use super::*;

    #[test]
    fn looking_north_has_east_on_the_right() {
        let camera = Camera::looking(Vec3::new(0.0, -10.0, 5.0), Vec3::ZERO, 0.8);
        assert!(camera.eye_m().distance(Vec3::new(0.0, -10.0, 5.0)) < 1e-4);
        let clip =
            camera.viewpoint(Vec2::splat(100.0), Vec2::ZERO).view_projection * (Vec3::X - camera.eye_m()).extend(1.0);
        assert!(clip.x > 0.0 && clip.y.abs() < 1e-4 && clip.w > 0.0);
    }

    #[test]
    fn no_gesture_takes_the_eye_under_the_ground() {
        let terrain = Landform::Valley.generate(1, 500.0, 4.0).unwrap();
        let mut camera = Camera::looking(Vec3::new(0.0, 0.0, 900.0), Vec3::new(250.0, 250.0, 440.0), 0.8);
        let mut random = Random::new(1, 0, 0, Purpose::Drawing);
        for _ in 0..3_000 {
            let drag = random.in_cube().truncate() * 0.3;
            match random.bits() % 4 {
                0 => camera.orbit(drag, &terrain),
                1 => camera.pan(drag, &terrain),
                2 => camera.zoom(drag.x.exp(), &terrain),
                _ => camera.walk(drag * 10.0, &terrain),
            }
            assert!(camera.eye_m().z > terrain.surface_m(camera.eye_m().truncate()) + 0.4);
        }
    }
}
