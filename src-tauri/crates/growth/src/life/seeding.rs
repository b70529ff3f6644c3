//! Seeds: from flowering plants and from beyond the region, to the seedlings that they become (thesis 2.6.3).

use bytemuck::Zeroable;
use ecotone_world::noise::smoothstep;
use ecotone_world::{Module, PATCH_M, Patch, PatchKey, Plant, Purpose, Random, Raster};
use glam::{Vec2, Vec3};

use super::{measure, sprouting};
use crate::constants::LEAF_UPKEEP;
use crate::kernels::vigour::exposure;
use crate::year::Year;

/// The cosines of the slopes (55 and 40 degrees) between which soil gives way to rock.
const ROCK_COSINE: f32 = 0.57;
const SOIL_COSINE: f32 = 0.77;
/// The yearly seeds of a species on ground that is all kept for it.
const SOWN_PER_HA: f32 = 40.0;
/// A square metre holds one stem.
const SPOTS_PER_SIDE: usize = PATCH_M as usize;

/// A seed that has found a place where it can live.
#[derive(Debug, Clone, Copy)]
pub struct Seed {
    pub position_m: Vec3,
    species: u16,
}

/// The seeds that a patch's plants cast and that rain on it, and that survive where they land.
pub fn scatter(year: &Year, key: PatchKey, patch: &Patch, ground_light: &Raster) -> Vec<Seed> {
    let world = year.world;
    let mut seeds = Vec::new();
    let parents = patch.plants.iter().filter(|plant| plant.is_alive() && plant.is_mature() && plant.module_count > 0);
    for plant in parents.filter(|_| world.settings.reproduction) {
        let species = year.species(plant);
        let mut random = year.random(plant.id, Purpose::Seeding);
        let size = (2.0 * plant.leaf_area_m2 / species.physiology.max_vigour_m2).min(1.5);
        for _ in 0..random.count(species.seeding.seeds_per_year * size) {
            let point_m = plant.position_m.truncate() + species.seeding.radius_m * random.gaussian_pair();
            seeds.extend(land(year, plant.species, point_m, ground_light, random.unit()));
        }
    }
    let patch_ha = PATCH_M * PATCH_M / 10_000.0;
    for (index, species) in (0..).zip(world.species.iter()) {
        let mut random = year.random(key.subject() << 16 | u64::from(index), Purpose::SeedRain);
        for _ in 0..random.count(world.settings.seed_rain_per_ha * species.seeding.rain_weight * patch_ha) {
            let point_m = key.origin_m() + PATCH_M * Vec2::new(random.unit(), random.unit());
            seeds.extend(land(year, index, point_m, ground_light, random.unit()));
        }
        let Some(share) = world.shares.get(&species.id) else { continue };
        let mut random = year.random(key.subject() << 16 | u64::from(index), Purpose::Sowing);
        for _ in 0..random.count(SOWN_PER_HA * patch_ha) {
            let point_m = key.origin_m() + PATCH_M * Vec2::new(random.unit(), random.unit());
            if random.chance(share.nearest(point_m)) {
                seeds.extend(land(year, index, point_m, ground_light, random.unit()));
            }
        }
    }
    seeds
}

/// A seed survives if its `luck`, from 0 to 1, is under the product of what its place allows.
fn land(year: &Year, species_index: u16, point_m: Vec2, ground_light: &Raster, luck: f32) -> Option<Seed> {
    let world = year.world;
    if !world.settings.region.contains(point_m) || world.is_blocked(point_m) {
        return None;
    }
    let species = &world.species[usize::from(species_index)];
    let position_m = point_m.extend(world.terrain.ground_m(point_m)?);
    let site = year.habitat.fit(species_index, position_m, 0.0).earnings();
    let light = ground_light.sample(point_m);
    let income = site * exposure(light, species.shade_tolerance);
    let watered = || year.habitat.watering(point_m, light);
    let chance = site
        * site
        * smoothstep(0.8 * LEAF_UPKEEP, 2.0 * LEAF_UPKEEP, income)
        * world.share_left_to(&species.id, point_m);
    let soil = || smoothstep(ROCK_COSINE, SOIL_COSINE, world.terrain.normal(point_m, 1.0).z);
    (luck < chance && luck < chance * soil() * watered() && world.is_open(point_m))
        .then_some(Seed { position_m, species: species_index })
}

/// Turns the seeds that landed in a patch into seedlings, where no stem stands yet.
pub fn germinate(year: &Year, key: PatchKey, patch: &mut Patch, seeds: &[Seed]) {
    let mut taken = [[false; SPOTS_PER_SIDE]; SPOTS_PER_SIDE];
    let mut take = |position_m: Vec3| {
        let spot = (position_m.truncate() - key.origin_m())
            .as_usizevec2()
            .min((SPOTS_PER_SIDE - 1, SPOTS_PER_SIDE - 1).into());
        !std::mem::replace(&mut taken[spot.y][spot.x], true)
    };
    for plant in patch.plants.iter().filter(|plant| !plant.is_fallen()) {
        take(plant.position_m);
    }
    for seed in seeds.iter().filter(|seed| take(seed.position_m)) {
        let (plant, module) = seedling(year, seed.species, seed.position_m);
        patch.push(Plant { id: key.plant_id(patch.births, year.world.terrain.size_m()), ..plant }, &[module]);
        patch.births += 1;
    }
}

/// A seedling of one of the world's species, with its one module and no id yet.
pub fn seedling(year: &Year, species_index: u16, position_m: Vec3) -> (Plant, Module) {
    let mut plant = Plant { position_m, species: species_index, ..Plant::zeroed() };
    let species = year.species(&plant);
    let place = u64::from(position_m.x.to_bits()) << 32 | u64::from(position_m.y.to_bits());
    let mut random: Random = year.random(place, Purpose::Germination);
    let module = sprouting::first_module(year, species, &mut random);
    measure::measure(&mut plant, &[module], year);
    (plant, module)
}
