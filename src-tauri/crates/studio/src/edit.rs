//! The changes that an artist makes to a world.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ecotone_formats::{FormatError, TerrainScale, read_mask, read_plant_list, read_terrain};
use ecotone_world::{FieldName, Invalid, PlantTable, Region, World, limits, refuse};
use glam::Vec2;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Error, Setting, Warnings};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Edit {
    Set {
        settings: Vec<Setting>,
    },
    /// Replaces a mask with an image, north up and stretched over the terrain.
    Paint {
        layer: Layer,
        image: PathBuf,
    },
    /// Sets out the seedlings of a CSV list.
    Plant {
        list: PathBuf,
    },
    /// Starts again at year 0 on another terrain, with the same climate and species.
    ImportTerrain {
        path: PathBuf,
        cell_m: Option<f32>,
        height_m: Option<[f32; 2]>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    Blocked,
    Density,
}

impl Edit {
    /// The world after the edit. A refused edit has changed nothing.
    pub fn apply(&self, before: &World) -> Result<(World, Warnings), Error> {
        let mut world = before.clone();
        let warnings = match self {
            Self::Set { settings } => {
                let removed = settings.iter().map(|setting| setting.apply(&mut world)).sum::<Result<usize, _>>()?;
                counted(removed, "removed, since their species is no longer in the project").collect()
            }
            Self::Paint { layer, image } => paint(&mut world, *layer, image)?,
            Self::Plant { list } => plant(&mut world, list)?,
            Self::ImportTerrain { path, cell_m, height_m } => {
                import_terrain(&mut world, path, &TerrainScale { cell_m: *cell_m, width_m: None, height_m: *height_m })?
            }
        };
        world.check_settings()?;
        Ok((world, warnings))
    }
}

fn counted(plants: usize, fate: &str) -> impl Iterator<Item = String> {
    (plants > 0)
        .then(|| format!("{plants} {} {fate}", if plants == 1 { "plant was" } else { "plants were" }))
        .into_iter()
}

fn paint(world: &mut World, layer: Layer, image: &Path) -> Result<Warnings, Error> {
    let name = match layer {
        Layer::Blocked => FieldName::Blocked,
        Layer::Density => FieldName::Density,
    };
    world.fields.insert(name, Arc::new(read_mask(image, &world.terrain)?));
    let mut plants = std::mem::take(&mut world.plants);
    let removed = plants.retain(|plant| !world.is_blocked(plant.position_m.truncate()));
    world.plants = plants;
    Ok(counted(removed, "removed from blocked soil").collect())
}

fn plant(world: &mut World, list: &Path) -> Result<Warnings, Error> {
    let listed = read_plant_list(list, &world.species)?;
    if world.plants.row_count() + listed.len() > limits::MAX_PLANTS {
        refuse!("{} more plants would pass the limit of {}: list fewer", listed.len(), limits::MAX_PLANTS);
    }
    let size_m = world.terrain.size_m();
    let (mut barren, mut outside) = (0, 0);
    for entry in listed {
        let point_m = Vec2::from(entry.position_m);
        if !world.terrain.elevation_m().grid.contains(point_m) {
            let cause = format!(
                "line {}: {}, {} is off the terrain of {} x {} m: give metres from its south-west corner",
                entry.line, point_m.x, point_m.y, size_m.x, size_m.y
            );
            return Err(FormatError::reading(list, Invalid(cause)).into());
        }
        let Some(ground_m) = world.terrain.ground_m(point_m).filter(|_| !world.is_blocked(point_m)) else {
            barren += 1;
            continue;
        };
        let (plant, module) = ecotone_growth::seedling(world, entry.species, point_m.extend(ground_m));
        let in_region = world.settings.region.contains(point_m);
        outside += usize::from(!in_region);
        world.plants.insert(plant, &[module][..usize::from(in_region)], size_m);
    }
    let waiting =
        counted(outside, "set outside the detail region, where nothing grows until the region is moved there");
    Ok(counted(barren, "left out, on blocked soil or in a hole of the terrain").chain(waiting).collect())
}

fn import_terrain(world: &mut World, path: &Path, scale: &TerrainScale) -> Result<Warnings, Error> {
    let imported = read_terrain(path, scale)?;
    world.climate.reference_elevation_m = imported.terrain.median_m();
    world.climate.latitude_deg = imported.latitude_deg.unwrap_or(world.climate.latitude_deg);
    world.settings.region = Region::centred(imported.terrain.size_m(), Region::DEFAULT_SIDE_M);
    (world.terrain, world.plants, world.year) = (Arc::new(imported.terrain), PlantTable::default(), 0);
    world.fields.clear();
    Ok(imported.warnings)
}
