//! A year of the paper's largest scene.

use ecotone_world::Progress;
use serde::Serialize;

use super::landscapes::{GROWTH_MODULES, GROWTH_PLANTS, grown_landscape};
use super::measure::{median_s, peak_memory_mb};
use crate::{Error, Simulation};

const TIMED_STEPS: u32 = 9;

#[derive(Debug, Serialize)]
pub struct GrowthBench {
    pub plants: usize,
    pub modules: usize,
    /// The median of whole yearly steps.
    pub step_s: f64,
    pub modules_per_s: f64,
    pub year: u32,
    pub backend: String,
    /// The process's peak, where the system tells it.
    pub peak_memory_mb: Option<u64>,
}

pub fn growth(simulation: &mut Simulation, scale: f32, progress: &dyn Progress) -> Result<GrowthBench, Error> {
    let mut world = grown_landscape(simulation, [GROWTH_PLANTS, GROWTH_MODULES], scale, progress)?;
    let (plants, modules, year) = (world.plants.living().count(), world.plants.module_count(), world.year);
    let step_s = median_s(TIMED_STEPS, |_| simulation.step(&mut world))?;
    let backend = simulation.backend_name();
    Ok(GrowthBench {
        plants,
        modules,
        step_s,
        modules_per_s: modules as f64 / step_s,
        year,
        backend,
        peak_memory_mb: peak_memory_mb(),
    })
}
