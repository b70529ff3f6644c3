//! Memory for the copy of a mask that each piece of a stroke makes.
//!
//! Memory that is simply freed goes to the growing year, and new pages can cost many times as much as the copy itself.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ecotone_world::Raster;

/// The viewport, the open step and the growing year may each hold one, and two more are to be free.
const KEPT: usize = 5;

/// Masks that were replaced by their copies, oldest first. One is free once nothing else holds it.
#[derive(Default)]
pub struct Spares {
    masks: Mutex<Vec<Arc<Raster>>>,
    /// Held while a reserve is made.
    making: Mutex<()>,
}

impl Spares {
    /// The mask itself if nothing else holds it, and else a copy.
    pub fn unshared(self: &Arc<Self>, mask: Arc<Raster>) -> Raster {
        Arc::try_unwrap(mask).unwrap_or_else(|shared| {
            let mut values = self.take(shared.values.len()).unwrap_or_default();
            values.clone_from(&shared.values);
            let copy = Raster { grid: shared.grid, values };
            self.keep(shared);
            copy
        })
    }

    /// If that leaves none, a reserve is made on another thread, for when a new step or year holds on to one more.
    fn take(self: &Arc<Self>, cells: usize) -> Option<Vec<f32>> {
        let is_free = |mask: &Arc<Raster>| Arc::strong_count(mask) == 1 && mask.values.len() == cells;
        let mut masks = self.masks();
        let index = masks.iter().position(is_free)?;
        let Raster { grid, values } = Arc::into_inner(masks.remove(index))?;
        if !masks.iter().any(is_free) {
            let spares = Arc::clone(self);
            std::thread::spawn(move || {
                if let Ok(_alone) = spares.making.try_lock() {
                    // Zeros would leave its pages untouched.
                    spares.keep(Arc::new(Raster::filled(grid, 1.0)));
                }
            });
        }
        Some(values)
    }

    fn keep(&self, mask: Arc<Raster>) {
        let mut masks = self.masks();
        masks.retain(|other| !Arc::ptr_eq(other, &mask));
        masks.push(mask);
        if masks.len() > KEPT {
            masks.remove(0);
        }
    }

    fn masks(&self) -> MutexGuard<'_, Vec<Arc<Raster>>> {
        self.masks.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use ecotone_world::Grid;
    use glam::Vec2;

    use super::*;

    #[test]
    fn only_a_mask_that_nothing_holds_is_written_over() {
        let spares = Arc::<Spares>::default();
        let mask = |value| Arc::new(Raster::filled(Grid::stretched(8, 8, Vec2::ONE), value));
        let (first, second) = (mask(1.0), mask(2.0));
        let address = first.values.as_ptr();
        let copies = [&first, &second].map(|held| spares.unshared(Arc::clone(held)));
        assert!(copies[0] == *first && copies[1] == *second && first.values[0] == 1.0);
        drop(first);
        let copy = spares.unshared(Arc::clone(&second));
        assert!(copy == *second && copy.values.as_ptr() == address);
    }
}
