//! The root zone's surface and soil water, and the kernels that move it.
//!
//! Each kernel has a twin of the same name in `shaders/site/water.wgsl`.

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use super::flow::{FlowCoefficients, TridiagonalRow};

/// Half the fastest uptake comes at this much soil water (Rietkerk's k_1). Plants wilt under it.
pub const HALF_UPTAKE_MM: f32 = 5.0;
/// Rows that are solved side by side, so that one's arithmetic fills the waits of another's.
const LANES: usize = 8;
/// A loss for each step that keeps the first guess of the soil water finite where nothing else takes any.
const MIN_LOSS_PER_STEP: f32 = 1e-3;

/// What a cell's plants, soil and weather amount to, for each day. The layout is shared with `water.wgsl`.
#[repr(C)]
#[derive(Debug, Clone, Copy, Default, Pod, Zeroable)]
pub struct Rates {
    /// R, and what seeps in from a river or a lake.
    pub rain_mm: f32,
    pub seepage_mm: f32,
    /// The share of the surface water that soaks in: alpha (B + k_2 W_0) / (B + k_2).
    pub infiltration: f32,
    /// The uptake from wet soil, g_max B, and the share of the soil water that is lost besides, r_w.
    pub uptake_mm: f32,
    pub loss: f32,
}

/// The root zone's water, by cell.
#[derive(Debug, Clone, PartialEq)]
pub struct RootZoneWater {
    /// q_o and q_w.
    pub surface_mm: Vec<f32>,
    pub soil_mm: Vec<f32>,
    /// What soaked in during the last step, for each day.
    pub soaking_mm: Vec<f32>,
}

impl RootZoneWater {
    /// Near the balance that each cell would find by itself.
    pub fn at_rest(rates: &[Rates], step_days: f32) -> Self {
        let soil = |cell_rates: &Rates| {
            (cell_rates.rain_mm + cell_rates.seepage_mm)
                / (cell_rates.loss + cell_rates.uptake_mm / (2.0 * HALF_UPTAKE_MM) + MIN_LOSS_PER_STEP / step_days)
        };
        Self {
            surface_mm: rates.iter().map(|cell_rates| cell_rates.rain_mm / cell_rates.infiltration).collect(),
            soil_mm: rates.iter().map(soil).collect(),
            soaking_mm: rates.iter().map(|cell_rates| cell_rates.rain_mm).collect(),
        }
    }

    /// Runs some steps on the CPU.
    pub fn advance(&mut self, coefficients: &FlowCoefficients, rates: &[Rates], steps: u32) {
        let _span = tracing::debug_span!("root zone water").entered();
        let Self { surface_mm, soil_mm, soaking_mm } = self;
        let mut seeped_mm = vec![0.0; soil_mm.len()];
        for _ in 0..steps {
            let band = LANES * coefficients.grid.columns;
            let bands = (
                rates.par_chunks(band),
                coefficients.along_rows.par_chunks(band),
                surface_mm.par_chunks_mut(band),
                soil_mm.par_chunks_mut(band),
                soaking_mm.par_chunks_mut(band),
            );
            bands.into_par_iter().for_each(|(rates, factors, surface_mm, soil_mm, soaking_mm)| {
                infiltrate(coefficients.step_days, rates, surface_mm, soil_mm, soaking_mm);
                flow_along_rows(factors, coefficients.grid.columns, surface_mm);
            });
            rayon::join(
                || flow_along_columns(coefficients, surface_mm),
                || seep(coefficients, soil_mm, &mut seeped_mm),
            );
            std::mem::swap(soil_mm, &mut seeped_mm);
        }
    }
}

/// Rain, infiltration, uptake and loss, each implicitly.
fn infiltrate(days: f32, rates: &[Rates], surface_mm: &mut [f32], soil_mm: &mut [f32], soaking_mm: &mut [f32]) {
    for (((cell_rates, surface_mm), soil_mm), soaking_mm) in rates.iter().zip(surface_mm).zip(soil_mm).zip(soaking_mm) {
        *surface_mm = (*surface_mm + days * cell_rates.rain_mm) / (1.0 + days * cell_rates.infiltration);
        *soaking_mm = cell_rates.infiltration * *surface_mm;
        let loss_per_day = cell_rates.loss + cell_rates.uptake_mm / (*soil_mm + HALF_UPTAKE_MM);
        *soil_mm = (*soil_mm + days * (*soaking_mm + cell_rates.seepage_mm)) / (1.0 + days * loss_per_day);
    }
}

/// Overland flow, as a tridiagonal solve along each row of a band of up to [`LANES`] rows.
fn flow_along_rows(factors: &[TridiagonalRow], columns: usize, band: &mut [f32]) {
    let rows = band.len() / columns;
    let mut last = [0.0; LANES];
    for column in 0..columns {
        for (row, last) in last[..rows].iter_mut().enumerate() {
            let (cell, factor) = (&mut band[row * columns + column], &factors[row * columns + column]);
            *last = (*cell + factor.from_behind * *last) * factor.inverse_pivot;
            *cell = *last;
        }
    }
    for column in (0..columns - 1).rev() {
        for (row, last) in last[..rows].iter_mut().enumerate() {
            let cell = &mut band[row * columns + column];
            *last = *cell + factors[row * columns + column].from_ahead * *last;
            *cell = *last;
        }
    }
}

fn flow_along_columns(coefficients: &FlowCoefficients, surface_mm: &mut [f32]) {
    let columns = coefficients.grid.columns;
    let mut last = vec![0.0; columns];
    for (row, factors) in surface_mm.chunks_mut(columns).zip(coefficients.along_columns.chunks(columns)) {
        for ((cell, factor), last) in row.iter_mut().zip(factors).zip(&mut last) {
            *last = (*cell + factor.from_behind * *last) * factor.inverse_pivot;
            *cell = *last;
        }
    }
    for (row, factors) in surface_mm.chunks_mut(columns).zip(coefficients.along_columns.chunks(columns)).rev().skip(1) {
        for ((cell, factor), last) in row.iter_mut().zip(factors).zip(&mut last) {
            *last = *cell + factor.from_ahead * *last;
            *cell = *last;
        }
    }
}

/// Soil water spreads and creeps downhill so slowly that an explicit step will do.
fn seep(coefficients: &FlowCoefficients, soil_mm: &[f32], seeped_mm: &mut [f32]) {
    seeped_mm.copy_from_slice(soil_mm);
    for (axis, stride) in [1, coefficients.grid.columns].into_iter().enumerate() {
        let (count, ahead_mm) = (soil_mm.len() - stride, &soil_mm[stride..]);
        let flux_mm = |cell: usize| {
            coefficients.seepage[cell][2 * axis] * soil_mm[cell]
                - coefficients.seepage[cell][2 * axis + 1] * ahead_mm[cell]
        };
        seeped_mm[..count].iter_mut().enumerate().for_each(|(cell, water_mm)| *water_mm -= flux_mm(cell));
        seeped_mm[stride..].iter_mut().enumerate().for_each(|(cell, water_mm)| *water_mm += flux_mm(cell));
    }
}
