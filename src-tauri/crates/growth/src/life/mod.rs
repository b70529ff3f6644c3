//! The half of a year that changes topology: shedding, sprouting, flowering, death and seeding.

pub mod dead_wood;
mod measure;
mod orientation;
pub mod seeding;
mod sprouting;

use ecotone_world::{Module, Obstacle, Patch, Plant, Purpose, Random, Species};
use glam::Vec3;

use self::orientation::Search;
use crate::constants::SHED_YEARS;
use crate::kernels::overlap::Foliage;
use crate::year::{Traits, Year};

/// The yearly risk of death from causes that the model leaves out, over a whole lifespan.
const BACKGROUND_RISK_PER_LIFESPAN: f32 = 0.4;
/// The share of a debt that is still owed a year later.
const DEBT_MEMORY: f32 = 0.75;
/// The yearly risk of death at a debt of 1. It grows with the debt's square.
const RISK_AT_UNIT_DEBT: f32 = 0.35;

/// The years, up to its lifespan, for which the causes that the model leaves out spare a plant sown in year 0.
pub fn years_before_background_death(species: &Species, id: u64, seed: u64) -> u32 {
    let risk = BACKGROUND_RISK_PER_LIFESPAN / species.lifespan_years;
    let years = 0..species.lifespan_years as u32;
    years.take_while(|&year| !Random::new(seed, id, year, Purpose::Death).chance(risk)).count() as u32
}

/// Takes a plant's age and debt through a year in which it earns `balance` times its upkeep, and draws its fate.
#[inline]
pub fn outlives(year: &Year, plant: &mut Plant, balance: f32) -> bool {
    plant.age_years = plant.age_years.saturating_add(1);
    plant.debt = (DEBT_MEMORY * plant.debt + 1.0 - balance).max(0.0);
    let background = BACKGROUND_RISK_PER_LIFESPAN / year.species(plant).lifespan_years;
    !year.random(plant.id, Purpose::Death).chance(background + RISK_AT_UNIT_DEBT * plant.debt * plant.debt)
}

/// Builds next year's patch, one plant at a time.
pub struct Life<'a> {
    year: &'a Year<'a>,
    search: Search<'a>,
    pub next: Patch,
}

impl<'a> Life<'a> {
    pub fn new(year: &'a Year, foliage: &'a Foliage, patch: &Patch) -> Self {
        let with_room = |count: usize| count + count / 8 + 16;
        let next = Patch {
            plants: Vec::with_capacity(with_room(patch.plants.len())),
            modules: Vec::with_capacity(with_room(patch.modules.len())),
            births: patch.births,
        };
        Self { year, search: Search::new(foliage), next }
    }

    /// Carries a plant into next year's patch, unless it is gone by then. `foot_m` is in the foliage's frame.
    pub fn live(&mut self, plant: &Plant, traits: &Traits, aged: &[Module], foot_m: Vec3) {
        let Some(root) = aged.first().filter(|_| !plant.is_locked()) else {
            return self.next.push(*plant, aged);
        };
        let mut plant = Plant { first_module: self.next.modules.len() as u32, ..*plant };
        if !plant.is_alive() {
            return dead_wood::decay(self.year, plant, aged, &mut self.next);
        }
        let species = self.year.species(&plant);
        if !outlives(self.year, &mut plant, root.balance) && self.year.goals.is_none() {
            return dead_wood::decay(self.year, plant, aged, &mut self.next);
        }
        if self.year.is_of_flowering_age(&plant) {
            plant.flags |= Plant::MATURE;
        }

        let grown = (plant.height_m / (0.7 * traits.max_path_m)).min(1.0);
        let bole_m = if plant.is_mature() { species.form.clear_share * plant.height_m * grown } else { 0.0 };
        let near =
            |obstacle: &&Obstacle| obstacle.covers(plant.position_m.truncate(), 2.0 * plant.crown_radius_m + 1.0);
        let obstacles: Vec<&Obstacle> = self.year.world.obstacles.iter().filter(near).collect();
        copy_kept(aged, &mut self.next.modules, |module| {
            let is_pruned = module.is_lateral() & (module.order == 1) & (module.base_m.z < bole_m);
            let is_walled_in = |obstacle: &&Obstacle| {
                obstacle.contains(plant.position_m + module.base_m + module.axis() * module.grown_length_m(), 0.0)
            };
            (f32::from(module.starved_years) < SHED_YEARS) & !is_pruned && !obstacles.iter().any(is_walled_in)
        });
        if bole_m > 0.0 {
            let is_in_bole = |module: &&mut Module| (module.base_m.z + module.length_m < bole_m) & (module.order == 0);
            for module in self.next.modules[plant.first_module as usize..].iter_mut().filter(is_in_bole) {
                (module.tips, module.mature_years, module.development) = (0, u8::MAX, Module::MATURE);
            }
        }
        self.search.move_to(foot_m);
        sprouting::Site { year: self.year, plant: &plant, traits }.sprout(&mut self.next.modules, &mut self.search);

        let modules = &self.next.modules[plant.first_module as usize..];
        plant.module_count = modules.len() as u16;
        measure::measure(&mut plant, modules, self.year);
        self.next.plants.push(plant);
    }
}

/// Appends the root, and each module that is kept and whose parent is.
fn copy_kept(modules: &[Module], kept: &mut Vec<Module>, keep: impl Fn(&Module) -> bool) {
    const SHED: u16 = u16::MAX;
    let first = kept.len();
    let Some(first_shed) = modules.iter().skip(1).position(|module| !keep(module)).map(|index| index + 1) else {
        return kept.extend_from_slice(modules);
    };
    kept.extend_from_slice(&modules[..first_shed]);
    let mut new_index = Vec::with_capacity(modules.len());
    new_index.extend(0..first_shed as u16);
    for module in &modules[first_shed..] {
        let parent = new_index[usize::from(module.parent)];
        if parent != SHED && keep(module) {
            new_index.push((kept.len() - first) as u16);
            kept.push(Module { parent, ..*module });
        } else {
            new_index.push(SHED);
        }
    }
}
