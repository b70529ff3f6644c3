//! What is worked out once for a species, since it depends on its record alone.

use std::sync::{Arc, Mutex, PoisonError};

use ecotone_world::{Prototype, Species, World};

/// There is room for this many besides a project's own.
const SPARE: usize = 120;

type Entry<T> = (Species, Arc<[Prototype]>, Arc<T>);

pub struct Memory<T>(Mutex<Vec<Entry<T>>>);

impl<T> Memory<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn recall(&self, world: &World, index: u16, work_out: impl FnOnce(&Species) -> T) -> Arc<T> {
        let entries = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut species = world.species[usize::from(index)].clone();
        // No result depends on it, and a slider changes it.
        species.seeding.rain_weight = 1.0;
        if let Some((.., known)) = entries().iter().find(|entry| entry.0 == species && entry.1 == world.prototypes) {
            return Arc::clone(known);
        }
        let result = Arc::new(work_out(&species));
        let mut entries = entries();
        entries.insert(0, (species, Arc::clone(&world.prototypes), Arc::clone(&result)));
        entries.truncate(world.species.len() + SPARE);
        result
    }
}
