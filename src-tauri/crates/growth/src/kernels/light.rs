//! Propagated shade (thesis 2.6.2).
//!
//! Light is swept down through layers that follow the ground. In each, leaves dim it by Beer's law and it spreads to
//! the eight neighbouring columns. Modules read it on the way, so only the current layer is ever stored.

pub use ecotone_world::shade::decay;
use ecotone_world::{Grid, Raster, World};
use fearless_simd::{Level, dispatch};
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::crowns::{Crowns, Leaves};
use super::whole_part;
use crate::constants::{CELL_M, EXTINCTION, LAYER_M};

/// Room about the detail region for the crowns that lean out of it and the plants that shade it.
const MARGIN_M: f32 = 24.0;
/// Rows of the grid in one parallel task.
const BAND_ROWS: usize = 32;

/// The columns over the detail region, each with the elevation of its ground.
pub struct LightGrid {
    pub ground_m: Raster,
}

impl LightGrid {
    pub fn new(world: &World) -> Self {
        Self { ground_m: Raster::from_fn(Self::layout(world), |point_m| world.terrain.surface_m(point_m)) }
    }

    pub fn layout(world: &World) -> Grid {
        let region = &world.settings.region;
        Grid::covering(region.origin_m - MARGIN_M, region.end_m() + MARGIN_M, CELL_M)
    }

    pub fn grid(&self) -> &Grid {
        &self.ground_m.grid
    }

    /// A point with x and y from the grid's corner, where an `f32` is fine on any terrain.
    #[inline]
    pub fn local_m(&self, point_m: Vec3) -> Vec3 {
        point_m - self.grid().origin_m.extend(0.0)
    }

    pub fn covers(&self, local_m: Vec3) -> bool {
        self.grid().contains(self.grid().origin_m + local_m.truncate())
    }

    /// A point's place in cells from the first cell's centre, with room for a 2 x 2 footprint, and its layer.
    #[inline]
    pub fn locate(&self, local_m: Vec3) -> (Vec2, u8) {
        let last = Vec2::new(self.grid().columns as f32, self.grid().rows as f32) - 1.01;
        let cell = (local_m.truncate() * (1.0 / CELL_M) - 0.5).max(Vec2::ZERO).min(last);
        let ground_m = self.ground_m.at(whole_part(cell.x + 0.5), whole_part(cell.y + 0.5));
        (cell, ((local_m.z - ground_m) * (1.0 / LAYER_M)) as u8)
    }
}

pub struct Lighting {
    /// For each patch, the share of the sky's light at each module.
    pub sky: Vec<Vec<f32>>,
    pub ground: Raster,
}

pub fn sweep(grid: &Grid, crowns: &[Crowns]) -> Lighting {
    let level = Level::new();
    let columns = grid.columns;
    let band_cells = BAND_ROWS * columns;
    let bands: Vec<Vec<&Crowns>> = (0..grid.rows.div_ceil(BAND_ROWS)).map(|band| reaching_band(crowns, band)).collect();
    let mut sky: Vec<Vec<f32>> = crowns.par_iter().map(|patch| vec![0.0; patch.spheres.len()]).collect();
    let mut area_index = vec![0.0; grid.cells()];
    let mut light = vec![1.0; grid.cells()];
    let mut light_below = light.clone();

    for layer in (0..crowns.iter().map(Crowns::layers).max().unwrap_or(0)).rev() {
        // Each band gathers its own leaves in a fixed order, so the sums do not depend on the threads.
        area_index.par_chunks_mut(band_cells).zip(&bands).enumerate().for_each(|(band, (cells, patches))| {
            cells.fill(0.0);
            for patch in patches {
                deposit(patch.layer(layer), cells, band * band_cells, columns);
            }
        });
        rayon::join(
            || {
                sky.par_iter_mut().zip(crowns).for_each(|(sky, patch)| {
                    receive(patch.layer(layer), &light, &area_index, columns, sky);
                });
            },
            || {
                light_below.par_chunks_mut(band_cells).enumerate().for_each(|(band, below)| {
                    dispatch!(level, _simd => spread(&light, &area_index, columns, band * BAND_ROWS, below));
                });
            },
        );
        std::mem::swap(&mut light, &mut light_below);
    }
    Lighting { sky, ground: Raster { grid: *grid, values: light } }
}

