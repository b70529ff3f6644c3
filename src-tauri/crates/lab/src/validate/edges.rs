//! A forest's edge: who lives there, and how steeply its canopy rises. The forest is a strip between mown fields.

use std::sync::Arc;

use ecotone_document::{Error, canopy};
use ecotone_growth::Disturbance;
use ecotone_world::{FieldName, Grid, Raster, Region, World};
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands::{self, BUFFER_M};
use super::statistics::mean;
use super::trial::{Trial, without_microclimate};

const SPECIES_SOURCE: Source = Source::own_range("Thesis Fig. 43. The ranges are ours");
const PROFILE_SOURCE: Source = Source::own_range("Thesis Fig. 49. The margin is ours");
/// The climax tree comes first. The others, the edge species, are shrubs that bear more drought.
const MIXED: [&str; 4] = ["norway-spruce", "common-hazel", "common-broom", "common-juniper"];
const YEARS: u32 = 150;
const YEARS_AFTER_CUT: u32 = 20;
/// Dry for spruce.
const RAIN_MM: f32 = 490.0;
const SEED_RAIN_PER_HA: f32 = 20.0;
/// From south to north. A shorter edge has too few shrubs to measure, even for a quick run.
const LENGTH_M: f32 = 150.0;
/// Widths from west to east: of the plot, of each field, of what counts as the forest's edge, and of the cut.
const PLOT_M: f32 = 190.0;
const FIELD_M: f32 = 25.0;
const EDGE_M: f32 = 10.0;
const CUT_M: f32 = 30.0;
/// The forest's inside begins this far from the plot's sides.
const INSIDE_M: f32 = 2.0 * FIELD_M;
/// The canopy's rise is measured from this height, as in the thesis, to this share of its height inside.
const RISE_FROM_M: f64 = 1.0;
const RISE_TO_SHARE: f64 = 0.8;
const PLOTTED_STEP_M: f32 = 5.0;
const PLOTTED_PROFILE_M: usize = 60;

fn between_fields(trial: Trial, species_ids: &[&str]) -> Result<World, Error> {
    let mut world = trial.open_terrain(species_ids, Vec2::new(PLOT_M, LENGTH_M), |_| 0.0)?;
    world.climate.set_yearly_precipitation_mm(RAIN_MM)?;
    world.settings.seed_rain_per_ha = SEED_RAIN_PER_HA;
    let is_field = |point_m: Vec2| f32::from(!(FIELD_M..PLOT_M - FIELD_M).contains(&point_m.x));
    world.fields.insert(FieldName::Blocked, Arc::new(Raster::from_fn(world.terrain.elevation_m().grid, is_field)));
    Ok(world)
}

/// From south to north, without the plot's buffer.
fn strip(world: &World, west_m: f32, width_m: f32) -> Region {
    let length_m = world.terrain.size_m().y - 2.0 * BUFFER_M;
    Region { origin_m: Vec2::new(west_m, BUFFER_M), size_m: Vec2::new(width_m, length_m) }
}

/// The leaf area index of all but the climax tree, in a strip.
fn edge_species(world: &World, west_m: f32, width_m: f32) -> f64 {
    stands::leaf_area_indices(world, strip(world, west_m, width_m))[1..].iter().sum()
}

fn inside_over_edge(world: &World) -> f64 {
    let at_edges = mean([FIELD_M, PLOT_M - FIELD_M - EDGE_M].map(|west_m| edge_species(world, west_m, EDGE_M)));
    edge_species(world, INSIDE_M, PLOT_M - 2.0 * INSIDE_M) / at_edges
}

/// The edge species from one field to the other.
fn transect(world: &World) -> impl Iterator<Item = (f64, f64)> {
    let steps = ((PLOT_M - 2.0 * FIELD_M) / PLOTTED_STEP_M) as u8;
    let wests_m = (0..steps).map(|step| FIELD_M + PLOTTED_STEP_M * f32::from(step));
    wests_m.map(|west_m| (f64::from(west_m + PLOTTED_STEP_M / 2.0), edge_species(world, west_m, PLOTTED_STEP_M)))
}

