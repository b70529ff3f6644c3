//! A field in figures.

use ecotone_world::Raster;
use serde::Serialize;
use ts_rs::TS;

const BINS: usize = 40;
/// Quantiles and the histogram are those of at most about this many cells, evenly spread.
const MAX_SAMPLES: usize = 200_000;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Statistics {
    pub min: f32,
    pub max: f32,
    pub mean: f32,
    pub median: f32,
    pub deviation: f32,
    /// All but the outer hundredth on each side lie in it, unless that would leave it empty.
    pub range: [f32; 2],
    /// The share of the cells in each even part of that range. The end ones hold those beyond it too.
    pub histogram: Vec<f32>,
}

impl Statistics {
    /// None if no cell has data.
    pub fn of(raster: &Raster) -> Option<Self> {
        let ((min, max), mean) = (raster.range()?, raster.mean());
        let known = raster.values.iter().copied().filter(|value| !value.is_nan());
        let mut sample: Vec<f32> = known.step_by((raster.values.len() / MAX_SAMPLES) | 1).collect();
        sample.sort_unstable_by(f32::total_cmp);
        let quantile = |percent: usize| sample[(sample.len() - 1) * percent / 100];
        let range = [[quantile(1), quantile(99)], [min, max]]
            .into_iter()
            .find(|[low, high]| high - low > 1e-4 * high.abs())
            .unwrap_or([min, min + 1.0]);
        let mut histogram = vec![0.0; BINS];
        for value in &sample {
            histogram[(((value - range[0]) / (range[1] - range[0]) * BINS as f32) as usize).min(BINS - 1)] +=
                1.0 / sample.len() as f32;
        }
        let variance = sample.iter().map(|value| f64::from(value - mean).powi(2)).sum::<f64>() / sample.len() as f64;
        Some(Self { min, max, mean, median: quantile(50), deviation: variance.sqrt() as f32, range, histogram })
    }
}

#[cfg(test)]
mod tests {
    use ecotone_world::Grid;

    use super::*;

    #[test]
    fn an_even_ramp_with_a_hole_has_the_figures_of_a_uniform_distribution() {
        let mut ramp = Raster::from_fn(Grid::stretched(1_000, 2, [10.0, 1.0].into()), |point| point.x);
        ramp.values[500] = f32::NAN;
        let Statistics { mean, median, deviation, range, histogram, .. } = Statistics::of(&ramp).unwrap();
        assert!(
            [mean - 5.0, median - 5.0, deviation - 10.0 / 12.0_f32.sqrt(), range[0] - 0.1]
                .iter()
                .all(|error| error.abs() < 0.02)
        );
        assert!((histogram[20] - 0.0245).abs() < 0.002 && (histogram.iter().sum::<f32>() - 1.0).abs() < 1e-3);
    }
}
