//! The plot of the module model on which a species is watched.

use std::sync::Arc;

use ecotone_world::habitat::{LEAF_UPKEEP, light_for_exposure};
use ecotone_world::shade::{Light, Shade};
use ecotone_world::{Environment, FieldName, Module, Patch, Plant, Raster, Species, World};

use crate::constants::BARK_PER_DIAMETER;
use crate::year::{Traits, Year};
use crate::{Growth, trial_plot};

/// The seeds that fall on a square of the species' height while it could grow that tall. They are few, and the plants
/// cast none, since a thicket of one age would teach only thin crowns.
const SEEDS: f32 = 22.0;
/// How long the plot runs, in that same time.
const GENERATIONS: f32 = 4.0;
/// Its radius over its height.
const BROAD_CROWN: f32 = 0.35;

/// A year that a plant lived through.
pub struct Record {
    pub plant: Plant,
    pub grown: Plant,
    pub traits: Traits,
    /// The light that [`Shade`] gave for it, and that which would give all its leaves their mean exposure.
    pub coarse_light: f32,
    pub true_light: f32,
    pub bark_m2: f32,
}

/// Seeds rain on ground whose soil gets poorer toward the east, so that plants of all sizes have all incomes.
pub fn watch(world: &World, species: &Species) -> Vec<Record> {
    let (side_m, generation_years) =
        ((2.0 * species.height_m).clamp(12.0, 64.0), species.height_m / species.growth_m_per_year);
    let mut plot = World { prototypes: Arc::clone(&world.prototypes), ..trial_plot(species, side_m, 0) };
    Arc::make_mut(&mut plot.species)[0].site.soil_demand = 1.0;
    let seeds_per_year = (SEEDS * (side_m / species.height_m).powi(2) / generation_years).clamp(1.0, 30.0);
    let seeds_per_ha = seeds_per_year * 10_000.0 / (side_m * side_m);
    plot.settings.environment = Environment::Climate;
    let soil = Raster::from_fn(plot.terrain.elevation_m().grid, |point_m| (1.5 - 1.3 * point_m.x / side_m).min(1.0));
    plot.fields.insert(FieldName::SoilQuality, Arc::new(soil));

    let (mut growth, mut records) = (Growth::on_cpu(), Vec::new());
    for _ in 0..(GENERATIONS * generation_years).clamp(40.0, 240.0) as u32 {
        plot.settings.seed_rain_per_ha = seeds_per_ha * slenderness(&plot);
        let before = plot.clone();
        growth.step(&mut plot).expect("the CPU back end does not fail");
        plot.year += 1;
        let (year, shade) = (Year::new(&before), Shade::of(&before.plants));
        for (key, patch) in &before.plants.patches {
            record(&year, &shade.light(*key), [patch, &plot.plants.patches[key]], &mut records);
        }
    }
    records
}

/// How much narrower than a broad crown the tallest is. Narrow ones need more seeds to meet each other.
fn slenderness(plot: &World) -> f32 {
    let tallest = plot.plants.living().max_by(|a, b| a.height_m.total_cmp(&b.height_m));
    tallest.map_or(1.0, |tree| (BROAD_CROWN * tree.height_m / tree.crown_radius_m.max(1e-3)).clamp(1.0, 4.0))
}

fn record(year: &Year, light: &Light, [before, after]: [&Patch; 2], records: &mut Vec<Record>) {
    // A year keeps the plants in their order.
    let mut later = after.plants.iter().peekable();
    for plant in &before.plants {
        let survivor = later.next_if(|next| next.id == plant.id).filter(|next| next.is_alive());
        let Some(grown) = survivor.filter(|_| plant.leaf_area_m2 > 0.0) else { continue };
        let traits = year.traits(plant);
        let bark_of = |module: &Module| BARK_PER_DIAMETER * module.diameter_m * module.grown_length_m();
        let bark_m2: f32 = before.modules_of(plant).iter().map(bark_of).sum();
        let upkeep = LEAF_UPKEEP + traits.wood_upkeep * bark_m2 / plant.leaf_area_m2;
        let exposure = after.modules_of(grown)[0].balance * upkeep / traits.condition.max(1e-6);
        records.push(Record {
            plant: *plant,
            grown: *grown,
            traits,
            coarse_light: light.in_crown(plant),
            true_light: light_for_exposure(exposure.clamp(1e-3, 1.0), traits.shade_tolerance),
            bark_m2,
        });
    }
}
