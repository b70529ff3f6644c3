//! Populate's understorey: what its simulation does, and how near the sampled one comes to that.

use std::ops::RangeInclusive;
use std::sync::Arc;

use ecotone_document::populate::Preparation;
use ecotone_document::{Backend, Edit, Error, Populate};
use ecotone_populate::understorey::{Floor, Simulation, Spacing, Spot, UnderstoreyPlant};
use ecotone_world::shade::{CELL_M as SPOT_M, SIDE};
use ecotone_world::{Density, FieldName, PATCH_M, PatchKey, Plant, Raster, World};
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::statistics::mean;
use super::trial::Trial;

const SOURCE: Source = Source::own_range("Kapp et al. 2020, Figs. 11 and 13 to 15. The ranges are ours");
const YEARS: u32 = 150;
/// Along each side of the terrain.
const PATCHES: usize = 7;
const SIDE_M: f32 = PATCHES as f32 * PATCH_M;
/// The western share of the terrain, and its painted density.
const SPARSE_SHARE: f32 = 0.4;
const SPARSE_DENSITY: f32 = 0.15;
/// What Populate places below this height is left out, so that the understorey starts empty.
const CANOPY_M: f32 = 4.0;
/// The statistics come from a terrain whose seed is greater by this.
const OTHER_TERRAIN: u64 = 100;
/// A species that lives less long counts as a herb, and any other as a shrub.
const HERB_LIFESPAN_YEARS: f32 = 20.0;
/// The shrubs that come up in these first years are followed.
const FIRST_COHORT_YEARS: u32 = 10;
/// The shares of the light that reach the ground at the canopy's edge, and deep under it.
const EDGE_LIGHT: [f32; 2] = [0.4, 0.85];
const DEEP_SHADE_LIGHT: [f32; 2] = [0.0, 0.15];
/// The width of a class of distance in the pair correlation, in sums of two plants' radii.
const DISTANCE_CLASS: f64 = 0.25;

struct Census {
    plants: f64,
    herb_cover_share: f64,
    first_shrubs: f64,
    first_shrubs_height_m: f64,
}

/// A terrain of the Sonoma preset under its canopy alone, with sparse woodland in the west and dense in the east.
fn woodland(trial: Trial) -> Result<World, Error> {
    let mut project = trial.project("sonoma");
    project.scale.width_m = Some(SIDE_M);
    let (mut world, _) = project.build()?;
    trial.share_cache(&mut world);
    let density = Raster::from_fn(world.terrain.elevation_m().grid, |point_m| {
        if point_m.x < SPARSE_SHARE * SIDE_M { SPARSE_DENSITY } else { 1.0 }
    });
    world.fields.insert(FieldName::Density, Arc::new(density));
    let (mut world, _) = Edit::Populate(Populate { backend: Backend::Cpu, ..Populate::default() }).apply(&world)?;
    let species = Arc::clone(&world.species);
    world.plants.retain(|plant| {
        plant.height_m > CANOPY_M
            && species[usize::from(plant.species)].height_m >= ecotone_populate::MIN_CANOPY_SPECIES_M
    });
    Ok(world)
}

fn keys() -> impl Iterator<Item = PatchKey> {
    PatchKey::covering(Vec2::ZERO, Vec2::splat(SIDE_M - 1.0))
}

/// Row by row over the whole terrain.
fn spots(floor: &Floor) -> Vec<Option<Spot>> {
    let patches: Vec<_> = keys().map(|key| floor.spots(key)).collect();
    let cells = (0..PATCHES * SIDE).flat_map(|row| (0..PATCHES * SIDE).map(move |column| (column, row)));
    cells
        .map(|(column, row)| patches[row / SIDE * PATCHES + column / SIDE][row % SIDE * SIDE + column % SIDE])
        .collect()
}

