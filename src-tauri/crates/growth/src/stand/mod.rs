//! The stand model, for the plants outside the detail region: recruitment, growth, domination and death, a year at a
//! time, after the EcoMod paper's section II.
//!
//! Each plant grows as plants of its size and income do in the module model. Death and seeds are that model's own.

mod response;
mod sites;
mod table;
mod trial;

use std::sync::Arc;

use ecotone_world::shade::{Light, Shade};
use ecotone_world::{FieldName, Patch, PatchKey, Plant, PlantTable, Purpose, Random, World};
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use self::response::{Accounts, Answer, Response};
use self::sites::Sites;
use crate::life::seeding::{self, Seed, Spots};
use crate::life::{dead_wood, outlives};
use crate::year::{Traits, Year};

/// Cells of 4 m miss a gap or a bough above one plant. In deep shade its light is off by up to this share, for
/// years on end.
const LUCK: f32 = 0.6;
const LUCK_YEARS: u16 = 10;

/// What all patches need of a year. The lists are by species.
struct Stand<'a> {
    year: Year<'a>,
    shade: Shade,
    responses: Vec<Option<Arc<Response>>>,
    seedlings: Vec<Plant>,
}

/// Grows the plants outside the detail region by a year, and writes `canopy_light`. The caller advances `world.year`.
pub fn step_stand(world: &mut World) {
    if !world.has_stand() {
        return;
    }
    let (size_m, mut plants) = (world.terrain.size_m(), std::mem::take(&mut world.plants));
    let year = Year::new(world);
    let seedlings =
        (0..world.species.len() as u16).map(|species| seeding::seedling(&year, species, Vec3::ZERO).0).collect();
    let stand = Stand { year, shade: Shade::of(&plants), responses: responses(world, &plants), seedlings };

    let (keys, bare): (Vec<PatchKey>, _) = (PatchKey::covering(Vec2::ZERO, size_m).collect(), Patch::default());
    let cast = |&key: &PatchKey| {
        let mut seeds = Vec::new();
        seeding::cast(&stand.year, key, plants.patches.get(&key).map_or(&bare, |patch| patch), |seed| {
            seeds.extend(
                (!world.settings.region.contains(seed.point_m) && seed.point_m.min_element() >= 0.0).then_some(seed),
            );
        });
        seeds
    };
    let mut landed = vec![Vec::new(); keys.len()];
    let columns = usize::from(PatchKey::at(size_m).column) + 1;
    for seed in keys
        .par_iter()
        .map(cast)
        .collect::<Vec<_>>()
        .into_iter()
        .flatten()
        .filter(|seed| seed.point_m.cmple(size_m).all())
    {
        let PatchKey { row, column } = PatchKey::at(seed.point_m);
        landed[usize::from(row) * columns + usize::from(column)].push(seed);
    }

    let work =
        keys.into_iter().zip(landed).map(|(key, seeds)| (key, plants.patches.remove(&key), seeds)).collect::<Vec<_>>();
    let grow = |(key, patch, seeds): (PatchKey, Option<Arc<Patch>>, Vec<Seed>)| {
        let light = stand.shade.light(key);
        ((key, stand.grow(key, patch.unwrap_or_default(), &light, &seeds)), (key, light.ground()))
    };
    let is_alive = |(key, patch, seeds): &(_, Option<_>, Vec<_>)| {
        patch.is_some() || !seeds.is_empty() || stand.shade.reaches(*key)
    };
    let (patches, grounds): (Vec<_>, Vec<_>) = work.into_par_iter().filter(is_alive).map(grow).unzip();
    world.plants.patches = patches.into_iter().filter(|(_, patch)| patch.births > 0).collect();
    world.fields.insert(FieldName::CanopyLight, Arc::new(Light::gather(size_m, grounds)));
}

