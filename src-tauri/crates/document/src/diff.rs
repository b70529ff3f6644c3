//! What changed from one world to another.

use std::collections::BTreeMap;
use std::sync::Arc;

use ecotone_world::{FieldName, Patch, PatchKey, Plant, Raster, Seeding, Species, World};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value;
use ts_rs::TS;

use crate::{Info, schedule, setting_values};

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Diff {
    /// Each pair is before and after.
    pub year: [u32; 2],
    pub plants: [usize; 2],
    /// Alive only after, only before, and in both but taller after.
    pub new: usize,
    pub dead: usize,
    pub grown: usize,
    /// Living plants by species id.
    pub species: BTreeMap<String, [usize; 2]>,
    /// The settings that differ.
    pub settings: BTreeMap<String, [Value; 2]>,
    /// The terrain and the masks that differ.
    pub fields: Vec<&'static str>,
    /// The ids of the species whose painted shares differ, and of those whose records do.
    pub shares: Vec<String>,
    pub edited_species: Vec<String>,
    /// Whether the obstacles differ, and whether the clouds do.
    pub obstacles: bool,
    pub sky: bool,
}

/// The living plants of one patch of a world, to be recognised in another world.
pub(crate) struct Fates(FxHashMap<(u64, [u32; 2]), f32>);

impl Fates {
    pub fn new(world: &World, key: &PatchKey) -> Self {
        let plants = world.plants.patches.get(key).map_or(&[][..], |patch| &patch.plants);
        let mut heights_m = FxHashMap::with_capacity_and_hasher(plants.len(), Default::default());
        heights_m.extend(
            plants.iter().filter(|plant| plant.is_alive()).map(|plant| (Self::identity(plant), plant.height_m)),
        );
        Self(heights_m)
    }

    /// Whether a plant is taller than it was here, if it was alive here at all.
    pub fn has_grown(&self, plant: &Plant) -> Option<bool> {
        self.0.get(&Self::identity(plant)).map(|&height_m| plant.height_m > height_m)
    }

    /// Two branches of history give the same ids to different seedlings, so the place is part of it.
    fn identity(plant: &Plant) -> (u64, [u32; 2]) {
        (plant.id, [plant.position_m.x.to_bits(), plant.position_m.y.to_bits()])
    }
}

impl Diff {
    pub fn between(before: &World, after: &World) -> Self {
        let tally = |(key, patch): (&PatchKey, &Arc<Patch>)| {
            let fates = Fates::new(before, key);
            let kept = patch.plants.iter().filter(|plant| plant.is_alive()).filter_map(|plant| fates.has_grown(plant));
            kept.fold((0, 0), |(kept, grown), has_grown| (kept + 1, grown + usize::from(has_grown)))
        };
        let (kept, grown) = after.plants.patches.par_iter().map(tally).reduce(|| (0, 0), |a, b| (a.0 + b.0, a.1 + b.1));

        let infos = [before, after].map(Info::of);
        let mut species = BTreeMap::<String, [usize; 2]>::new();
        for (side, info) in infos.iter().enumerate() {
            for one in &info.species {
                species.entry(one.id.clone()).or_default()[side] = one.plants;
            }
        }
        let [old, new] = [before, after].map(setting_values);
        let pairs = old.into_iter().zip(new.into_values()).filter(|((_, old), new)| old != new);
        let settings = pairs.map(|((key, old), new)| (key.to_owned(), [old, new])).collect();

        let masks = FieldName::ALL.into_iter().filter(|&name| schedule::writer_of(name).is_none());
        let masks = masks.map(|name| (name.as_str(), before.field(name).raster, after.field(name).raster));
        let rasters =
            masks.chain([("elevation_m", Some(before.terrain.elevation_m()), Some(after.terrain.elevation_m()))]);
        let share_differs =
            |id: &&String| differ(before.shares.get(*id).map(Arc::as_ref), after.shares.get(*id).map(Arc::as_ref));
        // The weight in the seed rain is among the settings.
        let is_edited = |new: &&Species| {
            let seeding = |old: &Species| Seeding { rain_weight: new.seeding.rain_weight, ..old.seeding };
            before
                .species
                .iter()
                .any(|old| old.id == new.id && **new != Species { seeding: seeding(old), ..old.clone() })
        };
        Self {
            shares: species.keys().filter(share_differs).cloned().collect(),
            edited_species: after.species.iter().filter(is_edited).map(|species| species.id.clone()).collect(),
            obstacles: before.obstacles != after.obstacles,
            year: [before.year, after.year],
            plants: infos.each_ref().map(|info| info.plants),
            new: infos[1].plants - kept,
            dead: infos[0].plants - kept,
            grown,
            species,
            settings,
            sky: before.weather.sky != after.weather.sky,
            fields: rasters.filter(|(_, old, new)| differ(*old, *new)).map(|(name, ..)| name).collect(),
        }
    }
}

fn differ(old: Option<&Raster>, new: Option<&Raster>) -> bool {
    old.zip(new).map_or(old.is_some() != new.is_some(), |(old, new)| !old.is_identical_to(new))
}
