//! Benchmarks. Each grows its own landscape, and reports what it measured on which back end.

mod export;
mod populate;
mod site;
mod stroke;
mod weather;

use std::sync::Arc;
use std::time::Instant;

use ecotone_render::{Camera, Frame, Quality, Renderer, View};
use ecotone_world::{Progress, Purpose, Random, Settings, World, refuse};
use glam::UVec2;
use serde::Serialize;

pub use self::export::{ExportBench, ExportRun, export};
pub use self::populate::{PopulateBench, PopulatedSize, populate};
pub use self::site::{SiteBench, site};
pub use self::stroke::{Latency, StrokeBench, stroke};
pub use self::weather::{SteppedSize, WeatherBench, weather};
use crate::{Backend, Error, NewProject, Preset, Scenery, Simulation};

/// The largest scene of Makowski et al. has 468,199 plants and 2.27 million modules.
const GROWTH_PLANTS: usize = 450_000;
const GROWTH_MODULES: usize = 2_200_000;
const RENDER_PLANTS: usize = 500_000;
const FULL_SIDE_M: f32 = 1_080.0;
/// A landscape counts as grown from this year on, when its first trees are some 20 m tall.
const GROWN_YEAR: u32 = 35;
const LAST_YEAR: u32 = 120;
const TIMED_STEPS: u32 = 9;
const TIMED_FRAMES: u32 = 15;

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

#[derive(Debug, Serialize)]
pub struct RenderBench {
    pub width_px: u32,
    pub height_px: u32,
    pub few_plants: usize,
    pub many_plants: usize,
    /// The median time of a frame with no plants, a tenth of them, and all.
    pub terrain_s: f64,
    pub few_s: f64,
    pub many_s: f64,
    pub many_over_few: f64,
    pub many_over_terrain: f64,
    pub adapter: String,
}

/// Grows the default valley, enlarged and with broom and fern, until it has a share `scale` of the counts.
fn grown_landscape(
    simulation: &mut Simulation,
    counts: [usize; 2],
    scale: f32,
    progress: &dyn Progress,
) -> Result<World, Error> {
    let side_m = (FULL_SIDE_M * ecotone_world::in_range("the scale", scale, 0.001..=9.0)?.sqrt()).round();
    let species = [Preset::named(Preset::DEFAULT)?.species, vec!["common-broom".into(), "male-fern".into()]].concat();
    let mut project =
        NewProject { region_m: Some([0.0, 0.0, side_m, side_m]), species: Some(species), ..NewProject::default() };
    project.scale.width_m = Some(side_m);
    let (mut world, _) = project.build()?;
    // No meadows, and a thick seed rain, fill the ground soonest.
    world.fields.clear();
    world.settings.seed_rain_per_ha = Settings::SEED_RAIN_PER_HA;
    let [plants, modules] = counts.map(|full| (full as f32 * scale) as usize);
    while world.year < GROWN_YEAR || world.plants.living().count() < plants || world.plants.module_count() < modules {
        if world.year == LAST_YEAR {
            refuse!("the landscape never reached {plants} plants and {modules} modules: try a larger scale");
        }
        simulation.step(&mut world)?;
        progress.report(world.year.into(), (world.year + 1).max(GROWN_YEAR).into());
    }
    Ok(world)
}

/// Times the frames of an orbiting camera, as the viewport draws them once it has the scene.
pub fn render(renderer: &mut Renderer, scale: f32, progress: &dyn Progress) -> Result<RenderBench, Error> {
    const SIZE_PX: UVec2 = UVec2::new(1280, 720);
    let many = grown_landscape(&mut Simulation::new(Backend::Cpu)?, [RENDER_PLANTS, 0], scale, progress)?;
    let thinned = |share: f32| {
        let mut world = many.clone();
        world.plants.retain(|plant| Random::new(0, plant.id, 0, Purpose::Planting).chance(share));
        // A year lets the light in between the plants that are left.
        (world.settings.seed_rain_per_ha, world.settings.reproduction) = (0.0, false);
        Simulation::new(Backend::Cpu)?.step(&mut world).map(|()| world)
    };
    let camera = View::Overview.camera(&many, SIZE_PX.x as f32 / SIZE_PX.y as f32);
    let mut measure = |world: World| {
        let scene = Scenery::default().scene(&Arc::new(world));
        let mut draw = |index: u32| {
            let camera = Camera { heading_rad: camera.heading_rad + 0.01 * index as f32, ..camera };
            renderer.draw(&scene, &Frame::still(camera, SIZE_PX, Quality::NORMAL))?;
            Ok(renderer.gpu().wait()?)
        };
        draw(0)?;
        Ok::<_, Error>((scene.world.plants.living().count(), median_s(TIMED_FRAMES, |index| draw(index + 1))?))
    };
    let (_, terrain_s) = measure(thinned(0.0)?)?;
    let (few_plants, few_s) = measure(thinned(0.1)?)?;
    let (many_plants, many_s) = measure(many)?;
    Ok(RenderBench {
        width_px: SIZE_PX.x,
        height_px: SIZE_PX.y,
        few_plants,
        many_plants,
        terrain_s,
        few_s,
        many_s,
        many_over_few: many_s / few_s,
        many_over_terrain: many_s / terrain_s,
        adapter: renderer.gpu().name(),
    })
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
    memory_mb("VmHWM:")
}

/// Where the system allows it.
fn restart_peak_memory() {
    std::fs::write("/proc/self/clear_refs", "5").ok();
}

fn memory_mb(key: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 =
        status.lines().find_map(|line| line.strip_prefix(key))?.trim().strip_suffix(" kB")?.parse().ok()?;
    Some(kibibytes * 1024 / 1_000_000)
}
