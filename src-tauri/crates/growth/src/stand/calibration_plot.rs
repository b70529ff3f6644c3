//! The plot of the module model on which a species is observed, to calibrate the stand model.
//!
//! A *generation* is here the years that the species' height would take at its full growth rate.

use std::sync::Arc;

use ecotone_world::habitat::{LEAF_UPKEEP, light_for_response};
use ecotone_world::shade::{Light, Shade};
use ecotone_world::{Environment, FieldName, Module, Patch, Plant, Raster, Species, World};
use tracing::debug_span;

use crate::constants::BARK_PER_DIAMETER;
use crate::context::YearContext;
use crate::life::seeding::M2_PER_HA;
use crate::params::GrowthParams;
use crate::planting::reference_plot;
use crate::step::Growth;

// The plot's size, its seeds and its years each have a least value, which gives a herb enough observations, and a
// greatest, which bounds the time that a giant tree takes.
/// The plot's side over the species' height: room for several grown crowns.
const SIDE_PER_HEIGHT: f32 = 2.0;
const MIN_SIDE_M: f32 = 12.0;
const MAX_SIDE_M: f32 = 64.0;
/// The seeds that fall on a square of the species' height in a generation. They are few, and the plants cast none,
/// since a thicket of one age would show only thin crowns.
const SEEDS_PER_GENERATION: f32 = 22.0;
const MIN_SEEDS_PER_YEAR: f32 = 1.0;
const MAX_SEEDS_PER_YEAR: f32 = 30.0;
/// How long the plot runs: long enough for a canopy to close, and for others to grow up in its shade.
const GENERATIONS: f32 = 4.0;
const MIN_YEARS: f32 = 40.0;
const MAX_YEARS: f32 = 240.0;

/// A broad crown's radius over its height. Narrower ones need more seeds to meet each other, up to this many times.
const BROAD_CROWN: f32 = 0.35;
const MAX_SEED_FACTOR: f32 = 4.0;
/// Soil quality is WEST_SOIL - EASTWARD_SOIL_LOSS x the share of the way east, and at most 1. The western two fifths
/// are then ideal, and the eastern edge nearly barren.
const WEST_SOIL: f32 = 1.5;
const EASTWARD_SOIL_LOSS: f32 = 1.3;

// These keep ratios finite.
const MIN_CROWN_RADIUS_M: f32 = 1e-3;
const MIN_PRODUCTIVITY: f32 = 1e-6;
const MIN_LIGHT_RESPONSE: f32 = 1e-3;

/// A year that a plant lived through.
pub struct Observation {
    pub before: Plant,
    pub after: Plant,
    pub params: GrowthParams,
    /// The light that [`Shade`] gave for it.
    pub coarse_light: f32,
    /// The light that would give all its leaves the mean light response that they had in the module model.
    pub true_light: f32,
    pub bark_m2: f32,
}

/// Seeds rain on ground whose soil gets poorer toward the east, so that plants of all sizes have all productions.
pub fn observe(world: &World, species: &Species) -> Vec<Observation> {
    let side_m = (SIDE_PER_HEIGHT * species.height_m).clamp(MIN_SIDE_M, MAX_SIDE_M);
    let generation_years = species.height_m / species.growth_m_per_year;
    let seeds_per_year = (SEEDS_PER_GENERATION * (side_m / species.height_m).powi(2) / generation_years)
        .clamp(MIN_SEEDS_PER_YEAR, MAX_SEEDS_PER_YEAR);
    let seeds_per_ha = seeds_per_year * M2_PER_HA / (side_m * side_m);

    let mut plot = reference_plot(world, species, side_m);
    // So that poor soil tells on every species alike.
    Arc::make_mut(&mut plot.species)[0].site.soil_demand = 1.0;
    plot.settings.environment = Environment::Climate;
    let soil = Raster::from_fn(plot.terrain.elevation_m().grid, |point_m| {
        (WEST_SOIL - EASTWARD_SOIL_LOSS * point_m.x / side_m).min(1.0)
    });
    plot.fields.insert(FieldName::SoilQuality, Arc::new(soil));

    let (mut growth, mut observations) = (Growth::on_cpu(), Vec::new());
    for _ in 0..(GENERATIONS * generation_years).clamp(MIN_YEARS, MAX_YEARS) as u32 {
        plot.settings.seed_rain_per_ha = seeds_per_ha * seed_factor(&plot);
        let before = plot.clone();
        growth.step(&mut plot).expect("the CPU back end does not fail");
        plot.year += 1;
        let _span = debug_span!("observe plot").entered();
        let (context, shade) = (YearContext::new(&before), Shade::of(&before.plants));
        for (key, patch) in &before.plants.patches {
            observe_patch(&context, &shade.light(*key), [patch, &plot.plants.patches[key]], &mut observations);
        }
    }
    observations
}

/// How many times narrower than a broad crown the tallest plant's is.
fn seed_factor(plot: &World) -> f32 {
    let tallest = plot.plants.living().max_by(|a, b| a.height_m.total_cmp(&b.height_m));
    tallest.map_or(1.0, |tree| {
        (BROAD_CROWN * tree.height_m / tree.crown_radius_m.max(MIN_CROWN_RADIUS_M)).clamp(1.0, MAX_SEED_FACTOR)
    })
}

fn observe_patch(
    context: &YearContext,
    light: &Light,
    [before, after]: [&Patch; 2],
    observations: &mut Vec<Observation>,
) {
    // A year keeps the plants in their order.
    let mut later = after.plants.iter().peekable();
    for plant in &before.plants {
        let survivor = later.next_if(|next| next.id == plant.id).filter(|next| next.is_alive());
        let Some(grown) = survivor.filter(|_| plant.leaf_area_m2 > 0.0) else { continue };
        let params = context.params(plant);
        let bark_of = |module: &Module| BARK_PER_DIAMETER * module.diameter_m * module.grown_length_m();
        let bark_m2: f32 = before.modules_of(plant).iter().map(bark_of).sum();
        // The root's balance is productivity x mean light response / upkeep, which gives the light response back.
        let upkeep = LEAF_UPKEEP + params.wood_upkeep * bark_m2 / plant.leaf_area_m2;
        let light_response = after.modules_of(grown)[0].balance * upkeep / params.productivity.max(MIN_PRODUCTIVITY);
        observations.push(Observation {
            before: *plant,
            after: *grown,
            params,
            coarse_light: light.in_crown(plant),
            true_light: light_for_response(light_response.clamp(MIN_LIGHT_RESPONSE, 1.0), params.shade_tolerance),
            bark_m2,
        });
    }
}
