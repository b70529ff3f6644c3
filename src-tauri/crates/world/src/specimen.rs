//! Grown trees that stand in for the plants that have only a row.

use glam::Quat;

use crate::{Module, Plant};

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
    /// A graph for a row, from the specimen most like it. It is empty if the species has no specimens.
    pub fn modules_for(&self, plant: &Plant) -> Vec<Module> {
        let unlikeness = |specimen: &&Specimen| {
            let like = &specimen.plant;
            2.0 * ratio(plant.height_m, like.height_m).ln().abs()
                + ratio(plant.crown_radius_m, like.crown_radius_m).ln().abs()
        };
        let candidates = self.by_species.get(usize::from(plant.species)).into_iter().flatten();
        let nearest = candidates.min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)));
        nearest.map(|specimen| specimen.modules_for(plant)).unwrap_or_default()
    }
}

impl Specimen {
    /// Its graph, turned at random and scaled to a row's size.
    pub fn modules_for(&self, plant: &Plant) -> Vec<Module> {
        self.turned_for(plant, plant.yaw_rad())
    }

    /// Its branches are made longer or shorter, within limits, to give the row's crown.
    pub fn turned_for(&self, plant: &Plant, angle_rad: f32) -> Vec<Module> {
        let scale = ratio(plant.height_m, self.plant.height_m);
        let widening = (ratio(plant.crown_radius_m, self.plant.crown_radius_m) / scale).clamp(0.7, 1.35);
        let (thickening, turn) =
            (ratio(plant.trunk_diameter_m, self.plant.trunk_diameter_m), Quat::from_rotation_z(angle_rad));
        let scale_of = |module: &Module| if module.order == 0 { scale } else { scale * widening };
        let mut fitted: Vec<Module> = Vec::with_capacity(self.modules.len());
        for module in &self.modules {
            let parent = &self.modules[usize::from(module.parent)];
            let from_parent = |own: &Module| own.base_m + turn * (module.base_m - parent.base_m) * scale_of(parent);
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
    of.max(1e-3) / to.max(1e-3)
}
