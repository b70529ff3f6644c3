//! Unsaved work, kept in a folder of its own so that it outlives a crash.
//!
//! Each open document has a folder, which it holds locked. A folder that nobody holds is what a crash has left.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, SystemTime};

use ecotone_formats::{FormatError, write_file};
use ecotone_store::Project;
use ecotone_world::{Invalid, World};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::Home;
use crate::document::Watcher;
use crate::{Document, Error, Warnings};

const FOLDER: &str = "recovery";
const WORK: &str = "work.ecotone";
const DRAFT: &str = "snapshots.ecotone";
const ORIGIN: &str = "origin.json";

/// Work that a crash has left.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Recoverable {
    pub id: String,
    /// The project that it belongs to, if it was ever saved.
    pub project: Option<PathBuf>,
    pub year: u32,
    #[ts(type = "number")]
    pub saved_unix_s: u64,
    base: Option<String>,
    /// Of the project's file, to notice a later save.
    revision: Vec<u8>,
}

/// What the folder should hold: a world and where it is from, or nothing.
type Contents = Option<(Arc<World>, Recoverable)>;

/// Writes on a thread of its own. Dropping it leaves the folder as a crash would.
pub struct Autosave {
    id: String,
    folder: PathBuf,
    lock: File,
    orders: Sender<Contents>,
    writer: JoinHandle<()>,
}

impl Home {
    /// Newest first.
    pub fn recoverable(&self) -> Vec<Recoverable> {
        let mut found = Vec::new();
        for entry in std::fs::read_dir(self.0.join(FOLDER)).into_iter().flatten().flatten() {
            let age = entry.metadata().and_then(|about| about.modified()).ok().and_then(|time| time.elapsed().ok());
            let Ok(lock) = hold(&entry.path()) else { continue };
            found.extend(origin(&entry.path()));
            let is_empty = [WORK, DRAFT].iter().all(|name| !entry.path().join(name).exists());
            // A young folder may be about to be locked.
            if is_empty && age.is_some_and(|age| age > Duration::from_secs(60)) {
                drop(lock);
                std::fs::remove_dir_all(entry.path()).ok();
            }
        }
        found.sort_by_key(|work| std::cmp::Reverse(work.saved_unix_s));
        found
    }

    pub fn discard_recoverable(&self, id: &str) -> Result<(), Error> {
        let folder = self.abandoned(id)?;
        Ok(std::fs::remove_dir_all(&folder).map_err(|error| FormatError::writing(&folder, &error))?)
    }

    fn abandoned(&self, id: &str) -> Result<PathBuf, Invalid> {
        let known = self.recoverable().into_iter().find(|work| work.id == id);
        known
            .map(|work| self.0.join(FOLDER).join(work.id))
            .ok_or_else(|| Invalid("that work has been recovered or discarded in another window: look there".into()))
    }

    /// `warn` hears of a write that fails.
    pub fn autosave(&self, warn: impl Fn(Error) + Send + 'static) -> Result<Autosave, Error> {
        let parent = self.make(FOLDER)?;
        let folder = tempfile::Builder::new().prefix("work-").tempdir_in(&parent);
        Autosave::start(folder.map_err(|error| FormatError::writing(&parent, &error))?.keep(), warn)
    }

    /// The work, which goes on being autosaved in the same folder.
    pub fn recover(
        &self,
        id: &str,
        watcher: Watcher,
        warn: impl Fn(Error) + Send + 'static,
    ) -> Result<(Document, Autosave, Warnings), Error> {
        let autosave = Autosave::start(self.abandoned(id)?, warn)?;
        let world = Project::open(&autosave.folder.join(WORK))?.watched_by(watcher).load()?;
        let (path, base, revision) =
            origin(&autosave.folder).map(|work| (work.project, work.base, work.revision)).unwrap_or_default();
        let mut warnings = Warnings::new();
        let project = match path.as_deref().map(Project::open) {
            None => autosave.draft().exists().then(|| Project::open(&autosave.draft())).and_then(|draft| {
                draft.map_err(|error| warnings.push(format!("the snapshots were not recovered, since {error}"))).ok()
            }),
            Some(Ok(project)) if project.revision() == revision => Some(project),
            Some(found) => {
                let cause = found.map_or_else(
                    |error| error.to_string(),
                    |project| format!("{} has been saved since", project.path().display()),
                );
                warnings.push(format!("{cause}. The recovered work is untitled: save it under a name"));
                None
            }
        };
        Ok((Document::recovered(world, project, base), autosave, warnings))
    }
}

impl Autosave {
    fn start(folder: PathBuf, warn: impl Fn(Error) + Send + 'static) -> Result<Self, Error> {
        let lock = hold(&folder).map_err(|error| FormatError::writing(&folder, &error))?;
        let (orders, received) = mpsc::channel();
        let writer_folder = folder.clone();
        let writer = std::thread::spawn(move || {
            let mut is_failing = false;
            while let Ok(first) = received.recv() {
                let failure = write(&writer_folder, received.try_iter().last().unwrap_or(first)).err();
                // Once is enough for a disk that stays full.
                if !std::mem::replace(&mut is_failing, failure.is_some()) {
                    failure.into_iter().for_each(&warn);
                }
            }
        });
        let id = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { id, folder, lock, orders, writer })
    }

    /// Where an untitled document keeps its snapshots.
    pub fn draft(&self) -> PathBuf {
        self.folder.join(DRAFT)
    }

    /// Brings the folder up to date, in the background.
    pub fn keep(&self, document: &Document) {
        let origin = Recoverable {
            id: self.id.clone(),
            project: document.path().and_then(|path| std::path::absolute(path).ok()),
            year: document.world().year,
            saved_unix_s: SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs()),
            base: document.base().map(str::to_owned),
            revision: document.file().map(|project| project.revision().to_vec()).unwrap_or_default(),
        };
        // The writer ends only when this sender is dropped.
        self.orders.send(document.is_unsaved().then(|| (Arc::clone(document.world()), origin))).ok();
    }

    /// Removes the folder, once the artist has saved the work or given it up.
    pub fn discard(self) {
        let Self { folder, lock, orders, writer, .. } = self;
        drop(orders);
        writer.join().ok();
        // Without this file the folder is never offered, even if the rest cannot be removed.
        std::fs::remove_file(folder.join(ORIGIN)).ok();
        drop(lock);
        std::fs::remove_dir_all(folder).ok();
    }
}

fn write(folder: &Path, contents: Contents) -> Result<(), Error> {
    let work = folder.join(WORK);
    let Some((world, origin)) = contents else {
        [ORIGIN, WORK].iter().for_each(|name| drop(std::fs::remove_file(folder.join(name))));
        return Ok(());
    };
    // A full disk can leave a file that does not open.
    let afresh = |_| {
        std::fs::remove_file(&work).ok();
        Project::create_empty(&work)
    };
    Project::open(&work).or_else(afresh)?.save(&world)?;
    Ok(write_file(&folder.join(ORIGIN), |out| Ok(serde_json::to_writer(out, &origin)?))?)
}

fn hold(folder: &Path) -> std::io::Result<File> {
    let lock = File::options().write(true).create(true).truncate(false).open(folder.join("lock"))?;
    lock.try_lock()?;
    Ok(lock)
}

fn origin(folder: &Path) -> Option<Recoverable> {
    let origin: Recoverable = serde_json::from_slice(&std::fs::read(folder.join(ORIGIN)).ok()?).ok()?;
    Some(Recoverable { id: folder.file_name()?.to_str()?.to_owned(), ..origin })
}
