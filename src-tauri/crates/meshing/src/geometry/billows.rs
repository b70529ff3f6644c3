//! The separate masses into which a crown's foliage gathers, with holes between them.
//!
//! Their centres lie on a tilted body-centred lattice, which is placed differently on each plant.

use ecotone_world::{Plant, Species};
use glam::{Mat3, Vec3};

use super::leaf_area::usual_module_m;

/// The lattice's side, in the species' usual modules, and how much lower than wide a billow is.
const SIDE_MODULES: f32 = 3.6;
const FLATTENING: f32 = 1.3;
/// A rotation by odd angles, so that no rows show.
const TILT: Mat3 = Mat3::from_cols(Vec3::new(0.8, 0.48, -0.36), Vec3::new(-0.6, 0.64, -0.48), Vec3::new(0.0, 0.6, 0.8));
/// The mean distance to the nearest centre, in sides. There the foliage has its usual density.
const MEAN_DISTANCE: f32 = 0.383;
/// At full patchiness it gains this much for each side nearer, within these bounds.
const DENSITY_PER_SIDE: f32 = 11.0;
const DENSITIES: [f32; 2] = [0.08, 2.8];

#[derive(Clone, Copy)]
pub struct Billows {
    to_lattice: Mat3,
    shift: Vec3,
    patchiness: f32,
}

impl Billows {
    #[inline]
    pub fn new(species: &Species, plant: &Plant, patchiness: f32) -> Self {
        /// Irrational steps, which spread neighbouring ids over the cell.
        const SHIFT_PER_ID: Vec3 = Vec3::new(0.819, 0.671, 0.55);
        let scale = Vec3::new(1.0, 1.0, FLATTENING) / (SIDE_MODULES * usual_module_m(species));
        Self {
            to_lattice: TILT * Mat3::from_diagonal(scale),
            shift: SHIFT_PER_ID * f32::from(plant.id as u8),
            patchiness,
        }
    }

    /// From the nearest centre, in the lattice.
    #[inline]
    fn offset(&self, local_m: Vec3) -> Vec3 {
        let from_middle = (self.to_lattice * local_m + self.shift).fract_gl() - 0.5;
        let from_corner = from_middle - 0.5 * from_middle.signum();
        if from_middle.length_squared() < from_corner.length_squared() { from_middle } else { from_corner }
    }

    /// A factor on the foliage at a point, which is about 1 on average.
    #[inline]
    pub fn density(&self, local_m: Vec3) -> f32 {
        let nearness = MEAN_DISTANCE - self.offset(local_m).length();
        (1.0 + self.patchiness * DENSITY_PER_SIDE * nearness).clamp(DENSITIES[0], DENSITIES[1])
    }

    /// The way out of the nearest billow. It is as long as the patchiness.
    #[inline]
    pub fn outward(&self, local_m: Vec3) -> Vec3 {
        self.patchiness * (TILT.transpose() * self.offset(local_m)).normalize_or_zero()
    }
}
