//! The whole state of a landscape at one moment.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use bytemuck::cast_slice;

use crate::{
    Climate, Field, FieldName, Invalid, Obstacle, Patch, PatchKey, PlantTable, Prototype, Raster, Region, Settings,
    Species, Terrain, Timeline, Weather, in_range, limits, refuse,
};

impl Settings {
    pub const SEED_RAIN_PER_HA: f32 = 2.0;

    /// On a larger terrain, the seed rain alone would bring the most plants that a project can hold.
    pub fn suits_stand_model(terrain: &Terrain) -> bool {
        terrain.size_m().element_product() <= 50e6
    }
}

/// Cloning is cheap: the large parts are shared.
#[derive(Debug, Clone)]
pub struct World {
    pub year: u32,
    pub settings: Settings,
    pub climate: Climate,
    pub terrain: Arc<Terrain>,
    pub species: Arc<[Species]>,
    pub prototypes: Arc<[Prototype]>,
    pub fields: BTreeMap<FieldName, Arc<Raster>>,
    /// The painted shares, by species id.
    pub shares: BTreeMap<String, Arc<Raster>>,
    pub obstacles: Vec<Obstacle>,
    pub plants: PlantTable,
    pub timeline: Timeline,
    pub weather: Weather,
    /// A fingerprint of the site estimate among the fields and of its inputs, which tells whether it still holds. It
    /// only saves time, and is no part of the state.
    pub site_seal: Option<String>,
}

impl World {
    /// Empty land, with the climate holding at the median elevation and the detail region in the middle.
    pub fn new(terrain: Terrain, species: Vec<Species>, seed: u64) -> Self {
        Self {
            year: 0,
            settings: Settings {
                seed,
                region: Region::centred(terrain.size_m(), Region::DEFAULT_SIDE_M),
                stand_model: Settings::suits_stand_model(&terrain),
                ..Settings::default()
            },
            climate: Climate { reference_elevation_m: terrain.median_m(), ..Climate::default() },
            terrain: Arc::new(terrain),
            species: species.into(),
            prototypes: Prototype::built_in().into(),
            fields: BTreeMap::new(),
            shares: BTreeMap::new(),
            timeline: Timeline::new(),
            weather: Weather::default(),
            site_seal: None,
            obstacles: Vec::new(),
            plants: PlantTable::default(),
        }
    }

