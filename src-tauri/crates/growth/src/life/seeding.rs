//! Seeds: from their dispersal to the seedlings that they become (thesis 2.6.3).

use bytemuck::Zeroable;
use ecotone_world::habitat::light_response;
use ecotone_world::noise::smoothstep;
use ecotone_world::{Module, PATCH_M, Patch, PatchKey, Plant, Purpose, Random, Raster};
use glam::{Vec2, Vec3};
use rayon::prelude::*;
use tracing::debug_span;

use super::{measuring, sprouting};
use crate::constants::LEAF_UPKEEP;
use crate::context::YearContext;

pub const M2_PER_HA: f32 = 10_000.0;
/// The yearly seeds of a species on ground that is all painted for it: 20 times the default seed rain, so that the
/// species takes that ground without waiting for a parent.
const SOWN_PER_HA: f32 = 40.0;
/// A plant's fecundity, its seeds over its species' `seeds_per_year`, is this times its leaf area over the most that it
/// can use. It thus bears the usual number with half those leaves.
const FECUNDITY_PER_LEAF_SHARE: f32 = 2.0;
/// The greatest fecundity, so that a giant does not swamp its neighbours.
const MAX_FECUNDITY: f32 = 1.5;
/// No seedling establishes where its leaves would produce under the first of these, a little less than their upkeep.
/// The light bars none from the second on.
const MIN_SEEDLING_PRODUCTION: f32 = 0.8 * LEAF_UPKEEP;
const AMPLE_SEEDLING_PRODUCTION: f32 = 2.0 * LEAF_UPKEEP;
/// A square metre holds one stem.
const SPOTS_PER_SIDE: usize = PATCH_M as usize;

/// A seed where it has landed.
#[derive(Debug, Clone, Copy)]
pub struct Seed {
    pub point_m: Vec2,
    pub species: u16,
    /// Uniform from 0 to 1. The seed establishes if this is under the chance that its place gives it.
    draw: f32,
}

/// A seed of the detail region that will grow if its spot is free.
#[derive(Clone, Copy)]
struct Recruit {
    species: u16,
    position_m: Vec3,
}

/// Adds the year's seedlings to the detail region. `keys` are the patches', in order.
pub fn seed_region(context: &YearContext, keys: &[PatchKey], patches: &mut [Patch], ground_light: &Raster) {
    let span = debug_span!("seeding").entered();
    let by_source: Vec<_> =
        patches.par_iter().zip(keys).map(|(patch, &key)| recruits_of(context, key, patch, ground_light)).collect();
    let mut by_destination = vec![Vec::new(); patches.len()];
    for seed in by_source.into_iter().flatten() {
        if let Ok(index) = keys.binary_search(&PatchKey::at(seed.position_m.truncate())) {
            by_destination[index].push(seed);
        }
    }
    span.exit();

    let _span = debug_span!("recruitment").entered();
    (patches, keys, by_destination)
        .into_par_iter()
        .for_each(|(patch, &key, seeds)| place_recruits(context, key, patch, &seeds));
}

/// Visits a patch's seeds: those of its flowering plants, the seed rain from afar, and those sown on painted ground.
///
/// Both models draw the same seeds, and each keeps those that land on its side of the region's border.
pub fn disperse(context: &YearContext, key: PatchKey, patch: &Patch, mut visit: impl FnMut(Seed)) {
    let world = context.world;
    let is_parent = |plant: &&Plant| {
        plant.is_alive() && plant.is_mature() && (plant.module_count > 0 || world.settings.stand_model)
    };
    for plant in patch.plants.iter().filter(is_parent).filter(|_| world.settings.reproduction) {
        let species = context.species(plant);
        let mut random = context.random(plant.id, Purpose::Seeding);
        let fecundity =
            (FECUNDITY_PER_LEAF_SHARE * plant.leaf_area_m2 / species.physiology.max_vigour_m2).min(MAX_FECUNDITY);
        for _ in 0..random.count(species.seeding.seeds_per_year * fecundity) {
            let point_m = plant.position_m.truncate() + species.seeding.radius_m * random.gaussian_pair();
            visit(Seed { point_m, species: plant.species, draw: random.unit() });
        }
    }
    let patch_ha = PATCH_M * PATCH_M / M2_PER_HA;
    let anywhere_m = |random: &mut Random| key.origin_m() + PATCH_M * Vec2::new(random.unit(), random.unit());
    for (index, species) in (0..).zip(world.species.iter()) {
        let patch_and_species = key.subject() << u16::BITS | u64::from(index);
        let mut random = context.random(patch_and_species, Purpose::SeedRain);
        for _ in 0..random.count(world.settings.seed_rain_per_ha * species.seeding.rain_weight * patch_ha) {
            visit(Seed { point_m: anywhere_m(&mut random), species: index, draw: random.unit() });
        }
        let Some(painted_share) = world.shares.get(&species.id) else { continue };
        let mut random = context.random(patch_and_species, Purpose::Sowing);
        for _ in 0..random.count(SOWN_PER_HA * patch_ha) {
            let point_m = anywhere_m(&mut random);
            if random.chance(painted_share.nearest(point_m)) {
                visit(Seed { point_m, species: index, draw: random.unit() });
            }
        }
    }
}

