//! How a species' leaves, blossom and fruit are modelled.

use ecotone_world::{Invalid, Species};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Twig {}

impl Twig {
    /// By the scientific name, or else by the species' appearance.
    pub fn built_in(_species: &Species) -> Self {
        Self {}
    }

    pub fn check(&self) -> Result<(), Invalid> {
        Ok(())
    }
}
