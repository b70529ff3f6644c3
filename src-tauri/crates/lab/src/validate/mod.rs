//! Experiments that hold the model against what is known of real vegetation.
//!
//! An experiment sets up seedlings, seed rain and a climate, lets the model run, and measures. It runs once for each
//! seed, and a check passes only if every seed's value lies in its range.

mod allometry;
mod architecture;
mod biomes;
mod clouds;
mod crops;
mod drying;
mod dryland;
mod edges;
mod foehn;
mod join;
mod patchiness;
mod patterns;
mod pictures;
mod plot;
mod relief;
mod stands;
mod statistics;
mod succession;
mod thinning;
mod understorey;

use std::path::Path;

use ecotone_document::Error;
use ecotone_formats::{FormatError, write_file};
use ecotone_world::{Progress, refuse};
use rayon::prelude::*;
use serde::Serialize;

pub use self::allometry::{BAAD_BANDS, YIELD_TOP_HEIGHTS};
use self::plot::Chart;

#[derive(Debug, Clone, Serialize)]
pub struct Check {
    /// The experiment's name, a slash, and the quantity's.
    pub name: String,
    /// The mean over the seeds.
    pub measured: f64,
    pub low: f64,
    pub high: f64,
    pub passed: bool,
    pub by_seed: Vec<f64>,
    /// Where the range comes from.
    pub source: &'static str,
}

/// What one seed's run gives.
struct Outcome {
    readings: Vec<Reading>,
    charts: Vec<Chart>,
}

/// The least and the greatest accepted value.
type Range = [f64; 2];

struct Reading {
    quantity: String,
    value: f64,
    range: Range,
    source: &'static str,
}

impl Reading {
    fn new(quantity: impl Into<String>, value: f64, range: Range, source: &'static str) -> Self {
        Self { quantity: quantity.into(), value, range, source }
    }
}

#[derive(Debug, Clone, Copy)]
struct Trial {
    seed: u64,
    /// The longest experiments then run shorter or on less ground, against the same ranges.
    quick: bool,
}

type Experiment = fn(Trial) -> Result<Outcome, Error>;

const EXPERIMENTS: [(&str, Experiment); 25] = [
    ("self-thinning", thinning::self_thinning),
    ("allometry", allometry::allometry),
    ("orientation", architecture::orientation),
    ("plasticity", architecture::plasticity),
    ("succession", succession::succession),
    ("gaps", succession::gaps),
    ("cohort", succession::cohort),
    ("recovery", succession::recovery),
    ("mountain", patterns::mountain),
    ("spacing", patterns::spacing),
    ("biomes", biomes::biomes),
    ("dryland", dryland::dryland),
    ("bands", dryland::bands),
    ("valleys", relief::valleys),
    ("aspect", relief::aspect),
    ("edges", edges::edges),
    ("crops", crops::crops),
    ("understorey", understorey::understorey),
    ("join", join::join),
    ("clouds", clouds::clouds),
    ("forest-clouds", clouds::forest_clouds),
    ("clearing", clouds::clearing),
    ("foehn", foehn::foehn),
    ("ribbons", drying::ribbons),
    ("tipping", drying::tipping),
];

/// Runs one experiment or all, over three seeds or quickly over one, and writes the first seed's plots into a folder.
pub fn validate(
    name: Option<&str>,
    quick: bool,
    plots: Option<&Path>,
    progress: &dyn Progress,
) -> Result<Vec<Check>, Error> {
    let chosen: Vec<_> = EXPERIMENTS.iter().filter(|(known, _)| name.is_none_or(|name| name == *known)).collect();
    if chosen.is_empty() {
        refuse!(
            "there is no experiment {:?}: use one of {}",
            name.unwrap_or_default(),
            EXPERIMENTS.map(|(known, _)| known).join(", ")
        );
    }
    if let Some(folder) = plots {
        std::fs::create_dir_all(folder).map_err(|error| FormatError::writing(folder, &error))?;
    }
    let seeds: u64 = if quick { 1 } else { 3 };
    let mut checks = Vec::new();
    for (done, (name, experiment)) in (0..).zip(&chosen) {
        progress.report(done, chosen.len() as u64);
        let outcomes: Vec<Outcome> =
            (1..=seeds).into_par_iter().map(|seed| experiment(Trial { seed, quick })).collect::<Result<_, _>>()?;
        if let Some(folder) = plots {
            write_file(&folder.join(format!("{name}.svg")), |out| plot::write_svg(&outcomes[0].charts, out))?;
            pictures::write(&outcomes[0].charts, &folder.join(format!("{name}.jpg")))?;
        }
        for (index, Reading { quantity, range: [low, high], source, .. }) in outcomes[0].readings.iter().enumerate() {
            let by_seed: Vec<f64> = outcomes.iter().map(|outcome| outcome.readings[index].value).collect();
            checks.push(Check {
                name: format!("{name}/{quantity}"),
                measured: statistics::mean(by_seed.iter().copied()),
                low: *low,
                high: *high,
                passed: by_seed.iter().all(|value| (low..=high).contains(&value)),
                by_seed,
                source,
            });
        }
    }
    Ok(checks)
}
