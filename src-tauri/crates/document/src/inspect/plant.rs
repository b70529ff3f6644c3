//! One plant: finding it under the pointer, and how it is doing.

use ecotone_growth::Needs;
use ecotone_world::{Plant, World};
use glam::Vec3;
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct PlantInfo {
    #[ts(type = "number")]
    pub id: u64,
    pub species: String,
    pub position_m: [f32; 3],
    pub age_years: u16,
    pub height_m: f32,
    pub crown_radius_m: f32,
    pub trunk_diameter_m: f32,
    pub vigour: f32,
    pub alive: bool,
    pub locked: bool,
    /// How far each need is met, from 0 to 1, named by what it is short of.
    pub needs: Vec<(Limit, f32)>,
    pub limit: Option<Limit>,
}

/// What holds a plant back.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Limit {
    Shade,
    Cold,
    Heat,
    Drought,
    Wetness,
    Soil,
    OldAge,
    FullHeight,
    OutsideRegion,
}

impl PlantInfo {
    pub fn of(world: &World, id: u64) -> Option<Self> {
        /// A need that is met this well limits nothing.
        const AMPLE: f32 = 0.7;
        let (plant, modules) = world.plants.find(id)?;
        let Needs { light, warmth, rain, soil, youth, is_cold, is_dry, full_height_m } =
            Needs::of(world, plant, modules);
        let needs = vec![
            (Limit::Shade, light),
            (if is_cold { Limit::Cold } else { Limit::Heat }, warmth),
            (if is_dry { Limit::Drought } else { Limit::Wetness }, rain),
            (Limit::Soil, soil),
            (Limit::OldAge, youth),
        ];
        let is_frozen = !world.settings.stand_model && !world.settings.region.contains(plant.position_m.truncate());
        let least = needs.iter().filter(|(_, met)| *met < AMPLE).min_by(|a, b| a.1.total_cmp(&b.1));
        let limit = is_frozen
            .then_some(Limit::OutsideRegion)
            .or(least.map(|(limit, _)| *limit))
            .or((plant.height_m > 0.85 * full_height_m).then_some(Limit::FullHeight));
        Some(Self {
            id,
            species: world.species[usize::from(plant.species)].id.clone(),
            position_m: plant.position_m.into(),
            age_years: plant.age_years,
            height_m: plant.height_m,
            crown_radius_m: plant.crown_radius_m,
            trunk_diameter_m: plant.trunk_diameter_m,
            vigour: plant.vigour,
            alive: plant.is_alive(),
            locked: plant.is_locked(),
            needs,
            limit,
        })
    }
}

/// The id of the first standing plant whose crown or trunk a ray meets before the ground.
pub fn pick(world: &World, from_m: Vec3, direction: Vec3) -> Option<u64> {
    /// The least size of a target, so that a seedling can be hit.
    const MIN_RADIUS_M: f32 = 0.3;
    let ground_m = world.terrain.hit(from_m, direction).map_or(f32::INFINITY, |point_m| point_m.distance(from_m));
    // The way to an upright ellipsoid that is not around the eye.
    let way_m = |plant: &Plant, low_m: f32, radius_m: f32| {
        let radii_m = Vec3::new(radius_m, radius_m, (plant.height_m - low_m) / 2.0).max(Vec3::splat(MIN_RADIUS_M));
        let centre_m = plant.position_m + Vec3::Z * (plant.height_m + low_m) / 2.0;
        let (offset, step) = ((centre_m - from_m) / radii_m, direction / radii_m);
        let nearest_m = offset.dot(step) / step.length_squared();
        let half_chord = (1.0 - offset.distance_squared(step * nearest_m)).sqrt();
        Some(nearest_m - half_chord / step.length()).filter(|way_m| (0.0..ground_m).contains(way_m))
    };
    let hits = world.plants.iter().filter(|plant| !plant.is_fallen()).filter_map(|plant| {
        let crown = if plant.is_alive() { way_m(plant, plant.crown_base_m, plant.crown_radius_m) } else { None };
        crown.or_else(|| way_m(plant, -plant.height_m, plant.trunk_diameter_m)).map(|way_m| (way_m, plant.id))
    });
    hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
}
