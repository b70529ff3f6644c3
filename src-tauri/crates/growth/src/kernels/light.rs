//! Propagated shade (thesis 2.6.2).
//!
//! Light is swept down through layers that follow the ground. In each, leaves dim it by Beer's law and it spreads to
//! the eight neighbouring columns. Modules read it on the way, so only the current layer is ever stored.

use ecotone_world::shade::transmittance;
use ecotone_world::{Grid, Raster};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, u32x16};
use rayon::prelude::*;
use tracing::debug_span;

use super::foliage::{LeafPoint, PatchFoliage};
use super::lanes::{self, LANES};
use crate::constants::{EXTINCTION, SHARE_OF_LAYER_ABOVE};

/// Rows of the grid in a band, which is one parallel task. Narrower bands would share more patches with each other.
const BAND_ROWS: usize = 48;

/// The result of a sweep.
pub struct Lighting {
    /// For each patch, the share of the sky's light at its leaves, from the top layer down.
    received: Vec<Vec<f32>>,
    pub ground: Raster,
}

impl Lighting {
    /// The share of the sky's light at each module of a patch, padded to whole batches.
    pub fn at_modules(&self, patch_index: usize, foliage: &PatchFoliage) -> Vec<f32> {
        let (mut sky_light, mut received) =
            (vec![0.0; foliage.modules.len().next_multiple_of(LANES)], self.received[patch_index].iter());
        for layer in (0..foliage.layer_count()).rev() {
            for (point, &light) in foliage.layer(layer).iter().zip(&mut received) {
                sky_light.get_mut(point.module_index as usize).into_iter().for_each(|at_module| *at_module = light);
            }
        }
        sky_light
    }
}

/// Sweeps the light from the top layer down to the ground.
pub fn sweep(grid: &Grid, foliage: &[PatchFoliage]) -> Lighting {
    let _span = debug_span!("light").entered();
    let level = Level::new();
    let columns = grid.columns;
    let band_cells = BAND_ROWS * columns;
    let bands: Vec<Vec<&PatchFoliage>> =
        (0..grid.rows.div_ceil(BAND_ROWS)).map(|band| reaching_band(foliage, band)).collect();
    let mut received: Vec<Vec<f32>> =
        foliage.iter().map(|patch| Vec::with_capacity(patch.point_count() + LANES)).collect();
    let [mut leaf_area_index, mut light, mut light_below] =
        [0.0, 1.0, 1.0].map(|value| rayon::iter::repeat_n(value, grid.cells()).collect::<Vec<f32>>());

    for layer in (0..foliage.iter().map(PatchFoliage::layer_count).max().unwrap_or(0)).rev() {
        // Each band gathers its leaves in a fixed order, so the sums do not depend on the threads.
        leaf_area_index.par_chunks_mut(band_cells).zip(&bands).enumerate().for_each(|(band, (cells, patches))| {
            cells.fill(0.0);
            for patch in patches {
                dispatch!(level, simd => deposit_leaves(simd, patch.layer(layer), cells, band * band_cells, columns));
            }
        });
        rayon::join(
            || {
                received.par_iter_mut().zip(foliage).for_each(|(out, patch)| {
                    let points = patch.layer(layer);
                    dispatch!(level, simd => receive_light(simd, points, [&light, &leaf_area_index], columns, out));
                });
            },
            || {
                light_below.par_chunks_mut(band_cells).enumerate().for_each(|(band, below)| {
                    dispatch!(level, _simd => propagate_light(&light, &leaf_area_index, columns, band * BAND_ROWS, below));
                });
            },
        );
        std::mem::swap(&mut light, &mut light_below);
    }
    Lighting { received, ground: Raster { grid: *grid, values: light } }
}

/// The patches with leaves in a band. A point's footprint reaches under two rows north of it.
fn reaching_band(foliage: &[PatchFoliage], band: usize) -> Vec<&PatchFoliage> {
    let [south, north] = [band, band + 1].map(|edge| (edge * BAND_ROWS) as f32);
    let reaches = |patch: &&PatchFoliage| patch.rows[1] >= south - 2.0 && patch.rows[0] <= north;
    foliage.iter().filter(reaches).collect()
}