impl Seed {
    /// Its position on the ground, if it establishes in this light and on this site. The cheap tests come first.
    #[inline]
    pub fn establish(
        &self,
        context: &YearContext,
        light: f32,
        suitability_at: impl FnOnce(Vec3) -> f32,
    ) -> Option<Vec3> {
        let (Self { point_m, draw, .. }, world, habitat) = (*self, context.world, &context.habitat);
        let species = &world.species[usize::from(self.species)];
        let light_chance = |suitability: f32| {
            let production = suitability * light_response(light, species.shade_tolerance);
            smoothstep(MIN_SEEDLING_PRODUCTION, AMPLE_SEEDLING_PRODUCTION, production)
        };
        // Most seeds fall in shade that even the best site could not make up for.
        (draw < light_chance(1.0)).then_some(())?;
        let position_m = point_m.extend(world.terrain.ground_m(point_m)?);
        let suitability = suitability_at(position_m);
        // Squared, so that a poor site tells more on a seedling than on a grown plant.
        let chance = suitability * suitability * light_chance(suitability) * world.share_left_to(&species.id, point_m);
        let establishes = draw < chance
            && draw < chance * habitat.soil_share(point_m) * habitat.seedling_water_chance(point_m, light);
        (establishes && !world.is_blocked(point_m) && world.masks_allow_plant(point_m)).then_some(position_m)
    }
}

/// Those of a patch's seeds that land in the detail region, and can establish there.
fn recruits_of(context: &YearContext, key: PatchKey, patch: &Patch, ground_light: &Raster) -> Vec<Recruit> {
    let mut recruits = Vec::new();
    disperse(context, key, patch, |seed| {
        if context.world.settings.region.contains(seed.point_m) {
            let suitability_at = |position_m| context.habitat.fit(seed.species, position_m, 0.0).suitability();
            let position_m = seed.establish(context, ground_light.sample(seed.point_m), suitability_at);
            recruits.extend(position_m.map(|position_m| Recruit { species: seed.species, position_m }));
        }
    });
    recruits
}

/// The square metres of a patch on which a stem stands.
pub struct Occupancy {
    origin_m: Vec2,
    occupied: [[bool; SPOTS_PER_SIDE]; SPOTS_PER_SIDE],
}

impl Occupancy {
    pub fn new(key: PatchKey, patch: &Patch) -> Self {
        let mut occupancy = Self { origin_m: key.origin_m(), occupied: [[false; SPOTS_PER_SIDE]; SPOTS_PER_SIDE] };
        for plant in patch.plants.iter().filter(|plant| !plant.is_fallen()) {
            occupancy.occupy(plant.position_m.truncate());
        }
        occupancy
    }

    #[inline]
    fn spot(&self, point_m: Vec2) -> [usize; 2] {
        (point_m - self.origin_m).to_array().map(|offset_m| usize::from(offset_m as u8).min(SPOTS_PER_SIDE - 1))
    }

    #[inline]
    pub fn is_free(&self, point_m: Vec2) -> bool {
        let [column, row] = self.spot(point_m);
        !self.occupied[row][column]
    }

    #[inline]
    pub fn occupy(&mut self, point_m: Vec2) {
        let [column, row] = self.spot(point_m);
        self.occupied[row][column] = true;
    }
}

/// Turns the seeds in a patch into seedlings, where no stem stands yet.
fn place_recruits(context: &YearContext, key: PatchKey, patch: &mut Patch, seeds: &[Recruit]) {
    let mut occupancy = Occupancy::new(key, patch);
    for &Recruit { species, position_m } in seeds {
        if occupancy.is_free(position_m.truncate()) {
            occupancy.occupy(position_m.truncate());
            let (plant, module) = seedling(context, species, position_m);
            patch.push(Plant { id: key.plant_id(patch.births, context.world.terrain.size_m()), ..plant }, &[module]);
            patch.births += 1;
        }
    }
}

/// A seedling of one of the world's species, with its one module and no id yet.
pub fn seedling(context: &YearContext, species_index: u16, position_m: Vec3) -> (Plant, Module) {
    let mut plant = Plant { position_m, species: species_index, ..Plant::zeroed() };
    let place = u64::from(position_m.x.to_bits()) << 32 | u64::from(position_m.y.to_bits());
    let mut random = context.random(place, Purpose::Germination);
    let module = sprouting::first_module(context, context.species(&plant), &mut random);
    measuring::measure(context, &mut plant, &[module]);
    (plant, module)
}
