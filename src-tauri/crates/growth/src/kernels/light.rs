//! Propagated shade (thesis 2.6.2).
//!
//! Light is swept down through layers that follow the ground. In each, leaves dim it by Beer's law and it spreads to
//! the eight neighbouring columns. Modules read it on the way, so only the current layer is ever stored.

pub use ecotone_world::shade::transmittance;
use ecotone_world::{Grid, Raster, World};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, u32x16};
use glam::Vec3;
use rayon::prelude::*;

use super::crowns::{Crowns, Leaves};
use super::lanes::{self, LANES};
use crate::constants::{CELL_M, EXTINCTION, LAYER_M};

/// Room about the detail region for the crowns that lean out of it and the plants that shade it.
const MARGIN_M: f32 = 24.0;
/// Rows of the grid in one parallel task.
const BAND_ROWS: usize = 48;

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

    /// Some points' places in cells from the first cell's centre, with room for a 2 x 2 footprint, and their layers.
    #[inline(always)]
    pub fn locate<S: Simd>(&self, simd: S, [x_m, y_m, z_m]: [f32x16<S>; 3]) -> ([f32x16<S>; 2], u32x16<S>) {
        let Grid { columns, rows, .. } = *self.grid();
        let column = (x_m * (1.0 / CELL_M) - 0.5).max(0.0).min(columns as f32 - 1.01);
        let row = (y_m * (1.0 / CELL_M) - 0.5).max(0.0).min(rows as f32 - 1.01);
        let cells = (row + 0.5).to_int::<u32x16<S>>() * columns as u32 + (column + 0.5).to_int::<u32x16<S>>();
        let ground_m = f32x16::from_fn(simd, |lane| self.ground_m.values[cells[lane] as usize]);
        ([column, row], ((z_m - ground_m) * (1.0 / LAYER_M)).max(0.0).min(f32::from(u8::MAX)).to_int())
    }
}

pub struct Lighting {
    /// For each patch, the share of the sky's light at its leaves, from the top layer down.
    received: Vec<Vec<f32>>,
    pub ground: Raster,
}

impl Lighting {
    /// The share at each module of a patch, and on to the end of their last batch.
    pub fn sky(&self, index: usize, crowns: &Crowns) -> Vec<f32> {
        let (mut sky, mut received) =
            (vec![0.0; crowns.modules.len().next_multiple_of(LANES)], self.received[index].iter());
        for layer in (0..crowns.layers()).rev() {
            for (these, &light) in crowns.layer(layer).iter().zip(&mut received) {
                sky.get_mut(these.owner as usize).into_iter().for_each(|sky| *sky = light);
            }
        }
        sky
    }
}

