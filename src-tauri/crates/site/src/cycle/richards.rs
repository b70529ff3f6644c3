//! Water moving between layers of soil by the linear Richards equation (Eq. 10), stepped implicitly.

/// One step for a column of `N` equal layers that is closed at both ends.
#[derive(Clone, Copy)]
pub struct Richards<const N: usize> {
    /// The shares of a layer's water that pass to the one below and to the one above.
    down: f32,
    up: f32,
    inverse_pivots: [f32; N],
}

impl<const N: usize> Richards<N> {
    /// The conductivity is K_0, and the retention is lambda.
    pub fn new(depth_m: f32, conductivity_m_per_day: f32, retention_per_m: f32, days: f32) -> Self {
        let layer_m = depth_m / N as f32;
        let (gravity_per_day, diffusion_per_day) =
            (conductivity_m_per_day / layer_m, conductivity_m_per_day / retention_per_m / (layer_m * layer_m));
        let (down, up) =
            (days * (diffusion_per_day + gravity_per_day / 2.0), days * (diffusion_per_day - gravity_per_day / 2.0));
        let mut inverse_pivots = [0.0; N];
        for layer in 0..N {
            let leaving = if layer + 1 < N { down } else { 0.0 };
            let above = if layer > 0 { up * (1.0 - down * inverse_pivots[layer - 1]) } else { 0.0 };
            inverse_pivots[layer] = 1.0 / (1.0 + leaving + above);
        }
        Self { down, up, inverse_pivots }
    }

    /// The layers run from the top, in any unit.
    #[inline]
    pub fn step(&self, water: &mut [f32; N]) {
        let total: f32 = water.iter().sum();
        let mut above = 0.0;
        for (layer, inverse_pivot) in water.iter_mut().zip(self.inverse_pivots) {
            *layer = (*layer + self.down * above) * inverse_pivot;
            above = *layer;
        }
        for layer in (0..N - 1).rev() {
            water[layer] += self.up * self.inverse_pivots[layer] * water[layer + 1];
        }
        // The rounding of the factors is the same every day, and would add up over the years.
        water[N - 1] = (water[N - 1] + (total - water.iter().sum::<f32>())).max(0.0);
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::PI;

    use super::*;

    /// A closed column of 1 m has the resting profile exp(lambda z), and modes exp(lambda z / 2) (cos kz + lambda / 2k
    /// sin kz) with k = n pi, which decay at K (k² / lambda + lambda / 4).
    fn error<const N: usize>() -> f32 {
        let (conductivity, lambda, days) = (0.02, 2.0, 8.0);
        let exact = |layer: usize, day: f32| {
            let z = (layer as f32 + 0.5) / N as f32;
            let mode = (lambda * z / 2.0).exp() * ((PI * z).cos() + lambda / (2.0 * PI) * (PI * z).sin());
            0.1 * (lambda * z).exp() + 0.2 * mode * (-conductivity * (PI * PI / lambda + lambda / 4.0) * day).exp()
        };
        let mut water: [f32; N] = std::array::from_fn(|layer| exact(layer, 0.0));
        let solver = Richards::<N>::new(1.0, conductivity, lambda, days / (N * N) as f32);
        (0..N * N).for_each(|_| solver.step(&mut water));
        (0..N).map(|layer| (water[layer] - exact(layer, days)).abs()).fold(0.0, f32::max)
    }

    #[test]
    fn it_converges_on_the_analytic_solution_at_second_order() {
        let errors = [error::<4>(), error::<8>(), error::<16>(), error::<32>()];
        assert!(errors.windows(2).all(|pair| (3.2..4.8).contains(&(pair[0] / pair[1]))), "{errors:?}");
        assert!(errors[3] < 3e-4, "{errors:?}");
    }
}
