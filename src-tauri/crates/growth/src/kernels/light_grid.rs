//! The columns and layers through which the light is swept.

use ecotone_world::{Grid, Raster, World};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use glam::Vec3;

use crate::constants::{LIGHT_CELL_M, LIGHT_LAYER_M};

/// Room about the detail region for the crowns that lean out of it and the plants that shade it.
const MARGIN_M: f32 = 24.0;
/// A point is kept this many cells short of the count, so that the cells east and north of its own exist.
const EDGE_INSET_CELLS: f32 = 1.01;

/// The columns over the detail region, each with the elevation of its ground.
pub struct LightGrid {
    pub ground_m: Raster,
}

impl LightGrid {
    pub fn new(world: &World) -> Self {
        Self { ground_m: Raster::from_fn(Self::layout(world), |point_m| world.terrain.surface_m(point_m)) }
    }

    /// The grid that a world's region needs.
    pub fn layout(world: &World) -> Grid {
        let region = &world.settings.region;
        Grid::covering(region.origin_m - MARGIN_M, region.end_m() + MARGIN_M, LIGHT_CELL_M)
    }

    pub fn grid(&self) -> &Grid {
        &self.ground_m.grid
    }

    /// A point with x and y from the grid's corner, where an `f32` is precise on any terrain.
    #[inline]
    pub fn local_m(&self, point_m: Vec3) -> Vec3 {
        point_m - self.grid().origin_m.extend(0.0)
    }

    pub fn covers(&self, local_m: Vec3) -> bool {
        self.grid().contains(self.grid().origin_m + local_m.truncate())
    }

    /// Some points' places in cells from the first cell's centre, with room for a 2 x 2 footprint, and their layers.
    #[inline(always)]
    pub fn locate<S: Simd>(&self, simd: S, [x_m, y_m, z_m]: [f32x16<S>; 3]) -> ([f32x16<S>; 2], u32x16<S>) {
        let Grid { columns, rows, .. } = *self.grid();
        let column = (x_m * (1.0 / LIGHT_CELL_M) - 0.5).max(0.0).min(columns as f32 - EDGE_INSET_CELLS);
        let row = (y_m * (1.0 / LIGHT_CELL_M) - 0.5).max(0.0).min(rows as f32 - EDGE_INSET_CELLS);
        let cells = (row + 0.5).to_int::<u32x16<S>>() * columns as u32 + (column + 0.5).to_int::<u32x16<S>>();
        let ground_m = f32x16::from_fn(simd, |lane| self.ground_m.values[cells[lane] as usize]);
        ([column, row], ((z_m - ground_m) * (1.0 / LIGHT_LAYER_M)).max(0.0).min(f32::from(u8::MAX)).to_int())
    }
}
