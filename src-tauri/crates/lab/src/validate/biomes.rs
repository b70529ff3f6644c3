//! Each biome from its climate alone: the whole library rains on level ground, and only the climate differs.

use ecotone_document::{Error, Preset, canopy};
use ecotone_world::{Grid, World};
use rayon::prelude::*;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Range, Reading, Source};
use super::stands::{self, TREE_HEIGHT_M};
use super::statistics::{mean, quantile};
use super::trial::Trial;

const CENSUS_YEARS: u32 = 10;
/// Fine enough to show tufts of grass.
const CANOPY_CELL_M: f32 = 0.25;
/// The canopy's top is the height that this share of the covered ground stays under.
const TOP_QUANTILE: f64 = 0.98;

/// The preset, and the ranges of the ground's share under any plant, its share under trees, and the canopy's top
/// height.
const BIOMES: [(&str, Range, Range, Range); 10] = [
    ("desert", [0.02, 0.35], [0.0, 0.05], [0.5, 12.0]),
    ("tundra", [0.15, 1.0], [0.0, 0.0], [0.1, 1.0]),
    ("grassland", [0.4, 1.0], [0.0, 0.05], [0.4, 2.5]),
    ("shrubland", [0.5, 1.0], [0.0, 0.4], [1.0, 18.0]),
    ("savanna", [0.5, 1.0], [0.05, 0.5], [6.0, 22.0]),
    ("boreal-forest", [0.6, 1.0], [0.5, 1.0], [12.0, 30.0]),
    ("temperate-seasonal-forest", [0.8, 1.0], [0.7, 1.0], [22.0, 42.0]),
    ("temperate-rainforest", [0.8, 1.0], [0.7, 1.0], [40.0, 90.0]),
    ("tropical-seasonal-forest", [0.8, 1.0], [0.6, 1.0], [18.0, 35.0]),
    ("tropical-rainforest", [0.9, 1.0], [0.8, 1.0], [32.0, 65.0]),
];
const SOURCE: Source = Source::own_range("Our own range for the biome. The climate is a station's, from the DWD");

pub fn biomes(trial: Trial) -> Result<Outcome, Error> {
    let mut readings = Vec::new();
    let mut charts = [("Leaf area", "leaf area index"), ("Tree cover", "share under trees"), ("Top height", "m")]
        .map(|(title, y_axis)| Chart::new(title, "year", y_axis));
    let runs: Vec<Vec<Census>> = BIOMES.par_iter().map(|(id, ..)| grow_biome(trial, id)).collect::<Result<_, _>>()?;
    for ((id, cover, tree_cover, top_m), censuses) in BIOMES.into_iter().zip(runs) {
        let late = &censuses[censuses.len() / 2..];
        let average = |measure: fn(&Census) -> f64| mean(late.iter().map(measure));
        let leaves = |share| quantile(late.iter().map(|census| census.leaf_area_index), share);
        let mut read =
            |quantity, value, range| readings.push(Reading::new(format!("{id}-{quantity}"), value, range, SOURCE));
        read("cover", average(|census| census.cover), cover);
        read("tree-cover", average(|census| census.tree_cover), tree_cover);
        read("top-m", average(|census| census.top_m), top_m);
        read("own-species-share", average(|census| census.native_share), [0.8, 1.0]);
        read("most-over-least-leaves", leaves(1.0) / leaves(0.0), [1.0, 3.0]);
        let measures: [fn(&Census) -> f64; 3] =
            [|census| census.leaf_area_index, |census| census.tree_cover, |census| census.top_m];
        for (index, (chart, measure)) in charts.iter_mut().zip(measures).enumerate() {
            chart.add(
                if index == 0 { id } else { "" },
                Style::Line,
                censuses.iter().map(|census| (census.year, measure(census))),
            );
        }
    }
    Ok(Outcome { readings, charts: charts.into() })
}

fn grow_biome(trial: Trial, preset: &str) -> Result<Vec<Census>, Error> {
    let preset = Preset::named(preset)?;
    let mut world = trial.open_ground(&[], trial.full_or_quick(96.0, 64.0))?;
    for setting in &preset.settings {
        ecotone_document::Edit::Set { settings: vec![setting.clone()] }
            .apply_in_place(&mut world, &ecotone_world::Unwatched)?;
    }
    let mut censuses = Vec::new();
    let years = trial.full_or_quick(500, 200);
    stands::grow(&mut world, years, CENSUS_YEARS, |world| censuses.push(Census::of(world, &preset.species)))?;
    Ok(censuses)
}

struct Census {
    year: f64,
    leaf_area_index: f64,
    /// The share of the leaves that belong to the preset's species.
    native_share: f64,
    cover: f64,
    tree_cover: f64,
    top_m: f64,
}

impl Census {
    fn of(world: &World, native_species: &[String]) -> Self {
        let interior = stands::interior(world);
        let indices = stands::leaf_area_indices(world, interior);
        let native = world.species.iter().zip(&indices).filter(|(species, _)| native_species.contains(&species.id));
        let canopy_m = canopy::heights_on(world, Grid::covering(interior.origin_m, interior.end_m(), CANOPY_CELL_M));
        let heights_m = || canopy_m.values.iter().map(|&height_m| f64::from(height_m));
        Self {
            year: world.year.into(),
            leaf_area_index: indices.iter().sum(),
            native_share: native.map(|(_, index)| index).sum::<f64>() / indices.iter().sum::<f64>(),
            cover: mean(heights_m().map(|height_m| f64::from(height_m > 0.0))),
            tree_cover: mean(heights_m().map(|height_m| f64::from(height_m >= TREE_HEIGHT_M.into()))),
            top_m: quantile(heights_m().filter(|&height_m| height_m > 0.0), TOP_QUANTILE),
        }
    }
}
