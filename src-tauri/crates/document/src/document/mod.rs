//! A world, its history, and the file that it belongs to.

mod archive;
mod check;
mod files;
mod history;
mod versions;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ecotone_store::Project;
use ecotone_world::{Progress, Unwatched, World};

pub use self::archive::Archive;
pub use self::check::{Verdict, check_project};
use self::history::History;
pub use self::versions::SnapshotInfo;
use crate::{Backend, Edit, Error, Simulation, Warnings};

pub type Watcher = Arc<dyn Progress + Send>;

pub struct Document {
    state: State,
    history: History,
    /// The step that further changes may join.
    open_step: Option<OpenStep>,
    /// The last revision given out, and the one that the file holds.
    revisions: u64,
    saved_revision: Option<u64>,
    project: Option<Project>,
    /// Where the snapshots are kept until the document has a file of the artist's choosing.
    draft: Option<PathBuf>,
    watcher: Watcher,
}

#[derive(Clone)]
struct State {
    world: Arc<World>,
    /// The snapshot that the world has come from.
    base: Option<String>,
    /// Whether the world is known to be unchanged since.
    is_at_base: bool,
    revision: u64,
}

struct OpenStep {
    /// Absent for growth alone.
    edit: Option<&'static str>,
    gesture: Option<u32>,
    first_year: u32,
}

impl State {
    fn rebase(&mut self, from: &str, to: Option<&str>, is_renamed: bool) {
        if self.base.as_deref() == Some(from) {
            self.base = to.map(str::to_owned);
            self.is_at_base &= is_renamed;
        }
    }
}

impl Document {
    /// A document with no file yet.
    pub fn new(world: World) -> Self {
        Self {
            state: State { world: Arc::new(world), base: None, is_at_base: false, revision: 0 },
            history: History::default(),
            open_step: None,
            revisions: 0,
            saved_revision: Some(0),
            project: None,
            draft: None,
            watcher: Arc::new(Unwatched),
        }
    }

    /// Reports all later work on files, and names a place for snapshots while there is no file.
    pub fn host(&mut self, watcher: Watcher, draft: Option<PathBuf>) {
        self.project = self.project.take().map(|project| project.watched_by(Arc::clone(&watcher)));
        (self.watcher, self.draft) = (watcher, draft);
    }

    pub fn world(&self) -> &Arc<World> {
        &self.state.world
    }

    /// Differs for every state that the document has been in.
    pub fn revision(&self) -> u64 {
        self.state.revision
    }

    pub fn path(&self) -> Option<&Path> {
        self.project.as_ref().map(Project::path).filter(|path| Some(*path) != self.draft.as_deref())
    }

    /// The project, or the draft that holds the snapshots.
    pub fn file(&self) -> Option<&Project> {
        self.project.as_ref()
    }

    /// Whether closing the document would lose anything.
    pub fn is_unsaved(&self) -> bool {
        self.saved_revision != Some(self.state.revision) || (self.project.is_some() && self.path().is_none())
    }

    pub fn edit(&mut self, edit: &Edit) -> Result<Warnings, Error> {
        self.edit_watched(edit, &Unwatched)
    }

    pub fn edit_watched(&mut self, edit: &Edit, progress: &dyn Progress) -> Result<Warnings, Error> {
        let (world, warnings) = edit.apply_watched(self.world(), progress)?;
        self.accept(edit, None, world);
        Ok(warnings)
    }

    /// Takes the world that an edit has made. Edits of one gesture are one step.
    pub fn accept(&mut self, edit: &Edit, gesture: Option<u32>, world: World) {
        if gesture.is_none() || self.open_step.as_ref().is_none_or(|step| step.gesture != gesture) {
            self.history.begin(edit.label(), &self.state);
            self.open_step = Some(OpenStep { edit: Some(edit.label()), gesture, first_year: world.year });
        }
        self.replace_world(world);
        // Another terrain is another project, which a save must not put in the old one's place.
        if edit.replaces_terrain() {
            (self.project, self.state.base, self.history, self.open_step) = (None, None, History::default(), None);
        }
    }

    /// Takes the world a year on. The year joins the open step, so that Undo reaches an edit made during play.
    pub fn advance(&mut self, world: World) {
        let step = self.open_step.get_or_insert_with(|| {
            self.history.begin("", &self.state);
            OpenStep { edit: None, gesture: None, first_year: self.state.world.year }
        });
        self.history.relabel(match (step.edit, world.year - step.first_year) {
            (None, _) => format!("Growth to year {}", world.year),
            (Some(edit), 1) => format!("{edit} and the year since"),
            (Some(edit), years) => format!("{edit} and the {years} years since"),
        });
        self.replace_world(world);
    }

    /// Makes whatever comes next a step of its own.
    pub fn close_step(&mut self) {
        self.open_step = None;
    }

    fn revise(&mut self) {
        self.revisions += 1;
        (self.state.revision, self.state.is_at_base) = (self.revisions, false);
    }

    fn replace_world(&mut self, world: World) {
        self.state.world = Arc::new(world);
        self.revise();
    }

    /// What Undo and Redo would do, if anything.
    pub fn step_labels(&self) -> [Option<&str>; 2] {
        self.history.labels()
    }

    pub fn undo(&mut self) {
        self.close_step();
        self.history.undo(&mut self.state);
    }

    pub fn redo(&mut self) {
        self.close_step();
        self.history.redo(&mut self.state);
    }

    /// Grows whole years until there are `years` of them or the work is cancelled, with the automatic snapshots.
    ///
    /// It keeps no earlier year, to need the least memory, and so cannot be undone.
    pub fn grow(&mut self, simulation: &mut Simulation, years: u32, progress: &dyn Progress) -> Result<(), Error> {
        Simulation::check_years(self.world(), years)?;
        (self.history, self.open_step) = (History::default(), None);
        for done in (0..years).take_while(|_| !progress.cancelled()) {
            match simulation.step_cancellably(self.world(), progress) {
                Err(Error::Cancelled) => break,
                next => self.replace_world(next?),
            }
            if self.project.is_some() && self.is_snapshot_due() {
                self.add_automatic_snapshot(&Arc::clone(self.world()))?;
            }
            progress.report(u64::from(done) + 1, years.into());
        }
        Ok(())
    }

    /// Runs the sky for some minutes, or until the work is cancelled.
    pub fn run_weather(&mut self, minutes: f32, backend: Backend, progress: &dyn Progress) -> Result<Warnings, Error> {
        let mut world = World::clone(self.world());
        let warnings = crate::weather::run(&mut world, minutes, backend, progress)?;
        self.accept(&Edit::RunWeather { minutes }, None, world);
        Ok(warnings)
    }
}
