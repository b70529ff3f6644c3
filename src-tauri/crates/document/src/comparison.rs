//! Two versions of a landscape, made ready to be looked at together.

use std::sync::Arc;

use ecotone_render::Scene;
use ecotone_site::Site;
use ecotone_world::{Grid, Patch, Plant, PlantTable, Raster, World};
use glam::Vec2;
use serde::Serialize;
use ts_rs::TS;

use crate::diff::Fates;
use crate::picture::refreshed;
use crate::{Diff, Info, Scenery, canopy};

/// What stands in a plant's vigour in the scene of changes, for a ramp of five colours to tell apart.
const DEAD: f32 = 0.0;
const UNCHANGED: f32 = 0.25;
const GROWN: f32 = 0.75;
const NEW: f32 = 1.0;
const MAP_SIDE: f32 = 2_048.0;
const TRANSECT_POINTS: u16 = 400;

pub struct Comparison {
    pub info: ComparisonInfo,
    /// Before and after.
    pub scenes: [Scene; 2],
    /// The plants that live in either version.
    pub changes: Scene,
    /// The canopy's height after, less its height before.
    pub height_change_m: Arc<Raster>,
    canopies_m: [Raster; 2],
}

/// Each pair is before and after.
#[derive(Debug, Clone, Serialize, TS)]
pub struct ComparisonInfo {
    /// A snapshot's, or none for the present.
    pub names: [Option<String>; 2],
    pub infos: [Info; 2],
    pub diff: Diff,
    /// The largest change of the canopy's height, up or down.
    pub max_height_change_m: f32,
}

/// Elevations at even steps along a line.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Transect {
    pub distance_m: Vec<f32>,
    pub ground_m: Vec<f32>,
    /// The canopy's height above the ground, before and after.
    pub canopy_m: [Vec<f32>; 2],
}

impl Comparison {
    pub fn new(names: [Option<String>; 2], worlds: [Arc<World>; 2]) -> Self {
        let [before, after] = &worlds;
        let grid = grid_over(&worlds);
        let canopies_m = worlds.each_ref().map(|world| canopy::heights_on(world, grid));
        let values = canopies_m[1].values.iter().zip(&canopies_m[0].values).map(|(after, before)| after - before);
        let height_change_m = Raster { grid, values: values.collect() };
        let (mut scenery, mut site) = (Scenery::default(), Site::on_cpu());
        Self {
            info: ComparisonInfo {
                names,
                infos: worlds.each_ref().map(|world| Info::of(world)),
                diff: Diff::between(before, after),
                max_height_change_m: height_change_m.range().map_or(0.0, |(low_m, high_m)| high_m.max(-low_m)),
            },
            scenes: worlds.each_ref().map(|world| scenery.scene(&refreshed(world, &mut site))),
            changes: scenery.scene(&Arc::new(changes(before, after))),
            height_change_m: Arc::new(height_change_m),
            canopies_m,
        }
    }

    pub fn transect(&self, from_m: Vec2, to_m: Vec2) -> Transect {
        let along = |value: &dyn Fn(Vec2) -> f32| {
            let shares = (0..=TRANSECT_POINTS).map(|step| f32::from(step) / f32::from(TRANSECT_POINTS));
            shares.map(|share| value(from_m.lerp(to_m, share))).collect()
        };
        let height_m = |canopy: &Raster, point_m| {
            if canopy.grid.contains(point_m) { canopy.sample(point_m).max(0.0) } else { 0.0 }
        };
        Transect {
            distance_m: along(&|point_m| point_m.distance(from_m)),
            ground_m: along(&|point_m| self.scenes[1].world.terrain.surface_m(point_m)),
            canopy_m: self.canopies_m.each_ref().map(|canopy| along(&|point_m| height_m(canopy, point_m))),
        }
    }
}

/// A grid over both detail regions and all plants.
fn grid_over(worlds: &[Arc<World>; 2]) -> Grid {
    let corners_m = worlds.iter().flat_map(|world| {
        let region = world.settings.region;
        world.plants.living().map(|plant| plant.position_m.truncate()).chain([region.origin_m, region.end_m()])
    });
    let (min_m, max_m) =
        corners_m.fold((Vec2::MAX, Vec2::MIN), |(min_m, max_m), at_m| (min_m.min(at_m), max_m.max(at_m)));
    Grid::covering(min_m, max_m, ((max_m - min_m).max_element() / MAP_SIDE).max(0.5))
}

fn changes(before: &World, after: &World) -> World {
    let mut species = after.species.to_vec();
    let mut index_of = |old: &ecotone_world::Species| {
        species.iter().position(|new| new.id == old.id).unwrap_or_else(|| {
            species.push(old.clone());
            species.len() - 1
        }) as u16
    };
    let new_indices: Vec<u16> = before.species.iter().map(&mut index_of).collect();
    let mut plants = PlantTable::default();
    let mut add = |world: &World, other: &World, shown: &dyn Fn(&Plant, Option<bool>) -> Option<Plant>| {
        for (key, patch) in &world.plants.patches {
            let (merged, fates): (&mut Patch, _) =
                (Arc::make_mut(plants.patches.entry(*key).or_default()), Fates::new(other, key));
            let living = patch.plants.iter().filter(|plant| plant.is_alive());
            for plant in living.filter_map(|plant| shown(plant, fates.has_grown(plant))) {
                merged.push(plant, patch.modules_of(&plant));
            }
        }
    };
    add(after, before, &|plant, has_grown| {
        let vigour = has_grown.map_or(NEW, |has_grown| if has_grown { GROWN } else { UNCHANGED });
        Some(Plant { vigour, ..*plant })
    });
    add(before, after, &|plant, has_grown| {
        let species = new_indices[usize::from(plant.species)];
        has_grown.is_none().then_some(Plant { vigour: DEAD, species, ..*plant })
    });
    World { species: species.into(), plants, ..after.clone() }
}
