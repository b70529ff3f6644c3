//! Grown trees that stand in for the plants that have only a row.

use std::f32::consts::TAU;

use glam::Quat;

use crate::{Module, Plant, Purpose, Random};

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
    /// A graph for a row: that of the specimen most like it, turned at random and scaled to its size.
    ///
    /// It is empty if the species has no specimens.
    pub fn modules_for(&self, plant: &Plant) -> Vec<Module> {
        let ratio = |of: f32, to: f32| of.max(1e-3) / to.max(1e-3);
        let unlikeness = |specimen: &&Specimen| {
            let like = &specimen.plant;
            2.0 * ratio(plant.height_m, like.height_m).ln().abs()
                + ratio(plant.crown_radius_m, like.crown_radius_m).ln().abs()
        };
        let candidates = self.by_species.get(usize::from(plant.species)).into_iter().flatten();
        let Some(specimen) = candidates.min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b))) else {
            return Vec::new();
        };
        let scale = ratio(plant.height_m, specimen.plant.height_m);
        let thickening = ratio(plant.trunk_diameter_m, specimen.plant.trunk_diameter_m);
        let leafiness = if plant.is_alive() { scale * scale } else { 0.0 };
        let turn = Quat::from_rotation_z(TAU * Random::new(0, plant.id, 1, Purpose::Drawing).unit());
        let fitted = |module: &Module| Module {
            base_m: turn * module.base_m * scale,
            length_m: module.length_m * scale,
            rotation: (turn * module.rotation()).to_array(),
            path_m: module.path_m * scale,
            diameter_m: module.diameter_m * thickening,
            leaf_area_m2: module.leaf_area_m2 * leafiness,
            ..*module
        };
        specimen.modules.iter().map(fitted).collect()
    }
}
