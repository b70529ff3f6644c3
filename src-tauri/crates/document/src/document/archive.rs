//! A project's snapshots without its working state, which may be large or damaged.

use std::path::Path;

use ecotone_store::Project;

use super::{SnapshotInfo, Watcher};
use crate::{Diff, Error};

pub struct Archive(Project);

impl Archive {
    pub fn open(path: &Path, watcher: Watcher) -> Result<Self, Error> {
        Ok(Self(Project::open(path)?.watched_by(watcher)))
    }

    /// Oldest first.
    pub fn snapshots(&mut self) -> Result<Vec<SnapshotInfo>, Error> {
        Ok(self.0.listings()?.into_iter().map(SnapshotInfo::from).collect())
    }

    pub fn restore(&mut self, name: &str) -> Result<(), Error> {
        Ok(self.0.restore_snapshot(name).map(drop)?)
    }

    pub fn delete(&mut self, name: &str) -> Result<(), Error> {
        Ok(self.0.delete_snapshot(name)?)
    }

    pub fn diff(&mut self, before: &str, after: &str) -> Result<Diff, Error> {
        Ok(Diff::between(&self.0.load_snapshot(before)?, &self.0.load_snapshot(after)?))
    }
}
