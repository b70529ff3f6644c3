//! The few statistics that the experiments need.

use glam::Vec2;

/// NaN if there are no values, which fails any check.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get((share * (values.len() as f64 - 1.0)).round() as usize).copied().unwrap_or(f64::NAN)
}

/// The slope and the intercept of the least-squares line.
pub fn fit_line(points: &[(f64, f64)]) -> (f64, f64) {
    let (x_mean, y_mean) = (mean(points.iter().map(|point| point.0)), mean(points.iter().map(|point| point.1)));
    let slope = mean(points.iter().map(|(x, y)| (x - x_mean) * (y - y_mean)))
        / mean(points.iter().map(|(x, _)| (x - x_mean).powi(2)));
    (slope, y_mean - slope * x_mean)
}

/// The least-squares logistic curve at each point's x, and its R².
///
/// The midpoint and the rate are searched on a grid. For each pair the best capacity has a closed form.
pub fn fit_logistic(points: &[(f64, f64)]) -> (Vec<(f64, f64)>, f64) {
    const MIDPOINTS: i32 = 100;
    const RATES: i32 = 60;
    /// The rates rise by this factor, from a curve that is almost straight to one that is almost a step.
    const RATE_FACTOR: f64 = 1.07;
    let span = points.last().map_or(1.0, |last| last.0);
    let curve = |midpoint: f64, rate: f64| {
        let shape: Vec<f64> = points.iter().map(|(x, _)| 1.0 / (1.0 + (rate * (midpoint - x)).exp())).collect();
        let capacity = mean(shape.iter().zip(points).map(|(shape, (_, y))| shape * y))
            / mean(shape.iter().map(|shape| shape * shape));
        points.iter().zip(shape).map(|((x, _), shape)| (*x, capacity * shape)).collect::<Vec<_>>()
    };
    let error =
        |fitted: &[(f64, f64)]| mean(fitted.iter().zip(points).map(|(fitted, point)| (fitted.1 - point.1).powi(2)));
    let candidates = (0..MIDPOINTS * RATES)
        .map(|i| curve(span * f64::from(i % MIDPOINTS) / f64::from(MIDPOINTS), RATE_FACTOR.powi(i / MIDPOINTS) / span));
    let best = candidates.min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or_default();
    let y_mean = mean(points.iter().map(|point| point.1));
    let explained = 1.0 - error(&best) / mean(points.iter().map(|(_, y)| (y - y_mean).powi(2)));
    (best, explained)
}

/// The Clark-Evans index of points in a square: under 1 if they cluster, 1 if they are random, over 1 if they spread.
///
/// Distances wrap around the square's edges, which removes the edges' bias.
pub fn clark_evans(points_m: &[Vec2], side_m: f32) -> f64 {
    let apart_m = |a: Vec2, b: Vec2| (a - b).abs().min(side_m - (a - b).abs()).length();
    let nearest_m = |(index, &point): (usize, &Vec2)| {
        let others = points_m.iter().enumerate().filter(|(other, _)| *other != index);
        f64::from(others.map(|(_, &other)| apart_m(point, other)).fold(f32::MAX, f32::min))
    };
    mean(points_m.iter().enumerate().map(nearest_m)) * 2.0 * (points_m.len() as f64).sqrt() / f64::from(side_m)
}

#[cfg(test)]
mod tests {
    use ecotone_world::{Purpose, Random};

    use super::*;

    #[test]
    fn a_logistic_curve_is_told_from_a_hump() {
        let sample = |curve: fn(f64) -> f64| (0..100).map(|x| (f64::from(x), curve(f64::from(x)))).collect::<Vec<_>>();
        assert!(fit_logistic(&sample(|x| 300.0 / (1.0 + (0.1 * (40.0 - x)).exp()))).1 > 0.999);
        assert!(fit_logistic(&sample(|x| x * (100.0 - x))).1 < 0.6);
        assert_eq!(fit_line(&[(0.0, 1.0), (1.0, -1.0), (2.0, -3.0)]), (-2.0, 1.0));
    }

    #[test]
    fn clark_evans_is_two_on_a_lattice_and_one_at_random() {
        let lattice: Vec<Vec2> = (0..100).map(|i| Vec2::new((i % 10) as f32, (i / 10) as f32)).collect();
        assert!((clark_evans(&lattice, 10.0) - 2.0).abs() < 1e-6);
        let mut random = Random::new(1, 0, 0, Purpose::Planting);
        let scattered: Vec<Vec2> = (0..2_000).map(|_| Vec2::new(random.unit(), random.unit())).collect();
        assert!((clark_evans(&scattered, 1.0) - 1.0).abs() < 0.04);
    }
}
