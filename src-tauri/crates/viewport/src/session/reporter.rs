//! Tells a session's observer how things stand.

use std::sync::{Arc, Weak};

use ecotone_document::tally::Tally;
use ecotone_document::{Comparison, Document, Info, Scenery, SnapshotInfo};
use ecotone_world::{Species, World};

use super::clock::Clock;
use super::{Observer, Status};

pub struct Reporter {
    observer: Box<dyn Observer>,
    scenery: Scenery,
    tally: Tally,
    snapshots: Arc<[SnapshotInfo]>,
    comparison: Option<Arc<Comparison>>,
    /// What was last told. A weak pointer keeps an address from being reused, and so makes it an identity.
    world: Weak<World>,
    species: Arc<[Species]>,
    document_serial: u32,
    world_serial: u32,
    species_serial: u32,
}

impl Reporter {
    pub fn new(observer: Box<dyn Observer>) -> Self {
        Self {
            observer,
            scenery: Scenery::default(),
            tally: Tally::default(),
            snapshots: Arc::default(),
            comparison: None,
            world: Weak::new(),
            species: Arc::default(),
            document_serial: 0,
            world_serial: 0,
            species_serial: 0,
        }
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = impl ToString>) {
        warnings.into_iter().for_each(|warning| self.observer.warned(warning.to_string()));
    }

    pub fn opened(&mut self, document: &mut Document) {
        self.document_serial += 1;
        self.list_snapshots(document);
    }

    pub fn list_snapshots(&mut self, document: &mut Document) {
        match document.snapshot_infos() {
            Ok(snapshots) => self.snapshots = snapshots.into(),
            Err(error) => self.warn([error]),
        }
    }

    pub fn compare(&mut self, comparison: Option<Comparison>) {
        if comparison.is_some() || self.comparison.is_some() {
            self.comparison = comparison.map(Arc::new);
            self.observer.compared(self.comparison.as_ref());
        }
    }

    pub fn publish(&mut self, document: &Document, unsaved: bool, clock: &Clock) {
        let world = document.world();
        if self.world.as_ptr() != Arc::as_ptr(world) {
            (self.world, self.world_serial) = (Arc::downgrade(world), self.world_serial.wrapping_add(1));
            self.compare(None);
        }
        if !Arc::ptr_eq(&self.species, &world.species) {
            (self.species, self.species_serial) = (Arc::clone(&world.species), self.species_serial.wrapping_add(1));
        }
        let [undo, redo] = document.step_labels().map(|label| label.map(str::to_owned));
        let totals = self.tally.totals(world);
        let status = Status {
            path: document.path().map(|path| path.display().to_string()),
            unsaved,
            playing: clock.playing,
            years_per_s: clock.years_per_s,
            goal: clock.goal,
            backend: clock.backend.clone(),
            step_s: clock.step_s,
            info: Info::with_totals(world, &totals),
            document_serial: self.document_serial,
            world_serial: self.world_serial,
            species_serial: self.species_serial,
            undo,
            redo,
            masks: world.masks().filter(|mask| world.mask(mask).is_some()).collect(),
            obstacles: world.obstacles.iter().map(Into::into).collect(),
            snapshots: Arc::clone(&self.snapshots),
            base: document.base().map(str::to_owned),
            is_at_base: document.is_at_base(),
            file_bytes: document.file().and_then(|file| file.path().metadata().ok()).map_or(0, |about| about.len()),
            comparison: self.comparison.as_ref().map(|comparison| comparison.info.clone()),
        };
        self.observer.changed(&status, &self.scenery.scene_with_totals(world, &totals));
    }
}
