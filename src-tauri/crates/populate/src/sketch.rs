//! The painted density as the networks' sketch.

use ecotone_canopy::sketch::{DENSE, SPARSE};
use ecotone_world::habitat::Habitat;
use ecotone_world::{Density, Field, FieldName, World};
use glam::{FloatExt, Vec2};

/// What the density brush paints for sparse.
const SPARSE_DENSITY: f32 = 0.15;
/// The leaf area index that the rain must supply for a dense canopy, whose crowns then catch three quarters of the
/// light.
const DENSE_LEAF_AREA_INDEX: f32 = 3.0;
/// Drought thins the sketch no further, so that even a desert has a few trees, if any species can live there.
const MIN_RAIN_LIMIT: f32 = 0.3;

#[derive(Clone, Copy)]
pub struct Sketch<'a> {
    density: Field<'a>,
    /// The most that the setting allows, and that the rain does.
    max_level: f32,
    rain_limit: f32,
}

impl<'a> Sketch<'a> {
    pub fn new(world: &'a World, max_density: Density) -> Self {
        Self {
            density: world.field(FieldName::Density),
            max_level: if max_density == Density::Sparse { SPARSE } else { DENSE },
            rain_limit: (Habitat::new(world).watered_leaf_area_index / DENSE_LEAF_AREA_INDEX).max(MIN_RAIN_LIMIT),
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
        level.min(self.max_level)
    }

    /// Whether a plant may be put at a point.
    #[inline]
    pub fn is_open(&self, world: &World, point_m: Vec2) -> bool {
        self.painted(point_m) > 0.0 && !world.is_blocked(point_m) && !world.is_crop(point_m)
    }

    /// As far as the rain allows.
    pub fn at(&self, point_m: Vec2) -> f32 {
        self.painted(point_m).min(self.rain_limit)
    }

    /// Whether the land is too dry for trees to shape it.
    pub fn is_open_land(&self) -> bool {
        self.rain_limit < SPARSE
    }
}
