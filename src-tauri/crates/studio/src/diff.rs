//! What changed from one world to another.

use std::collections::{BTreeMap, HashMap};

use bytemuck::cast_slice;
use ecotone_world::{FieldName, Plant, Raster, World};
use serde::Serialize;
use serde_json::Value;

use crate::Info;

#[derive(Debug, Clone, PartialEq, Serialize)]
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
}

impl Diff {
    pub fn between(before: &World, after: &World) -> Self {
        // Two branches of history give the same ids to different seedlings, so the place is part of the identity.
        let identity = |plant: &Plant| (plant.id, plant.position_m.x.to_bits(), plant.position_m.y.to_bits());
        let heights_m: HashMap<_, f32> =
            before.plants.living().map(|plant| (identity(plant), plant.height_m)).collect();
        let (mut kept, mut grown) = (0, 0);
        for plant in after.plants.living() {
            if let Some(&height_m) = heights_m.get(&identity(plant)) {
                kept += 1;
                grown += usize::from(plant.height_m > height_m);
            }
        }
        let infos = [before, after].map(Info::of);
        let mut species = BTreeMap::<String, [usize; 2]>::new();
        for (side, info) in infos.iter().enumerate() {
            for one in &info.species {
                species.entry(one.id.clone()).or_default()[side] = one.plants;
            }
        }
        let [old, mut new] = infos.each_ref().map(settings_of);
        let pairs = old.into_iter().map(|(key, value)| (new.remove(&key).unwrap_or_default(), key, value));
        let settings = pairs.filter(|(new, _, old)| new != old).map(|(new, key, old)| (key, [old, new])).collect();

        // By bits, since a hole is NaN.
        let contents = |raster: &'_ Raster| (raster.grid, cast_slice::<f32, u32>(&raster.values).to_vec());
        let masks = [FieldName::Blocked, FieldName::Density]
            .map(|name| (name.as_str(), before.field(name).raster, after.field(name).raster));
        let rasters = masks.into_iter().chain([(
            "elevation_m",
            Some(before.terrain.elevation_m()),
            Some(after.terrain.elevation_m()),
        )]);
        Self {
            year: [before.year, after.year],
            plants: infos.each_ref().map(|info| info.plants),
            new: infos[1].plants - kept,
            dead: infos[0].plants - kept,
            grown,
            species,
            settings,
            fields: rasters
                .filter(|(_, old, new)| old.map(contents) != new.map(contents))
                .map(|(name, ..)| name)
                .collect(),
        }
    }
}

/// The values in `info` that `set` can change, by key.
fn settings_of(info: &Info) -> BTreeMap<String, Value> {
    // Through text, so that 7.7 stays 7.7 and does not widen to 7.699999809.
    let all: Value = serde_json::to_string(info).and_then(|text| serde_json::from_str(&text)).unwrap_or_default();
    let of_species =
        |key: &str| all["species"].as_array().into_iter().flatten().map(|species| species[key].clone()).collect();
    let value = |key: &str| match key {
        "species" => of_species("id"),
        "rain_weight" => of_species(key),
        _ => all.get(key).unwrap_or(&all["climate"][key]).clone(),
    };
    crate::Setting::KEYS.iter().map(|(key, _)| ((*key).to_owned(), value(key))).collect()
}
