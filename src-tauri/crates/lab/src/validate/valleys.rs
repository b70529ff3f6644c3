//! Gullies gather water, and pioneers open their crust for a tree that needs more than the rain.

use ecotone_document::Error;
use ecotone_world::{Plant, SoilType, World};
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands;
use super::trial::Trial;

const SOURCE: Source = Source::own_range("Thesis Fig. 42. The ranges are ours");
const SPECIES: [&str; 2] = ["black-alder", "common-broom"];
const ALDER: u16 = 0;
const BROOM: u16 = 1;
const YEARS: u32 = 200;
const CENSUS_YEARS: u32 = 5;
const HILLSIDE_M: f32 = 160.0;
/// The hillside's fall for each metre to the north.
const SLOPE: f32 = 0.4;
const GULLY_SPACING_M: f32 = 40.0;
const GULLY_DEPTH_M: f32 = 1.5;
/// Enough for broom, and far too little for alder.
const RAIN_MM: f32 = 330.0;
const SEED_RAIN_PER_HA: f32 = 20.0;
const PLOTTED_HEIGHT_M: f32 = 1.0;

/// From 0 in a gully to 1 on a spur.
fn distance_from_gully(x_m: f32) -> f32 {
    (2.0 * (x_m / GULLY_SPACING_M).fract() - 1.0).abs()
}

/// A species' leaf area index on the third of the ground that is nearest to the gullies, or furthest from them.
fn leaf_area_index(world: &World, species: u16, in_gullies: bool) -> f64 {
    let is_there = |plant: &&Plant| {
        plant.species == species && (distance_from_gully(plant.position_m.x) - f32::from(!in_gullies)).abs() < 1.0 / 3.0
    };
    let leaves_m2: f32 = world.plants.living().filter(is_there).map(|plant| plant.leaf_area_m2).sum();
    f64::from(leaves_m2 / (world.terrain.size_m().element_product() / 3.0))
}

/// Gullies run down a crusted hillside, and seeds fall on all of it.
pub fn valleys(trial: Trial) -> Result<Outcome, Error> {
    let size_m = Vec2::new(trial.full_or_quick(4.0, 1.0) * GULLY_SPACING_M, HILLSIDE_M);
    let mut history = Chart::new("Leaves in the gullies", "year", "leaf area index");
    let mut charts = Vec::new();
    let mut run = |title: &str, species_ids: &[&str], has_microclimate: bool| {
        let hillside_m = |point_m: Vec2| GULLY_DEPTH_M * distance_from_gully(point_m.x).powi(2) - SLOPE * point_m.y;
        let mut world = trial.open_terrain(species_ids, size_m, hillside_m)?;
        world.climate.set_yearly_precipitation_mm(RAIN_MM)?;
        (world.settings.site.soil, world.settings.site.microclimate) = (SoilType::Crusted, has_microclimate);
        world.settings.seed_rain_per_ha = SEED_RAIN_PER_HA;
        let mut censuses = Vec::new();
        stands::grow(&mut world, YEARS, CENSUS_YEARS, |world| {
            censuses.push((f64::from(world.year), [ALDER, BROOM].map(|species| leaf_area_index(world, species, true))))
        })?;
        let course = |species: u16| censuses.iter().map(move |(year, indices)| (*year, indices[usize::from(species)]));
        let mut map = Chart::new(title, "m, with gullies at 20, 60, 100 and 140", "m, downhill");
        for (index, species) in (0..).zip(world.species.iter()) {
            let shown =
                world.plants.living().filter(|plant| plant.species == index && plant.height_m > PLOTTED_HEIGHT_M);
            map.add(
                &species.id,
                Style::Dots,
                shown.map(|plant| (plant.position_m.x.into(), plant.position_m.y.into())),
            );
            history.add(&format!("{}: {}", species.id, title.to_lowercase()), Style::Line, course(index));
        }
        let corners_m = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y, Vec2::ZERO].map(|corner| size_m * corner);
        charts.push(map.with("", Style::Reference, corners_m.map(|corner_m| (corner_m.x.into(), corner_m.y.into()))));
        // The year in which it first has half of its greatest leaf area.
        let arrival_year = |species: u16| {
            let most = course(species).map(|(_, index)| index).fold(0.0, f64::max);
            course(species).find(|(_, index)| *index >= most / 2.0).map_or(f64::NAN, |(year, _)| year)
        };
        let alder = [true, false].map(|in_gullies| leaf_area_index(&world, ALDER, in_gullies));
        Ok::<_, Error>((alder, arrival_year(ALDER) - arrival_year(BROOM)))
    };
    let ([in_gullies, on_spurs], delay_years) = run("With the feedback", &SPECIES, true)?;
    let ([without_microclimate, _], _) = run("Without the feedback", &SPECIES, false)?;
    let ([without_pioneers, _], _) = run("Without pioneers", &SPECIES[..1], true)?;
    charts.push(history);
    let readings = vec![
        Reading::new("alder-leaf-area-in-gullies", in_gullies, [0.5, 10.0], SOURCE),
        Reading::new("spurs-over-gullies", on_spurs / in_gullies, [0.0, 0.2], SOURCE),
        Reading::new("years-behind-the-pioneer", delay_years, [5.0, 200.0], SOURCE),
        Reading::new("without-over-with-feedback", without_microclimate / in_gullies, [0.0, 0.2], SOURCE),
        Reading::new("without-over-with-pioneers", without_pioneers / in_gullies, [0.0, 0.5], SOURCE),
    ];
    Ok(Outcome { readings, charts })
}