pub fn sweep(grid: &Grid, crowns: &[Crowns]) -> Lighting {
    let level = Level::new();
    let columns = grid.columns;
    let band_cells = BAND_ROWS * columns;
    let bands: Vec<Vec<&Crowns>> = (0..grid.rows.div_ceil(BAND_ROWS)).map(|band| reaching_band(crowns, band)).collect();
    let mut received: Vec<Vec<f32>> =
        crowns.iter().map(|patch| Vec::with_capacity(patch.leaf_count() + LANES)).collect();
    let [mut area_index, mut light, mut light_below] =
        [0.0, 1.0, 1.0].map(|value| rayon::iter::repeat_n(value, grid.cells()).collect::<Vec<f32>>());

    for layer in (0..crowns.iter().map(Crowns::layers).max().unwrap_or(0)).rev() {
        // Each band gathers its own leaves in a fixed order, so the sums do not depend on the threads.
        area_index.par_chunks_mut(band_cells).zip(&bands).enumerate().for_each(|(band, (cells, patches))| {
            cells.fill(0.0);
            for patch in patches {
                dispatch!(level, simd => deposit(simd, patch.layer(layer), cells, band * band_cells, columns));
            }
        });
        rayon::join(
            || {
                received.par_iter_mut().zip(crowns).for_each(|(out, patch)| {
                    dispatch!(level, simd => receive(simd, patch.layer(layer), [&light, &area_index], columns, out));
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
    Lighting { received, ground: Raster { grid: *grid, values: light } }
}

fn reaching_band(crowns: &[Crowns], band: usize) -> Vec<&Crowns> {
    let [south, north] = [band, band + 1].map(|edge| (edge * BAND_ROWS) as f32);
    let reaches = |patch: &&Crowns| patch.rows[1] >= south - 2.0 && patch.rows[0] <= north;
    crowns.iter().filter(reaches).collect()
}

/// For a batch of leaves: the first of the four cells about each, and those cells' bilinear weights.
#[inline(always)]
fn footprints<S: Simd>(x: f32x16<S>, y: f32x16<S>, columns: usize) -> (u32x16<S>, [f32x16<S>; 4]) {
    let (column, row): (u32x16<S>, u32x16<S>) = (x.to_int(), y.to_int());
    let (east, north) = (x - column.to_float::<f32x16<S>>(), y - row.to_float::<f32x16<S>>());
    let (west, south) = (1.0 - east, 1.0 - north);
    (row * columns as u32 + column, [west * south, east * south, west * north, east * north])
}

#[inline(always)]
fn deposit<S: Simd>(simd: S, leaves: &[Leaves], band: &mut [f32], band_start: usize, columns: usize) {
    for (first, batch) in lanes::Batches::of(leaves).iter() {
        let [x, y, area_index, _] = lanes::quad(simd, batch, 0);
        let (corners, [a, b, c, d]) = footprints(x, y, columns);
        // Those whose northern cells lie in the band wrap round to a small number too.
        let corners = corners + (columns as u32).wrapping_sub(band_start as u32);
        if corners.simd_ge((band.len() + columns) as u32).all_true() {
            continue;
        }
        let areas = lanes::unload([area_index * a, area_index * b, area_index * c, area_index * d]);
        for (&north, areas) in corners.iter().zip(&areas).take(leaves.len() - first) {
            for (row_start, areas) in
                [north.wrapping_sub(columns as u32), north].into_iter().zip(areas.as_chunks::<2>().0)
            {
                if let Some(cells) = band.get_mut(row_start as usize..row_start as usize + 2) {
                    cells.copy_from_slice(&[cells[0] + areas[0], cells[1] + areas[1]]);
                }
            }
        }
    }
}

/// A module gets the light from above, less what half of the other leaves in its layer take.
#[inline(always)]
fn receive<S: Simd>(simd: S, leaves: &[Leaves], [light, area_index]: [&[f32]; 2], columns: usize, out: &mut Vec<f32>) {
    let end = out.len() + leaves.len();
    for (_, batch) in lanes::Batches::of(leaves).iter() {
        let [x, y, own_index, _] = lanes::quad(simd, batch, 0);
        let (corners, weights) = footprints(x, y, columns);
        let around = |plane: &[f32], lane: usize| {
            let cells = &plane[corners[lane] as usize..][..columns + 2];
            [cells[0], cells[1], cells[columns], cells[columns + 1]]
        };
        let above = dot(weights, lanes::load(simd, |lane| around(light, lane)));
        let beside =
            dot(weights, lanes::load(simd, |lane| around(area_index, lane))) - own_index * dot(weights, weights);
        out.extend(*(above * transmittance(beside.max(0.0) * (0.5 * EXTINCTION))));
    }
    out.truncate(end);
}

#[inline(always)]
fn dot<S: Simd>(a: [f32x16<S>; 4], b: [f32x16<S>; 4]) -> f32x16<S> {
    a[0] * b[0] + a[1] * b[1] + (a[2] * b[2] + a[3] * b[3])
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
            *dimmed = light * transmittance(EXTINCTION * area_index);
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
