//! Poisson's equation for the pressure, with no flow through the ground or the lid.
//!
//! Cells are often far wider than high, which stalls ordinary multigrid. So each sweep solves whole columns exactly,
//! and the coarser grids join columns and keep all layers.

use crate::lattice::{GHOST_CELLS, HERE, along};
use crate::{Domain, Lattice};

/// Two Jacobi sweeps with these weights damp best what the next grid cannot hold (Chebyshev's points).
pub const JACOBI_WEIGHTS: [f32; 2] = [0.56, 1.39];

/// Keeps a sweep from magnifying rounding errors in columns that hardly feel their neighbours.
const DAMPING: f32 = 1e-7;

/// The equation on one grid.
pub struct Operator {
    pub lattice: Lattice,
    /// How well each cell's west, south and lower face conducts.
    pub weights: [Vec<f32>; 3],
    /// Of each column's tridiagonal system, and 0 in the ground.
    pub inverse_pivots: Vec<f32>,
}

impl Operator {
    /// From the finest to a single column.
    pub fn all(domain: &Domain) -> Vec<Self> {
        let _span = tracing::debug_span!("multigrid set-up").entered();
        let Domain { lattice, open, cell_m, .. } = domain;
        let weights = std::array::from_fn(|axis| {
            let mut weights = lattice.zeros();
            lattice.for_rows(&mut weights, |row, body| {
                let sides = lattice.shifted(open, row, HERE).iter().zip(lattice.shifted(open, row, along(axis, -1)));
                body.iter_mut()
                    .zip(sides)
                    .for_each(|(weight, (here, behind))| *weight = here * behind / cell_m[axis].powi(2));
            });
            weights
        });
        let mut all = vec![Self::new(*lattice, weights)];
        let mut widths = [lattice.columns, lattice.rows].map(|count| vec![1.0; count]);
        while let Some(fine) = all.last().filter(|last| !last.is_coarsest()) {
            all.push(fine.coarser(&mut widths));
        }
        all
    }

    pub fn is_coarsest(&self) -> bool {
        self.lattice.columns * self.lattice.rows == 1
    }

    fn new(lattice: Lattice, weights: [Vec<f32>; 3]) -> Self {
        let (mut inverse_pivots, line) = (lattice.zeros(), lattice.line());
        lattice.for_rows(&mut inverse_pivots, |row, inverse| {
            let [west, south, below] = weights.each_ref().map(|weights| lattice.shifted(weights, row, HERE));
            let [east, north, above] = [0, 1, 2].map(|axis| lattice.shifted(&weights[axis], row, along(axis, 1)));
            // What each column's last pivot has beyond the weight above it. Kept apart, it suffers no cancellation.
            let mut excesses = vec![0.0; line];
            for i in 0..inverse.len() {
                let excess = &mut excesses[i % line];
                let inherited = below[i] * *excess * i.checked_sub(line).map_or(0.0, |under| inverse[under]);
                // Pressure is known but for a constant, which the top of the last column settles.
                let anchor =
                    if lattice.columns * lattice.rows == 1 && i + line >= inverse.len() { 1.0 } else { DAMPING };
                *excess = west[i] + east[i] + south[i] + north[i] + inherited + anchor * below[i];
                inverse[i] = if *excess + above[i] > 0.0 { 1.0 / (*excess + above[i]) } else { 0.0 };
            }
        });
        Self { lattice, weights, inverse_pivots }
    }

