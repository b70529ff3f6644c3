//! Grown trees that stand in for the plants that have no graph.

use glam::Quat;

use crate::plant::MIN_SIZE_M;
use crate::{Module, Plant};

/// In choosing a specimen, a mismatch in height counts this many times one in crown radius. Height scales the whole
/// tree with its leaves, while width only stretches the branches.
const HEIGHT_WEIGHT: f32 = 2.0;
/// How far branches are shortened or lengthened to match a crown: about a third, so that the species keeps its habit.
const MIN_WIDENING: f32 = 0.7;
const MAX_WIDENING: f32 = 1.35;

/// A plant with its graph, which can be fitted to others of its species.
#[derive(Debug, Clone)]
pub struct Specimen {
    pub plant: Plant,
    pub modules: Vec<Module>,
}

#[derive(Debug, Clone, Default)]
pub struct Specimens {
    /// In the order of the world's species.
    pub by_species: Vec<Vec<Specimen>>,
}

impl Specimens {
    /// A graph for a plant, from the specimen most like it. It is empty if the species has no specimens.
    pub fn modules_for(&self, plant: &Plant) -> Vec<Module> {
        let mismatch = |specimen: &&Specimen| {
            let grown = &specimen.plant;
            HEIGHT_WEIGHT * ratio(plant.height_m, grown.height_m).ln().abs()
                + ratio(plant.crown_radius_m, grown.crown_radius_m).ln().abs()
        };
        let candidates = self.by_species.get(usize::from(plant.species)).into_iter().flatten();
        let nearest = candidates.min_by(|a, b| mismatch(a).total_cmp(&mismatch(b)));
        nearest.map(|specimen| specimen.modules_for(plant)).unwrap_or_default()
    }
}

impl Specimen {
    /// Its graph, turned at random and scaled to a plant's size.
    pub fn modules_for(&self, plant: &Plant) -> Vec<Module> {
        self.turned_for(plant, plant.yaw_rad())
    }

    /// Its graph, turned by an angle and scaled to a plant's height. The branches are made longer or shorter, within
    /// limits, to give the plant's crown.
    pub fn turned_for(&self, plant: &Plant, angle_rad: f32) -> Vec<Module> {
        let scale = ratio(plant.height_m, self.plant.height_m);
        let widening =
            (ratio(plant.crown_radius_m, self.plant.crown_radius_m) / scale).clamp(MIN_WIDENING, MAX_WIDENING);
        let (thickening, turn) =
            (ratio(plant.trunk_diameter_m, self.plant.trunk_diameter_m), Quat::from_rotation_z(angle_rad));
        let scale_of = |module: &Module| if module.order == 0 { scale } else { scale * widening };
        let mut fitted: Vec<Module> = Vec::with_capacity(self.modules.len());
        for module in &self.modules {
            let parent = &self.modules[usize::from(module.parent)];
            let from_parent =
                |placed: &Module| placed.base_m + turn * (module.base_m - parent.base_m) * scale_of(parent);
            fitted.push(Module {
                base_m: fitted.get(usize::from(module.parent)).map_or(turn * module.base_m * scale, from_parent),
                length_m: module.length_m * scale_of(module),
                rotation: (turn * module.rotation()).to_array(),
                path_m: module.path_m * scale,
                resistance: module.resistance * scale / scale_of(module),
                diameter_m: module.diameter_m * thickening,
                leaf_area_m2: module.leaf_area_m2 * scale_of(module).powi(2) * f32::from(plant.is_alive()),
                ..*module
            });
        }
        fitted
    }
}

fn ratio(of: f32, to: f32) -> f32 {
    of.max(MIN_SIZE_M) / to.max(MIN_SIZE_M)
}
