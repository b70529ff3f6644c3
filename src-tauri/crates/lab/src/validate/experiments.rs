//! The list of experiments, and running them.

use std::path::Path;

use ecotone_document::Error;
use ecotone_formats::{FormatError, write_file};
use ecotone_world::{Progress, refuse};
use rayon::prelude::*;

use super::finding::{Check, Finding, Verdict};
use super::known_misses::{KNOWN_MISSES, KnownMiss};
use super::pictures::Pictures;
use super::reading::{Outcome, Reading};
use super::trial::{Shared, Trial};
use super::{
    allometry, aspect, biomes, chart, clouds, crops, crowns, drying, dryland, edges, foehn, join, mountain, spacing,
    statistics, succession, thinning, understorey, valleys,
};

/// A full run repeats each experiment with the seeds from 1 to this.
const SEEDS: u64 = 3;

type Experiment = fn(Trial) -> Result<Outcome, Error>;

const EXPERIMENTS: &[(&str, Experiment)] = &[
    ("self-thinning", thinning::self_thinning),
    ("allometry", allometry::allometry),
    ("orientation", crowns::orientation),
    ("plasticity", crowns::plasticity),
    ("succession", succession::succession),
    ("gaps", succession::gaps),
    ("cohort", succession::cohort),
    ("recovery", succession::recovery),
    ("mountain", mountain::mountain),
    ("spacing", spacing::spacing),
    ("biomes", biomes::biomes),
    ("dryland", dryland::dryland),
    ("bands", dryland::bands),
    ("valleys", valleys::valleys),
    ("aspect", aspect::aspect),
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

/// Runs the named experiment, or all, and writes the first seed's plots into a folder.
///
/// A quick run has one seed in place of three, and less ground or fewer years. Its ranges are the same.
pub fn run(
    name: Option<&str>,
    is_quick: bool,
    plots: Option<&Path>,
    progress: &dyn Progress,
) -> Result<Vec<Finding>, Error> {
    let chosen: Vec<_> = EXPERIMENTS.iter().filter(|(known, _)| name.is_none_or(|name| name == *known)).collect();
    if chosen.is_empty() {
        let names: Vec<&str> = EXPERIMENTS.iter().map(|(known, _)| *known).collect();
        refuse!("there is no experiment {:?}: use one of {}", name.unwrap_or_default(), names.join(", "));
    }
    if let Some(folder) = plots {
        std::fs::create_dir_all(folder).map_err(|error| FormatError::writing(folder, &error))?;
    }
    let (seeds, shared, mut findings) = (if is_quick { 1 } else { SEEDS }, &Shared::default(), Vec::new());
    let mut pictures = Pictures::new(is_quick);
    for (done, (name, experiment)) in (0..).zip(&chosen) {
        let _span = tracing::info_span!("experiment", name).entered();
        progress.report(done, chosen.len() as u64);
        let trials = (1..=seeds).into_par_iter().map(|seed| Trial { seed, is_quick, shared });
        let outcomes: Vec<Outcome> = trials.map(experiment).collect::<Result<_, _>>()?;
        if let Some(folder) = plots {
            write_file(&folder.join(format!("{name}.svg")), |out| chart::write_svg(&outcomes[0].charts, out))?;
            pictures.write(&outcomes[0].charts, &folder.join(format!("{name}.jpg")))?;
        }
        for (index, reading) in outcomes[0].readings.iter().enumerate() {
            let by_seed = outcomes.iter().map(|outcome| outcome.readings[index].value).collect();
            findings.push(judge(name, reading, by_seed, KNOWN_MISSES));
        }
    }
    Ok(findings)
}

/// Holds every seed's value against the reading's range.
fn judge(experiment: &str, reading: &Reading, by_seed: Vec<f64>, known_misses: &[KnownMiss]) -> Finding {
    let (name, [low, high]) = (format!("{experiment}/{}", reading.quantity), reading.range);
    let all_within = |low: f64, high: f64| by_seed.iter().all(|value| (low..=high).contains(value));
    let (passed, known) = (all_within(low, high), known_misses.iter().find(|miss| miss.check == name));
    let verdict = match known {
        _ if passed => Verdict::Pass,
        Some(miss) if all_within(miss.seen[0], miss.seen[1]) => Verdict::KnownMiss,
        _ => Verdict::Fail,
    };
    let (measured, source) = (statistics::mean(by_seed.iter().copied()), reading.source.citation);
    Finding {
        check: Check { name, measured, low, high, passed, by_seed, source },
        basis: reading.source.basis,
        verdict,
        known_miss: known.map(|miss| miss.reason),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::validate::reading::Source;

    #[test]
    fn a_known_miss_is_no_pass_and_excuses_neither_another_check_nor_a_worse_value() {
        let known = [KnownMiss { check: "wood/height", seen: [1.0, 3.0], reason: "Too tall" }];
        let judged = |quantity: &str, by_seed: &[f64]| {
            let reading = Reading::new(quantity, by_seed[0], [1.0, 2.0], Source::own_range("Ours"));
            let finding = judge("wood", &reading, by_seed.to_vec(), &known);
            (finding.verdict, finding.check.passed, finding.known_miss)
        };
        assert_eq!(judged("width", &[1.0, 2.0]), (Verdict::Pass, true, None));
        assert_eq!(judged("width", &[1.0, 2.5]), (Verdict::Fail, false, None));
        assert_eq!(judged("height", &[1.0, 2.0]), (Verdict::Pass, true, Some("Too tall")));
        assert_eq!(judged("height", &[1.0, 2.5]), (Verdict::KnownMiss, false, Some("Too tall")));
        for worse in [3.1, 0.9, f64::NAN] {
            assert_eq!(judged("height", &[2.5, worse]), (Verdict::Fail, false, Some("Too tall")));
        }
    }
}
