//! The stand model, for the plants outside the detail region: recruitment, growth, domination and death, a year at a
//! time, after the EcoMod paper's section II.
//!
//! These plants have no graphs. Each grows as plants of its size and production do in the module model, which
//! [`calibration`] measures once for each species. Death and seeding are the module model's functions.

mod calibration;
mod calibration_plot;
mod lookup_table;
mod site_cache;

use std::sync::Arc;

use ecotone_world::shade::{Light, Shade};
use ecotone_world::{FieldName, Patch, PatchKey, Plant, PlantTable, Purpose, Random, World};
use glam::{Vec2, Vec3};
use rayon::prelude::*;
use tracing::debug_span;

use self::calibration::{Calibration, CarbonBudget, Increment};
use self::site_cache::SiteCache;
use crate::context::YearContext;
use crate::life::seeding::{self, Occupancy, Seed};
use crate::life::{dead_wood, death};
use crate::params::GrowthParams;

/// The coarse light's cells of 4 m miss a gap or a bough above one plant, and would treat all in a cell alike. So each
/// plant's light gets a random error, of up to this share in deep shade.
const LIGHT_ERROR: f32 = 0.6;
/// The error is drawn anew after so many years, since a gap or a bough lasts. That is long enough for a debt to tell.
const LIGHT_ERROR_YEARS: u16 = 10;

/// Grows the plants outside the detail region by a year, and writes `canopy_light`. The caller advances `world.year`.
pub fn step_stand(world: &mut World) {
    if !world.has_stand() {
        return;
    }
    let (size_m, mut plants) = (world.terrain.size_m(), std::mem::take(&mut world.plants));
    let stand = StandYear::new(world, &plants);
    let keys: Vec<PatchKey> = PatchKey::covering(Vec2::ZERO, size_m).collect();
    let seeds = seeds_by_patch(&stand.context, &keys, &plants);

    let span = debug_span!("stand growth").entered();
    let patches: Vec<_> =
        keys.into_iter().zip(seeds).map(|(key, seeds)| (key, plants.patches.remove(&key), seeds)).collect();
    let (patches, ground_lights): (Vec<_>, Vec<_>) = patches
        .into_par_iter()
        .filter(|(key, patch, seeds)| patch.is_some() || !seeds.is_empty() || stand.shade.reaches(*key))
        .map(|(key, patch, seeds)| {
            let light = stand.shade.light(key);
            ((key, stand.next_patch(key, patch.unwrap_or_default(), &light, &seeds)), (key, light.ground()))
        })
        .unzip();
    drop(stand);
    world.plants.patches = patches.into_iter().filter(|(_, patch)| patch.births > 0).collect();
    span.exit();

    let _span = debug_span!("canopy light").entered();
    world.fields.insert(FieldName::CanopyLight, Arc::new(Light::gather(size_m, ground_lights)));
}

/// The seeds that land on the terrain outside the detail region, for each of `keys`, which are all of the terrain's.
fn seeds_by_patch(context: &YearContext, keys: &[PatchKey], plants: &PlantTable) -> Vec<Vec<Seed>> {
    let _span = debug_span!("stand seeding").entered();
    let (size_m, region, empty) = (context.world.terrain.size_m(), context.world.settings.region, Patch::default());
    let disperse = |&key: &PatchKey| {
        let mut seeds = Vec::new();
        seeding::disperse(context, key, plants.patches.get(&key).map_or(&empty, |patch| patch), |seed| {
            let is_on_terrain = seed.point_m.min_element() >= 0.0 && seed.point_m.cmple(size_m).all();
            if is_on_terrain && !region.contains(seed.point_m) {
                seeds.push(seed);
            }
        });
        seeds
    };
    let by_source: Vec<Vec<Seed>> = keys.par_iter().map(disperse).collect();
    let mut by_destination = vec![Vec::new(); keys.len()];
    let columns = usize::from(PatchKey::at(size_m).column) + 1;
    for seed in by_source.into_iter().flatten() {
        let PatchKey { row, column } = PatchKey::at(seed.point_m);
        by_destination[usize::from(row) * columns + usize::from(column)].push(seed);
    }
    by_destination
}

/// By species, for those that have plants without graphs.
fn calibrations(world: &World, plants: &PlantTable) -> Vec<Option<Arc<Calibration>>> {
    let _span = debug_span!("calibration").entered();
    let none = || vec![false; world.species.len()];
    let note = |mut needed: Vec<bool>, (_, patch): (_, &Arc<Patch>)| {
        patch.plants.iter().for_each(|plant| needed[usize::from(plant.species)] |= plant.module_count == 0);
        needed
    };
    let either = |a: Vec<bool>, b: Vec<bool>| a.iter().zip(b).map(|(a, b)| a | b).collect();
    let needed = plants.patches.par_iter().fold(none, note).reduce(none, either);
    let calibrate = |(index, is_needed): (usize, bool)| is_needed.then(|| Calibration::of(world, index as u16));
    needed.into_par_iter().enumerate().with_max_len(1).map(calibrate).collect()
}

