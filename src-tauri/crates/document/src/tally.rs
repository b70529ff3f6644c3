//! The plants added up by species. Counts are kept by patch, so that an edit costs only what it touches.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use ecotone_world::{Patch, PatchKey, World};

/// Of one species' living plants.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Totals {
    pub plants: usize,
    pub modules: usize,
    pub heights_m: f64,
    pub max_height_m: f32,
    pub wood_m3: f64,
    /// Whether any plant, living or dead, lacks branches of its own.
    pub needs_stand_ins: bool,
}

#[derive(Default)]
pub struct Tally(BTreeMap<PatchKey, Count>);

#[derive(Default)]
struct Count {
    /// A patch that is changed in place leaves its weak pointers behind, so the address is an identity.
    patch: Weak<Patch>,
    /// By the index of each species that is there.
    totals: Vec<(usize, Totals)>,
}

impl Totals {
    fn add(&mut self, other: &Self) {
        self.plants += other.plants;
        self.modules += other.modules;
        self.heights_m += other.heights_m;
        self.max_height_m = self.max_height_m.max(other.max_height_m);
        self.wood_m3 += other.wood_m3;
        self.needs_stand_ins |= other.needs_stand_ins;
    }
}

impl Tally {
    /// In the order of the world's species.
    pub fn totals(&mut self, world: &World) -> Vec<Totals> {
        let patches = &world.plants.patches;
        if self.0.len() > patches.len() {
            self.0.retain(|key, _| patches.contains_key(key));
        }
        let mut totals = vec![Totals::default(); world.species.len()];
        for (&key, patch) in patches {
            let count = self.0.entry(key).or_default();
            if count.patch.as_ptr() != Arc::as_ptr(patch) {
                *count = Count::of(patch, totals.len());
            }
            count.totals.iter().for_each(|(species, total)| totals[*species].add(total));
        }
        totals
    }
}

impl Count {
    fn of(patch: &Arc<Patch>, species_count: usize) -> Self {
        let mut totals = vec![Totals::default(); species_count];
        for plant in &patch.plants {
            let total = &mut totals[usize::from(plant.species)];
            total.needs_stand_ins |= plant.module_count == 0;
            if plant.is_alive() {
                total.add(&Totals {
                    plants: 1,
                    modules: plant.module_count.into(),
                    heights_m: plant.height_m.into(),
                    max_height_m: plant.height_m,
                    wood_m3: plant.wood_m3.into(),
                    needs_stand_ins: false,
                });
            }
        }
        let present = totals.iter().copied().enumerate().filter(|(_, total)| *total != Totals::default());
        Self { patch: Arc::downgrade(patch), totals: present.collect() }
    }
}

#[cfg(test)]
mod tests {
    use bytemuck::Zeroable;
    use ecotone_world::Plant;
    use glam::vec3;

    use super::*;
    use crate::NewProject;

    #[test]
    fn a_kept_tally_follows_patches_that_are_changed_in_place_added_and_removed() {
        let (mut world, mut tally) = (NewProject::default().build().unwrap().0, Tally::default());
        let size_m = world.terrain.size_m();
        for (count, x_m) in [(1, 1.0), (2, 2.0), (3, 100.0)] {
            let plant = Plant { position_m: vec3(x_m, 1.0, 0.0), height_m: x_m, species: 1, ..Plant::zeroed() };
            world.plants.insert(plant, &[], size_m);
            let totals = tally.totals(&world);
            assert_eq!((totals[0], totals[1].plants, totals[1].max_height_m), (Totals::default(), count, x_m));
        }
        world.plants.patches.pop_last();
        assert_eq!(tally.totals(&world)[1].heights_m, 3.0);
    }
}
