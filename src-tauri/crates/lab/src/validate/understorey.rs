//! Populate's understorey: what its simulation does, and how near the sampled one comes to that.

use std::sync::Arc;

use ecotone_document::populate::Preparation;
use ecotone_document::{Backend, Edit, Error, NewProject, Populate};
use ecotone_populate::understorey::{Floor, Simulation, Spacing, Spot, UnderstoreyPlant};
use ecotone_world::shade::{CELL_M as SPOT_M, SIDE};
use ecotone_world::{Density, FieldName, PATCH_M, PatchKey, Plant, Raster, World};
use glam::Vec2;

use super::plot::{Chart, Style};
use super::statistics::mean;
use super::{Outcome, Reading, Trial};

const PATCHES: usize = 7;
const SIDE_M: f32 = PATCHES as f32 * PATCH_M;

/// A terrain of the Sonoma preset under its canopy alone, with sparse woodland in the west and dense in the east.
fn woodland(seed: u64) -> Result<World, Error> {
    let mut project = NewProject { seed: Some(seed), ..NewProject::from_preset("sonoma") };
    project.scale.width_m = Some(SIDE_M);
    let (mut world, _) = project.build()?;
    let density =
        Raster::from_fn(world.terrain.elevation_m().grid, |point_m| if point_m.x < 0.4 * SIDE_M { 0.15 } else { 1.0 });
    world.fields.insert(FieldName::Density, Arc::new(density));
    let (mut world, _) = Edit::Populate(Populate { backend: Backend::Cpu, ..Populate::default() }).apply(&world)?;
    let species = Arc::clone(&world.species);
    world.plants.retain(|plant| {
        plant.height_m > 4.0 && species[usize::from(plant.species)].height_m >= ecotone_populate::MIN_CANOPY_SPECIES_M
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
    const YEARS: u32 = 150;
    let (world, other) = (woodland(trial.seed)?, woodland(trial.seed + 100)?);
    let elsewhere = Preparation::of(&other);
    let (floor, ladder) = (Floor::new(&world, Density::Dense, &world.plants), &elsewhere.ladder);
    let spots = spots(&floor);
    let mut simulation = Simulation::new(&world, ladder, Vec2::ZERO, spots.clone(), 0);
    let is_brief = |herb: &&UnderstoreyPlant| world.species[usize::from(herb.species)].lifespan_years < 20.0;
    let crown_m2 = |herb: &UnderstoreyPlant| f64::from(herb.radius_m * herb.radius_m);
    // Each year's plants, their mean height, the herbs' share of the cover, and the survivors of the first ten years.
    let mut years = Vec::new();
    for year in 1..=YEARS {
        simulation.year();
        let herbs = &simulation.herbs;
        let brief = herbs.iter().filter(is_brief).map(crown_m2).sum::<f64>() / herbs.iter().map(crown_m2).sum::<f64>();
        let woody = || herbs.iter().filter(|herb| !is_brief(herb));
        let first = || woody().filter(|herb| u32::from(herb.age_years) + 10 > year);
        years.push([herbs.len() as f64, brief, first().count() as f64, mean(first().map(|herb| herb.height_m.into()))]);
    }
    let over = |years: &[[f64; 4]], measure: usize| mean(years.iter().map(|own| own[measure]));
    let series = |measure: usize| (1..).map(f64::from).zip(years.iter().map(move |own| own[measure]));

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
            * herbs.iter().filter(|herb| (low..high).contains(&light_at(herb.position_m))).map(crown_m2).sum::<f64>()
            / area_m2
    };

    let sample = |refines| -> Vec<Plant> {
        keys().flat_map(|key| elsewhere.statistics.sample(&floor, key, ladder, refines)).collect()
    };
    let (sampled, refined) = (sample(false), sample(true));
    let shares = |species: Vec<u16>| -> Vec<f64> {
        (0..world.species.len() as u16).map(|own| mean(species.iter().map(|&one| f64::from(one == own)))).collect()
    };
    let [simulated_shares, sampled_shares] =
        [herbs.iter().map(|herb| herb.species).collect(), sampled.iter().map(|plant| plant.species).collect()]
            .map(shares);
    let share_errors = || simulated_shares.iter().zip(&sampled_shares).map(|(a, b)| (a - b).abs());
    let spacing = |disks: Vec<(Vec2, f32, u16)>| -> Vec<f64> {
        // In the patch-wide squares, since the density itself varies over longer ways.
        let square = |key: PatchKey| {
            Spacing::of(disks.iter().copied().filter(|disk| PatchKey::at(disk.0) == key).collect(), PATCH_M)
        };
        keys().map(square).sum::<Spacing>().correlation().as_flattened().iter().map(|&own| own.into()).collect()
    };
    let truth = spacing(herbs.iter().map(|herb| (herb.position_m, herb.radius_m, herb.species)).collect());
    let [rough, fine] = [&sampled, &refined].map(|plants| {
        spacing(plants.iter().map(|plant| (plant.position_m.truncate(), plant.crown_radius_m, plant.species)).collect())
    });
    let spacing_error = |own: &[f64]| mean(own.iter().zip(&truth).map(|(a, b)| (a / b).ln().abs()));

    let source = "Kapp et al. 2020, Figs. 11 and 13 to 15. The ranges are ours";
    let readings = vec![
        Reading::new("first-shrubs-left-at-60-years", years[59][2] / years[9][2], [0.0, 0.5], source),
        Reading::new("their-height-over-that-at-10", years[59][3] / years[9][3], [2.0, 100.0], source),
        Reading::new(
            "herbs-cover-share-early-less-late",
            over(&years[2..8], 1) - over(&years[100..], 1),
            [0.2, 1.0],
            source,
        ),
        Reading::new(
            "last-25-years-over-those-before",
            over(&years[125..], 0) / over(&years[100..125], 0),
            [0.95, 1.05],
            source,
        ),
        Reading::new("cover-at-edges-over-within", cover([0.4, 0.85]) / cover([0.0, 0.15]), [1.5, 100.0], source),
        Reading::new("sampled-over-simulated-density", sampled.len() as f64 / herbs.len() as f64, [0.85, 1.15], source),
        Reading::new("share-of-another-species", share_errors().sum::<f64>() / 2.0, [0.0, 0.15], source),
        Reading::new(
            "refined-over-sampled-spacing-error",
            spacing_error(&fine) / spacing_error(&rough),
            [0.0, 0.9],
            source,
        ),
    ];
    let by_light = (0..10_u8)
        .map(|tenth| (f64::from(tenth) / 10.0 + 0.05, cover([tenth, tenth + 1].map(|edge| f32::from(edge) / 9.99))));
    let numbered = |values: &[f64]| (1..).map(f64::from).zip(values.to_vec());
    let by_bin =
        |values: &[f64]| (0..).map(|bin| 0.125 + 0.25 * f64::from(bin)).zip(values[..values.len() / 2].to_vec());
    let charts = vec![
        Chart::new("Equilibrium and self-thinning", "year", "plants").with("all", Style::Line, series(0)).with(
            "shrubs and saplings of the first ten years",
            Style::Line,
            series(2),
        ),
        Chart::new("Succession", "year", "the herbs' share of the cover").with("", Style::Line, series(1)),
        Chart::new("Edges", "light under the canopy", "crown area over ground").with("", Style::Line, by_light),
        Chart::new("Species", "the preset's species, in order", "share of the plants")
            .with("simulated", Style::Line, numbered(&simulated_shares))
            .with("sampled", Style::Line, numbered(&sampled_shares)),
        Chart::new("Spacing of unlike plants", "distance over the sum of the radii", "pairs, over those at random")
            .with("simulated", Style::Line, by_bin(&truth))
            .with("sampled", Style::Line, by_bin(&rough))
            .with("refined", Style::Line, by_bin(&fine)),
    ];
    Ok(Outcome { readings, charts })
}
