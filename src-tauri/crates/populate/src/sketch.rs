//! The painted density as the networks' sketch.

use ecotone_canopy::sketch::{DENSE, SPARSE};
use ecotone_world::habitat::Habitat;
use ecotone_world::{Density, Field, FieldName, World};
use glam::{FloatExt, Vec2};

/// What the density brush paints for sparse.
const SPARSE_DENSITY: f32 = 0.15;
/// The leaf area index that the rain must supply for a dense canopy.
const DENSE_LEAF_AREA_INDEX: f32 = 3.0;
/// Even a desert has a few trees, if any species can live there.
const LEAST_WATERED: f32 = 0.3;

#[derive(Clone, Copy)]
pub struct Sketch<'a> {
    density: Field<'a>,
    most: f32,
    watered: f32,
}

impl<'a> Sketch<'a> {
    pub fn new(world: &'a World, most: Density) -> Self {
        Self {
            density: world.field(FieldName::Density),
            most: if most == Density::Sparse { SPARSE } else { DENSE },
            watered: (Habitat::new(world).watered_leaf_area_index / DENSE_LEAF_AREA_INDEX).max(LEAST_WATERED),
        }
    }

    /// As the artist has painted it.
    #[inline]
    pub fn painted(&self, point_m: Vec2) -> f32 {
        let density = self.density.at(point_m);
        let level = if density < SPARSE_DENSITY {
            SPARSE * density / SPARSE_DENSITY
        } else {
            SPARSE.lerp(DENSE, (density - SPARSE_DENSITY) / (1.0 - SPARSE_DENSITY))
        };
        level.min(self.most)
    }

    /// Whether a plant may be put at a point.
    #[inline]
    pub fn is_open(&self, world: &World, point_m: Vec2) -> bool {
        self.painted(point_m) > 0.0 && !world.is_blocked(point_m) && !world.is_crop(point_m)
    }

    /// As far as the rain allows.
    pub fn at(&self, point_m: Vec2) -> f32 {
        self.painted(point_m).min(self.watered)
    }

    /// Whether the land is too dry for trees to shape it.
    pub fn is_open_land(&self) -> bool {
        self.watered < SPARSE
    }
}
