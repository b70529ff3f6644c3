//! The forces on the wind, which lies on the cells' lower faces.

use crate::Domain;
use crate::lattice::{GHOST_CELLS, HERE, along};
use crate::physics::{larger, smaller};

/// Buoyancy, the ground's drag, and the outside wind at the boundaries.
pub fn apply_forces(domain: &Domain, step_s: f32, axis: usize, buoyancy: &[f32], wind: &mut [f32]) {
    let _span = tracing::debug_span!("forces").entered();
    let Domain { lattice, open, .. } = domain;
    let (n, outside) = (lattice.line(), domain.wind_m_per_s[axis]);
    let (lift_s, drag_s_per_m) = if axis == 2 { (0.5 * step_s, 0.0) } else { (0.0, step_s * domain.drag_per_m) };
    lattice.for_rows(
        wind,
        #[inline(always)]
        |row, body| {
            let renewal = &domain.renewal_per_s[row * n..][..n];
            let [here, behind, below] =
                [HERE, along(axis, -1), along(2, -1)].map(|offset| lattice.shifted(open, row, offset));
            let [upper, lower] = [HERE, along(2, -1)].map(|offset| lattice.shifted(buoyancy, row, offset));
            for (layer, sponge_per_s) in domain.sponge_per_s.iter().enumerate() {
                let at = layer * n;
                let (here, behind, below) = (&here[at..][..n], &behind[at..][..n], &below[at..][..n]);
                let (upper, lower, wind) = (&upper[at..][..n], &lower[at..][..n], &mut body[at..][..n]);
                for i in 0..n {
                    let relaxed_share = smaller(step_s * (renewal[i] + sponge_per_s), 1.0);
                    let pushed = wind[i] + relaxed_share * (outside - wind[i]) + lift_s * (upper[i] + lower[i]);
                    wind[i] = here[i] * behind[i] * pushed / (1.0 + (1.0 - below[i]) * drag_s_per_m * pushed.abs());
                }
            }
        },
    );
}

/// The source of the pressure's equation: the convergence, over the step.
pub fn convergence(domain: &Domain, step_s: f32, wind: &[Vec<f32>; 3], source: &mut [f32]) {
    let _span = tracing::debug_span!("convergence").entered();
    let (lattice, scales) = (domain.lattice, (step_s * domain.cell_m).recip());
    lattice.for_rows(
        source,
        #[inline(always)]
        |row, source| {
            source.fill(0.0);
            for (axis, wind) in wind.iter().enumerate() {
                let (scale, [low, high]) =
                    (scales[axis], [HERE, along(axis, 1)].map(|offset| lattice.shifted(wind, row, offset)));
                for ((source, low), high) in source.iter_mut().zip(low).zip(high) {
                    *source += scale * (low - high);
                }
            }
        },
    );
}

/// Takes the pressure's gradient from the wind.
pub fn apply_pressure(domain: &Domain, step_s: f32, axis: usize, pressure: &[f32], wind: &mut [f32]) {
    let _span = tracing::debug_span!("pressure gradient").entered();
    let (lattice, scale) = (domain.lattice, step_s / domain.cell_m[axis]);
    lattice.for_rows(
        wind,
        #[inline(always)]
        |row, wind| {
            let sides =
                |volume| lattice.shifted(volume, row, HERE).iter().zip(lattice.shifted(volume, row, along(axis, -1)));
            for ((wind, (here, behind)), (here_open, behind_open)) in
                wind.iter_mut().zip(sides(pressure)).zip(sides(&domain.open))
            {
                *wind -= scale * here_open * behind_open * (here - behind);
            }
        },
    );
}

/// The most cells that air crosses in a second.
pub fn max_crossing_rate(domain: &Domain, wind: &[Vec<f32>; 3], scratch: &mut [f32]) -> f32 {
    let _span = tracing::debug_span!("crossing rate").entered();
    let (lattice, per_m) = (domain.lattice, domain.cell_m.recip());
    let by_row = lattice.for_rows(
        scratch,
        #[inline(always)]
        |row, rates| {
            rates.fill(0.0);
            for (axis, wind) in wind.iter().enumerate() {
                let (per_m, [low, high]) =
                    (per_m[axis], [HERE, along(axis, 1)].map(|offset| lattice.shifted(wind, row, offset)));
                for ((rate, low), high) in rates.iter_mut().zip(low).zip(high) {
                    *rate += per_m * larger(low.abs(), high.abs());
                }
            }
            // The bits of numbers over zero sort as the numbers do, and integers vectorise.
            let most = |line: &[f32]| {
                line[GHOST_CELLS..GHOST_CELLS + lattice.columns].iter().fold(0, |most, rate| rate.to_bits().max(most))
            };
            rates.chunks(lattice.line()).map(most).max()
        },
    );
    f32::from_bits(by_row.into_iter().flatten().max().unwrap_or(0))
}
