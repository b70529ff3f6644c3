//! The weather of a document: skies to start from, running one, and what the panel shows of it.

mod profile;
mod slice;

use std::sync::{Arc, Mutex, PoisonError};

use ecotone_weather::process::ECOCLIMATE;
use ecotone_weather::{Solver, ecoclimate, sky};
use ecotone_world::{Invalid, Progress, Sky, WeatherSettings, World, in_range, limits};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub use self::profile::Profile;
pub use self::slice::{Cut, Slice};
use crate::backend::WithCpuFallback;
use crate::{Backend, Error, Warnings, job};

/// A sky runs this long at a time, wherever it is asked to, so that the window and the command line give the same one.
const TICK_MINUTES: f32 = 2.0;
/// Less cloud than this, in kilograms for each of air, cannot be seen.
pub const VISIBLE_CLOUD: f32 = 2e-5;

#[derive(Debug, Clone, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct SkyPreset {
    pub id: String,
    pub name: String,
    pub description: String,
    /// How long its clouds take to form.
    pub minutes: f32,
    air: WeatherSettings,
}

impl SkyPreset {
    pub fn all() -> Vec<Self> {
        serde_json::from_str(ecotone_world::presets::skies()).expect("the built-in skies are valid")
    }

    pub fn named(id: &str) -> Result<Self, Invalid> {
        crate::library::find("sky", &Self::all(), id, |preset| &preset.id)
    }

    /// Gives a world its air, with no cloud yet. The cells and the scale stay the project's.
    pub fn set(&self, world: &mut World) {
        let WeatherSettings { weather_cells, weather_scale, .. } = world.settings.weather;
        (world.settings.weather, world.weather.sky) =
            (WeatherSettings { weather_cells, weather_scale, ..self.air }, None);
    }
}

/// A sky in figures. Heights are the air's, above the terrain's lowest point.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SkyInfo {
    pub minutes: f32,
    /// The share of the ground under cloud.
    pub cover: f32,
    /// The base and the top, if there is any cloud.
    pub cloud_m: Option<[f32; 2]>,
    pub is_raining: bool,
}

impl SkyInfo {
    pub fn of(sky: &Sky) -> Self {
        const FELT_RAIN: f32 = 2e-5;
        let columns = sky.ground_cells.len();
        let is_covered =
            |column: &usize| sky.cloud[*column..].iter().step_by(columns).any(|&cloud| cloud > VISIBLE_CLOUD);
        let height_m = |elevation_m: f32| (elevation_m - sky.origin_m.z) * sky.settings.weather_scale;
        Self {
            minutes: sky.minutes,
            cover: (0..columns).filter(is_covered).count() as f32 / columns as f32,
            cloud_m: sky.span_m(&sky.cloud, VISIBLE_CLOUD).map(|span_m| span_m.map(height_m)),
            is_raining: (0..)
                .zip(&sky.ground_cells)
                .any(|(column, &layer)| sky.rain[layer as usize * columns + column] > FELT_RAIN),
        }
    }
}

/// Runs the sky on for some minutes, or until the work is cancelled.
pub fn run(world: &mut World, minutes: f32, backend: Backend, progress: &dyn Progress) -> Result<Warnings, Error> {
    const BYTES_PER_CELL: u64 = 130;
    let ticks = (in_range("the number of minutes", minutes, 0.1..=1_440.0)? / TICK_MINUTES).ceil() as u64;
    world.settings.weather.check()?;
    let cells = u64::from(world.settings.weather.weather_cells).pow(3) * 5 / 8;
    limits::check_memory("this sky", BYTES_PER_CELL * cells, "set weather_cells lower")?;
    let mut warnings = Warnings::new();
    for done in (0..ticks).take_while(|_| !progress.cancelled()) {
        let tick_minutes = TICK_MINUTES.min(minutes - done as f32 * TICK_MINUTES);
        let before = world.clone();
        let (sky, notices) = match job::run_cancellable(progress, move |_| advance(&before, tick_minutes, backend)) {
            Err(Error::Cancelled) => break,
            advanced => advanced?,
        };
        world.weather.sky = Some(Arc::new(sky));
        warnings.extend(notices);
        world.weather.check()?;
        progress.report(done + 1, ticks);
    }
    Ok(warnings)
}

/// Samples the ecoclimate, if the world has one and that is due.
pub(crate) fn refresh(world: &mut World) -> Result<(), Error> {
    let _span = ECOCLIMATE.is_on(world).then(|| tracing::info_span!(ECOCLIMATE.name).entered());
    Ok(ecoclimate::refresh(world, &Solver::on_cpu()).map(drop)?)
}

/// The solver is kept from one run to the next, since the window asks for many short ones.
#[derive(Default)]
struct KeptSolver(Mutex<Option<(Backend, WithCpuFallback<Solver>)>>);

fn advance(world: &World, minutes: f32, backend: Backend) -> Result<(Sky, Warnings), Error> {
    let (slot, mut warnings) = (world.cache().slot::<KeptSolver>(), Warnings::new());
    let kept = || slot.0.lock().unwrap_or_else(PoisonError::into_inner);
    let known = kept().take().filter(|(kept_for, _)| *kept_for == backend);
    let mut solver = match known {
        Some((_, solver)) => solver,
        None => WithCpuFallback::new("the weather", backend.open()?.as_ref(), Solver::on_gpu, &mut warnings),
    };
    let sky = solver.run(&mut warnings, |solver| sky::advance(world, solver, minutes))?;
    *kept() = Some((backend, solver));
    Ok((sky, warnings))
}
