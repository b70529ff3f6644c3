//! Results that depend only on a species' record and the prototypes, kept in the project's cache.

use std::sync::{Arc, Mutex, PoisonError};

use ecotone_world::{Prototype, Species, World};

/// The results kept beyond one for each of the project's species, so that undoing an edit of a species finds its old
/// result again. The oldest are dropped.
const SPARE_ENTRIES: usize = 120;

struct Entry<T> {
    species: Species,
    prototypes: Arc<[Prototype]>,
    result: Arc<T>,
}

/// Newest first.
struct Entries<T>(Mutex<Vec<Entry<T>>>);

impl<T> Default for Entries<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

/// A species' result of type `T`, from the world's cache or else from `compute`.
pub fn get_or_compute<T: Send + Sync + 'static>(
    world: &World,
    species_index: u16,
    compute: impl FnOnce(&Species) -> T,
) -> Arc<T> {
    let slot = world.cache().slot::<Entries<T>>();
    let lock = || slot.0.lock().unwrap_or_else(PoisonError::into_inner);
    let mut species = world.species[usize::from(species_index)].clone();
    // No result depends on its weight in the seed rain, which a slider changes often.
    species.seeding.rain_weight = 1.0;
    if let Some(entry) = lock().iter().find(|entry| entry.species == species && entry.prototypes == world.prototypes) {
        return Arc::clone(&entry.result);
    }
    // Without the lock, since `compute` runs on the thread pool, whose other tasks may ask for other species.
    let result = Arc::new(compute(&species));
    let mut entries = lock();
    entries.insert(0, Entry { species, prototypes: Arc::clone(&world.prototypes), result: Arc::clone(&result) });
    entries.truncate(world.species.len() + SPARE_ENTRIES);
    result
}

#[cfg(test)]
mod tests {
    use ecotone_world::landform::Landform;

    use super::*;

    #[test]
    fn a_result_is_shared_within_a_project_until_its_species_changes() {
        let new_project = || World::new(Landform::Flat.generate(1, 8.0, 2.0).unwrap(), Species::built_in(), 1);
        let known_or = |world: &World, fresh: u32| *get_or_compute(world, 0, |_| fresh);
        let world = new_project();
        assert_eq!(known_or(&world, 1), 1);

        let mut edited = world.clone();
        Arc::make_mut(&mut edited.species)[0].seeding.rain_weight = 7.0;
        assert_eq!(known_or(&edited, 2), 1);
        Arc::make_mut(&mut edited.species)[0].height_m += 1.0;
        assert_eq!(known_or(&edited, 3), 3);
        assert_eq!(known_or(&world, 4), 1);
        assert_eq!(known_or(&new_project(), 5), 5);
    }
}
