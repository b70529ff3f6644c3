//! Benchmarks. Each grows its own landscape, and reports what it measured on which back end.

use std::time::Instant;

use ecotone_world::{Progress, World, refuse};
use serde::Serialize;

use crate::{Error, NewProject, Setting, Simulation};

/// The largest scene of Makowski et al. has 468,199 plants and 2.27 million modules.
pub const FULL_PLANTS: usize = 450_000;
const FULL_MODULES: usize = 2_200_000;
const FULL_SIDE_M: f32 = 1_300.0;
/// A landscape counts as grown from this year on, when its first trees are some 20 m tall.
const GROWN_YEAR: u32 = 40;
const LAST_YEAR: u32 = 120;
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

/// Grows the default valley, enlarged, until it has a share `scale` of the paper's plants and modules.
pub(crate) fn grown_landscape(
    simulation: &mut Simulation,
    scale: f32,
    progress: &dyn Progress,
) -> Result<World, Error> {
    let side_m = (FULL_SIDE_M * ecotone_world::in_range("the scale", scale, 0.001..=9.0)?.sqrt()).round();
    let mut project = NewProject { region_m: Some([0.0, 0.0, side_m, side_m]), ..NewProject::default() };
    project.scale.width_m = Some(side_m);
    let (mut world, _) = project.build()?;
    Setting::SeedRainPerHa(6.0).apply(&mut world)?;
    let [plants, modules] = [FULL_PLANTS, FULL_MODULES].map(|full| (full as f32 * scale) as usize);
    while world.year < GROWN_YEAR || world.plants.living().count() < plants || world.plants.module_count() < modules {
        if world.year == LAST_YEAR {
            refuse!("the landscape never reached {plants} plants and {modules} modules: try a larger scale");
        }
        simulation.step(&mut world)?;
        progress.report(world.year.into(), (world.year + 1).max(GROWN_YEAR).into());
    }
    Ok(world)
}

pub fn growth(simulation: &mut Simulation, scale: f32, progress: &dyn Progress) -> Result<GrowthBench, Error> {
    let mut world = grown_landscape(simulation, scale, progress)?;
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

fn median_s(runs: u32, mut run: impl FnMut(u32) -> Result<(), Error>) -> Result<f64, Error> {
    let mut times_s = Vec::new();
    for index in 0..runs {
        let start = Instant::now();
        run(index)?;
        times_s.push(start.elapsed().as_secs_f64());
    }
    times_s.sort_by(f64::total_cmp);
    Ok(times_s[times_s.len() / 2])
}

fn peak_memory_mb() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?.parse().ok()?;
    Some(kibibytes * 1024 / 1_000_000)
}
