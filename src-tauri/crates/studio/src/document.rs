//! A world, and the file that it belongs to.

use std::path::Path;
use std::sync::Arc;

use ecotone_formats::replace_file;
use ecotone_store::{Project, Snapshot, StoreError};
use ecotone_world::{Invalid, Progress, World};

use crate::{Edit, Error, Simulation, Warnings};

pub struct Document {
    world: Arc<World>,
    project: Option<Project>,
    unsaved: bool,
}

impl Document {
    /// A document with no file yet.
    pub fn new(world: World) -> Self {
        Self { world: Arc::new(world), project: None, unsaved: false }
    }

    pub fn open(path: &Path) -> Result<Self, Error> {
        let mut project = Project::open(path)?;
        Ok(Self { world: Arc::new(project.load()?), project: Some(project), unsaved: false })
    }

    /// Opens a project by restoring a snapshot, which works even if the working state is damaged.
    pub fn open_restoring(path: &Path, snapshot: &str) -> Result<Self, Error> {
        let mut project = Project::open(path)?;
        Ok(Self { world: Arc::new(project.restore_snapshot(snapshot)?), project: Some(project), unsaved: false })
    }

    pub fn world(&self) -> &Arc<World> {
        &self.world
    }

    /// Puts back a world that was the document's, after work on it has gone wrong.
    pub(crate) fn revert_to(&mut self, world: Arc<World>) {
        self.world = world;
    }

    pub fn path(&self) -> Option<&Path> {
        self.project.as_ref().map(Project::path)
    }

    /// Whether the world has changed since it was made, opened or saved.
    pub fn is_unsaved(&self) -> bool {
        self.unsaved
    }

    pub fn edit(&mut self, edit: &Edit) -> Result<Warnings, Error> {
        let (world, warnings) = edit.apply(&self.world)?;
        (self.world, self.unsaved) = (Arc::new(world), true);
        // Another terrain is another project, which a save must not put in the old one's place.
        self.project.take_if(|_| matches!(edit, Edit::ImportTerrain { .. }));
        Ok(warnings)
    }

    /// Grows whole years until there are `years` of them or the work is cancelled.
    pub fn grow(&mut self, simulation: &mut Simulation, years: u32, progress: &dyn Progress) -> Result<(), Error> {
        let year = self.world.year;
        let grown = simulation.grow(Arc::make_mut(&mut self.world), years, progress);
        self.unsaved |= self.world.year != year;
        grown
    }

    pub fn save(&mut self) -> Result<(), Error> {
        let world = Arc::clone(&self.world);
        self.project()?.save(&world)?;
        self.unsaved = false;
        Ok(())
    }

    /// Writes the project, with its snapshots, to a file that it then belongs to. An old file there is replaced.
    pub fn save_as(&mut self, path: &Path) -> Result<Warnings, Error> {
        let own = self.path().and_then(|own| own.canonicalize().ok());
        if own.is_some_and(|own| path.canonicalize().is_ok_and(|new| new == own)) {
            return self.save().map(|()| Warnings::new());
        }
        let world = &self.world;
        let copied =
            self.project.as_mut().map(|project| write_project(path, |file| project.copy_to(file)?.save(world)));
        // The world is worth saving even if its old file can no longer be read.
        if !matches!(copied, Some(Ok(()))) {
            write_project(path, |file| Project::create(file, world).map(drop))?;
        }
        (self.project, self.unsaved) = (Some(Project::open(path)?), false);
        Ok(copied
            .and_then(Result::err)
            .map(|error| format!("the snapshots were not copied, since {error}"))
            .into_iter()
            .collect())
    }

    pub fn snapshots(&mut self) -> Result<Vec<Snapshot>, Error> {
        Ok(self.project.as_mut().map(Project::snapshots).transpose()?.unwrap_or_default())
    }

    /// Saves the project too.
    pub fn save_snapshot(&mut self, name: &str) -> Result<(), Error> {
        let world = Arc::clone(&self.world);
        self.project()?.save_snapshot(name, &world)?;
        self.unsaved = false;
        Ok(())
    }

    pub fn delete_snapshot(&mut self, name: &str) -> Result<(), Error> {
        Ok(self.project()?.delete_snapshot(name)?)
    }

    pub fn snapshot_world(&mut self, name: &str) -> Result<World, Error> {
        Ok(self.project()?.load_snapshot(name)?)
    }

    fn project(&mut self) -> Result<&mut Project, Invalid> {
        self.project.as_mut().ok_or_else(|| Invalid("the project has no file yet: save it under a name first".into()))
    }
}

fn write_project(path: &Path, write: impl FnOnce(&Path) -> Result<(), StoreError>) -> Result<(), Error> {
    replace_file(path, |temporary| {
        write(temporary).and_then(|()| Project::vacate(path)).map_err(|mut error| {
            if error.path == temporary {
                error.path = path.to_owned();
            }
            Error::from(error)
        })
    })
}

/// What a check found of one part of a project.
pub struct Verdict {
    pub part: String,
    pub fault: Option<StoreError>,
}

/// Checks the database, and reads the working state and every snapshot against their hashes.
pub fn check_project(path: &Path, progress: &dyn Progress) -> Result<Vec<Verdict>, Error> {
    let mut project = Project::open(path)?;
    let snapshots = project.snapshots()?;
    let mut verdicts = vec![
        Verdict { part: "database".into(), fault: project.check_database().err() },
        Verdict { part: "working state".into(), fault: project.load().err() },
    ];
    for (done, snapshot) in (1..).zip(&snapshots) {
        progress.report(done, snapshots.len() as u64 + 1);
        verdicts.push(Verdict {
            part: format!("snapshot {:?}", snapshot.name),
            fault: project.load_snapshot(&snapshot.name).err(),
        });
    }
    Ok(verdicts)
}
