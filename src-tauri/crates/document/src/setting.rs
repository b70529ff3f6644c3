//! Applying settings. `ecotone_world::setting` declares them all, and stores those that are one plain value.

use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::sync::Arc;

use ecotone_canopy::Style;
use ecotone_weather::process::ECOCLIMATE;
use ecotone_world::setting::Monthly;
use ecotone_world::{Asset, ClimateChange, Invalid, Region, Setting, Species, World, in_range, limits, refuse};
use serde_json::Value;

use crate::library::library_species;
use crate::schedule;
use crate::weather::SkyPreset;

/// The value of every setting, by its key.
pub fn setting_values(world: &World) -> BTreeMap<&'static str, Value> {
    Setting::DECLARATIONS.iter().map(|declaration| (declaration.name, declaration.value(world))).collect()
}

/// Whether the ecoclimate is made or removed at once. It follows any other change when the next year is grown.
pub fn switches_ecoclimate(setting: &Setting) -> bool {
    ECOCLIMATE.is_switched_by(setting.declaration().name)
}

/// Changes the world, and returns the number of plants that had to go. The caller checks the ranges.
pub fn apply(setting: &Setting, world: &mut World) -> Result<usize, Invalid> {
    let World { climate, settings, .. } = world;
    match *setting {
        Setting::TemperatureC(Monthly::Year(mean_c)) => climate.set_mean_temperature_c(mean_c)?,
        Setting::TemperatureC(Monthly::Months(months_c)) => climate.temperature_c = months_c,
        Setting::PrecipitationMm(Monthly::Year(total_mm)) => climate.set_yearly_precipitation_mm(total_mm)?,
        Setting::PrecipitationMm(Monthly::Months(months_mm)) => climate.precipitation_mm = months_mm,
        Setting::ClimateChange(ref numbers) => climate.changes = climate_changes(numbers)?,
        Setting::Style(ref name) => {
            crate::styles::style(name).map_err(|error| Invalid(error.to_string()))?;
            let path = Style::built_in(name).is_none().then(|| std::path::absolute(name).ok()).flatten();
            settings.populate.style = path.map_or(name.clone(), |path| path.display().to_string());
        }
        Setting::TargetShare(ref id, share) => {
            world.species_index(id)?;
            let shares = &mut world.settings.populate.target_share;
            shares.remove(id);
            shares.extend(share.map(|share| (id.clone(), share)));
        }
        Setting::SnapshotEveryYears(years) => settings.snapshot_every_years = NonZeroU32::new(years),
        Setting::Sky(ref id) => SkyPreset::named(id)?.set(world),
        Setting::Region([x, y, width, depth]) => {
            settings.region = Region { origin_m: [x, y].into(), size_m: [width, depth].into() };
            settings.region.check(world.terrain.size_m())?;
            ecotone_growth::regrow_graphs(world);
            ecotone_growth::fit_graphs_to_region(world);
        }
        Setting::RainWeight(ref id, weight) => {
            match Arc::make_mut(&mut world.species).iter_mut().find(|species| species.id == *id) {
                Some(species) => species.seeding.rain_weight = weight,
                None => refuse!("the project has no species {id:?}: add it with species=, or name another"),
            }
        }
        Setting::Asset(ref id, height_m, ref path) => {
            let index = usize::from(world.species_index(id)?);
            set_asset(&mut Arc::make_mut(&mut world.species)[index], height_m, path)?
        }
        Setting::Species(ref ids) => return set_species(world, ids),
        _ => assert!(setting.store(world), "a composite setting has its arm above"),
    }
    schedule::clear_after(setting.declaration().name, world);
    Ok(0)
}

/// The record's extensions ride behind its meshes, and stay as they are.
fn set_asset(species: &mut Species, height_m: f32, path: &str) -> Result<(), Invalid> {
    if path.starts_with(char::is_control) {
        refuse!("an asset's path is no single line of letters: mend it");
    }
    let meshes: Vec<Asset> = species.meshes().cloned().collect();
    let extensions = species.assets.iter().filter(|entry| !meshes.contains(entry));
    let kept = meshes.iter().filter(|asset| asset.height_m != height_m).cloned();
    let new = (!path.is_empty()).then(|| Asset { path: path.to_owned(), height_m });
    species.assets = kept.chain(new).chain(extensions.cloned()).collect();
    Ok(())
}

fn climate_changes(numbers: &[f32]) -> Result<Vec<ClimateChange>, Invalid> {
    let (triples, []) = numbers.as_chunks() else {
        refuse!(
            "climate_change has {} numbers: give a year, a warming and a factor on rain for each point",
            numbers.len()
        );
    };
    let change = |&[year, warming_c, precipitation_factor]: &[f32; 3]| {
        let year = in_range("a change's year", year, 0.0..=limits::MAX_YEAR as f32)? as u32;
        Ok(ClimateChange { year, warming_c, precipitation_factor })
    };
    triples.iter().map(change).collect()
}

/// Species that the project has keep their records and their plants.
fn set_species(world: &mut World, ids: &[String]) -> Result<usize, Invalid> {
    in_range("the number of species", ids.len(), 1..=limits::MAX_SPECIES)?;
    let mut species = Vec::new();
    for id in ids {
        match world.species.iter().find(|known| known.id == *id) {
            Some(known) => species.push(known.clone()),
            None => species.extend(library_species(std::slice::from_ref(id))?),
        }
    }
    let new_index: Vec<Option<usize>> =
        world.species.iter().map(|old| ids.iter().position(|id| *id == old.id)).collect();
    let removed = world.plants.retain(|plant| new_index[usize::from(plant.species)].is_some());
    for plant in world.plants.patches.values_mut().flat_map(|patch| &mut Arc::make_mut(patch).plants) {
        plant.species = new_index[usize::from(plant.species)].unwrap_or(0) as u16;
    }
    world.species = species.into();
    world.settings.populate.target_share.retain(|id, _| ids.contains(id));
    world.shares.retain(|id, _| ids.contains(id));
    world.timeline.retain(|id, _| ids.contains(id));
    Ok(removed)
}
