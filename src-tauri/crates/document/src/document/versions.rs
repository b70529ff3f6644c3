//! A document's snapshots.

use std::sync::Arc;

use ecotone_store::{Label, Listing, Project, Snapshot};
use ecotone_world::{Terrain, World};
use serde::Serialize;
use ts_rs::TS;

use super::Document;
use super::files::no_file;
use crate::{Error, map};

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SnapshotInfo {
    pub name: String,
    pub parent: Option<String>,
    pub note: String,
    pub automatic: bool,
    pub year: u32,
    #[ts(type = "number")]
    pub plants: u64,
    #[ts(type = "number")]
    pub saved_unix_s: i64,
    /// What it takes in the file that no other snapshot shares.
    #[ts(type = "number")]
    pub own_bytes: u64,
}

impl From<Listing> for SnapshotInfo {
    fn from(Listing { snapshot, note, automatic, own_bytes }: Listing) -> Self {
        let Snapshot { name, parent, year, plants, saved_unix_s } = snapshot;
        Self { name, parent, note, automatic, year, plants, saved_unix_s, own_bytes }
    }
}

impl Document {
    /// The snapshot that the world has come from.
    pub fn base(&self) -> Option<&str> {
        self.state.base.as_deref()
    }

    /// Whether the world is known to be the same as that snapshot.
    pub fn is_at_base(&self) -> bool {
        self.state.is_at_base
    }

    pub fn snapshots(&mut self) -> Result<Vec<Snapshot>, Error> {
        Ok(self.project.as_mut().map(Project::snapshots).transpose()?.unwrap_or_default())
    }

    pub fn snapshot_infos(&mut self) -> Result<Vec<SnapshotInfo>, Error> {
        Ok(self.project.as_mut().map(Project::listings).transpose()?.into_iter().flatten().map(Into::into).collect())
    }

    /// A JPEG. One is made for a snapshot that was kept without.
    pub fn snapshot_thumbnail(&mut self, name: &str) -> Result<Vec<u8>, Error> {
        let kept = self.archive()?.thumbnail(name)?;
        Ok(if kept.is_empty() { map::thumbnail(&self.snapshot_world(name)?) } else { kept })
    }

    /// Saves the project too.
    pub fn save_snapshot(&mut self, name: &str) -> Result<(), Error> {
        self.save_noted_snapshot(name, "")
    }

    /// [`Self::save_snapshot`] with a note.
    pub fn save_noted_snapshot(&mut self, name: &str, note: &str) -> Result<(), Error> {
        let state = self.state.clone();
        let label = label(name, note, &state.world);
        self.own_project()?.save_labelled_snapshot(&label, state.base.as_deref(), &state.world)?;
        (self.state.base, self.saved_revision) = (Some(label.name), Some(state.revision));
        Ok(())
    }

    /// Keeps the world as a snapshot, and leaves the project's saved working state alone.
    pub fn add_snapshot(&mut self, name: &str, note: &str) -> Result<(), Error> {
        let world = Arc::clone(self.world());
        self.add(label(name, note, &world), &world)
    }

    pub fn is_snapshot_due(&self) -> bool {
        self.world().settings.snapshot_every_years.is_some_and(|years| self.world().year % years == 0)
    }

    pub fn add_automatic_snapshot(&mut self, world: &World) -> Result<(), Error> {
        let taken = self.snapshots()?;
        let numbered =
            |copy| format!("Year {}{}", world.year, if copy > 1 { format!(" ({copy})") } else { String::new() });
        let name = (1..).map(numbered).find(|name| taken.iter().all(|other| other.name != *name)).unwrap_or_default();
        self.add(Label { automatic: true, ..label(&name, "", world) }, world)
    }

    fn add(&mut self, label: Label, world: &World) -> Result<(), Error> {
        if let (None, Some(draft)) = (&self.project, &self.draft) {
            // What an earlier try has left holds nothing.
            std::fs::remove_file(draft).ok();
            self.project = Some(Project::create_empty(draft)?.watched_by(Arc::clone(&self.watcher)));
        }
        let base = self.state.base.clone();
        let is_present = std::ptr::eq(world, &*self.state.world);
        if is_present && self.path().is_some() && !self.is_unsaved() {
            // The saved state is this one, so it too now comes from the new snapshot.
            self.archive()?.save_labelled_snapshot(&label, base.as_deref(), world)?;
        } else {
            self.archive()?.add_snapshot(&label, base.as_deref(), world)?;
        }
        (self.state.base, self.state.is_at_base) = (Some(label.name), is_present);
        Ok(())
    }

    /// Goes back to a snapshot, as a step that can be undone. Later snapshots branch from it.
    pub fn restore_snapshot(&mut self, name: &str) -> Result<(), Error> {
        let world = self.snapshot_world(name)?;
        self.close_step();
        self.history.begin("Restore snapshot", &self.state);
        self.replace_world(world);
        (self.state.base, self.state.is_at_base) = (Some(name.to_owned()), true);
        Ok(())
    }

    pub fn relabel_snapshot(&mut self, name: &str, new_name: &str, note: &str) -> Result<(), Error> {
        self.archive()?.relabel_snapshot(name, new_name, note)?;
        self.rebase(name, Some(new_name), true);
        Ok(())
    }

    pub fn delete_snapshot(&mut self, name: &str) -> Result<(), Error> {
        let parent = self.snapshots()?.into_iter().find(|one| one.name == name).and_then(|one| one.parent);
        self.archive()?.delete_snapshot(name)?;
        self.rebase(name, parent.as_deref(), false);
        Ok(())
    }

    fn rebase(&mut self, from: &str, to: Option<&str>, is_renamed: bool) {
        self.state.rebase(from, to, is_renamed);
        self.history.rebase(from, to, is_renamed);
    }

    /// It shares the document's terrain, so that whatever was derived from that is kept.
    pub fn snapshot_world(&mut self, name: &str) -> Result<World, Error> {
        let mut world = self.archive()?.load_snapshot(name)?;
        if is_same(&world.terrain, &self.world().terrain) {
            world.terrain = Arc::clone(&self.world().terrain);
        }
        Ok(world)
    }

    fn archive(&mut self) -> Result<&mut Project, Error> {
        Ok(self.project.as_mut().ok_or_else(no_file)?)
    }
}

fn label(name: &str, note: &str, world: &World) -> Label {
    Label { note: note.to_owned(), thumbnail: map::thumbnail(world), ..Label::named(name) }
}

fn is_same(a: &Terrain, b: &Terrain) -> bool {
    a.georeference() == b.georeference() && a.elevation_m().is_identical_to(b.elevation_m())
}
