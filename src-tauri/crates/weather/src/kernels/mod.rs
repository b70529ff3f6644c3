//! A step of the air on the CPU. Each kernel has a twin in `shaders/weather`.

mod advection;
mod column;
mod momentum;
pub(crate) mod multigrid;

use self::multigrid::Multigrid;
use crate::{Air, Domain};

/// Multigrid cycles for a step, which starts from the last one's pressure, and for a wind of unknown origin. Each
/// is enough to cut the divergence a thousandfold, as a test checks.
pub(crate) const CYCLES_PER_STEP: usize = 3;
pub(crate) const FIRST_CYCLES: usize = 7;

/// Steps the air by the projection method: advection and forces, and then the pressure that undoes their divergence.
pub struct Stepper<'a> {
    domain: &'a Domain,
    multigrid: Multigrid,
    scratch: [Vec<f32>; 3],
    buoyancy_m_per_s2: Vec<f32>,
    /// The most cells that air now crosses in a second.
    cells_per_s: f32,
}

impl<'a> Stepper<'a> {
    /// It first makes the wind free of divergence.
    pub fn new(air: &mut Air, domain: &'a Domain) -> Self {
        let zeros = || domain.lattice.zeros();
        let mut stepper = Self {
            domain,
            multigrid: Multigrid::new(domain),
            scratch: std::array::from_fn(|_| zeros()),
            buoyancy_m_per_s2: zeros(),
            cells_per_s: 0.0,
        };
        stepper.project(air, 1.0, FIRST_CYCLES);
        stepper.multigrid.reset();
        stepper
    }

    /// Takes as long a step as is stable and fits a whole number of times into `left_s`, and returns its length.
    pub fn step(&mut self, air: &mut Air, left_s: f32) -> f32 {
        let step_s = self.predict(air, left_s);
        self.project(air, step_s, CYCLES_PER_STEP);
        step_s
    }

    /// A step without its projection.
    fn predict(&mut self, air: &mut Air, left_s: f32) -> f32 {
        let (domain, step_s) = (self.domain, self.domain.step_s(self.cells_per_s, left_s));
        let flow = advection::Flow {
            lattice: domain.lattice,
            wind: &air.wind_m_per_s,
            courant_per_speed: step_s / domain.cell_m,
        };
        for (volume, is_mass) in [(&mut air.heat_k, false), (&mut air.water, true), (&mut air.rain, true)] {
            flow.advect(volume, None, is_mass, &mut self.scratch[0]);
            std::mem::swap(volume, &mut self.scratch[0]);
        }
        for (axis, out) in self.scratch.iter_mut().enumerate() {
            flow.advect(&air.wind_m_per_s[axis], Some(axis), false, out);
        }
        std::mem::swap(&mut air.wind_m_per_s, &mut self.scratch);
        column::step_columns(domain, step_s, air, &mut self.buoyancy_m_per_s2);
        for (axis, wind) in air.wind_m_per_s.iter_mut().enumerate() {
            momentum::apply_forces(domain, step_s, axis, &self.buoyancy_m_per_s2, wind);
        }
        step_s
    }

    fn project(&mut self, air: &mut Air, step_s: f32, cycles: usize) {
        let Self { domain, multigrid, .. } = self;
        momentum::convergence(domain, step_s, &air.wind_m_per_s, multigrid.source());
        let pressure = multigrid.solve(cycles);
        for (axis, wind) in air.wind_m_per_s.iter_mut().enumerate() {
            momentum::apply_pressure(domain, step_s, axis, pressure, wind);
        }
        self.cells_per_s = momentum::max_crossing_rate(domain, &air.wind_m_per_s, &mut self.scratch[0]);
    }
}

#[cfg(test)]
mod tests;
