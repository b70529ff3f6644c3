//! The pressure's equation, with no flow through the ground or the lid.
//!
//! Cells are often far wider than high, which stalls ordinary multigrid. So each sweep solves whole columns exactly, and
//! the coarser grids join columns and keep all layers.

use crate::lattice::{HERE, SPARE, along};
use crate::{Domain, Lattice};

/// Two Jacobi sweeps with these weights damp best what the next grid cannot hold (Chebyshev's points).
pub const SWEEPS: [f32; 2] = [0.56, 1.39];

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
        let Domain { lattice, open, cell_m, .. } = domain;
        let weights = std::array::from_fn(|axis| {
            let mut weights = lattice.zeros();
            lattice.for_rows(&mut weights, |row, body| {
                let sides = lattice.shifted(open, row, HERE).iter().zip(lattice.shifted(open, row, along(axis, -1)));
                body.iter_mut()
                    .zip(sides)
                    .for_each(|(weight, (own, behind))| *weight = own * behind / cell_m[axis].powi(2));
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
            let [west, south, below] = weights.each_ref().map(|own| lattice.shifted(own, row, HERE));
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
        let joined: [Vec<f32>; 2] = widths.each_ref().map(|own| own.chunks(2).map(|pair| pair.iter().sum()).collect());
        let distance = |widths: &[f32], at: usize| widths[at] + widths[(at + widths.len() - 1) % widths.len()];
        let weights = std::array::from_fn(|axis| {
            lattice.volume(|column, row, layer| {
                let at = [column, row];
                let span =
                    |own: usize| 2 * at[own]..(2 * at[own] + if own == axis { 1 } else { 2 }).min(widths[own].len());
                let cells = span(1).flat_map(|row| span(0).map(move |column| fine.index(column, row, layer)));
                let nearness = match joined.get(axis) {
                    Some(own) if own.len() == 1 => 0.0,
                    Some(own) => distance(&widths[axis], 2 * at[axis]) / distance(own, at[axis]),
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
        let (own, source) = (&lattice.shifted(pressure, row, HERE)[..n], &lattice.shifted(source, row, HERE)[..n]);
        let axes = [0, 1, 2].map(|axis| {
            let [low, high] = [0, 1].map(|steps| lattice.shifted(&self.weights[axis], row, along(axis, steps)));
            let [behind, ahead] = [-1, 1].map(|steps| lattice.shifted(pressure, row, along(axis, steps)));
            [low, behind, high, ahead]
        });
        out.copy_from_slice(source);
        for [low, behind, high, ahead] in axes {
            let (low, behind, high, ahead) = (&low[..n], &behind[..n], &high[..n], &ahead[..n]);
            for i in 0..n {
                out[i] += low[i] * (behind[i] - own[i]) + high[i] * (ahead[i] - own[i]);
            }
        }
    }

    fn smooth(&self, weight: f32, pressure: &[f32], source: &[f32], out: &mut [f32]) {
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
    fn restrict(&self, pressure: &[f32], source: &[f32], scratch: &mut [f32], coarse: Lattice, out: &mut [f32]) {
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
                        let (pairs, odd) = line[SPARE..SPARE + fine.columns].as_chunks::<2>();
                        out[SPARE..].iter_mut().zip(pairs).for_each(|(sum, pair)| *sum += pair[0] + pair[1]);
                        out[SPARE + pairs.len()] += odd.iter().sum::<f32>();
                    }
                }
            },
        );
    }

    fn prolong(&self, coarse: Lattice, correction: &[f32], pressure: &mut [f32]) {
        let fine = self.lattice;
        fine.for_rows(
            pressure,
            #[inline(always)]
            |row, body| {
                for (line, correction) in
                    body.chunks_mut(fine.line()).zip(coarse.shifted(correction, row / 2, HERE).chunks(coarse.line()))
                {
                    for (pair, own) in line[SPARE..].as_chunks_mut::<2>().0.iter_mut().zip(&correction[SPARE..]) {
                        *pair = [pair[0] + own, pair[1] + own];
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

struct Stage {
    operator: Operator,
    pressure: Vec<f32>,
    source: Vec<f32>,
    scratch: Vec<f32>,
}

pub struct Multigrid(Vec<Stage>);

impl Multigrid {
    pub fn new(domain: &Domain) -> Self {
        let stage = |operator: Operator| {
            let [pressure, source, scratch] = [(); 3].map(|()| operator.lattice.zeros());
            Stage { operator, pressure, source, scratch }
        };
        Self(Operator::all(domain).into_iter().map(stage).collect())
    }

    pub fn source(&mut self) -> &mut [f32] {
        &mut self.0[0].source
    }

    /// The next solution starts from nothing, and not from the last.
    pub fn forget(&mut self) {
        self.0[0].pressure.fill(0.0);
    }

    pub fn solve(&mut self, cycles: usize) -> &[f32] {
        (0..cycles).for_each(|_| cycle(&mut self.0));
        &self.0[0].pressure
    }
}

fn cycle(stages: &mut [Stage]) {
    let [own, coarser @ ..] = stages else { return };
    let Some(next) = coarser.first_mut() else { return own.smooth(&[1.0]) };
    own.smooth(&SWEEPS);
    own.operator.restrict(&own.pressure, &own.source, &mut own.scratch, next.operator.lattice, &mut next.source);
    next.pressure.fill(0.0);
    cycle(coarser);
    own.operator.prolong(coarser[0].operator.lattice, &coarser[0].pressure, &mut own.pressure);
    own.smooth(&SWEEPS);
}

impl Stage {
    fn smooth(&mut self, weights: &[f32]) {
        for &weight in weights {
            self.operator.smooth(weight, &self.pressure, &self.source, &mut self.scratch);
            std::mem::swap(&mut self.pressure, &mut self.scratch);
        }
    }
}
