//! The directions from which a model is baked, and how a card shows the nearest of them. `foliage.wgsl` does the same.

use glam::{Mat3, Vec2, Vec3};

/// The axes through a cube's faces, edges and corners. Each picture serves from both ends of its axis.
pub const VIEWS: usize = 13;
/// The views along z, x and y, which show a spray from above, from the side and from its tip.
pub const TOP_VIEW: usize = 8;
pub const SIDE_VIEW: usize = 0;
pub const END_VIEW: usize = 2;
/// The tangent of 22.5 degrees: half way from a face of the cube to an edge.
const HALF_WAY: f32 = 0.414;

/// Right, up and toward the viewer, in the model's frame.
pub fn view_axes(view: usize) -> Mat3 {
    let code = view + VIEWS + 1;
    let toward = (Vec3::from([code % 3, code / 3 % 3, code / 9].map(|digit| digit as f32)) - 1.0).normalize();
    let right = Vec3::Y.cross(toward).normalize_or(Vec3::X);
    Mat3::from_cols(right, toward.cross(right), toward)
}

/// The view whose axis is nearest to a direction in the model's frame.
pub fn nearest_view(direction: Vec3) -> usize {
    let least = HALF_WAY * direction.abs().max_element();
    let steps = direction.map(|part| if part.abs() > least { part.signum() } else { 0.0 });
    (steps.dot(Vec3::new(1.0, 3.0, 9.0)).abs() as usize).max(1) - 1
}

/// One picture of a model, which just holds it.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct View {
    /// Along the view's right and up, in the model's units.
    pub centre: Vec2,
    pub half_size: Vec2,
}

impl View {
    pub(super) fn about(points: impl Iterator<Item = Vec2>) -> Self {
        /// Keeps a flat model's picture from having no width.
        const MIN_HALF_SIZE: f32 = 0.01;
        let [low, high] = points.fold([Vec2::MAX, Vec2::MIN], |[low, high], point| [low.min(point), high.max(point)]);
        Self { centre: (low + high) / 2.0, half_size: ((high - low) / 2.0).max(Vec2::splat(MIN_HALF_SIZE)) }
    }
}

/// A model's place: `axes` are at right angles, and as long as its unit.
#[derive(Debug, Clone, Copy)]
pub struct Placement {
    pub origin: Vec3,
    pub axes: Mat3,
}

impl Placement {
    /// The view to show toward a direction.
    pub fn view_toward(&self, toward: Vec3) -> usize {
        nearest_view(self.axes.inverse() * toward)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_view_is_the_nearest_from_both_ends_of_its_axis() {
        for view in 0..VIEWS {
            assert_eq!([1.0, -1.0].map(|end| nearest_view(end * view_axes(view).z_axis)), [view; 2]);
        }
        assert_eq!([TOP_VIEW, SIDE_VIEW].map(|view| view_axes(view).z_axis), [Vec3::Z, Vec3::X]);
    }
}