    /// `widths` are those of the columns and the rows, in the finest ones. An odd one out stays as narrow as it was.
    fn coarser(&self, widths: &mut [Vec<f32>; 2]) -> Self {
        let fine = self.lattice;
        let lattice = Lattice { columns: fine.columns.div_ceil(2), rows: fine.rows.div_ceil(2), ..fine };
        let joined: [Vec<f32>; 2] =
            widths.each_ref().map(|widths| widths.chunks(2).map(|pair| pair.iter().sum()).collect());
        let distance = |widths: &[f32], at: usize| widths[at] + widths[(at + widths.len() - 1) % widths.len()];
        let weights = std::array::from_fn(|axis| {
            lattice.volume(|column, row, layer| {
                let at = [column, row];
                let span = |side: usize| {
                    2 * at[side]..(2 * at[side] + if side == axis { 1 } else { 2 }).min(widths[side].len())
                };
                let cells = span(1).flat_map(|row| span(0).map(move |column| fine.index(column, row, layer)));
                let nearness = match joined.get(axis) {
                    Some(joined) if joined.len() == 1 => 0.0,
                    Some(joined) => distance(&widths[axis], 2 * at[axis]) / distance(joined, at[axis]),
                    None => 1.0,
                };
                nearness * cells.map(|cell| self.weights[axis][cell]).sum::<f32>()
            })
        });
        *widths = joined;
        Self::new(lattice, weights)
    }

    #[inline(always)]
    fn residual(&self, pressure: &[f32], source: &[f32], row: usize, out: &mut [f32]) {
        let (lattice, n) = (self.lattice, out.len());
        let (here, source) = (&lattice.shifted(pressure, row, HERE)[..n], &lattice.shifted(source, row, HERE)[..n]);
        let axes = [0, 1, 2].map(|axis| {
            let [low, high] = [0, 1].map(|steps| lattice.shifted(&self.weights[axis], row, along(axis, steps)));
            let [behind, ahead] = [-1, 1].map(|steps| lattice.shifted(pressure, row, along(axis, steps)));
            [low, behind, high, ahead]
        });
        out.copy_from_slice(source);
        for [low, behind, high, ahead] in axes {
            let (low, behind, high, ahead) = (&low[..n], &behind[..n], &high[..n], &ahead[..n]);
            for i in 0..n {
                out[i] += low[i] * (behind[i] - here[i]) + high[i] * (ahead[i] - here[i]);
            }
        }
    }

    /// One weighted Jacobi sweep, which solves each column exactly.
    fn smooth_columns(&self, weight: f32, pressure: &[f32], source: &[f32], out: &mut [f32]) {
        let (lattice, n) = (self.lattice, self.lattice.line());
        lattice.for_rows(
            out,
            #[inline(always)]
            |row, out| {
                self.residual(pressure, source, row, out);
                let inverse = lattice.shifted(&self.inverse_pivots, row, HERE);
                let [below, above] = [0, 1].map(|up| lattice.shifted(&self.weights[2], row, along(2, up)));
                let mut carried = vec![0.0; n];
                for ((out, below), inverse) in
                    out.chunks_exact_mut(n).zip(below.chunks_exact(n)).zip(inverse.chunks_exact(n))
                {
                    eliminate(out, below, inverse, &mut carried);
                }
                let old = lattice.shifted(pressure, row, HERE).chunks_exact(n);
                for (((out, above), inverse), old) in
                    out.chunks_exact_mut(n).zip(above.chunks_exact(n)).zip(inverse.chunks_exact(n)).zip(old).rev()
                {
                    substitute(out, above, inverse, old, weight, &mut carried);
                }
            },
        );
    }

    /// Sums the residuals of the cells that each coarse one joins.
    fn restrict_residual(
        &self,
        pressure: &[f32],
        source: &[f32],
        scratch: &mut [f32],
        coarse: Lattice,
        out: &mut [f32],
    ) {
        let fine = self.lattice;
        fine.for_rows(
            scratch,
            #[inline(always)]
            |row, out| self.residual(pressure, source, row, out),
        );
        coarse.for_rows(
            out,
            #[inline(always)]
            |row, out| {
                out.fill(0.0);
                for row in 2 * row..fine.rows.min(2 * row + 2) {
                    for (out, line) in
                        out.chunks_mut(coarse.line()).zip(fine.shifted(scratch, row, HERE).chunks(fine.line()))
                    {
                        let (pairs, odd) = line[GHOST_CELLS..GHOST_CELLS + fine.columns].as_chunks::<2>();
                        out[GHOST_CELLS..].iter_mut().zip(pairs).for_each(|(sum, pair)| *sum += pair[0] + pair[1]);
                        out[GHOST_CELLS + pairs.len()] += odd.iter().sum::<f32>();
                    }
                }
            },
        );
    }