/// For a batch of leaves: the first of the four cells about each, and those cells' bilinear weights.
#[inline(always)]
fn footprints<S: Simd>(x: f32x16<S>, y: f32x16<S>, columns: usize) -> (u32x16<S>, [f32x16<S>; 4]) {
    let (column, row): (u32x16<S>, u32x16<S>) = (x.to_int(), y.to_int());
    let (east, north) = (x - column.to_float::<f32x16<S>>(), y - row.to_float::<f32x16<S>>());
    let (west, south) = (1.0 - east, 1.0 - north);
    (row * columns as u32 + column, [west * south, east * south, west * north, east * north])
}

/// Adds leaves to the leaf area index of one band's cells.
#[inline(always)]
fn deposit_leaves<S: Simd>(simd: S, leaves: &[LeafPoint], band: &mut [f32], band_start: usize, columns: usize) {
    for (first, batch) in lanes::Batches::of(leaves).iter() {
        let [x, y, leaf_area_index, _] = lanes::load_group(simd, batch, 0);
        let (corners, [south_west, south_east, north_west, north_east]) = footprints(x, y, columns);
        // Now each point's north-west cell, counted from the band's start. One south of the band wraps to a huge
        // number.
        let corners = corners + (columns as u32).wrapping_sub(band_start as u32);
        if corners.simd_ge((band.len() + columns) as u32).all_true() {
            continue;
        }
        let areas = lanes::untranspose([
            leaf_area_index * south_west,
            leaf_area_index * south_east,
            leaf_area_index * north_west,
            leaf_area_index * north_east,
        ]);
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
fn receive_light<S: Simd>(
    simd: S,
    leaves: &[LeafPoint],
    [light, leaf_area_index]: [&[f32]; 2],
    columns: usize,
    out: &mut Vec<f32>,
) {
    let end = out.len() + leaves.len();
    for (_, batch) in lanes::Batches::of(leaves).iter() {
        let [x, y, point_index, _] = lanes::load_group(simd, batch, 0);
        let (corners, weights) = footprints(x, y, columns);
        let around = |plane: &[f32], lane: usize| {
            let cells = &plane[corners[lane] as usize..][..columns + 2];
            [cells[0], cells[1], cells[columns], cells[columns + 1]]
        };
        let above = dot(weights, lanes::transpose(simd, |lane| around(light, lane)));
        let beside = dot(weights, lanes::transpose(simd, |lane| around(leaf_area_index, lane)))
            - point_index * dot(weights, weights);
        out.extend(*(above * transmittance(beside.max(0.0) * (SHARE_OF_LAYER_ABOVE * EXTINCTION))));
    }
    out.truncate(end);
}

#[inline(always)]
fn dot<S: Simd>(a: [f32x16<S>; 4], b: [f32x16<S>; 4]) -> f32x16<S> {
    a[0] * b[0] + a[1] * b[1] + (a[2] * b[2] + a[3] * b[3])
}

/// Dims one band's light by Beer's law, and blurs it 3 x 3 into the layer below.
/// The grid's rim stays open to the sky. The loops are written to be vectorised.
#[inline(always)]
fn propagate_light(light: &[f32], leaf_area_index: &[f32], columns: usize, first_row: usize, below: &mut [f32]) {
    let rows = light.len() / columns;
    let inner = columns - 2;
    let mut dimmed = vec![0.0; columns];
    // The sums of three neighbours along each of the last three rows.
    let mut sums = [vec![0.0; inner], vec![0.0; inner], vec![0.0; inner]];
    let start = first_row.saturating_sub(1);
    for row in start..(first_row + below.len() / columns + 1).min(rows) {
        let cells = row * columns..(row + 1) * columns;
        for ((dimmed, light), leaf_area_index) in
            dimmed.iter_mut().zip(&light[cells.clone()]).zip(&leaf_area_index[cells])
        {
            *dimmed = light * transmittance(EXTINCTION * leaf_area_index);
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
