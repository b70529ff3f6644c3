//! What the packed records share.

use glam::{Vec2, Vec3};

use super::cards::PackedCard;
use super::segments::PackedSegment;

/// The geometry of some plants at one level of detail.
#[derive(Default)]
#[non_exhaustive]
pub struct Batch {
    /// Leaves.
    pub cards: Vec<PackedCard>,
    /// Wood that is thick enough to need a round section.
    pub tubes: Vec<PackedSegment>,
    /// Wood that is drawn as a strip which faces the eye.
    pub ribbons: Vec<PackedSegment>,
}

/// A record that can be culled.
pub trait Placed {
    /// The centre and the radius of a sphere that holds it.
    fn sphere(&self) -> (Vec3, f32);

    /// The size of a pixel from which it is too fine to be drawn.
    fn coarsest_pixel_m(&self) -> f32 {
        f32::INFINITY
    }
}

#[inline]
pub(super) fn byte(share: f32) -> u8 {
    (share * 255.0 + 0.5) as u8
}

/// A direction as a point on the unfolded octahedron, from -1 to 1.
#[inline]
pub fn octahedral_encode(direction: Vec3) -> Vec2 {
    let point = direction.truncate() / direction.abs().element_sum().max(1e-9);
    if direction.z >= 0.0 { point } else { (1.0 - Vec2::new(point.y, point.x).abs()) * point.signum() }
}

pub(super) fn octahedral_decode(point: Vec2) -> Vec3 {
    let z = 1.0 - point.abs().element_sum();
    (point + point.signum() * z.min(0.0)).extend(z).normalize()
}

#[cfg(test)]
mod tests {
    use ecotone_world::{Purpose, Random};

    use super::*;

    #[test]
    fn records_have_the_strides_that_the_shaders_read() {
        assert_eq!((size_of::<PackedCard>(), size_of::<PackedSegment>()), (2 * 16, 3 * 16));
    }

    #[test]
    fn a_direction_survives_its_encoding_in_every_octant() {
        let mut random = Random::new(0, 0, 0, Purpose::Drawing);
        let axes = Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
        for direction in axes.chain((0..200).map(|_| random.in_cube().normalize())) {
            assert!(octahedral_decode(octahedral_encode(direction)).distance(direction) < 1e-5, "{direction}");
        }
    }
}
