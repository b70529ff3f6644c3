//! Edits of the plants themselves: a list, a disturbance, or one plant.

use std::path::Path;

use ecotone_formats::{FormatError, read_plant_list};
use ecotone_world::{Invalid, Module, Plant, Region, World, in_range, limits, refuse};
use glam::Vec2;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{Disturbance, counted, off_terrain};
use crate::{Error, Warnings};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum PlantChange {
    Remove,
    Move { to_m: [f32; 2] },
    Lock { locked: bool },
}

impl PlantChange {
    pub(super) fn apply(self, world: &mut World, id: u64) -> Result<(), Invalid> {
        let Some((&plant, modules)) = world.plants.find(id) else {
            refuse!("that plant is gone: pick another");
        };
        let (modules, foot_m) = (modules.to_vec(), plant.position_m.truncate());
        world.plants.retain_within(foot_m, foot_m, |other| other.id != id);
        match self {
            Self::Remove => {}
            Self::Lock { locked } => {
                let flags = if locked { plant.flags | Plant::LOCKED } else { plant.flags & !Plant::LOCKED };
                let still: Vec<Module> = modules.iter().map(|module| Module { growth: 0, ..*module }).collect();
                world.plants.insert_with_id(Plant { flags, ..plant }, &still);
            }
            Self::Move { to_m } => {
                let to_m = Vec2::from(to_m);
                let ground_m = world.terrain.ground_m(to_m).ok_or_else(|| off_terrain(world, to_m))?;
                if world.is_blocked(to_m) {
                    refuse!("the soil is blocked there: choose another place, or unblock it first");
                }
                world.plants.insert_with_id(Plant { position_m: to_m.extend(ground_m), ..plant }, &modules);
                ecotone_growth::regrow_graphs(world);
                ecotone_growth::fit_graphs_to_region(world);
            }
        }
        Ok(())
    }
}

pub fn plant_list(world: &mut World, list: &Path) -> Result<Warnings, Error> {
    let listed = read_plant_list(list, &world.species)?;
    if world.plants.row_count() + listed.len() > limits::MAX_PLANTS {
        refuse!("{} more plants would pass the limit of {}: list fewer", listed.len(), limits::MAX_PLANTS);
    }
    if let Some(entry) = listed.iter().find(|entry| !world.terrain.elevation_m().grid.contains(entry.position_m.into()))
    {
        let cause = format!("line {}: {}", entry.line, off_terrain(world, entry.position_m.into()));
        return Err(FormatError::reading(list, Invalid(cause)).into());
    }
    let planted =
        ecotone_growth::plant_seedlings(world, listed.iter().map(|entry| (entry.species, entry.position_m.into())));
    let outside = listed
        .iter()
        .filter(|entry| !world.settings.stand_model && !world.settings.region.contains(entry.position_m.into()))
        .count();
    let waiting =
        counted(outside, "listed outside the detail region, where nothing grows until the region is moved there");
    Ok(counted(listed.len() - planted, "left out, on blocked soil, in water or in a hole of the terrain")
        .chain(waiting)
        .collect())
}

pub fn disturb(world: &mut World, kind: Disturbance, area_m: Option<[f32; 4]>, share: f32) -> Result<Warnings, Error> {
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
    if kind == ecotone_growth::Disturbance::Windthrow {
        // Only a tree with a graph leaves a log.
        ecotone_growth::regrow_graphs(world);
    }
    let killed = kind.strike(world, area, in_range("the share", share, 0.0..=1.0)?);
    Ok((killed == 0).then(|| "no living plant was struck".to_owned()).into_iter().collect())
}
