//! The plant table, cut into square patches.
//!
//! A patch is the unit of parallel work, of storage and of drawing. Patches are shared between copies of a world, so
//! a copy is cheap and an edit replaces only the patches that it touches.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{Module, Plant};

/// A patch's side. Its plants' modules then stay in the processor's cache while they are grown.
pub const PATCH_M: f32 = 32.0;

/// A patch's place. Keys sort row by row from the south-west.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PatchKey {
    pub row: u16,
    pub column: u16,
}

impl PatchKey {
    #[inline]
    pub fn at(point_m: Vec2) -> Self {
        Self { row: (point_m.y / PATCH_M) as u16, column: (point_m.x / PATCH_M) as u16 }
    }

    /// Every patch that a rectangle touches, in order.
    pub fn covering(min_m: Vec2, max_m: Vec2) -> impl Iterator<Item = Self> {
        let (first, last) = (Self::at(min_m), Self::at(max_m));
        (first.row..=last.row).flat_map(move |row| (first.column..=last.column).map(move |column| Self { row, column }))
    }

    /// The patch so many columns and rows away, unless that is past the terrain's south or west.
    pub fn beside(self, offset: glam::IVec2) -> Option<Self> {
        Some(Self {
            row: self.row.checked_add_signed(offset.y as i16)?,
            column: self.column.checked_add_signed(offset.x as i16)?,
        })
    }

    /// The south-west corner.
    #[inline]
    pub fn origin_m(self) -> Vec2 {
        Vec2::new(f32::from(self.column), f32::from(self.row)) * PATCH_M
    }

    /// The id of the patch's `birth`th plant. Patches count apart, so that an edit renumbers nothing elsewhere.
    pub fn plant_id(self, birth: u64, terrain_size_m: Vec2) -> u64 {
        let last = Self::at(terrain_size_m);
        let (columns, rows) = (u64::from(last.column) + 1, u64::from(last.row) + 1);
        (birth * rows + u64::from(self.row)) * columns + u64::from(self.column) + 1
    }

    /// The key as the subject of random numbers.
    pub fn subject(self) -> u64 {
        u64::from(self.row) << 16 | u64::from(self.column)
    }
}

/// The plants whose feet stand in one patch, oldest first, and their modules.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Patch {
    pub plants: Vec<Plant>,
    pub modules: Vec<Module>,
    /// How many plants have ever stood here.
    pub births: u64,
}

impl Patch {
    #[inline]
    pub fn modules_of(&self, plant: &Plant) -> &[Module] {
        &self.modules[plant.module_range()]
    }

    #[inline]
    pub fn push(&mut self, plant: Plant, modules: &[Module]) {
        self.plants.push(Plant {
            first_module: self.modules.len() as u32,
            module_count: modules.len() as u16,
            ..plant
        });
        self.modules.extend_from_slice(modules);
    }

    /// Adds plants that have only a row and no graph, and gives them their ids.
    pub fn with_rows(mut self, key: PatchKey, rows: Vec<Plant>, terrain_size_m: Vec2) -> Self {
        self.plants.reserve_exact(rows.len());
        for row in rows {
            self.push(Plant { id: key.plant_id(self.births, terrain_size_m), ..row }, &[]);
            self.births += 1;
        }
        self
    }

    /// A patch with the same history and no plants yet.
    pub fn emptied(&self) -> Self {
        Self { births: self.births, ..Self::default() }
    }

