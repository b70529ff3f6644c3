//! A year of the paper's largest scene.

use std::time::Instant;

use ecotone_document::{Error, Simulation};
use ecotone_world::Progress;
use serde::Serialize;

use super::landscapes::{GROWTH_MODULES, GROWTH_PLANTS, grown_landscape};
use super::measure::peak_memory_mb;

const TIMED_STEPS: usize = 9;

/// Of the timed years, the one of median speed.
#[derive(Debug, Serialize)]
pub struct GrowthBench {
    pub plants: usize,
    pub modules: usize,
    pub step_s: f64,
    pub modules_per_s: f64,
    pub year: u32,
    pub backend: String,
    /// The process's peak, where the system tells it.
    pub peak_memory_mb: Option<u64>,
}

pub fn growth(simulation: &mut Simulation, scale: f32, progress: &dyn Progress) -> Result<GrowthBench, Error> {
    let mut world = grown_landscape(simulation, [GROWTH_PLANTS, GROWTH_MODULES], scale, progress)?;
    let mut years = Vec::new();
    for _ in 0..TIMED_STEPS {
        let (plants, modules, year) = (world.plants.living().count(), world.plants.module_count(), world.year);
        let start = Instant::now();
        simulation.step(&mut world)?;
        let step_s = start.elapsed().as_secs_f64();
        let (modules_per_s, backend) = (modules as f64 / step_s, simulation.backend_name());
        years.push(GrowthBench { plants, modules, step_s, modules_per_s, year, backend, peak_memory_mb: None });
    }
    years.sort_by(|a, b| a.modules_per_s.total_cmp(&b.modules_per_s));
    Ok(GrowthBench { peak_memory_mb: peak_memory_mb(), ..years.swap_remove(TIMED_STEPS / 2) })
}
