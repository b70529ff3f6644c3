//! Seeds: from flowering plants and from beyond the region, to the seedlings that they become (thesis 2.6.3).

use bytemuck::Zeroable;
use ecotone_world::habitat::exposure;
use ecotone_world::noise::smoothstep;
use ecotone_world::{Module, PATCH_M, Patch, PatchKey, Plant, Purpose, Random, Raster};
use glam::{Vec2, Vec3};

use super::{measure, sprouting};
use crate::constants::LEAF_UPKEEP;
use crate::year::Year;

/// The yearly seeds of a species on ground that is all kept for it.
const SOWN_PER_HA: f32 = 40.0;
/// A square metre holds one stem.
const SPOTS_PER_SIDE: usize = PATCH_M as usize;

/// A seed in the air.
#[derive(Debug, Clone, Copy)]
pub struct Seed {
    pub point_m: Vec2,
    pub species: u16,
    /// From 0 to 1. It survives if this is under the product of what its place allows.
    luck: f32,
}

/// The seeds that a patch's plants cast and that rain on it. Both models draw them, and each raises those on its ground.
pub fn cast(year: &Year, key: PatchKey, patch: &Patch, mut fall: impl FnMut(Seed)) {
    let world = year.world;
    let is_parent = |plant: &&Plant| {
        plant.is_alive() && plant.is_mature() && (plant.module_count > 0 || world.settings.stand_model)
    };
    for plant in patch.plants.iter().filter(is_parent).filter(|_| world.settings.reproduction) {
        let species = year.species(plant);
        let mut random = year.random(plant.id, Purpose::Seeding);
        let size = (2.0 * plant.leaf_area_m2 / species.physiology.max_vigour_m2).min(1.5);
        for _ in 0..random.count(species.seeding.seeds_per_year * size) {
            let point_m = plant.position_m.truncate() + species.seeding.radius_m * random.gaussian_pair();
            fall(Seed { point_m, species: plant.species, luck: random.unit() });
        }
    }
    let patch_ha = PATCH_M * PATCH_M / 10_000.0;
    for (index, species) in (0..).zip(world.species.iter()) {
        let mut random = year.random(key.subject() << 16 | u64::from(index), Purpose::SeedRain);
        for _ in 0..random.count(world.settings.seed_rain_per_ha * species.seeding.rain_weight * patch_ha) {
            let point_m = key.origin_m() + PATCH_M * Vec2::new(random.unit(), random.unit());
            fall(Seed { point_m, species: index, luck: random.unit() });
        }
        let Some(share) = world.shares.get(&species.id) else { continue };
        let mut random = year.random(key.subject() << 16 | u64::from(index), Purpose::Sowing);
        for _ in 0..random.count(SOWN_PER_HA * patch_ha) {
            let point_m = key.origin_m() + PATCH_M * Vec2::new(random.unit(), random.unit());
            if random.chance(share.nearest(point_m)) {
                fall(Seed { point_m, species: index, luck: random.unit() });
            }
        }
    }
}

impl Seed {
    /// Where it stands, if it survives in this light and with the earnings that its species has there.
    #[inline]
    pub fn land(&self, year: &Year, light: f32, earnings: impl FnOnce(Vec3) -> f32) -> Option<Vec3> {
        let (Self { point_m, luck, .. }, world, habitat) = (*self, year.world, &year.habitat);
        let species = &world.species[usize::from(self.species)];
        let lit = |site: f32| {
            smoothstep(0.8 * LEAF_UPKEEP, 2.0 * LEAF_UPKEEP, site * exposure(light, species.shade_tolerance))
        };
        // Most seeds fall in shade that even the best site could not make up for.
        (luck < lit(1.0)).then_some(())?;
        let position_m = point_m.extend(world.terrain.ground_m(point_m)?);
        let site = earnings(position_m);
        let chance = site * site * lit(site) * world.share_left_to(&species.id, point_m);
        let takes = luck < chance
            && luck < chance * habitat.soil_share(point_m) * habitat.seedling_water_chance(point_m, light);
        (takes && !world.is_blocked(point_m) && world.is_open(point_m)).then_some(position_m)
    }
}

/// A patch's seeds that survive in the detail region, as species and places.
pub fn scatter(year: &Year, key: PatchKey, patch: &Patch, ground_light: &Raster) -> Vec<(u16, Vec3)> {
    let mut landed = Vec::new();
    cast(year, key, patch, |seed| {
        if year.world.settings.region.contains(seed.point_m) {
            let earnings = |position_m| year.habitat.fit(seed.species, position_m, 0.0).suitability();
            landed.extend(
                seed.land(year, ground_light.sample(seed.point_m), earnings)
                    .map(|position_m| (seed.species, position_m)),
            );
        }
    });
    landed
}

/// The square metres of a patch on which a stem stands.
pub struct Spots {
    origin_m: Vec2,
    taken: [[bool; SPOTS_PER_SIDE]; SPOTS_PER_SIDE],
}

impl Spots {
    pub fn new(key: PatchKey, patch: &Patch) -> Self {
        let mut spots = Self { origin_m: key.origin_m(), taken: [[false; SPOTS_PER_SIDE]; SPOTS_PER_SIDE] };
        patch
            .plants
            .iter()
            .filter(|plant| !plant.is_fallen())
            .for_each(|plant| spots.take(plant.position_m.truncate()));
        spots
    }

    #[inline]
    fn spot(&self, point_m: Vec2) -> [usize; 2] {
        (point_m - self.origin_m).to_array().map(|offset_m| usize::from(offset_m as u8).min(SPOTS_PER_SIDE - 1))
    }

    #[inline]
    pub fn is_free(&self, point_m: Vec2) -> bool {
        let [column, row] = self.spot(point_m);
        !self.taken[row][column]
    }

    #[inline]
    pub fn take(&mut self, point_m: Vec2) {
        let [column, row] = self.spot(point_m);
        self.taken[row][column] = true;
    }
}

/// Turns the seeds that landed in a patch into seedlings, where no stem stands yet.
pub fn germinate(year: &Year, key: PatchKey, patch: &mut Patch, landed: &[(u16, Vec3)]) {
    let mut spots = Spots::new(key, patch);
    for &(species, position_m) in landed {
        if spots.is_free(position_m.truncate()) {
            spots.take(position_m.truncate());
            let (plant, module) = seedling(year, species, position_m);
            patch.push(Plant { id: key.plant_id(patch.births, year.world.terrain.size_m()), ..plant }, &[module]);
            patch.births += 1;
        }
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
