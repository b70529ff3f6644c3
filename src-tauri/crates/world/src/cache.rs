//! Results that are slow to work out, kept for as long as a project is open.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use crate::World;

/// One value of each type. A clone is another handle on the same values.
///
/// A cache only saves time: whoever keeps a result also checks that it still holds. The terrain carries the cache, so a
/// value must not hold a `World` or a strong `Arc<Terrain>`, or neither would ever be freed.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Cache(Arc<Mutex<Vec<Arc<dyn Any + Send + Sync>>>>);

impl Cache {
    /// The value of this type, which starts as its default. Use a private type, with a lock inside.
    pub fn slot<T: Default + Send + Sync + 'static>(&self) -> Arc<T> {
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = slots.iter().find_map(|slot| Arc::clone(slot).downcast().ok());
        known.unwrap_or_else(|| {
            let fresh = Arc::<T>::default();
            slots.push(fresh.clone());
            fresh
        })
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Cache").finish_non_exhaustive()
    }
}

impl World {
    /// Shared by every year, undo step and snapshot of a project, since they all stand on one terrain.
    pub fn cache(&self) -> &Cache {
        self.terrain.cache()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

    use glam::Vec2;

    use super::*;
    use crate::{Grid, Raster, Terrain};

    fn world() -> World {
        let ground = Raster::filled(Grid::stretched(8, 8, Vec2::splat(32.0)), 0.0);
        World::new(Terrain::new(ground, None).unwrap(), Vec::new(), 1)
    }

    #[test]
    fn copies_of_a_world_share_a_cache_which_goes_with_the_last_of_them() {
        let first = world();
        let copy = first.clone();
        first.cache().slot::<AtomicU32>().store(7, Relaxed);
        assert_eq!(copy.cache().slot::<AtomicU32>().load(Relaxed), 7);
        assert_eq!(world().cache().slot::<AtomicU32>().load(Relaxed), 0);
        let slot = Arc::downgrade(&first.cache().slot::<AtomicU32>());
        drop(first);
        assert!(slot.upgrade().is_some());
        drop(copy);
        assert!(slot.upgrade().is_none());
    }
}
