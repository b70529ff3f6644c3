//! What the packed records share.

use glam::{Vec2, Vec3};

use super::cards::PackedCard;
use super::rosettes::PackedBlade;
use super::wood::{PackedSegment, Panel};

/// The geometry of some plants at one level of detail.
#[derive(Default)]
#[non_exhaustive]
pub struct Batch {
    /// Leaves.
    pub cards: Vec<PackedCard>,
    /// Wood that is thick enough to need a round section.
    pub panels: Vec<Panel>,
    /// Wood that is drawn as a strip which faces the eye.
    pub ribbons: Vec<PackedSegment>,
    /// The leaves of rosettes, for each of [`BLADE_GRIDS`](super::BLADE_GRIDS).
    pub blades: [Vec<PackedBlade>; 3],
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

/// The triangles of a grid of vertices, which are numbered row by row.
pub fn grid_triangles(columns: u32, rows: u32) -> impl Iterator<Item = [u32; 3]> {
    let firsts = (0..rows - 1).flat_map(move |row| (0..columns - 1).map(move |column| row * columns + column));
    firsts.flat_map(move |at| [[at, at + 1, at + columns], [at + columns, at + 1, at + columns + 1]])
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
        assert_eq!((size_of::<PackedCard>(), size_of::<PackedSegment>()), (2 * 16, 4 * 16));
        assert_eq!((size_of::<Panel>(), size_of::<PackedBlade>()), (57 * 16, 3 * 16));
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
