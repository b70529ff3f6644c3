//! Each biome from its climate alone: the whole library rains on level ground, and only the climate differs.

use ecotone_document::{Error, Preset, canopy};
use ecotone_world::World;
use rayon::prelude::*;

use super::plot::{Chart, Style};
use super::statistics::{mean, quantile};
use super::{Outcome, Range, Reading, Trial, stands};

/// A plant of this height counts as a tree.
const TREE_M: f64 = 5.0;

/// The preset, and the ranges of the ground's share under any plant, its share under trees, and the canopy's top height.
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
const SOURCE: &str = "Our own range for the biome. The climate is a station's, from the DWD";

pub fn biomes(trial: Trial) -> Result<Outcome, Error> {
    let years = if trial.quick { 240 } else { 500 };
    let mut readings = Vec::new();
    let mut charts = [("Leaf area", "leaf area index"), ("Tree cover", "share under trees"), ("Top height", "m")]
        .map(|(title, y_axis)| Chart::new(title, "year", y_axis));
    let runs: Vec<Vec<Survey>> =
        BIOMES.par_iter().map(|(id, ..)| survey_years(id, years, trial.seed)).collect::<Result<_, _>>()?;
    for ((id, cover, tree_cover, top_m), surveys) in BIOMES.into_iter().zip(runs) {
        let late = &surveys[surveys.len() / 2..];
        let average = |measure: fn(&Survey) -> f64| mean(late.iter().map(measure));
        let leaves = |share| quantile(late.iter().map(|survey| survey.leaf_area_index), share);
        let mut read =
            |quantity, value, range| readings.push(Reading::new(format!("{id}-{quantity}"), value, range, SOURCE));
        read("cover", average(|survey| survey.cover), cover);
        read("tree-cover", average(|survey| survey.tree_cover), tree_cover);
        read("top-m", average(|survey| survey.top_m), top_m);
        read("own-species-share", average(|survey| survey.own_share), [0.8, 1.0]);
        read("most-over-least-leaves", leaves(1.0) / leaves(0.0), [1.0, 3.0]);
        let measures: [fn(&Survey) -> f64; 3] =
            [|survey| survey.leaf_area_index, |survey| survey.tree_cover, |survey| survey.top_m];
        for (index, (chart, measure)) in charts.iter_mut().zip(measures).enumerate() {
            chart.add(
                if index == 0 { id } else { "" },
                Style::Line,
                surveys.iter().map(|survey| (survey.year, measure(survey))),
            );
        }
    }
    Ok(Outcome { readings, charts: charts.into() })
}

fn survey_years(preset: &str, years: u32, seed: u64) -> Result<Vec<Survey>, Error> {
    let preset = Preset::named(preset)?;
    let mut world = stands::open_ground(&[], 96.0, seed)?;
    for setting in &preset.settings {
        setting.apply(&mut world)?;
    }
    let mut surveys = Vec::new();
    stands::grow(&mut world, years, 10, |world| surveys.push(Survey::of(world, &preset.species)))?;
    Ok(surveys)
}

struct Survey {
    year: f64,
    leaf_area_index: f64,
    /// The share of the leaves that belong to the preset's species.
    own_share: f64,
    cover: f64,
    tree_cover: f64,
    /// The height that 2% of the covered ground exceeds.
    top_m: f64,
}

impl Survey {
    fn of(world: &World, own_species: &[String]) -> Self {
        let core = stands::core(world);
        let indices = stands::leaf_area_indices(world, core);
        let own = world.species.iter().zip(&indices).filter(|(species, _)| own_species.contains(&species.id));
        let canopy_m = canopy::heights_on(world, ecotone_world::Grid::covering(core.origin_m, core.end_m(), 0.25));
        let heights_m = || canopy_m.values.iter().map(|&height_m| f64::from(height_m));
        Self {
            year: world.year.into(),
            leaf_area_index: indices.iter().sum(),
            own_share: own.map(|(_, index)| index).sum::<f64>() / indices.iter().sum::<f64>(),
            cover: mean(heights_m().map(|height_m| f64::from(height_m > 0.0))),
            tree_cover: mean(heights_m().map(|height_m| f64::from(height_m >= TREE_M))),
            top_m: quantile(heights_m().filter(|&height_m| height_m > 0.0), 0.98),
        }
    }
}