    #[inline]
    pub fn field(&self, name: FieldName) -> Field<'_> {
        Field { name, raster: self.fields.get(&name).map(Arc::as_ref) }
    }

    /// A species' index, by its id.
    pub fn species_index(&self, id: &str) -> Result<u16, Invalid> {
        match self.species.iter().position(|species| species.id == id) {
            Some(index) => Ok(index as u16),
            None => refuse!("the project has no species {id:?}: add it first, or name another"),
        }
    }

    /// Whether any ground is the stand model's.
    pub fn has_stand(&self) -> bool {
        self.settings.stand_model && (self.terrain.size_m() - self.settings.region.size_m).max_element() > 0.1
    }

    /// The share of the sky's light on the ground: growth's in the detail region, and elsewhere the stand model's.
    pub fn light_on_ground(&self, point_m: glam::Vec2) -> f32 {
        let is_detailed = self.settings.region.contains(point_m) && self.fields.contains_key(&FieldName::GroundLight);
        let name = if is_detailed || !self.fields.contains_key(&FieldName::CanopyLight) {
            FieldName::GroundLight
        } else {
            FieldName::CanopyLight
        };
        self.field(name).at(point_m)
    }

    /// The climate of the present year.
    pub fn climate_now(&self) -> Climate {
        self.climate.in_year(self.year)
    }

    /// Identifies the state: equal worlds have equal hashes. The timeline, which is their past, is left out.
    pub fn state_hash(&self) -> String {
        let mut hasher = blake3::Hasher::new();
        let elevation_m = self.terrain.elevation_m();
        let grids: Vec<_> = self.fields.iter().map(|(name, raster)| (name, raster.grid)).collect();
        let description = (self.year, &self.settings, &self.climate, &self.species, &self.prototypes);
        let places = (elevation_m.grid, self.terrain.georeference(), grids, &self.obstacles);
        serde_json::to_writer(&mut hasher, &(description, places)).expect("a hasher accepts any JSON");
        for raster in self.fields.values().map(Arc::as_ref).chain([elevation_m]) {
            hasher.update(cast_slice(&raster.values));
        }
        for (species, raster) in &self.shares {
            serde_json::to_writer(&mut hasher, &(species, raster.grid)).expect("a hasher accepts any JSON");
            hasher.update(cast_slice(&raster.values));
        }
        for (key, patch) in self.plants.patches.iter().filter(|(_, patch)| patch.births > 0) {
            hasher.update(cast_slice(&[key.subject(), patch.births, patch.plants.len() as u64]));
            hasher.update(cast_slice(&patch.plants));
            hasher.update(cast_slice(&patch.modules));
        }
        self.weather.hash_into(&mut hasher);
        hasher.finalize().to_hex()[..32].to_owned()
    }

    /// Checks everything but the plants.
    pub fn check_settings(&self) -> Result<(), Invalid> {
        in_range("the year", self.year, 0..=limits::MAX_YEAR)?;
        self.check_setting_ranges()?;
        self.settings.region.check(self.terrain.size_m())?;
        self.check_target_shares()?;
        self.climate.check()?;
        in_range("the number of obstacles", self.obstacles.len(), 0..=limits::MAX_OBSTACLES)?;
        self.obstacles.iter().try_for_each(Obstacle::check)?;
        in_range("the number of prototypes", self.prototypes.len(), 1..=256)?;
        self.prototypes.iter().try_for_each(Prototype::check)?;
        in_range("the number of species", self.species.len(), 1..=limits::MAX_SPECIES)?;
        let mut ids = HashSet::new();
        for species in self.species.iter() {
            species.check(&self.prototypes)?;
            if !ids.insert(&species.id) {
                refuse!("the species {:?} is listed twice: name each once", species.id);
            }
        }
        Ok(())
    }

    fn check_target_shares(&self) -> Result<(), Invalid> {
        // Lets shares pass that were rounded to add up to the whole.
        const MAX_TOTAL: f32 = 1.001;
        let shares = self.settings.populate.target_share.values();
        shares.clone().try_for_each(|&share| in_range("a target share", share, 0.0..=1.0).map(drop))?;
        let total: f32 = shares.sum();
        if total > MAX_TOTAL {
            refuse!("the target shares add up to {:.0}%: lower another first", 100.0 * total);
        }
        Ok(())
    }

    /// Checks all that the models and the renderer take for granted.
    pub fn check(&self) -> Result<(), Invalid> {
        self.check_settings()?;
        self.weather.check()?;
        if let Some((key, _)) = self.plants.patches.iter().find(|(key, patch)| !self.is_sound(**key, patch)) {
            refuse!("the plants near {} m are inconsistent: restore an earlier snapshot", key.origin_m());
        }
        Ok(())
    }

    fn is_sound(&self, key: PatchKey, patch: &Patch) -> bool {
        let mut next_module = 0;
        let plants_are_sound = patch.plants.iter().all(|plant| {
            let range = plant.module_range();
            let follows_the_last = std::mem::replace(&mut next_module, range.end) == range.start;
            let graph_is_sound = patch.modules.get(range).is_some_and(|modules| {
                (0..).zip(modules).all(|(index, module): (u32, _)| {
                    u32::from(module.parent) < index.max(1)
                        && usize::from(module.prototype) < self.prototypes.len()
                        && usize::from(module.terminal) < Prototype::MAX_TERMINALS
                        && (module.base_m + module.length_m + module.diameter_m + module.development).is_finite()
                })
            });
            follows_the_last
                && graph_is_sound
                && usize::from(plant.species) < self.species.len()
                && (plant.position_m + plant.height_m + plant.crown_radius_m).is_finite()
                && PatchKey::at(plant.position_m.truncate()) == key
        });
        plants_are_sound && next_module == patch.modules.len()
    }
}