fn reaching_band(crowns: &[Crowns], band: usize) -> Vec<&Crowns> {
    let [south_m, north_m] = [band, band + 1].map(|edge| (edge * BAND_ROWS) as f32 * CELL_M);
    // Leaves beyond the grid count at its edge.
    let south_m = if band == 0 { f32::NEG_INFINITY } else { south_m - 2.0 * CELL_M };
    let reaches = |patch: &&Crowns| patch.max_m.y >= south_m && patch.min_m.y <= north_m + 2.0 * CELL_M;
    crowns.iter().filter(reaches).collect()
}

/// The first of the four cells about a point, and the bilinear weights of the southern and the northern pair.
#[inline(always)]
fn footprint(cell: Vec2, columns: usize) -> (usize, [Vec2; 2]) {
    let (column, row) = (whole_part(cell.x), whole_part(cell.y));
    let offset = cell - Vec2::new(column as i32 as f32, row as i32 as f32);
    let across = Vec2::new(1.0 - offset.x, offset.x);
    (row * columns + column, [across * (1.0 - offset.y), across * offset.y])
}

fn deposit(leaves: &[Leaves], band: &mut [f32], band_start: usize, columns: usize) {
    for these in leaves {
        let (first, weights) = footprint(these.cell, columns);
        for (row_start, weights) in [first, first + columns].into_iter().zip(weights) {
            if let Some([west, east, ..]) = band.get_mut(row_start.wrapping_sub(band_start)..) {
                *west += these.area_index * weights.x;
                *east += these.area_index * weights.y;
            }
        }
    }
}

/// A module gets the light from above, less what half of the other leaves in its layer take.
fn receive(leaves: &[Leaves], light: &[f32], area_index: &[f32], columns: usize, sky: &mut [f32]) {
    for these in leaves {
        let Some(sky) = sky.get_mut(these.owner as usize) else { continue };
        let (first, [south, north]) = footprint(these.cell, columns);
        let sample = |plane: &[f32]| {
            south.dot(Vec2::from_slice(&plane[first..])) + north.dot(Vec2::from_slice(&plane[first + columns..]))
        };
        let own = these.area_index * (south.length_squared() + north.length_squared());
        *sky = sample(light) * decay(0.5 * EXTINCTION * (sample(area_index) - own).max(0.0));
    }
}

/// Dims and blurs one band. The grid's rim stays open to the sky. The loops are written to be vectorised.
#[inline(always)]
fn spread(light: &[f32], area_index: &[f32], columns: usize, first_row: usize, below: &mut [f32]) {
    let rows = light.len() / columns;
    let inner = columns - 2;
    let mut dimmed = vec![0.0; columns];
    // The sums of three neighbours along each of the last three rows.
    let mut sums = [vec![0.0; inner], vec![0.0; inner], vec![0.0; inner]];
    let start = first_row.saturating_sub(1);
    for row in start..(first_row + below.len() / columns + 1).min(rows) {
        let cells = row * columns..(row + 1) * columns;
        for ((dimmed, light), area_index) in dimmed.iter_mut().zip(&light[cells.clone()]).zip(&area_index[cells]) {
            *dimmed = light * decay(EXTINCTION * area_index);
        }
        sums.rotate_left(1);
        for (((sum, west), middle), east) in sums[2].iter_mut().zip(&dimmed).zip(&dimmed[1..]).zip(&dimmed[2..]) {
            *sum = west + middle + east;
        }
        if row >= start + 2 {
            let out = &mut below[(row - 1 - first_row) * columns + 1..][..inner];
            for (((out, south), middle), north) in out.iter_mut().zip(&sums[0]).zip(&sums[1]).zip(&sums[2]) {
                *out = (south + middle + north) * (1.0 / 9.0);
            }
        }
    }
}
