//! Whether memory holds steady through a long run, and through an hour of painting.

use std::sync::mpsc;
use std::time::Instant;

use ecotone_document::{Backend, Brush, Document, Edit, Error, Home, NewProject, Preset, Simulation, Tool};
use ecotone_viewport::session::{Command, Session};
use ecotone_world::{Mask, Progress, Purpose, Random, Unwatched, World};
use glam::Vec2;
use serde::Serialize;

use super::measure::{checked_scale, peak_memory_mb, restart_peak_memory, scratch_folder};
use super::stroke::{EVENT_INTERVAL, SceneHolder};

const YEARS: f32 = 2_000.0;
/// With their pieces, they take an hour at a pointer's pace.
const STROKES: f32 = 7_500.0;
/// Pointer events in a stroke.
const PIECES: u32 = 30;
/// The memory is noted for each of this many parts of a run.
const PARTS: u32 = 10;
/// The age of the forest that is painted.
const PAINTED_YEARS: f32 = 60.0;
/// The share of the strokes after which the artist undoes some, and the most at a time.
const UNDO_CHANCE: f32 = 0.2;
const MAX_UNDOS: u32 = 4;

/// The memory is the process's peak in each tenth of a run. It is empty where the system does not tell it.
#[derive(Debug, Default, Serialize)]
pub struct EnduranceBench {
    pub years: u32,
    pub growing_mb: Vec<u64>,
    pub strokes: u32,
    pub undos: u32,
    pub minutes: f64,
    pub painting_mb: Vec<u64>,
}

/// On the default valley, for a share `scale` of the full lengths.
pub fn endurance(scale: f32, progress: &dyn Progress) -> Result<EnduranceBench, Error> {
    let scale = checked_scale(scale, 100.0)?;
    let [years, strokes] = [YEARS, STROKES].map(|full| (full * scale / PARTS as f32).ceil() as u32);
    let (mut bench, folder) = (EnduranceBench::default(), scratch_folder()?);
    let valley = || NewProject::from_preset(Preset::DEFAULT).build().map(|(world, _)| Document::new(world));
    let (mut document, mut simulation) = (valley()?, Simulation::new(Backend::Cpu)?);
    for part in 0..PARTS {
        progress.report(part.into(), (2 * PARTS).into());
        restart_peak_memory();
        document.grow(&mut simulation, years, &Unwatched)?;
        bench.growing_mb.extend(peak_memory_mb());
    }
    (bench.years, document) = (document.world().year, valley()?);

    document.grow(&mut simulation, PAINTED_YEARS.min(YEARS * scale) as u32, &Unwatched)?;
    let path = folder.path().join("painted.ecotone");
    document.save_as(&path)?;
    document = valley()?;
    let (home, observer) = (Home::new(folder.path().join("home")), SceneHolder(None, mpsc::channel().0));
    let (session, start) = (Session::start_in(Some(home), Some(path), || simulation, observer), Instant::now());
    for part in 0..PARTS {
        progress.report((PARTS + part).into(), (2 * PARTS).into());
        restart_peak_memory();
        for _ in 0..strokes {
            bench.strokes += 1;
            bench.undos += paint(&session, document.world(), bench.strokes)?;
        }
        bench.painting_mb.extend(peak_memory_mb());
    }
    session.ask(Command::Close)?;
    Ok(EnduranceBench { minutes: start.elapsed().as_secs_f64() / 60.0, ..bench })
}

/// One stroke of any tool, and now and then some undos and redos. Returns the number of undos.
fn paint(session: &Session, world: &World, gesture: u32) -> Result<u32, Error> {
    let mut random = Random::new(0, gesture.into(), 0, Purpose::Drawing);
    let species = world.species[random.bits() as usize % world.species.len()].id.clone();
    let tool = match random.bits() % 7 {
        0 => Tool::Paint { mask: Mask::Blocked, value: f32::from(random.chance(0.2)) },
        1 => Tool::Paint { mask: Mask::Density, value: random.unit() },
        2 => Tool::Paint { mask: Mask::Share { species }, value: random.unit() },
        3 => Tool::Erase { species: None },
        4 => Tool::Thin { species: None },
        _ => Tool::Plant { species, size: random.unit(), spacing_m: 4.0 },
    };
    let brush = Brush { radius_m: random.between(5.0, 25.0), strength: 1.0, falloff: 0.3, seed: gesture };
    let from_m = world.terrain.size_m() * Vec2::new(random.unit(), random.unit());
    let step_m = 2.0 * random.gaussian_pair();
    for piece in 0..PIECES {
        let points = [piece, piece + 1].map(|end| (from_m + end as f32 * step_m).extend(1.0).to_array()).into();
        let start = Instant::now();
        session.ask(Command::Drag { edit: Edit::Stroke { tool: tool.clone(), brush, points }, gesture })?;
        std::thread::sleep(EVENT_INTERVAL.saturating_sub(start.elapsed()));
    }
    let undos = if random.chance(UNDO_CHANCE) { 1 + random.bits() as u32 % MAX_UNDOS } else { 0 };
    (0..undos).try_for_each(|_| session.ask(Command::Undo).map(drop))?;
    (0..undos / 2).try_for_each(|_| session.ask(Command::Redo).map(drop))?;
    Ok(undos)
}
