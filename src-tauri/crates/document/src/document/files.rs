//! Opening a document, and saving it.

use std::path::Path;
use std::sync::Arc;

use ecotone_formats::replace_file;
use ecotone_store::{Project, Snapshot, StoreError};
use ecotone_world::{Invalid, Unwatched, World};

use super::{Document, State, Watcher};
use crate::{Error, Warnings};

impl Document {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::open_watched(path, Arc::new(Unwatched))
    }

    /// The watcher hears of all later reading and writing too, and can cancel it.
    pub fn open_watched(path: &Path, watcher: Watcher) -> Result<Self, Error> {
        let mut project = Project::open(path)?.watched_by(watcher);
        Self::new(project.load()?).belonging_to(project)
    }

    /// If the working state is damaged, the newest sound snapshot takes its place, as unsaved work.
    pub fn open_or_rescue(path: &Path, watcher: Watcher) -> Result<(Self, Warnings), Error> {
        let mut project = Project::open(path)?.watched_by(watcher);
        let damage = match project.load() {
            Err(error) if error.is_damage() => error,
            loaded => return Ok((Self::new(loaded?).belonging_to(project)?, Warnings::new())),
        };
        for Snapshot { name, .. } in project.snapshots()?.into_iter().rev() {
            let world = match project.load_snapshot(&name) {
                Err(error) if error.is_damage() => continue,
                loaded => loaded?,
            };
            let notice = format!(
                "the last save of {} is damaged, so the snapshot {name:?} is open in its place: save to keep that, or use a backup",
                path.display()
            );
            return Ok((Self::recovered(world, Some(project), Some(name)), vec![notice]));
        }
        Err(damage.into())
    }

    /// Opens a project by restoring a snapshot, which works even if the working state is damaged.
    pub fn open_restoring(path: &Path, snapshot: &str) -> Result<Self, Error> {
        let mut project = Project::open(path)?;
        Self::new(project.restore_snapshot(snapshot)?).belonging_to(project)
    }

    /// Unsaved work that has outlived a crash.
    pub fn recovered(world: World, project: Option<Project>, base: Option<String>) -> Self {
        let mut document = Self { project, saved_revision: None, ..Self::new(world) };
        document.state.base = base;
        document
    }

    fn belonging_to(mut self, mut project: Project) -> Result<Self, Error> {
        (self.state.base, self.state.is_at_base) = (project.parent()?, project.is_at_parent()?);
        Ok(Self { project: Some(project), ..self })
    }

    /// Refuses a project that no save could reach.
    pub fn check_writable(&mut self) -> Result<(), Error> {
        Ok(self.own_project()?.check_writable()?)
    }

    pub fn save(&mut self) -> Result<(), Error> {
        let State { world, base, revision, .. } = self.state.clone();
        self.own_project()?.save_from(base.as_deref(), &world)?;
        self.saved_revision = Some(revision);
        Ok(())
    }

    /// Writes the project, with its snapshots, to a file that it then belongs to. An old file there is replaced.
    pub fn save_as(&mut self, path: &Path) -> Result<Warnings, Error> {
        let current = self.path().and_then(|current| current.canonicalize().ok());
        if current.is_some_and(|current| path.canonicalize().is_ok_and(|new| new == current)) {
            return self.save().map(|()| Warnings::new());
        }
        let State { world, base, revision, .. } = self.state.clone();
        let draft = self.draft.clone().filter(|_| self.project.is_some() && self.path().is_none());
        let copy = |project: &mut Project| {
            write_project(path, |file| project.copy_to(file)?.save_from(base.as_deref(), &world))
        };
        let mut warnings = Warnings::new();
        match self.project.as_mut().map(copy) {
            Some(Ok(())) => {}
            // A sound draft is the only copy of its snapshots, and goes when the document is closed.
            Some(Err(error)) if error.is_cancellation() || (draft.is_some() && self.is_file_sound()) => {
                return Err(error);
            }
            // The world is worth saving even if its old file can no longer be read.
            copied => {
                write_project(path, |file| {
                    Project::create_empty(file)?.watched_by(Arc::clone(&self.watcher)).save(&world)
                })?;
                warnings.extend(
                    copied.and_then(Result::err).map(|error| format!("the snapshots were not copied, since {error}")),
                );
            }
        }
        self.project = Some(Project::open(path)?.watched_by(Arc::clone(&self.watcher)));
        self.saved_revision = Some(revision);
        // One that stays is removed with its folder.
        draft.map(std::fs::remove_file);
        Ok(warnings)
    }

    fn is_file_sound(&mut self) -> bool {
        self.project.as_mut().is_some_and(|project| project.check_database().is_ok())
    }

    pub(super) fn own_project(&mut self) -> Result<&mut Project, Invalid> {
        let has_path = self.path().is_some();
        self.project.as_mut().filter(|_| has_path).ok_or_else(no_file)
    }
}

pub(super) fn no_file() -> Invalid {
    Invalid("the project has no file yet: save it under a name first".into())
}

fn write_project(path: &Path, write: impl FnOnce(&Path) -> Result<(), StoreError>) -> Result<(), Error> {
    replace_file(path, |temporary| {
        write(temporary).and_then(|()| Project::prepare_to_replace(path)).map_err(|mut error| {
            if error.path == temporary {
                error.path = path.to_owned();
            }
            Error::from(error)
        })
    })
}
