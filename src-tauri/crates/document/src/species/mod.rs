//! Species on their way in, with the parts of a record that only drawing reads: its morphology and its pictures.

mod handles;

use std::path::Path;

use ecotone_formats::{FormatError, read_bark, read_leaf};
pub use ecotone_meshing::images::SpeciesImages;
use ecotone_meshing::images::{self, BARK_SIDE_PX, LEAF_SIDE_PX};
pub use ecotone_meshing::morphology::Morphology;
use ecotone_world::{Invalid, Prototype, Species};
use serde::Deserialize;
use ts_rs::TS;

pub use self::handles::ImageHandles;
use crate::{Error, Warnings};

/// Checks a whole record, which [`Species::check`] alone does not.
pub fn check(species: &Species) -> Result<(), Invalid> {
    species.check(&Prototype::built_in()).and_then(|()| check_extensions(species))
}

pub(crate) fn check_extensions(species: &Species) -> Result<(), Invalid> {
    let checked = Morphology::own(species).and_then(|_| SpeciesImages::of(species)?.check());
    checked.map_err(|cause| Invalid(format!("species {:?}: {cause}", species.id)))
}

/// Reads a library, and checks each whole record.
pub fn read(path: &Path) -> Result<Vec<Species>, FormatError> {
    let species = ecotone_formats::read_species(path)?;
    species.iter().try_for_each(check_extensions).map_err(|cause| FormatError::reading(path, cause))?;
    Ok(species)
}

/// What an artist's own picture shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ImagePart {
    Leaf,
    Bark,
}

impl ImagePart {
    /// Reads any picture, and returns it as a record holds it.
    pub fn import(self, path: &Path) -> Result<(String, Warnings), Error> {
        let (url, warning) = match self {
            Self::Leaf => read_leaf(path, LEAF_SIDE_PX).map(|leaf| (images::leaf_url(leaf.picture), leaf.warning))?,
            Self::Bark => read_bark(path, BARK_SIDE_PX).map(|bark| (images::bark_url(bark.picture), bark.warning))?,
        };
        Ok((url, warning.into_iter().collect()))
    }

    /// Gives a species the picture in a file, or with none its painted one again.
    pub fn replace(self, species: &mut Species, path: Option<&Path>) -> Result<Warnings, Error> {
        let (url, warnings) = path.map(|path| self.import(path)).transpose()?.unzip();
        let mut images = SpeciesImages::of(species)?;
        match self {
            Self::Leaf => images.leaf = url,
            Self::Bark => images.bark = url,
        }
        images.put_in(species);
        Ok(warnings.unwrap_or_default())
    }
}
