//! What the experiments report.

use serde::Serialize;

/// A measured quantity and its accepted range.
#[derive(Debug, Clone, Serialize)]
pub struct Check {
    /// The experiment's name, a slash, and the quantity's.
    pub name: String,
    /// The mean over the seeds.
    pub measured: f64,
    pub low: f64,
    pub high: f64,
    /// Whether every seed's value lies in the range. A known miss has not passed.
    pub passed: bool,
    pub by_seed: Vec<f64>,
    /// Where the range comes from.
    pub source: &'static str,
}

/// A check, with how much it proves and how it came out.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Finding {
    #[serde(flatten)]
    pub check: Check,
    pub basis: Basis,
    pub verdict: Verdict,
    /// If the check is listed as a known miss, what the model gets wrong there.
    pub known_miss: Option<&'static str>,
}

/// What a check rests on, from the strongest evidence to the weakest. In doubt, a check claims the weaker.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Basis {
    /// Measurements of real vegetation that were kept out of all tuning. Only this is an independent test.
    HeldOut,
    /// Measurements of real vegetation that the model was tuned to match.
    Tuned,
    /// A range that we chose, around a pattern from the literature.
    OwnRange,
    /// It holds by construction, and shows only that the parts are connected.
    Plumbing,
}

impl Basis {
    /// As the printed report and the manual call it.
    pub fn label(self) -> &'static str {
        match self {
            Self::HeldOut => "held out",
            Self::Tuned => "tuned",
            Self::OwnRange => "own range",
            Self::Plumbing => "plumbing",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    Pass,
    /// Out of range, as the manual says it is, and no further out than that.
    KnownMiss,
    Fail,
}

/// The number of findings with each verdict.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    pub passed: usize,
    pub known_misses: usize,
    pub failed: usize,
}

impl Tally {
    pub fn of<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> Self {
        let mut tally = Self { passed: 0, known_misses: 0, failed: 0 };
        for finding in findings {
            match finding.verdict {
                Verdict::Pass => tally.passed += 1,
                Verdict::KnownMiss => tally.known_misses += 1,
                Verdict::Fail => tally.failed += 1,
            }
        }
        tally
    }
}