pub fn understorey(trial: Trial) -> Result<Outcome, Error> {
    let (world, other) = (woodland(trial)?, woodland(Trial { seed: trial.seed + OTHER_TERRAIN, ..trial })?);
    let elsewhere = Preparation::of(&other);
    let (floor, ladder) = (Floor::new(&world, Density::Dense, &world.plants), &elsewhere.allometry);
    let spots = spots(&floor);
    let mut simulation = Simulation::new(&world, ladder, Vec2::ZERO, spots.clone(), 0);
    let is_herb =
        |herb: &&UnderstoreyPlant| world.species[usize::from(herb.species)].lifespan_years < HERB_LIFESPAN_YEARS;
    let radius_squared_m2 = |herb: &UnderstoreyPlant| f64::from(herb.radius_m * herb.radius_m);
    let mut censuses = Vec::new();
    for year in 1..=YEARS {
        simulation.year();
        let herbs = &simulation.herbs;
        let herb_cover_share = herbs.iter().filter(is_herb).map(radius_squared_m2).sum::<f64>()
            / herbs.iter().map(radius_squared_m2).sum::<f64>();
        let woody = || herbs.iter().filter(|herb| !is_herb(herb));
        let first = || woody().filter(|herb| u32::from(herb.age_years) + FIRST_COHORT_YEARS > year);
        censuses.push(Census {
            plants: herbs.len() as f64,
            herb_cover_share,
            first_shrubs: first().count() as f64,
            first_shrubs_height_m: mean(first().map(|herb| herb.height_m.into())),
        });
    }
    let mean_in = |years: RangeInclusive<usize>, measure: fn(&Census) -> f64| {
        mean(censuses[years.start() - 1..*years.end()].iter().map(measure))
    };
    let course = |measure: fn(&Census) -> f64| (1..).map(f64::from).zip(censuses.iter().map(measure));

    // The canopy's own edge: where light comes in from the side, against its depth.
    let herbs = &simulation.herbs;
    let light_at = |point_m: Vec2| {
        spots[(point_m.y / SPOT_M) as usize * PATCHES * SIDE + (point_m.x / SPOT_M) as usize]
            .map_or(1.0, |spot| spot.light)
    };
    let cover = |[low, high]: [f32; 2]| {
        let area_m2 = spots.iter().flatten().filter(|spot| (low..high).contains(&spot.light)).count() as f64
            * f64::from(SPOT_M * SPOT_M);
        std::f64::consts::PI
            * herbs
                .iter()
                .filter(|herb| (low..high).contains(&light_at(herb.position_m)))
                .map(radius_squared_m2)
                .sum::<f64>()
            / area_m2
    };

    let sample = |refines| -> Vec<Plant> {
        keys().flat_map(|key| elsewhere.statistics.sample(&floor, key, ladder, refines)).collect()
    };
    let (sampled, refined) = (sample(false), sample(true));
    let shares = |species: Vec<u16>| -> Vec<f64> {
        (0..world.species.len() as u16).map(|index| mean(species.iter().map(|&one| f64::from(one == index)))).collect()
    };
    let [simulated_shares, sampled_shares] =
        [herbs.iter().map(|herb| herb.species).collect(), sampled.iter().map(|plant| plant.species).collect()]
            .map(shares);
    let share_errors = || simulated_shares.iter().zip(&sampled_shares).map(|(a, b)| (a - b).abs());
    let pair_correlation = |disks: Vec<(Vec2, f32, u16)>| -> Vec<f64> {
        // In the patch-wide squares, since the density itself varies over longer ways.
        let square = |key: PatchKey| {
            Spacing::of(disks.iter().copied().filter(|disk| PatchKey::at(disk.0) == key).collect(), PATCH_M)
        };
        keys().map(square).sum::<Spacing>().correlation().as_flattened().iter().map(|&ratio| ratio.into()).collect()
    };
    let simulated_pairs =
        pair_correlation(herbs.iter().map(|herb| (herb.position_m, herb.radius_m, herb.species)).collect());
    let [sampled_pairs, refined_pairs] = [&sampled, &refined].map(|plants| {
        pair_correlation(
            plants.iter().map(|plant| (plant.position_m.truncate(), plant.crown_radius_m, plant.species)).collect(),
        )
    });
    let spacing_error = |pairs: &[f64]| mean(pairs.iter().zip(&simulated_pairs).map(|(a, b)| (a / b).ln().abs()));

    let sixty_over_ten = |measure| mean_in(60..=60, measure) / mean_in(10..=10, measure);
    let [early_herbs, late_herbs] = [3..=8, 101..=150].map(|years| mean_in(years, |census| census.herb_cover_share));
    let [earlier_plants, last_plants] = [101..=125, 126..=150].map(|years| mean_in(years, |census| census.plants));
    let readings = vec![
        Reading::new("first-shrubs-left-at-60-years", sixty_over_ten(|census| census.first_shrubs), [0.0, 0.5], SOURCE),
        Reading::new(
            "their-height-over-that-at-10",
            sixty_over_ten(|census| census.first_shrubs_height_m),
            [2.0, 100.0],
            SOURCE,
        ),
        Reading::new("herbs-cover-share-early-less-late", early_herbs - late_herbs, [0.2, 1.0], SOURCE),
        Reading::new("last-25-years-over-those-before", last_plants / earlier_plants, [0.95, 1.05], SOURCE),
        Reading::new("cover-at-edges-over-within", cover(EDGE_LIGHT) / cover(DEEP_SHADE_LIGHT), [1.5, 100.0], SOURCE),
        Reading::new("sampled-over-simulated-density", sampled.len() as f64 / herbs.len() as f64, [0.85, 1.15], SOURCE),
        Reading::new("share-of-another-species", share_errors().sum::<f64>() / 2.0, [0.0, 0.15], SOURCE),
        Reading::new(
            "refined-over-sampled-spacing-error",
            spacing_error(&refined_pairs) / spacing_error(&sampled_pairs),
            [0.0, 0.9],
            SOURCE,
        ),
    ];
    // The last class ends just past 1, so that it holds the open ground.
    let by_light = (0..10_u8)
        .map(|tenth| (f64::from(tenth) / 10.0 + 0.05, cover([tenth, tenth + 1].map(|edge| f32::from(edge) / 9.99))));
    let numbered = |values: &[f64]| (1..).map(f64::from).zip(values.to_vec());
    let by_bin = |values: &[f64]| {
        (0..).map(|bin| DISTANCE_CLASS * (f64::from(bin) + 0.5)).zip(values[..values.len() / 2].to_vec())
    };
    let charts = vec![
        Chart::new("Equilibrium and self-thinning", "year", "plants")
            .with("all", Style::Line, course(|census| census.plants))
            .with("shrubs and saplings of the first ten years", Style::Line, course(|census| census.first_shrubs)),
        Chart::new("Succession", "year", "the herbs' share of the cover").with(
            "",
            Style::Line,
            course(|census| census.herb_cover_share),
        ),
        Chart::new("Edges", "light under the canopy", "crown area over ground").with("", Style::Line, by_light),
        Chart::new("Species", "the preset's species, in order", "share of the plants")
            .with("simulated", Style::Line, numbered(&simulated_shares))
            .with("sampled", Style::Line, numbered(&sampled_shares)),
        Chart::new("Spacing of unlike plants", "distance over the sum of the radii", "pairs, over those at random")
            .with("simulated", Style::Line, by_bin(&simulated_pairs))
            .with("sampled", Style::Line, by_bin(&sampled_pairs))
            .with("refined", Style::Line, by_bin(&refined_pairs)),
    ];
    Ok(Outcome { readings, charts })
}
