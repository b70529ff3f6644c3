//! A document on a thread of its own, which takes commands and grows while it plays.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use ecotone_render::Scene;
use ecotone_world::{Unwatched, in_range, refuse};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Document, Edit, Error, Info, NewProject, Preset, Scenery, Simulation, Warnings};

const DEFAULT_YEARS_PER_S: f32 = 2.0;

#[derive(Debug, Clone, PartialEq, Deserialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Command {
    New {
        preset: String,
    },
    Open {
        path: PathBuf,
    },
    Save,
    SaveAs {
        path: PathBuf,
    },
    Edit {
        edit: Edit,
    },
    Play,
    Pause,
    /// Pauses, and grows one year.
    Step,
    SetSpeed {
        years_per_s: f32,
    },
}

/// All that the panels show.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Status {
    pub path: Option<String>,
    pub unsaved: bool,
    pub playing: bool,
    pub years_per_s: f32,
    pub backend: String,
    /// How long the last year took.
    pub step_s: f32,
    pub info: Info,
}

/// Hears of every change, on the session's thread.
pub trait Observer: Send + 'static {
    fn changed(&mut self, status: &Status, scene: &Scene);
    /// Something went wrong that no command asked for.
    fn warned(&mut self, warning: String);
}

/// The answer to a command that was carried out.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Done {
    pub warnings: Warnings,
    /// As of this command, with all earlier ones done. A status may still be on its way.
    pub unsaved: bool,
}

type Reply = Box<dyn FnOnce(Result<Done, Error>) + Send>;

/// The thread ends when this is dropped.
pub struct Session(Sender<(Command, Reply)>);

impl Session {
    /// Opens a project, paused, or starts the default landscape growing.
    pub fn start(
        path: Option<PathBuf>,
        simulation: impl FnOnce() -> Simulation + Send + 'static,
        mut observer: impl Observer,
    ) -> Self {
        let (sender, commands) = mpsc::channel();
        std::thread::spawn(move || {
            let opened = path
                .and_then(|path| Document::open(&path).inspect_err(|error| observer.warned(error.to_string())).ok());
            let playing = opened.is_none();
            let document = opened.unwrap_or_else(|| {
                Document::new(NewProject::from_preset(Preset::DEFAULT).build().expect("the default preset is valid").0)
            });
            let (scenery, years_per_s) = (Scenery::default(), DEFAULT_YEARS_PER_S);
            Engine { document, simulation: simulation(), scenery, playing, years_per_s, step_s: 0.0 }
                .run(&commands, &mut observer);
        });
        Self(sender)
    }

    /// Queues a command. `reply` is called once the observer has heard of its effect.
    pub fn send(&self, command: Command, reply: impl FnOnce(Result<Done, Error>) + Send + 'static) {
        // If the thread has gone, dropping `reply` tells the caller.
        self.0.send((command, Box::new(reply))).ok();
    }
}

struct Engine {
    document: Document,
    simulation: Simulation,
    scenery: Scenery,
    playing: bool,
    years_per_s: f32,
    step_s: f32,
}

impl Engine {
    fn run(mut self, commands: &Receiver<(Command, Reply)>, observer: &mut impl Observer) {
        self.publish(observer);
        let mut last_step = Instant::now();
        loop {
            let interval = Duration::from_secs_f32(1.0 / self.years_per_s);
            let wait = if self.playing { interval.saturating_sub(last_step.elapsed()) } else { Duration::MAX };
            match commands.recv_timeout(wait) {
                Ok((command, reply)) => {
                    let result = self.guarded(|engine| engine.obey(command));
                    self.publish(observer);
                    reply(result.map(|warnings| Done { warnings, unsaved: self.document.is_unsaved() }));
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            // Checked after a command too, so that dragging a slider does not hold time up.
            if self.playing && last_step.elapsed() >= interval {
                let warnings = self.guarded(Self::step).unwrap_or_else(|error| {
                    self.playing = false;
                    vec![error.to_string()]
                });
                // A slow year is followed by a short rest, in which queued commands get their turn.
                last_step = Instant::now() - Duration::from_secs_f32(self.step_s).min(interval.mul_f32(0.9));
                warnings.into_iter().for_each(|warning| observer.warned(warning));
                self.publish(observer);
            }
        }
    }

    /// Keeps a bug in a model or a reader from taking the unsaved world down with the thread.
    fn guarded(&mut self, work: impl FnOnce(&mut Self) -> Result<Warnings, Error>) -> Result<Warnings, Error> {
        let before = Arc::clone(self.document.world());
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|_| {
            self.document.revert_to(before);
            refuse!("a fault in Ecotone stopped this, and the landscape is as it was: save it, and report what you did")
        })
    }

    fn obey(&mut self, command: Command) -> Result<Warnings, Error> {
        match command {
            Command::New { preset } => {
                self.document = Document::new(NewProject::from_preset(&preset).build()?.0);
                self.playing = true;
            }
            Command::Open { path } => (self.document, self.playing) = (Document::open(&path)?, false),
            Command::Save => self.document.save()?,
            Command::SaveAs { path } => return self.document.save_as(&with_ending(path)),
            Command::Edit { edit } => return self.document.edit(&edit),
            Command::Play => self.playing = true,
            Command::Pause => self.playing = false,
            Command::Step => {
                self.playing = false;
                return self.step();
            }
            Command::SetSpeed { years_per_s } => {
                self.years_per_s = in_range("the speed in years a second", years_per_s, 0.1..=1_000.0)?
            }
        }
        Ok(Warnings::new())
    }

    fn step(&mut self) -> Result<Warnings, Error> {
        let start = Instant::now();
        self.document.grow(&mut self.simulation, 1, &Unwatched)?;
        self.step_s = start.elapsed().as_secs_f32();
        Ok(self.simulation.take_warnings())
    }

    fn publish(&mut self, observer: &mut impl Observer) {
        let status = Status {
            path: self.document.path().map(|path| path.display().to_string()),
            unsaved: self.document.is_unsaved(),
            playing: self.playing,
            years_per_s: self.years_per_s,
            backend: self.simulation.backend_name(),
            step_s: self.step_s,
            info: Info::of(self.document.world()),
        };
        observer.changed(&status, &self.scenery.scene(self.document.world()));
    }
}

/// Adds `.ecotone` to a bare name, unless that names a file which the dialog has not asked about replacing.
fn with_ending(path: PathBuf) -> PathBuf {
    Some(path.with_extension("ecotone"))
        .filter(|full| path.extension().is_none() && !path.exists() && !full.exists())
        .unwrap_or(path)
}