    fn retain(patch: &mut Arc<Self>, keep: impl Fn(&Plant) -> bool) -> usize {
        let before = patch.plants.len();
        if !patch.plants.iter().all(&keep) {
            let mut kept = patch.emptied();
            for plant in patch.plants.iter().filter(|plant| keep(plant)) {
                kept.push(*plant, patch.modules_of(plant));
            }
            *patch = Arc::new(kept);
        }
        before - patch.plants.len()
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct PlantTable {
    pub patches: BTreeMap<PatchKey, Arc<Patch>>,
}

impl PlantTable {
    pub fn iter(&self) -> impl Iterator<Item = &Plant> {
        self.patches.values().flat_map(|patch| &patch.plants)
    }

    pub fn living(&self) -> impl Iterator<Item = &Plant> {
        self.iter().filter(|plant| plant.is_alive())
    }

    pub fn with_modules(&self) -> impl Iterator<Item = (&Plant, &[Module])> {
        self.patches.values().flat_map(|patch| patch.plants.iter().map(|plant| (plant, patch.modules_of(plant))))
    }

    /// The plants of the patches within `radius_m` of a point. Some lie further away than that.
    pub fn around(&self, point_m: Vec2, radius_m: f32) -> impl Iterator<Item = &Plant> {
        PatchKey::covering(point_m - radius_m, point_m + radius_m)
            .filter_map(|key| self.patches.get(&key))
            .flat_map(|patch| &patch.plants)
    }

    /// All plants, living and dead.
    pub fn row_count(&self) -> usize {
        self.patches.values().map(|patch| patch.plants.len()).sum()
    }

    /// The modules of living plants.
    pub fn module_count(&self) -> usize {
        self.living().map(|plant| usize::from(plant.module_count)).sum()
    }

    /// Adds a plant, and gives it its id.
    pub fn insert(&mut self, plant: Plant, modules: &[Module], terrain_size_m: Vec2) {
        let key = PatchKey::at(plant.position_m.truncate());
        let patch = Arc::make_mut(self.patches.entry(key).or_default());
        patch.push(Plant { id: key.plant_id(patch.births, terrain_size_m), ..plant }, modules);
        patch.births += 1;
    }

    /// A plant and its modules, by its id.
    pub fn find(&self, id: u64) -> Option<(&Plant, &[Module])> {
        self.with_modules().find(|(plant, _)| plant.id == id)
    }

    /// Adds a plant that has an id already.
    pub fn insert_with_id(&mut self, plant: Plant, modules: &[Module]) {
        let patch = Arc::make_mut(self.patches.entry(PatchKey::at(plant.position_m.truncate())).or_default());
        patch.push(plant, modules);
        // A patch with no births counts as never used.
        patch.births = patch.births.max(1);
    }

    /// Removes the plants that `keep` refuses, and returns their number. Other patches stay shared.
    pub fn retain(&mut self, keep: impl Fn(&Plant) -> bool) -> usize {
        self.patches.values_mut().map(|patch| Patch::retain(patch, &keep)).sum()
    }

    /// [`Self::retain`] on all threads. It waits for any year that is growing on them.
    pub fn par_retain(&mut self, keep: impl Fn(&Plant) -> bool + Sync) -> usize {
        self.patches.par_iter_mut().map(|(_, patch)| Patch::retain(patch, &keep)).sum()
    }

    /// [`Self::retain`] in the patches that a rectangle touches.
    pub fn retain_within(&mut self, min_m: Vec2, max_m: Vec2, keep: impl Fn(&Plant) -> bool) -> usize {
        let (first, last) = (PatchKey::at(min_m), PatchKey::at(max_m));
        let rows = self.patches.range_mut(first..=last);
        rows.filter(|(key, _)| (first.column..=last.column).contains(&key.column))
            .map(|(_, patch)| Patch::retain(patch, &keep))
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use bytemuck::Zeroable;

    use super::*;

    const TERRAIN_M: Vec2 = Vec2::new(96.0, 70.0);

    fn plant_grid(table: &mut PlantTable) {
        for i in 0..13 * 8 {
            let position_m = glam::vec3((i % 13) as f32 * 8.0, (i / 13) as f32 * 10.0, 0.0);
            let module = Module { key: i, ..Module::zeroed() };
            table.insert(Plant { position_m, age_years: i, ..Plant::zeroed() }, &[module], TERRAIN_M);
        }
    }

    #[test]
    fn ids_are_never_reused() {
        let mut table = PlantTable::default();
        let mut ids = HashSet::new();
        for _ in 0..2 {
            plant_grid(&mut table);
            assert!(table.iter().all(|plant| ids.insert(plant.id)));
            table.retain(|_| false);
        }
    }

    #[test]
    fn removal_keeps_modules_with_their_plants_and_shares_untouched_patches() {
        let mut table = PlantTable::default();
        plant_grid(&mut table);
        let before = table.clone();
        assert_eq!(table.retain(|plant| plant.age_years != 1), 1);
        assert!(table.with_modules().all(|(plant, modules)| modules[0].key == plant.age_years));
        let replaced = table.patches.values().zip(before.patches.values()).filter(|(a, b)| !Arc::ptr_eq(a, b));
        assert_eq!(replaced.count(), 1);
    }
}
