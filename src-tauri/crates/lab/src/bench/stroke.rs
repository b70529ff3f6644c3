//! How long a brush waits for its answer.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use ecotone_document::{Backend, Brush, Document, Edit, Error, Simulation, Tool};
use ecotone_render::Scene;
use ecotone_viewport::session::{Command, Observer, Session, Status};
use ecotone_world::{Grid, Mask, Progress, Raster};
use glam::Vec2;
use serde::Serialize;

use super::landscapes::{GROWTH_MODULES, GROWTH_PLANTS, grown_landscape};
use super::measure::scratch_folder;

const MASK_SIDE: usize = 2_049;
/// Pointer events in a stroke.
const PIECES: u16 = 300;
/// Strokes follow each other until this many years have grown beside them.
const YEARS: u32 = 10;
const MAX_STROKES: u32 = 20;
/// More than any machine grows, so that the years never rest.
const FULL_SPEED_YEARS_PER_S: f32 = 1_000.0;
const BRUSH_RADII_ACROSS_TERRAIN: f32 = 50.0;
/// A pointer's events come about this often.
pub(super) const EVENT_INTERVAL: Duration = Duration::from_millis(16);

/// From a piece of a stroke being sent, to the changed scene being handed to the viewport.
#[derive(Debug, Serialize)]
pub struct StrokeBench {
    pub mask_side: usize,
    pub plants: usize,
    pub paused: Latency,
    pub playing: Latency,
    /// The years that grew during the strokes of `playing`.
    pub years_grown: u32,
}

#[derive(Debug, Serialize)]
pub struct Latency {
    pub median_ms: f64,
    pub percentile_99_ms: f64,
    pub max_ms: f64,
}

impl Latency {
    fn of(mut times_ms: Vec<f64>) -> Self {
        times_ms.sort_by(f64::total_cmp);
        let [median_ms, percentile_99_ms, max_ms] =
            [50, 99, 100].map(|percent| times_ms[(times_ms.len() - 1) * percent / 100]);
        Self { median_ms, percentile_99_ms, max_ms }
    }
}

/// Holds the newest scene, as a viewport does, so that no mask can be changed in place.
pub(super) struct SceneHolder(pub Option<Scene>, pub mpsc::Sender<u32>);

impl Observer for SceneHolder {
    fn changed(&mut self, status: &Status, scene: &Scene) {
        self.0 = Some(scene.clone());
        self.1.send(status.info.year).ok();
    }

    fn warned(&mut self, _warning: String) {}
}

/// Blocks soil across the landscape of the growth benchmark, paused and then playing at full speed.
pub fn stroke(scale: f32, progress: &dyn Progress) -> Result<StrokeBench, Error> {
    let mut simulation = Simulation::new(Backend::Cpu)?;
    let mut world = grown_landscape(&mut simulation, [GROWTH_PLANTS, GROWTH_MODULES], scale, progress)?;
    let (size_m, plants, first_year) = (world.terrain.size_m(), world.plants.living().count(), world.year);
    let mask = Raster::filled(Grid::stretched(MASK_SIDE, MASK_SIDE, size_m), 0.0);
    world.replace_mask(&Mask::Blocked, Some(Arc::new(mask)));
    let folder = scratch_folder()?;
    let path = folder.path().join("stroke.ecotone");
    Document::new(world).save_as(&path)?;

    let (sender, years) = mpsc::channel();
    let session = Session::start(Some(path), || simulation, SceneHolder(None, sender));
    let ask = |command| session.ask(command);
    let draw = |gesture: u32| {
        // A wavy line from west to east, which each gesture draws at another place.
        let point = |piece: u16| {
            let along = f32::from(piece) / f32::from(PIECES);
            (size_m * Vec2::new(along, 0.1 + 0.8 * (0.38 * gesture as f32).fract() + 0.1 * (9.0 * along).sin()))
                .extend(1.0)
                .to_array()
        };
        let mut times_ms = Vec::new();
        for piece in 0..PIECES {
            let brush = Brush { radius_m: size_m.x / BRUSH_RADII_ACROSS_TERRAIN, strength: 1.0, falloff: 0.3, seed: 0 };
            let tool = Tool::Paint { mask: Mask::Blocked, value: 1.0 };
            let start = Instant::now();
            ask(Command::Drag {
                edit: Edit::Stroke { tool, brush, points: vec![point(piece), point(piece + 1)] },
                gesture,
            })?;
            times_ms.push(1000.0 * start.elapsed().as_secs_f64());
            std::thread::sleep(EVENT_INTERVAL.saturating_sub(start.elapsed()));
        }
        Ok::<_, Error>(times_ms)
    };
    ask(Command::SetSpeed { years_per_s: FULL_SPEED_YEARS_PER_S })?;
    let paused = Latency::of(draw(1)?);
    ask(Command::Play)?;
    let (mut playing_ms, mut years_grown) = (Vec::new(), 0);
    for gesture in (2..=MAX_STROKES).take_while(|_| !progress.cancelled()) {
        playing_ms.extend(draw(gesture)?);
        years_grown = years.try_iter().last().map_or(0, |year| year - first_year);
        if years_grown >= YEARS {
            break;
        }
    }
    ask(Command::Pause)?;
    if progress.cancelled() {
        return Err(Error::Cancelled);
    }
    Ok(StrokeBench { mask_side: MASK_SIDE, plants, paused, playing: Latency::of(playing_ms), years_grown })
}