    /// Adds each coarse cell's correction to the cells that it joins.
    fn prolong(&self, coarse: Lattice, correction: &[f32], pressure: &mut [f32]) {
        let fine = self.lattice;
        fine.for_rows(
            pressure,
            #[inline(always)]
            |row, body| {
                for (line, correction) in
                    body.chunks_mut(fine.line()).zip(coarse.shifted(correction, row / 2, HERE).chunks(coarse.line()))
                {
                    for (pair, change) in
                        line[GHOST_CELLS..].as_chunks_mut::<2>().0.iter_mut().zip(&correction[GHOST_CELLS..])
                    {
                        *pair = [pair[0] + change, pair[1] + change];
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn eliminate(out: &mut [f32], below: &[f32], inverse: &[f32], carried: &mut [f32]) {
    for (((out, below), inverse), carried) in out.iter_mut().zip(below).zip(inverse).zip(carried) {
        *carried = (*out + below * *carried) * inverse;
        *out = *carried;
    }
}

#[inline(always)]
fn substitute(out: &mut [f32], above: &[f32], inverse: &[f32], old: &[f32], weight: f32, carried: &mut [f32]) {
    for ((((out, above), inverse), old), carried) in out.iter_mut().zip(above).zip(inverse).zip(old).zip(carried) {
        *carried = *out + above * inverse * *carried;
        *out = old + weight * *carried;
    }
}

struct GridLevel {
    operator: Operator,
    pressure: Vec<f32>,
    source: Vec<f32>,
    scratch: Vec<f32>,
}

pub struct Multigrid(Vec<GridLevel>);

impl Multigrid {
    pub fn new(domain: &Domain) -> Self {
        let grid_level = |operator: Operator| {
            let [pressure, source, scratch] = [(); 3].map(|()| operator.lattice.zeros());
            GridLevel { operator, pressure, source, scratch }
        };
        Self(Operator::all(domain).into_iter().map(grid_level).collect())
    }

    pub fn source(&mut self) -> &mut [f32] {
        &mut self.0[0].source
    }

    /// The next solution starts from nothing, and not from the last.
    pub fn reset(&mut self) {
        self.0[0].pressure.fill(0.0);
    }

    pub fn solve(&mut self, cycles: usize) -> &[f32] {
        let _span = tracing::debug_span!("pressure solve").entered();
        (0..cycles).for_each(|_| v_cycle(&mut self.0));
        &self.0[0].pressure
    }
}

fn v_cycle(grids: &mut [GridLevel]) {
    let [fine, coarser @ ..] = grids else { return };
    // The coarsest grid is one column, which one sweep solves exactly.
    let Some(coarse) = coarser.first_mut() else { return fine.smooth(&[1.0]) };
    fine.smooth(&JACOBI_WEIGHTS);
    fine.operator.restrict_residual(
        &fine.pressure,
        &fine.source,
        &mut fine.scratch,
        coarse.operator.lattice,
        &mut coarse.source,
    );
    coarse.pressure.fill(0.0);
    v_cycle(coarser);
    fine.operator.prolong(coarser[0].operator.lattice, &coarser[0].pressure, &mut fine.pressure);
    fine.smooth(&JACOBI_WEIGHTS);
}

impl GridLevel {
    fn smooth(&mut self, weights: &[f32]) {
        for &weight in weights {
            self.operator.smooth_columns(weight, &self.pressure, &self.source, &mut self.scratch);
            std::mem::swap(&mut self.pressure, &mut self.scratch);
        }
    }
}
