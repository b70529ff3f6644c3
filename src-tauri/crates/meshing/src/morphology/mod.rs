//! How a species is modelled. No model of growth reads it, so a change to it moves no plant.

pub mod rosette;
pub mod trunk;
pub mod twig;
mod twig_library;

use ecotone_world::{Extension, Invalid, Species};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub use self::trunk::Trunk;
pub use self::twig::{Arrangement, Crown, Leaf, LeafKind, Organ, OrganShape, Shoots, Twig};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Morphology {
    pub twig: Twig,
    pub trunk: Trunk,
}

impl Morphology {
    /// The species' own if it has a sound one, or else the built-in one. It parses text, so keep the result.
    pub fn of(species: &Species) -> Self {
        Self::own(species).ok().flatten().unwrap_or_else(|| Self::built_in(species))
    }

    pub fn built_in(species: &Species) -> Self {
        Self { twig: Twig::built_in(species), trunk: Trunk::built_in(species) }
    }

    /// What stands under the `morphology` key of a species' record.
    pub fn own(species: &Species) -> Result<Option<Self>, Invalid> {
        let Some(json) = species.extension(Extension::Morphology) else { return Ok(None) };
        let own: Self = serde_json::from_str(json)
            .map_err(|error| Invalid(format!("its morphology has {error}: mend it, or remove that key")))?;
        own.twig.check()?;
        own.trunk.check()?;
        Ok(Some(own))
    }
}
