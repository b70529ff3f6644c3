//! How water moves between the root zone's cells: diffusion, and conservative downhill fluxes.
//!
//! Surface water is solved implicitly along rows and then along columns. The ground fixes those equations, so they are
//! factorised once.

use bytemuck::{Pod, Zeroable};
use ecotone_world::{Grid, Raster};

use crate::sun;

/// Rietkerk's diffusivities D_o and D_w.
const SURFACE_DIFFUSIVITY_M2_PER_DAY: f32 = 100.0;
const SOIL_DIFFUSIVITY_M2_PER_DAY: f32 = 0.1;
/// The downhill speeds v_o and v_w on ground so steep that more slope adds nothing. They are half of that at
/// `HALF_SPEED_SLOPE`. Ours: runoff crosses a few cells before it soaks in, and soil water hardly moves.
const SURFACE_M_PER_DAY: f32 = 14.0;
const SOIL_M_PER_DAY: f32 = 0.05;
const HALF_SPEED_SLOPE: f32 = 0.3;
/// Surface water spreads by its own depth only where the ground has no fall. At this slope half of D_o is left.
const HALF_DIFFUSION_SLOPE: f32 = 0.004;

/// What the root zone's ground does to its water in one step.
pub struct FlowCoefficients {
    pub grid: Grid,
    pub step_days: f32,
    pub(crate) along_rows: Vec<TridiagonalRow>,
    pub(crate) along_columns: Vec<TridiagonalRow>,
    /// The shares of soil water that go east, come from the east, go north and come from the north.
    pub(crate) seepage: Vec<[f32; 4]>,
}

/// One cell of a tridiagonal system. The layout is shared with `water.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct TridiagonalRow {
    pub from_behind: f32,
    pub inverse_pivot: f32,
    pub from_ahead: f32,
}

impl FlowCoefficients {
    /// Surface water runs out where the ground falls toward the edge, and none runs in.
    pub fn new(elevation_m: &Raster, step_days: f32) -> Self {
        let _span = tracing::debug_span!("flow coefficients").entered();
        let grid = elevation_m.grid;
        let mut factors = [(); 2].map(|()| vec![TridiagonalRow::zeroed(); grid.cells()]);
        let mut seepage = vec![[0.0; 4]; grid.cells()];
        let diffusion = |cell: usize| {
            let normal = sun::normal(elevation_m, cell % grid.columns, cell / grid.columns);
            SURFACE_DIFFUSIVITY_M2_PER_DAY
                / (1.0 + (normal.truncate() / normal.z / HALF_DIFFUSION_SLOPE).length_squared())
        };
        let diffusivities_m2_per_day: Vec<f32> = (0..grid.cells()).map(diffusion).collect();
        // For each axis: its cells' size, their number and stride, and the lines' number and stride.
        let axes = [
            (grid.cell_m.x, grid.columns, 1, grid.rows, grid.columns),
            (grid.cell_m.y, grid.rows, grid.columns, grid.columns, 1),
        ];
        for (axis, (cell_m, count, stride, lines, line_stride)) in axes.into_iter().enumerate() {
            for first in (0..lines).map(|line| line * line_stride) {
                // The shares that cross the face behind a cell, forward and back.
                let crossing = |face: usize, diffusivity_m2_per_day: f32, m_per_day: f32| {
                    let inner = face.min(count - 1).max(1);
                    let height_m = |index: usize| elevation_m.values[first + index.min(count - 1) * stride];
                    let fall = (height_m(inner - 1) - height_m(inner)) / cell_m;
                    let speed = m_per_day * fall / (fall.abs() + HALF_SPEED_SLOPE);
                    let diffusion = if face == inner && face < count { diffusivity_m2_per_day / cell_m } else { 0.0 };
                    [speed, -speed].map(|downhill| step_days * (diffusion + downhill.max(0.0)) / cell_m)
                };
                let mut carried = 0.0;
                for (index, cell) in (0..count).map(|index| (index, first + index * stride)) {
                    let [behind, ahead] = [index, index + 1].map(|face| {
                        let diffusion = diffusivities_m2_per_day[first + face.min(count - 1) * stride];
                        crossing(face, diffusion, SURFACE_M_PER_DAY)
                    });
                    let from_behind = if index > 0 { behind[0] } else { 0.0 };
                    let inverse_pivot = 1.0 / (1.0 + behind[1] + ahead[0] - from_behind * carried);
                    carried = ahead[1] * inverse_pivot;
                    factors[axis][cell] = TridiagonalRow { from_behind, inverse_pivot, from_ahead: carried };
                    if index + 1 < count {
                        seepage[cell][2 * axis..][..2].copy_from_slice(&crossing(
                            index + 1,
                            SOIL_DIFFUSIVITY_M2_PER_DAY,
                            SOIL_M_PER_DAY,
                        ));
                    }
                }
            }
        }
        let [along_rows, along_columns] = factors;
        Self { grid, step_days, along_rows, along_columns, seepage }
    }
}