/// Whether the stand model takes a plant through its year.
#[inline]
fn is_simulated(plant: &Plant) -> bool {
    plant.module_count == 0 && !plant.is_locked()
}

/// What all patches share in a year of the stand model.
struct StandYear<'a> {
    context: YearContext<'a>,
    shade: Shade,
    /// By species.
    calibrations: Vec<Option<Arc<Calibration>>>,
    /// By species: the plant that each new seedling is a copy of.
    seedlings: Vec<Plant>,
}

impl<'a> StandYear<'a> {
    fn new(world: &'a World, plants: &PlantTable) -> Self {
        let span = debug_span!("stand shade").entered();
        let (context, shade) = (YearContext::new(world), Shade::of(plants));
        let seedling = |species| seeding::seedling(&context, species, Vec3::ZERO).0;
        let seedlings = (0..world.species.len() as u16).map(seedling).collect();
        span.exit();
        Self { context, shade, calibrations: calibrations(world, plants), seedlings }
    }

    fn next_patch(&self, key: PatchKey, mut shared: Arc<Patch>, light: &Light, seeds: &[Seed]) -> Arc<Patch> {
        if seeds.is_empty() && !shared.plants.iter().any(is_simulated) {
            return shared;
        }
        let (patch, mut sites) = (Arc::make_mut(&mut shared), SiteCache::new(&self.context, key, light));
        let mut increments = self.increments(patch, light, &mut sites).into_iter();
        // These plants have no modules, so the others' stay where they are when one goes.
        patch.plants.retain_mut(|plant| match (is_simulated(plant), plant.is_alive()) {
            (false, _) => true,
            (true, true) => self.grow_or_die(plant, &increments.next().expect("each living plant has an increment")),
            (true, false) => dead_wood::decay_without_graph(&self.context, plant),
        });
        self.place_recruits(key, patch, light, seeds, &mut sites);
        shared
    }

    /// For each of a patch's simulated, living plants, in order.
    fn increments(&self, patch: &Patch, light: &Light, sites: &mut SiteCache) -> Vec<Increment> {
        // Each step is taken for all plants before the next, so that the processor can work on several at once.
        let plants: Vec<&Plant> = patch.plants.iter().filter(|plant| is_simulated(plant) && plant.is_alive()).collect();
        let params: Vec<GrowthParams> = plants.iter().map(|plant| sites.params(plant)).collect();
        let lights: Vec<f32> = plants.iter().map(|plant| self.with_light_error(plant, light.in_crown(plant))).collect();
        let each = || plants.iter().zip(&params);
        let budgets: Vec<CarbonBudget> = each()
            .zip(lights)
            .map(|((plant, params), light)| self.calibration(plant).budget(plant, params, light))
            .collect();
        each()
            .zip(budgets)
            .map(|((plant, params), budget)| self.calibration(plant).increment(plant, params, budget))
            .collect()
    }

    #[inline]
    fn calibration(&self, plant: &Plant) -> &Calibration {
        self.calibrations[usize::from(plant.species)].as_deref().expect("each simulated species has been calibrated")
    }

    #[inline]
    fn with_light_error(&self, plant: &Plant, light: f32) -> f32 {
        let period = u32::from(plant.age_years / LIGHT_ERROR_YEARS);
        let mut random = Random::new(self.context.world.settings.seed, plant.id, period, Purpose::Luck);
        light * (1.0 + LIGHT_ERROR * (1.0 - light) * (random.unit() - random.unit()))
    }

    /// Returns whether anything is left of the plant.
    #[inline]
    fn grow_or_die(&self, plant: &mut Plant, increment: &Increment) -> bool {
        if !death::survives_year(&self.context, plant, increment.balance) {
            return dead_wood::decay_without_graph(&self.context, plant);
        }
        increment.apply(plant);
        if self.context.is_of_flowering_age(plant) {
            plant.flags |= Plant::HAS_FLOWERED;
        }
        true
    }

    /// Adds a seedling for each seed that finds a free spot and establishes there.
    fn place_recruits(&self, key: PatchKey, patch: &mut Patch, light: &Light, seeds: &[Seed], sites: &mut SiteCache) {
        let mut occupancy = Occupancy::new(key, patch);
        for seed in seeds {
            if !occupancy.is_free(seed.point_m) {
                continue;
            }
            let suitability_at = |position_m| sites.seedling_suitability(seed.species, position_m);
            if let Some(position_m) = seed.establish(&self.context, light.at(seed.point_m, 0.0), suitability_at) {
                occupancy.occupy(seed.point_m);
                let id = key.plant_id(patch.births, self.context.world.terrain.size_m());
                patch.push(Plant { id, position_m, ..self.seedlings[usize::from(seed.species)] }, &[]);
                patch.births += 1;
            }
        }
    }
}
