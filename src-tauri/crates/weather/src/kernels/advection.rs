//! Advection: what the wind carries, as limited second-order fluxes through the cells' faces.

use glam::Vec3;

use crate::Lattice;
use crate::lattice::{HERE, Offset, along};
use crate::physics::{larger, smaller};

pub struct Flow<'a> {
    pub lattice: Lattice,
    pub wind: &'a [Vec<f32>; 3],
    /// The step over the cell's size.
    pub courant_per_speed: Vec3,
}

impl Flow<'_> {
    /// `face` is the axis on whose faces a volume lies, if not in the cells. A mass keeps its total exactly, and
    /// anything else stays even where it is even, whatever divergence the projection has left.
    pub fn advect(&self, volume: &[f32], face: Option<usize>, is_mass: bool, out: &mut [f32]) {
        let _span = tracing::debug_span!("advection").entered();
        let (lattice, behind) = (self.lattice, face.map_or(HERE, |axis| along(axis, -1)));
        lattice.for_rows(
            out,
            #[inline(always)]
            |row, out| {
                out.copy_from_slice(lattice.shifted(volume, row, HERE));
                for axis in 0..3 {
                    let values = [-2, -1, 0, 1, 2].map(|steps| lattice.shifted(volume, row, along(axis, steps)));
                    let ahead = along(axis, 1);
                    let corner: Offset = std::array::from_fn(|i| ahead[i] + behind[i]);
                    let speeds =
                        [HERE, behind, ahead, corner].map(|offset| lattice.shifted(&self.wind[axis], row, offset));
                    add_fluxes(out, values, speeds, 0.5 * self.courant_per_speed[axis], f32::from(!is_mass));
                }
            },
        );
    }
}

/// Along one axis, from five cells in a line with `c` in the middle. Each face's speed is the mean of two.
#[inline(always)]
fn add_fluxes(
    out: &mut [f32],
    [a, b, c, d, e]: [&[f32]; 5],
    [low, low_behind, high, high_behind]: [&[f32]; 4],
    scale: f32,
    advective_form: f32,
) {
    let n = out.len();
    let (a, b, c, d, e) = (&a[..n], &b[..n], &c[..n], &d[..n], &e[..n]);
    let (low, low_behind, high, high_behind) = (&low[..n], &low_behind[..n], &high[..n], &high_behind[..n]);
    for i in 0..n {
        let slopes = [
            limited_slope(b[i] - a[i], c[i] - b[i]),
            limited_slope(c[i] - b[i], d[i] - c[i]),
            limited_slope(d[i] - c[i], e[i] - d[i]),
        ];
        let base = advective_form * c[i];
        out[i] += flux(scale * (low[i] + low_behind[i]), b[i] - base, slopes[0], c[i] - base, slopes[1])
            - flux(scale * (high[i] + high_behind[i]), c[i] - base, slopes[1], d[i] - base, slopes[2]);
    }
}

/// Half the central slope, held so that it makes no new peak (van Leer's monotonised limiter).
#[inline(always)]
fn limited_slope(behind: f32, ahead: f32) -> f32 {
    larger(smaller(0.25 * (behind + ahead), larger(smaller(behind, ahead), 0.0)), smaller(larger(behind, ahead), 0.0))
}

#[inline(always)]
fn flux(courant: f32, behind: f32, behind_slope: f32, ahead: f32, ahead_slope: f32) -> f32 {
    larger(courant, 0.0) * (behind + (1.0 - courant) * behind_slope)
        + smaller(courant, 0.0) * (ahead - (1.0 + courant) * ahead_slope)
}
