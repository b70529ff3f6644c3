//! What one seed's run of an experiment gives.

use super::chart::Chart;
use super::finding::Basis;

pub struct Outcome {
    pub readings: Vec<Reading>,
    pub charts: Vec<Chart>,
}

/// The least and the greatest accepted value.
pub type Range = [f64; 2];

pub struct Reading {
    pub quantity: String,
    pub value: f64,
    pub range: Range,
    pub source: Source,
}

impl Reading {
    pub fn new(quantity: impl Into<String>, value: f64, range: Range, source: Source) -> Self {
        Self { quantity: quantity.into(), value, range, source }
    }
}

/// Where a range comes from. "Thesis" in a citation is Makowski's of 2023.
#[derive(Clone, Copy)]
pub struct Source {
    pub basis: Basis,
    pub citation: &'static str,
}

impl Source {
    pub const fn tuned(citation: &'static str) -> Self {
        Self { basis: Basis::Tuned, citation }
    }

    pub const fn own_range(citation: &'static str) -> Self {
        Self { basis: Basis::OwnRange, citation }
    }

    pub const fn plumbing(citation: &'static str) -> Self {
        Self { basis: Basis::Plumbing, citation }
    }
}
