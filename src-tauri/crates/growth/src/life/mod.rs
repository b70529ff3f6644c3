//! The half of a year that changes topology: shedding, sprouting, flowering, death and seeding.

mod measure;
mod orientation;
pub mod seeding;
mod sprouting;

use ecotone_world::{Module, Patch, Plant, Purpose, Random};
use glam::Vec3;

use crate::constants::SHED_YEARS;
use crate::kernels::overlap::Neighbourhood;
use crate::year::{Traits, Year};

/// The yearly risk of death from causes that the model leaves out, over a whole lifespan.
const BACKGROUND_RISK_PER_LIFESPAN: f32 = 0.4;
/// The share of a debt that is still owed a year later.
const DEBT_MEMORY: f32 = 0.75;
/// The yearly risk of death at a debt of 1. It grows with the debt's square.
const RISK_AT_UNIT_DEBT: f32 = 0.35;
/// Smaller plants vanish when they die.
const MIN_SNAG_HEIGHT_M: f32 = 5.0;
/// How long a snag stands, on average, for each metre of its diameter.
const SNAG_YEARS_PER_M: f32 = 30.0;
/// The share of its branches that a snag loses in a year.
const SNAG_DECAY: f32 = 0.15;

/// Builds next year's patch, one plant at a time.
pub struct Life<'a> {
    year: &'a Year<'a>,
    neighbourhood: &'a Neighbourhood,
    pub next: Patch,
    new_index: Vec<u16>,
}

impl<'a> Life<'a> {
    pub fn new(year: &'a Year, neighbourhood: &'a Neighbourhood, patch: &Patch) -> Self {
        let with_room = |count: usize| count + count / 8 + 16;
        let next = Patch {
            plants: Vec::with_capacity(with_room(patch.plants.len())),
            modules: Vec::with_capacity(with_room(patch.modules.len())),
            births: patch.births,
        };
        Self { year, neighbourhood, next, new_index: Vec::new() }
    }

    /// Carries a plant into next year's patch, unless it is gone by then. `foot_m` is in the neighbourhood's frame.
    pub fn live(&mut self, plant: &Plant, traits: &Traits, aged: &[Module], foot_m: Vec3) {
        let Some(root) = aged.first() else {
            return self.next.push(*plant, &[]);
        };
        let mut plant = Plant { first_module: self.next.modules.len() as u32, ..*plant };
        if !plant.is_alive() {
            return self.decay(plant, aged);
        }
        let species = self.year.species(&plant);
        plant.age_years = plant.age_years.saturating_add(1);
        plant.debt = (DEBT_MEMORY * plant.debt + 1.0 - root.balance).max(0.0);
        let risk = BACKGROUND_RISK_PER_LIFESPAN / species.lifespan_years + RISK_AT_UNIT_DEBT * plant.debt * plant.debt;
        if self.year.random(plant.id, Purpose::Death).chance(risk) {
            return self.decay(plant, aged);
        }
        // F_eff of thesis 2.6.3: a weak plant flowers later.
        if f32::from(plant.age_years) * plant.vigour >= species.seeding.flowering_age_years {
            plant.flags |= Plant::MATURE;
        }

        self.keep_modules(aged, |module| f32::from(module.starved_years) < SHED_YEARS);
        let site =
            sprouting::Site { year: self.year, neighbourhood: self.neighbourhood, plant: &plant, traits, foot_m };
        site.sprout(&mut self.next.modules);
        self.finish(plant);
    }

    /// A dead tree stands as a snag, loses its branches, and falls.
    fn decay(&mut self, mut plant: Plant, modules: &[Module]) {
        let mut random = self.year.random(plant.id, Purpose::Decay);
        let falls = plant.dead_years > 0 && random.chance(1.0 / (SNAG_YEARS_PER_M * plant.trunk_diameter_m));
        if falls || plant.height_m < MIN_SNAG_HEIGHT_M || plant.dead_years == u8::MAX {
            return;
        }
        plant.dead_years += 1;
        let stream = random.bits();
        self.keep_modules(modules, |module| {
            let fragility = if module.is_lateral() { 1.0 } else { 0.15 };
            !Random::new(stream, u64::from(module.key), 0, Purpose::Decay).chance(SNAG_DECAY * fragility)
        });
        for module in &mut self.next.modules[plant.first_module as usize..] {
            (module.leaf_area_m2, module.vigour, module.growth) = (0.0, 0.0, 0);
        }
        self.finish(plant);
    }

    /// Copies the root, and each module that is kept and whose parent is.
    fn keep_modules(&mut self, modules: &[Module], keep: impl Fn(&Module) -> bool) {
        const SHED: u16 = u16::MAX;
        let first = self.next.modules.len();
        let Some(first_shed) = modules.iter().skip(1).position(|module| !keep(module)).map(|index| index + 1) else {
            return self.next.modules.extend_from_slice(modules);
        };
        self.next.modules.extend_from_slice(&modules[..first_shed]);
        self.new_index.clear();
        self.new_index.extend(0..first_shed as u16);
        for module in &modules[first_shed..] {
            let parent = self.new_index[usize::from(module.parent)];
            if parent != SHED && keep(module) {
                self.new_index.push((self.next.modules.len() - first) as u16);
                self.next.modules.push(Module { parent, ..*module });
            } else {
                self.new_index.push(SHED);
            }
        }
    }

    fn finish(&mut self, mut plant: Plant) {
        let modules = &self.next.modules[plant.first_module as usize..];
        plant.module_count = modules.len() as u16;
        let form = &self.year.species(&plant).form;
        measure::measure(&mut plant, modules, form);
        self.next.plants.push(plant);
    }
}
