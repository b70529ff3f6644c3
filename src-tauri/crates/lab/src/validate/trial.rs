//! One seed's run of an experiment, and the worlds that it starts from.

use std::sync::{Arc, Mutex, PoisonError};

use ecotone_document::{Error, NewProject};
use ecotone_world::{Cache, Grid, Raster, Region, Settings, Terrain, World};
use glam::Vec2;

/// A preset whose terrain will be replaced is built this small, which saves working out its sun and water.
const DISCARDED_TERRAIN_M: f32 = 64.0;

#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub seed: u64,
    pub is_quick: bool,
    pub shared: &'a Shared,
}

/// What the trials of one run work out only once. It changes no result.
#[derive(Default)]
pub struct Shared {
    /// For the species' calibrations.
    cache: Cache,
    /// The forest of the succession experiment, for each seed, at the ages at which other experiments take it up.
    mixed_forests: Mutex<Vec<World>>,
}

impl Trial<'_> {
    /// A size or a duration, for a full run and for a quick one.
    pub fn full_or_quick<T>(self, full: T, quick: T) -> T {
        if self.is_quick { quick } else { full }
    }

    pub fn project(self, preset: &str) -> NewProject {
        NewProject { seed: Some(self.seed), ..NewProject::from_preset(preset) }
    }

    /// The `bare` preset with some species, or with the whole library if none is named.
    pub fn bare_project(self, species_ids: &[&str]) -> NewProject {
        let species = (!species_ids.is_empty()).then(|| species_ids.iter().map(|&id| id.to_owned()).collect());
        NewProject { species, ..self.project("bare") }
    }

    /// A project's species, climate and soil on other ground, all in detail. The temperatures are those at elevation 0.
    pub fn on_terrain(
        self,
        mut project: NewProject,
        size_m: Vec2,
        elevation_m: impl Fn(Vec2) -> f32 + Sync,
    ) -> Result<World, Error> {
        project.scale.width_m = Some(DISCARDED_TERRAIN_M);
        let (mut world, _) = project.build()?;
        let grid = Grid::stretched(size_m.x as usize, size_m.y as usize, size_m);
        world.terrain = Arc::new(Terrain::new(Raster::from_fn(grid, elevation_m), None)?.sharing(&self.shared.cache));
        (world.settings.region, world.climate.reference_elevation_m) = (Region { origin_m: Vec2::ZERO, size_m }, 0.0);
        world.fields.clear();
        world.weather = Default::default();
        Ok(world)
    }

    /// Level, empty ground in the default climate, open to the seed rain of some species, or of all if none is named.
    pub fn open_ground(self, species_ids: &[&str], side_m: f32) -> Result<World, Error> {
        let mut project = self.bare_project(species_ids);
        project.scale.width_m = Some(side_m);
        Ok(with_seeding(project.build()?.0))
    }

    /// [`Self::open_ground`] of any size and relief.
    pub fn open_terrain(
        self,
        species_ids: &[&str],
        size_m: Vec2,
        elevation_m: impl Fn(Vec2) -> f32 + Sync,
    ) -> Result<World, Error> {
        self.on_terrain(self.bare_project(species_ids), size_m, elevation_m).map(with_seeding)
    }

    /// Lets a world use the calibrations that other trials have made.
    pub fn share_cache(self, world: &mut World) {
        world.terrain = Arc::new(Terrain::clone(&world.terrain).sharing(&self.shared.cache));
    }

    pub fn keep_mixed_forest(self, world: &World) {
        self.shared.mixed_forests.lock().unwrap_or_else(PoisonError::into_inner).push(world.clone());
    }

    /// The oldest that was kept for this seed, of at most this age.
    pub fn kept_mixed_forest(self, years: u32) -> Option<World> {
        let kept = self.shared.mixed_forests.lock().unwrap_or_else(PoisonError::into_inner);
        let usable = kept.iter().filter(|world| world.settings.seed == self.seed && world.year <= years);
        usable.max_by_key(|world| world.year).cloned()
    }
}

/// Turns on the seed rain and the plants' own seeds.
pub fn with_seeding(mut world: World) -> World {
    (world.settings.seed_rain_per_ha, world.settings.reproduction) = (Settings::SEED_RAIN_PER_HA, true);
    world
}

/// The usual control: plants no longer cool the air, open the soil or give vapour.
pub fn without_microclimate(world: &World) -> World {
    let mut control = world.clone();
    control.settings.site.microclimate = false;
    control
}
