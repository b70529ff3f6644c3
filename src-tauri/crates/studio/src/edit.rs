//! The changes that an artist makes to a world.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ecotone_formats::{FormatError, TerrainScale, read_mask, read_plant_list, read_terrain};
use ecotone_world::{FieldName, Invalid, Obstacle, PlantTable, Region, World, in_range, limits, refuse};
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
    /// Stands a box of a width, a depth and a height on the ground.
    AddObstacle {
        centre_m: [f32; 2],
        size_m: [f32; 3],
        heading_deg: f32,
    },
    ClearObstacles,
    /// Strikes a share of the plants in an area (X, Y, width, depth), or on the whole terrain.
    Disturb {
        kind: Disturbance,
        area_m: Option<[f32; 4]>,
        share: f32,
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

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Disturbance {
    ClearCut,
    Windthrow,
    Kill,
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
            Self::AddObstacle { centre_m, size_m, heading_deg } => {
                add_obstacle(&mut world, (*centre_m).into(), *size_m, *heading_deg)?
            }
            Self::ClearObstacles => {
                world.obstacles.clear();
                Warnings::new()
            }
            Self::Disturb { kind, area_m, share } => disturb(&mut world, *kind, *area_m, *share)?,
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
    Ok(clear_blocked_soil(world))
}

fn clear_blocked_soil(world: &mut World) -> Warnings {
    let mut plants = std::mem::take(&mut world.plants);
    let removed = plants.retain(|plant| !world.is_blocked(plant.position_m.truncate()));
    world.plants = plants;
    counted(removed, "removed from blocked soil").collect()
}

fn plant(world: &mut World, list: &Path) -> Result<Warnings, Error> {
    let listed = read_plant_list(list, &world.species)?;
    if world.plants.row_count() + listed.len() > limits::MAX_PLANTS {
        refuse!("{} more plants would pass the limit of {}: list fewer", listed.len(), limits::MAX_PLANTS);
    }
    if let Some(entry) = listed.iter().find(|entry| !world.terrain.elevation_m().grid.contains(entry.position_m.into()))
    {
        let cause = format!("line {}: {}", entry.line, off_terrain(world, entry.position_m.into()));
        return Err(FormatError::reading(list, Invalid(cause)).into());
    }
    let planted = ecotone_growth::set_out(world, listed.iter().map(|entry| (entry.species, entry.position_m.into())));
    let outside = listed.iter().filter(|entry| !world.settings.region.contains(entry.position_m.into())).count();
    let waiting =
        counted(outside, "listed outside the detail region, where nothing grows until the region is moved there");
    Ok(counted(listed.len() - planted, "left out, on blocked soil or in a hole of the terrain")
        .chain(waiting)
        .collect())
}

fn off_terrain(world: &World, point_m: Vec2) -> Invalid {
    let ([x, y], [width, depth]) = (point_m.to_array(), world.terrain.size_m().to_array());
    Invalid(format!("{x}, {y} is off the terrain of {width} x {depth} m: give metres from its south-west corner"))
}

fn add_obstacle(world: &mut World, centre_m: Vec2, size_m: [f32; 3], heading_deg: f32) -> Result<Warnings, Error> {
    let ground_m = world.terrain.ground_m(centre_m).ok_or_else(|| off_terrain(world, centre_m))?;
    world.obstacles.push(Obstacle { foot_m: centre_m.extend(ground_m), size_m: size_m.into(), heading_deg });
    Ok(clear_blocked_soil(world))
}

fn disturb(world: &mut World, kind: Disturbance, area_m: Option<[f32; 4]>, share: f32) -> Result<Warnings, Error> {
    let [x, y, width, depth] = area_m.unwrap_or([0.0, 0.0, world.terrain.size_m().x, world.terrain.size_m().y]);
    let area = Region { origin_m: Vec2::new(x, y), size_m: Vec2::new(width, depth) };
    if !(area.size_m.min_element() > 0.0
        && area.end_m().min_element() > 0.0
        && area.origin_m.cmplt(world.terrain.size_m()).all())
    {
        refuse!(
            "the area {x},{y},{width},{depth} holds none of the terrain: give X,Y,W,H in metres from its south-west corner"
        );
    }
    let kind = match kind {
        Disturbance::ClearCut => ecotone_growth::Disturbance::ClearCut,
        Disturbance::Windthrow => ecotone_growth::Disturbance::Windthrow,
        Disturbance::Kill => ecotone_growth::Disturbance::Kill,
    };
    let killed = kind.strike(world, area, in_range("the share", share, 0.0..=1.0)?);
    Ok((killed == 0).then(|| "no living plant was struck".to_owned()).into_iter().collect())
}

fn import_terrain(world: &mut World, path: &Path, scale: &TerrainScale) -> Result<Warnings, Error> {
    let imported = read_terrain(path, scale)?;
    world.climate.reference_elevation_m = imported.terrain.median_m();
    world.climate.latitude_deg = imported.latitude_deg.unwrap_or(world.climate.latitude_deg);
    world.settings.region = Region::centred(imported.terrain.size_m(), Region::DEFAULT_SIDE_M);
    (world.terrain, world.plants, world.year) = (Arc::new(imported.terrain), PlantTable::default(), 0);
    world.fields.clear();
    world.obstacles.clear();
    Ok(imported.warnings.into_iter().chain(crate::create::holes_warning(world)).collect())
}
