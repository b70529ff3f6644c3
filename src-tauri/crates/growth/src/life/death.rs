//! Which plants die in a year. Both models use the same risks.

use ecotone_world::{Module, Plant, Purpose, Random, Species};

use super::dead_wood;
use crate::context::YearContext;

/// Background mortality, from causes that the model leaves out: the yearly risk, summed over a lifespan. Two thirds of
/// all thriving plants then live to be old.
const BACKGROUND_RISK_PER_LIFESPAN: f32 = 0.4;
/// The share of a carbon deficit that is carried into the next year. A steady shortfall thus builds up to four times
/// itself, and a plant recovers within a few good years.
const DEFICIT_CARRY_OVER: f32 = 0.75;
/// The yearly risk of death at a deficit of one year's upkeep. It grows with the deficit's square. Shade alone thins a
/// stand too little, so this, with the species' upkeep, sets how fast stands thin themselves.
const RISK_AT_UNIT_DEFICIT: f32 = 0.35;

/// What the rest of the year does with a plant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// It lives on, and goes on to shed and to sprout.
    Grows,
    /// It is carried over as it now is: it is dead wood, or locked, or has no graph and is the stand model's.
    NotGrown,
    /// Nothing is left of it.
    Gone,
}

/// Ages a plant with a graph by a year, and lets it flower, die or decay.
#[inline]
pub fn decide_fate(context: &YearContext, plant: &mut Plant, modules: &mut [Module]) -> Fate {
    let Some(root) = modules.first().filter(|_| !plant.is_locked()) else {
        return Fate::NotGrown;
    };
    let is_regrowing = context.regrowth_targets.is_some();
    if plant.is_alive() && (survives_year(context, plant, root.balance) || is_regrowing) {
        if context.is_of_flowering_age(plant) {
            plant.flags |= Plant::HAS_FLOWERED;
        }
        Fate::Grows
    } else if dead_wood::decay(context, plant, modules) {
        Fate::NotGrown
    } else {
        Fate::Gone
    }
}

/// Advances a plant's age and its carbon deficit through a year in which it produces `balance` times its upkeep, and
/// draws whether it survives.
#[inline]
pub fn survives_year(context: &YearContext, plant: &mut Plant, balance: f32) -> bool {
    plant.age_years = plant.age_years.saturating_add(1);
    plant.debt = (DEFICIT_CARRY_OVER * plant.debt + 1.0 - balance).max(0.0);
    let risk = background_risk(context.species(plant)) + RISK_AT_UNIT_DEFICIT * plant.debt * plant.debt;
    !context.random(plant.id, Purpose::Death).chance(risk)
}

/// The years, up to its lifespan, for which background mortality spares a plant that is sown in year 0.
pub fn years_before_background_death(species: &Species, id: u64, seed: u64) -> u32 {
    let risk = background_risk(species);
    let years = 0..species.lifespan_years as u32;
    years.take_while(|&year| !Random::new(seed, id, year, Purpose::Death).chance(risk)).count() as u32
}

#[inline]
fn background_risk(species: &Species) -> f32 {
    BACKGROUND_RISK_PER_LIFESPAN / species.lifespan_years
}
