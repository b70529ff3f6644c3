//! The proportions and the heights of stand-grown trees, against measured ones.

use ecotone_document::Error;
use ecotone_world::{Plant, World};

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands;
use super::statistics::mean;
use super::trial::Trial;

/// For each class of diameter in cm, the 5% and 95% quantiles of height and of crown radius in metres.
///
/// From the measured trees of BAAD (Falster et al. 2015, Ecology 96:1445).
pub const BAAD_BANDS: [[[f64; 2]; 3]; 7] = [
    [[5.0, 7.5], [3.0, 10.93], [0.78, 2.34]],
    [[7.5, 10.0], [4.13, 14.64], [0.85, 2.54]],
    [[10.0, 15.0], [4.3, 19.7], [1.04, 3.05]],
    [[15.0, 20.0], [7.55, 22.3], [1.22, 3.66]],
    [[20.0, 30.0], [9.5, 25.86], [1.7, 4.97]],
    [[30.0, 40.0], [12.0, 30.43], [2.19, 5.7]],
    [[40.0, 130.0], [13.43, 40.0], [3.1, 10.76]],
];

/// The least and the greatest top height in metres over the site classes, at 40, 60, 80 and 100 years.
///
/// From the yield tables of the NW-FVA (Albert et al. 2021).
pub const YIELD_TOP_HEIGHTS: [(&str, [[f64; 2]; 4]); 4] = [
    ("norway-spruce", [[11.3, 27.1], [18.3, 35.3], [23.4, 36.0], [27.0, 35.0]]),
    ("european-beech", [[12.3, 21.5], [16.0, 30.1], [21.0, 36.1], [24.5, 40.5]]),
    ("english-oak", [[10.9, 21.8], [15.2, 26.9], [18.5, 30.4], [21.0, 33.0]]),
    ("douglas-fir", [[19.7, 30.5], [27.1, 39.5], [31.8, 45.6], [35.0, 45.0]]),
];
const TABLE_YEARS: [u32; 4] = [40, 60, 80, 100];
/// Douglas fir is held against its yield table alone.
const BAAD_SPECIES: [&str; 5] = ["norway-spruce", "european-beech", "english-oak", "scots-pine", "silver-birch"];

/// The species were tuned until they matched both, so neither is an independent test.
const YIELD_TABLES: Source = Source::tuned("NW-FVA yield tables (Albert et al. 2021)");
const BAAD: Source = Source::tuned("5 to 95% of BAAD (Falster et al. 2015)");
const YEARS: u32 = 100;
const CENSUS_YEARS: u32 = 10;
/// About 2,000 seedlings to the hectare.
const SPACING_M: f32 = 2.2;
/// Top height is the mean height of this many of the thickest trees.
const TOP_TREES_PER_HA: f64 = 100.0;
const CM_PER_M: f64 = 100.0;
const PLOTTED_TREES: usize = 70;
const PLOTTED_DIAMETER_CM: f64 = 70.0;

type Measure = fn(&Plant) -> f32;

pub fn allometry(trial: Trial) -> Result<Outcome, Error> {
    let mut readings = Vec::new();
    let mut sampled: Vec<(&str, Vec<Plant>)> = Vec::new();
    let mut top_charts = Vec::new();
    for id in BAAD_SPECIES.into_iter().chain(["douglas-fir"]) {
        let mut world =
            stands::plantation(&stands::species(id)?, trial.full_or_quick(80.0, 64.0), SPACING_M, trial.seed);
        let (mut trees, mut tops_m) = (Vec::new(), Vec::new());
        stands::grow(&mut world, YEARS, CENSUS_YEARS, |world| {
            trees.extend(stands::living_in(world, stands::interior(world)).filter(|tree| baad_band(tree).is_some()));
            tops_m.push((world.year, top_height_m(world)));
        })?;
        if BAAD_SPECIES.contains(&id) {
            sampled.push((id, trees));
        }
        let Some((_, ranges_m)) = YIELD_TOP_HEIGHTS.iter().find(|(tabled, _)| *tabled == id) else { continue };
        for ((year, top_m), range_m) in tops_m.iter().filter(|(year, _)| TABLE_YEARS.contains(year)).zip(ranges_m) {
            readings.push(Reading::new(format!("{id}-top-m-at-{year}"), *top_m, *range_m, YIELD_TABLES));
        }
        let limit = |side: usize| {
            TABLE_YEARS.iter().zip(ranges_m).map(move |(year, range_m)| (f64::from(*year), range_m[side]))
        };
        let chart = Chart::new(format!("Top height, {id}"), "year", "m").with(
            "model",
            Style::Line,
            tops_m.iter().map(|&(year, top_m)| (year.into(), top_m)),
        );
        top_charts.push(chart.with("yield tables", Style::Reference, limit(0)).with("", Style::Reference, limit(1)));
    }

    let mut charts = Vec::new();
    let measures: [(&str, Measure); 2] =
        [("height", |tree| tree.height_m), ("crown-radius", |tree| tree.crown_radius_m)];
    for (column, (quantity, measure)) in (1..).zip(measures) {
        let is_inside = |tree: &Plant| {
            baad_band(tree).is_some_and(|band| (band[column][0]..=band[column][1]).contains(&measure(tree).into()))
        };
        let share = mean(sampled.iter().flat_map(|(_, trees)| trees).map(|tree| f64::from(is_inside(tree))));
        readings.push(Reading::new(format!("{quantity}-share-in-band"), share, [0.8, 1.0], BAAD));
        let mut chart = Chart::new(format!("Stand-grown {quantity}"), "diameter (cm)", "m");
        for (id, trees) in &sampled {
            let sample = trees.iter().step_by(trees.len() / PLOTTED_TREES + 1);
            chart.add(
                id,
                Style::Dots,
                sample.map(|tree| (CM_PER_M * f64::from(tree.trunk_diameter_m), measure(tree).into())),
            );
        }
        let edge = |side: usize| {
            BAAD_BANDS.iter().flat_map(move |band| {
                band[0].map(|diameter_cm| (diameter_cm.min(PLOTTED_DIAMETER_CM), band[column][side]))
            })
        };
        charts.push(chart.with("BAAD 5 and 95%", Style::Reference, edge(0)).with("", Style::Reference, edge(1)));
    }
    charts.extend(top_charts);
    Ok(Outcome { readings, charts })
}

/// The row of the tree's class of diameter, unless it is too thin or too thick for any.
fn baad_band(tree: &Plant) -> Option<&'static [[f64; 2]; 3]> {
    BAAD_BANDS
        .iter()
        .find(|[[from_cm, to_cm], ..]| (*from_cm..*to_cm).contains(&(CM_PER_M * f64::from(tree.trunk_diameter_m))))
}

fn top_height_m(world: &World) -> f64 {
    let interior = stands::interior(world);
    let mut trees: Vec<&Plant> = stands::living_in(world, interior).collect();
    trees.sort_by(|a, b| b.trunk_diameter_m.total_cmp(&a.trunk_diameter_m));
    mean(trees.iter().take((TOP_TREES_PER_HA * stands::hectares(interior)) as usize).map(|tree| tree.height_m.into()))
}
