//! The years so far.

use ecotone_world::{Census, World};
use serde::Serialize;
use ts_rs::TS;

/// The timeline as columns.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Charts {
    pub years: Vec<u32>,
    /// In the order of the species.
    pub series: Vec<Series>,
}

/// A value for each year, or none where there was no census or no plant.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Series {
    pub species: String,
    pub plants: Vec<Option<f32>>,
    pub biomass_t: Vec<Option<f32>>,
    pub mean_age_years: Vec<Option<f32>>,
    pub mean_height_m: Vec<Option<f32>>,
}

impl Charts {
    /// The present year is counted afresh, since it may have been edited.
    pub fn of(world: &World) -> Self {
        let recorded = world.timeline.values().flat_map(|series| series.iter().map(|census| census.year));
        let mut years: Vec<u32> = recorded.chain([world.year]).collect();
        years.sort_unstable();
        years.dedup();
        let series = world.species.iter().zip(world.census()).map(|(species, present)| {
            let past = world.timeline.get(&species.id).map_or(&[][..], |series| series);
            let census_of = |&year: &u32| match past.binary_search_by_key(&year, |census| census.year) {
                _ if year == present.year => Some(present),
                found => found.ok().map(|index| past[index]),
            };
            let column =
                |value: fn(Census) -> Option<f32>| years.iter().map(|year| census_of(year).and_then(value)).collect();
            Series {
                species: species.id.clone(),
                plants: column(|census| Some(census.plants as f32)),
                biomass_t: column(|census| Some(census.biomass_t)),
                mean_age_years: column(|census| (census.plants > 0).then_some(census.mean_age_years)),
                mean_height_m: column(|census| (census.plants > 0).then_some(census.mean_height_m)),
            }
        });
        Self { series: series.collect(), years }
    }
}
