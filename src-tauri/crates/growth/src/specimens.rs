//! Specimens: plants of all sizes, grown once for each species, whose graphs are lent to plants that have none.

use std::sync::Arc;

use ecotone_world::{Plant, Species, Specimen, Specimens, World};
use glam::Vec2;
use rayon::prelude::*;
use tracing::debug_span;

use crate::planting::{plant_seedlings, reference_plot};
use crate::species_cache;
use crate::step::Growth;

/// Specimens are kept each time that the grove has grown by this factor, so none is scaled by over a tenth or so.
const HEIGHT_STEP: f32 = 1.2;
/// The grove has 3 x 3 plants: the fewest that surround one.
const GROVE_SIDE: u32 = 3;
/// Their spacing over the species' height. The crowns then meet, as in a closed stand.
const SPACING_PER_HEIGHT: f32 = 0.2;
/// Added to the plot's side, so that the smallest species' is still a valid terrain.
const PLOT_MARGIN_M: f32 = 4.0;
/// The grove grows for so many times the years that its height would take at the full rate, since growth slows.
const DURATION_FACTOR: f32 = 3.0;
/// How near the diagonal, in spacings, a plant counts as on it. It only allows for rounding.
const DIAGONAL_TOLERANCE: f32 = 0.1;

/// Specimens of all sizes of each species that `wanted` accepts. The world's cache keeps them.
pub fn grow_specimens(world: &World, wanted: impl Fn(u16) -> bool + Sync) -> Specimens {
    let _span = debug_span!("specimens").entered();
    let of_species = |species| if wanted(species) { specimens_of(world, species).to_vec() } else { Vec::new() };
    Specimens { by_species: (0..world.species.len() as u16).into_par_iter().map(of_species).collect() }
}

pub fn specimens_of(world: &World, species_index: u16) -> Arc<Vec<Specimen>> {
    species_cache::get_or_compute(world, species_index, |species| grow_grove(world, species))
}

/// Grows a grove in the species' ideal climate, and keeps its diagonal: the crowded middle plant and two freer corners.
fn grow_grove(world: &World, species: &Species) -> Vec<Specimen> {
    let _span = debug_span!("grow specimens", species = species.id).entered();
    let spacing_m = SPACING_PER_HEIGHT * species.height_m;
    let side_m = (GROVE_SIDE + 1) as f32 * spacing_m + PLOT_MARGIN_M;
    let mut grove = reference_plot(world, species, side_m);
    let from_middle =
        |index: u32| Vec2::new((index % GROVE_SIDE) as f32, (index / GROVE_SIDE) as f32) - (GROVE_SIDE / 2) as f32;
    let spots = (0..GROVE_SIDE * GROVE_SIDE).map(|index| (0, side_m / 2.0 + spacing_m * from_middle(index)));
    plant_seedlings(&mut grove, spots);

    let on_diagonal = |plant: &Plant| (plant.position_m.x - plant.position_m.y).abs() < DIAGONAL_TOLERANCE * spacing_m;
    let mut growth = Growth::on_cpu();
    let mut specimens = Vec::new();
    let mut next_height_m = 0.0;
    let years = species.lifespan_years.min(DURATION_FACTOR * species.height_m / species.growth_m_per_year) as u32;
    for year in 0..=years {
        let tallest_m = grove.plants.living().fold(0.0, |most, plant| plant.height_m.max(most));
        if tallest_m >= next_height_m || year == years {
            next_height_m = HEIGHT_STEP * tallest_m;
            let kept = grove.plants.with_modules().filter(|(plant, _)| plant.is_alive() && on_diagonal(plant));
            specimens.extend(kept.map(|(plant, modules)| Specimen { plant: *plant, modules: modules.to_vec() }));
        }
        growth.step(&mut grove).expect("the CPU back end does not fail");
        grove.year += 1;
    }
    specimens
}