/// For the species that have rows.
fn responses(world: &World, plants: &PlantTable) -> Vec<Option<Arc<Response>>> {
    let none = || vec![false; world.species.len()];
    let note = |mut has_rows: Vec<bool>, (_, patch): (_, &Arc<Patch>)| {
        patch.plants.iter().for_each(|plant| has_rows[usize::from(plant.species)] |= plant.module_count == 0);
        has_rows
    };
    let has_rows =
        plants.patches.par_iter().fold(none, note).reduce(none, |a, b| a.iter().zip(b).map(|(a, b)| a | b).collect());
    has_rows
        .into_par_iter()
        .enumerate()
        .with_max_len(1)
        .map(|(index, has_rows)| has_rows.then(|| Response::of(world, index as u16)))
        .collect()
}

impl Stand<'_> {
    fn grow(&self, key: PatchKey, mut shared: Arc<Patch>, light: &Light, seeds: &[Seed]) -> Arc<Patch> {
        let is_own = |plant: &Plant| plant.module_count == 0 && !plant.is_locked();
        if seeds.is_empty() && !shared.plants.iter().any(is_own) {
            return shared;
        }
        let (patch, mut sites, world) =
            (Arc::make_mut(&mut shared), Sites::new(&self.year, key, light), self.year.world);
        // In stages, so that one plant's arithmetic fills the waits of another's.
        let lives = |plant: &&Plant| is_own(plant) && plant.is_alive();
        let rows: Vec<&Plant> = patch.plants.iter().filter(lives).collect();
        let traits: Vec<Traits> = rows.iter().map(|plant| sites.traits(plant)).collect();
        let lights: Vec<f32> = rows.iter().map(|plant| self.with_luck(plant, light.in_crown(plant))).collect();
        let living = || rows.iter().zip(&traits).map(|(plant, traits)| (self.response(plant), plant, traits));
        let accounts: Vec<Accounts> =
            living().zip(lights).map(|((own, plant, traits), light)| own.accounts(plant, traits, light)).collect();
        let answers: Vec<Answer> =
            living().zip(accounts).map(|((own, plant, traits), accounts)| own.to(plant, traits, accounts)).collect();
        let mut answers = answers.iter();
        // A row owns no modules, so the others' stay where they are when it goes.
        patch.plants.retain_mut(|plant| match lives(&&*plant).then(|| answers.next()).flatten() {
            Some(answer) => self.age(answer, plant),
            None => !is_own(plant) || dead_wood::stands_on(&self.year, plant),
        });
        let mut spots = Spots::new(key, patch);
        for seed in seeds {
            let landing = || {
                seed.land(&self.year, light.at(seed.point_m, 0.0), |position_m| {
                    sites.earnings(seed.species, position_m)
                })
            };
            if let Some(position_m) = spots.is_free(seed.point_m).then(landing).flatten() {
                spots.take(seed.point_m);
                patch.push(
                    Plant {
                        id: key.plant_id(patch.births, world.terrain.size_m()),
                        position_m,
                        ..self.seedlings[usize::from(seed.species)]
                    },
                    &[],
                );
                patch.births += 1;
            }
        }
        shared
    }

    #[inline]
    fn response(&self, row: &Plant) -> &Response {
        self.responses[usize::from(row.species)].as_deref().expect("every species with a row has been calibrated")
    }

    #[inline]
    fn with_luck(&self, plant: &Plant, light: f32) -> f32 {
        let spell = u32::from(plant.age_years / LUCK_YEARS);
        let mut random = Random::new(self.year.world.settings.seed, plant.id, spell, Purpose::Luck);
        light * (1.0 + LUCK * (1.0 - light) * (random.unit() - random.unit()))
    }

    /// Returns whether anything is left of it.
    #[inline]
    fn age(&self, answer: &Answer, plant: &mut Plant) -> bool {
        if !outlives(&self.year, plant, answer.balance) {
            return dead_wood::stands_on(&self.year, plant);
        }
        answer.apply(plant);
        if self.year.is_of_flowering_age(plant) {
            plant.flags |= Plant::MATURE;
        }
        true
    }
}
