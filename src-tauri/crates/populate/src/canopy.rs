//! The canopy height model that the trees are fitted to, from a learned style or from a measurement.

use ecotone_canopy::{MIN_HEIGHT_M, Style, Window};
use ecotone_world::{Grid, Raster, World};
use glam::Vec2;

use crate::sketch::Sketch;

/// A scan with cells under this size has more than one in a pixel of 1 m. Its highest is taken, so that no peak is
/// lost.
const FINE_SCAN_CELL_M: f32 = 0.9;
/// The middles of a pixel's four quarters.
const QUARTERS_M: [f32; 2] = [-0.25, 0.25];
/// A learned footprint is cut where its interpolation falls to this. It is over a half, since crowns overhang the cut.
const FOOTPRINT_EDGE: f32 = 0.65;

/// Where the canopy's heights come from.
#[derive(Clone, Copy)]
pub enum Canopy<'a> {
    /// Generated from the terrain and the painted density.
    Learned(&'a Style),
    /// Heights above the ground, which the trees keep to whatever their species could reach.
    Measured(&'a Raster),
}

impl Canopy<'_> {
    /// The heights in the pixels of `grid`, with 0 off the footprint. `window` covers the grid.
    pub(crate) fn heights_m(self, world: &World, sketch: &Sketch, grid: Grid, window: Window) -> Raster {
        let _span = tracing::debug_span!("canopy heights").entered();
        match self {
            Self::Measured(scan_m) => pixels(grid, &|point_m| measured_height_m(scan_m, point_m)),
            Self::Learned(style) => {
                let (is_southern, seed) = (world.climate.latitude_deg < 0.0, world.settings.seed);
                let heights_m =
                    style.heights_m(&world.terrain, is_southern, |point_m| sketch.at(point_m), seed, window);
                let footprint = heights_m.map(|height_m| f32::from(height_m > 0.0));
                pixels(grid, &|point_m| match footprint.sample(point_m) {
                    // A crown rounds off toward the footprint's edge.
                    share if share > FOOTPRINT_EDGE => heights_m.sample(point_m) / share.sqrt(),
                    _ => 0.0,
                })
            }
        }
    }
}

fn measured_height_m(scan_m: &Raster, point_m: Vec2) -> f32 {
    if !scan_m.grid.contains(point_m) {
        0.0
    } else if scan_m.grid.cell_m.x < FINE_SCAN_CELL_M {
        QUARTERS_M
            .iter()
            .flat_map(|&x| QUARTERS_M.map(|y| scan_m.sample(point_m + Vec2::new(x, y))))
            .fold(0.0, f32::max)
    } else {
        scan_m.sample(point_m)
    }
}

/// On one thread, since each tile has one already.
fn pixels(grid: Grid, height_m: &dyn Fn(Vec2) -> f32) -> Raster {
    let values = grid
        .cells_within(grid.origin_m, grid.origin_m + grid.size_m())
        .map(|(column, row)| height_m(grid.centre_m(column, row)));
    Raster { grid, values: values.map(|height_m| if height_m > MIN_HEIGHT_M { height_m } else { 0.0 }).collect() }
}
