//! Each kind of work at its usual size, and at ten times that.

use std::path::Path;
use std::sync::Arc;

use ecotone_document::{Archive, Backend, Disturbance, Document, Edit, Error, Export, Populate, Preset, Simulation};
use ecotone_world::{Progress, Region, Unwatched};
use serde::Serialize;

use super::landscapes::{self, GROWN_YEAR};
use super::measure::{checked_scale, median_s, peak_memory_mb, restart_peak_memory, scratch_folder};

/// The sides of the default valley, and of the Sonoma hills that hold half a million plants.
const GROWN_SIDE_M: f32 = Region::DEFAULT_SIDE_M;
const POPULATED_SIDE_M: f32 = 1_024.0;
const RUNS: u32 = 3;
const LARGE_OVER_USUAL_AREA: f32 = 10.0;
/// The share of the plants by which the two compared versions differ.
const THINNED_SHARE: f32 = 0.1;

/// On the CPU.
#[derive(Debug, Serialize)]
pub struct ScalingBench {
    pub works: Vec<ScaledWork>,
}

#[derive(Debug, Serialize)]
pub struct ScaledWork {
    pub name: &'static str,
    /// The usual size, and ten times its area.
    pub runs: [ScaledRun; 2],
    pub time_ratio: f64,
    pub memory_ratio: Option<f64>,
}

#[derive(Debug, Serialize)]
pub struct ScaledRun {
    pub plants: usize,
    /// A median.
    pub time_s: f64,
    /// The whole process's meanwhile, where the system tells it.
    pub peak_memory_mb: Option<u64>,
}

type Runs = Vec<(&'static str, ScaledRun)>;

pub fn scaling(scale: f32, progress: &dyn Progress) -> Result<ScalingBench, Error> {
    let scale = checked_scale(scale, 3.0)?;
    // The small ones go first, so that no memory of the large ones is counted for them.
    let mut sizes: [Runs; 2] = Default::default();
    for ((done, runs), area) in (0..).zip(&mut sizes).zip([scale, LARGE_OVER_USUAL_AREA * scale]) {
        progress.report(done, 2);
        runs.push(("grow", grow(GROWN_SIDE_M * area.sqrt())?));
        runs.extend(populate_and_store(POPULATED_SIDE_M * area.sqrt(), scratch_folder()?.path())?);
    }
    let [usual, large] = sizes;
    let work = |((name, usual), (_, large)): ((_, ScaledRun), (_, ScaledRun))| ScaledWork {
        name,
        time_ratio: large.time_s / usual.time_s,
        memory_ratio: large.peak_memory_mb.zip(usual.peak_memory_mb).map(|(large, usual)| large as f64 / usual as f64),
        runs: [usual, large],
    };
    Ok(ScalingBench { works: usual.into_iter().zip(large).map(work).collect() })
}

fn measure(plants: usize, runs: u32, run: impl FnMut(u32) -> Result<(), Error>) -> Result<ScaledRun, Error> {
    restart_peak_memory();
    Ok(ScaledRun { plants, time_s: median_s(runs, run)?, peak_memory_mb: peak_memory_mb() })
}

/// A year of the grown valley, all in detail.
fn grow(side_m: f32) -> Result<ScaledRun, Error> {
    let (mut world, mut simulation) = (landscapes::bare(Preset::DEFAULT, side_m)?, Simulation::new(Backend::Cpu)?);
    world.settings.region = Region::whole(world.terrain.size_m());
    simulation.grow(&mut world, GROWN_YEAR, &Unwatched)?;
    measure(world.plants.row_count(), 3 * RUNS, |_| simulation.step(&mut world))
}

fn populate_and_store(side_m: f32, folder: &Path) -> Result<Runs, Error> {
    let bare = landscapes::bare("sonoma", side_m)?;
    let populate = Edit::Populate(Populate { backend: Backend::Cpu, ..Populate::default() });
    let plants = populate.apply(&bare)?.0.plants.row_count();
    let mut runs = vec![("populate", measure(plants, RUNS, |_| populate.apply(&bare).map(drop))?)];
    let (world, path) = (populate.apply(&bare)?.0, folder.join("forest.ecotone"));
    runs.push(("save", measure(plants, RUNS, |_| Document::new(world.clone()).save_as(&path).map(drop))?));
    let export = |_| Export::default().write(&world, &folder.join("forest.csv"), &Unwatched).map(drop);
    runs.push(("export", measure(plants, RUNS, export)?));
    drop(world);
    runs.push(("open", measure(plants, RUNS, |_| Document::open(&path).map(drop))?));
    save_two_snapshots(&path)?;
    let diff = |_| Archive::open(&path, Arc::new(Unwatched))?.diff("whole", "thinned").map(drop);
    runs.push(("diff", measure(plants, RUNS, diff)?));
    Ok(runs)
}

fn save_two_snapshots(path: &Path) -> Result<(), Error> {
    let mut document = Document::open(path)?;
    document.save_snapshot("whole")?;
    document.edit(&Edit::Disturb { kind: Disturbance::ClearCut, area_m: None, share: THINNED_SHARE })?;
    document.save_snapshot("thinned")
}