/// The mean height of the canopy for each metre from the plot's sides to its middle.
fn canopy_profile_m(world: &World) -> Vec<f64> {
    let (area, columns) = (strip(world, 0.0, PLOT_M), PLOT_M as usize);
    let grid = Grid { origin_m: area.origin_m, ..Grid::stretched(columns, area.size_m.y as usize, area.size_m) };
    let heights_m = canopy::heights_on(world, grid);
    let both_sides =
        |column: usize| heights_m.values.chunks(columns).flat_map(move |row| [row[column], row[columns - 1 - column]]);
    (0..columns / 2).map(|column| mean(both_sides(column).map(f64::from))).collect()
}

/// The canopy's rise for each metre into the forest.
fn steepness(profile_m: &[f64]) -> f64 {
    let distance_at_m = |height_m: f64| {
        let at = profile_m.windows(2).position(|pair| pair[1] >= height_m).unwrap_or(0);
        at as f64 + (height_m - profile_m[at]) / (profile_m[at + 1] - profile_m[at])
    };
    let top_m = RISE_TO_SHARE * mean(profile_m[INSIDE_M as usize..].iter().copied());
    top_m / (distance_at_m(top_m) - distance_at_m(RISE_FROM_M))
}

/// The thesis puts the edge species down to the microclimate, so the control has none.
pub fn edges(trial: Trial) -> Result<Outcome, Error> {
    let (mut mixed, mut pine) = (between_fields(trial, &MIXED)?, between_fields(trial, &["scots-pine"])?);
    let mut control = without_microclimate(&mixed);
    for world in [&mut mixed, &mut pine, &mut control] {
        stands::grow_unobserved(world, YEARS)?;
    }
    let profiles_m = [&mixed, &pine].map(canopy_profile_m);
    let mut heights = Chart::new("The canopy at an edge", "m from the last stem", "canopy height (m)");
    for (label, profile_m) in ["mixed", "pine"].into_iter().zip(&profiles_m) {
        let point = |at: usize| (at as f64 + 0.5 - f64::from(FIELD_M), profile_m[at]);
        heights.add(label, Style::Line, (0..PLOTTED_PROFILE_M).map(point));
    }
    let [mixed_steepness, pine_steepness] = profiles_m.map(|profile_m| steepness(&profile_m));
    let [inside_share, control_inside_share] = [&mixed, &control].map(inside_over_edge);
    let across = Chart::new("Edge species across the forest", "m", "leaf area index")
        .with("with the microclimate", Style::Line, transect(&mixed))
        .with("without", Style::Line, transect(&control));

    let (cut_west_m, mut cut) = ((PLOT_M - CUT_M) / 2.0, mixed.clone());
    let swath = Region { origin_m: Vec2::new(cut_west_m, 0.0), size_m: Vec2::new(CUT_M, cut.terrain.size_m().y) };
    Disturbance::ClearCut.strike(&mut cut, swath, 1.0);
    let mut after_cut = Chart::new("20 years after a cut along the middle", "m", "leaf area index");
    for (label, world) in [("uncut", &mut mixed), ("cut", &mut cut)] {
        stands::grow_unobserved(world, YEARS_AFTER_CUT)?;
        after_cut.add(label, Style::Line, transect(world));
    }
    let [along_cut, uncut] = [&cut, &mixed].map(|world| edge_species(world, cut_west_m, CUT_M));
    let readings = vec![
        Reading::new("edge-species-within-over-at-the-edge", inside_share, [0.0, 0.5], SPECIES_SOURCE),
        Reading::new("within-over-at-the-edge-without-microclimate", control_inside_share, [0.5, 2.0], SPECIES_SOURCE),
        Reading::new("edge-species-along-the-cut", along_cut, [0.2, 10.0], SPECIES_SOURCE),
        Reading::new("uncut-over-cut", uncut / along_cut, [0.0, 0.25], SPECIES_SOURCE),
        Reading::new("pine-over-mixed-steepness", pine_steepness / mixed_steepness, [1.1, 10.0], PROFILE_SOURCE),
    ];
    Ok(Outcome { readings, charts: vec![across, after_cut, heights] })
}
