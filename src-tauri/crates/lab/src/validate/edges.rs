//! A forest's edge: who lives there, and how steeply its canopy rises. The forest is a strip between mown fields.

use std::sync::Arc;

use ecotone_document::{Error, canopy};
use ecotone_growth::Disturbance;
use ecotone_world::{FieldName, Grid, Raster, Region, World};
use glam::Vec2;

use super::plot::{Chart, Style};
use super::statistics::mean;
use super::{Outcome, Reading, Trial, stands};

/// The climax tree comes first. The shrubs bear more drought.
const MIXED: [&str; 4] = ["norway-spruce", "common-hazel", "common-broom", "common-juniper"];
const SIZE_M: Vec2 = Vec2::new(190.0, 150.0);
const FIELD_M: f32 = 25.0;
const BAND_M: f32 = 10.0;
const CUT_M: f32 = 30.0;

fn forest(ids: &[&str], seed: u64) -> Result<World, Error> {
    let mut world = stands::open_ground(ids, SIZE_M.x, seed)?;
    stands::reshape(&mut world, SIZE_M, |_| 0.0)?;
    world.climate.set_yearly_precipitation_mm(490.0)?;
    world.settings.seed_rain_per_ha = 20.0;
    let is_field = |point_m: Vec2| f32::from(!(FIELD_M..SIZE_M.x - FIELD_M).contains(&point_m.x));
    world.fields.insert(FieldName::Blocked, Arc::new(Raster::from_fn(world.terrain.elevation_m().grid, is_field)));
    stands::grow_unobserved(&mut world, 150)?;
    Ok(world)
}

fn strip(west_m: f32, width_m: f32) -> Region {
    Region { origin_m: Vec2::new(west_m, stands::EDGE_M), size_m: Vec2::new(width_m, SIZE_M.y - 2.0 * stands::EDGE_M) }
}

/// The leaf area index of all but the climax tree.
fn edge_species(world: &World, area: Region) -> f64 {
    stands::leaf_area_indices(world, area)[1..].iter().sum()
}

/// The mean height of the canopy for each metre from the plot's sides to its middle.
fn profile_m(world: &World) -> Vec<f64> {
    let (area, columns) = (strip(0.0, SIZE_M.x), SIZE_M.x as usize);
    let grid = Grid { origin_m: area.origin_m, ..Grid::stretched(columns, area.size_m.y as usize, area.size_m) };
    let heights_m = canopy::heights_on(world, grid);
    let both_sides =
        |column: usize| heights_m.values.chunks(columns).flat_map(move |row| [row[column], row[columns - 1 - column]]);
    (0..columns / 2).map(|column| mean(both_sides(column).map(f64::from))).collect()
}

/// The metres from where the canopy passes 1 m to where it has four fifths of its height within.
fn ramp_m(profile_m: &[f64]) -> f64 {
    let passing = |height_m: f64| {
        let at = profile_m.windows(2).position(|pair| pair[1] >= height_m).unwrap_or(0);
        at as f64 + (height_m - profile_m[at]) / (profile_m[at + 1] - profile_m[at])
    };
    passing(0.8 * inner_m(profile_m)) - passing(1.0)
}

fn inner_m(profile_m: &[f64]) -> f64 {
    mean(profile_m[2 * FIELD_M as usize..].iter().copied())
}

pub fn edges(trial: Trial) -> Result<Outcome, Error> {
    let (mut mixed, pine) = (forest(&MIXED, trial.seed)?, forest(&["scots-pine"], trial.seed)?);
    let profiles_m = [profile_m(&mixed), profile_m(&pine)];
    let mut heights = Chart::new("The canopy at an edge", "m from the last stem", "canopy height (m)");
    for (label, profile_m) in ["mixed", "pine"].into_iter().zip(&profiles_m) {
        heights.add(
            label,
            Style::Line,
            (0..60).map(|at: u8| (f64::from(at) + 0.5 - f64::from(FIELD_M), profile_m[usize::from(at)])),
        );
    }
    let [mixed_slope, pine_slope] = profiles_m.each_ref().map(|profile_m| 0.8 * inner_m(profile_m) / ramp_m(profile_m));

    let line = strip((SIZE_M.x - CUT_M) / 2.0, CUT_M);
    let outer = mean([FIELD_M, SIZE_M.x - FIELD_M - BAND_M].map(|west_m| edge_species(&mixed, strip(west_m, BAND_M))));
    let inner = edge_species(&mixed, strip(2.0 * FIELD_M, SIZE_M.x - 4.0 * FIELD_M));
    let mut across = Chart::new("Edge species across the forest", "m", "leaf area index");
    let mut trace = |label: &str, world: &World| {
        let wests_m = (0..((SIZE_M.x - 2.0 * FIELD_M) / 5.0) as u8).map(|band| FIELD_M + 5.0 * f32::from(band));
        across.add(
            label,
            Style::Line,
            wests_m.map(|west_m| (f64::from(west_m) + 2.5, edge_species(world, strip(west_m, 5.0)))),
        );
    };
    let mut cut = mixed.clone();
    Disturbance::ClearCut.strike(
        &mut cut,
        Region { origin_m: line.origin_m * Vec2::X, size_m: Vec2::new(CUT_M, SIZE_M.y) },
        1.0,
    );
    for (label, world) in [("uncut", &mut mixed), ("20 years after a cut along the middle", &mut cut)] {
        stands::grow_unobserved(world, 20)?;
        trace(label, world);
    }
    let (source, along_cut) = ("Thesis Fig. 43. The ranges are ours", edge_species(&cut, line));
    let readings = vec![
        Reading::new("edge-species-within-over-at-the-edge", inner / outer, [0.0, 0.5], source),
        Reading::new("edge-species-along-the-cut", along_cut, [0.2, 10.0], source),
        Reading::new("uncut-over-cut", edge_species(&mixed, line) / along_cut, [0.0, 0.25], source),
        Reading::new(
            "pine-over-mixed-steepness",
            pine_slope / mixed_slope,
            [1.1, 10.0],
            "Thesis Fig. 49. The margin is ours",
        ),
    ];
    Ok(Outcome { readings, charts: vec![across, heights] })
}
