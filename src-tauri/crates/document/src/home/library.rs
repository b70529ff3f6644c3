//! The personal library: species that are shared between projects.

use std::fmt::Debug;
use std::fs::File;
use std::path::Path;

use ecotone_formats::{FormatError, read_species, write_species};
use ecotone_meshing::morphology::Morphology;
use ecotone_world::{Extension, Species, in_range, limits};
use serde::Serialize;
use ts_rs::TS;

use super::Home;
use crate::Error;

const FILE: &str = "species.json";

#[derive(Debug, Clone, Serialize, TS)]
pub struct LibraryEntry {
    pub species: Species,
    /// The built-in species that looks the same, and whose picture serves.
    pub looks_like: Option<String>,
}

impl LibraryEntry {
    pub fn list(species: &[Species]) -> Vec<Self> {
        let built_in = Species::built_in();
        let known: Vec<_> = built_in.iter().map(looks).collect();
        let entry = |(species, own): (&Species, _)| {
            let alike = known.iter().position(|other| *other == own);
            Self { species: species.clone(), looks_like: alike.map(|index| built_in[index].id.clone()) }
        };
        species.iter().zip(species.iter().map(looks)).map(entry).collect()
    }
}

/// All of a species that shows in its picture.
pub(super) fn looks(species: &Species) -> impl PartialEq + Debug {
    (
        [species.height_m, species.growth_m_per_year, species.lifespan_years],
        &species.form,
        &species.physiology,
        &species.appearance,
        // The scientific name counts only through this.
        Morphology::of(species),
        species.extension(Extension::Images),
    )
}

/// An id for a name that none of `taken` has.
pub fn free_id(name: &str, taken: &[String]) -> String {
    let plain = Species::id_from(name);
    let numbered = (2..).map(|number| Species::id_from(&format!("{plain:.80} {number}")));
    std::iter::once(plain.clone()).chain(numbered).find(|id| !taken.contains(id)).unwrap_or_default()
}

impl Home {
    pub fn library(&self) -> Result<Vec<Species>, Error> {
        let path = self.0.join(FILE);
        Ok(if path.exists() { read_species(&path)? } else { Vec::new() })
    }

    /// Replaces the species with the same ids, and adds the rest.
    pub fn put_in_library(&self, new: &[Species]) -> Result<(), Error> {
        new.iter().try_for_each(crate::species::check)?;
        self.change_library(|library| {
            for species in new {
                let species = Species { id: Species::id_from(&species.id), ..species.clone() };
                match library.iter_mut().find(|kept| kept.id == species.id) {
                    Some(kept) => *kept = species,
                    None => library.push(species),
                }
            }
        })
    }

    /// Adds a file's species, and returns how many were new. One whose id is taken by another gets a free id.
    pub fn import_into_library(&self, path: &Path) -> Result<usize, Error> {
        let (read, mut added) = (crate::species::read(path)?, 0);
        self.change_library(|library| {
            for species in read {
                if !library.iter().any(|kept| *kept == Species { id: kept.id.clone(), ..species.clone() }) {
                    let taken: Vec<String> = library.iter().map(|kept| kept.id.clone()).collect();
                    library.push(Species { id: free_id(&species.id, &taken), ..species });
                    added += 1;
                }
            }
        })?;
        Ok(added)
    }

    pub fn remove_from_library(&self, id: &str) -> Result<(), Error> {
        self.change_library(|library| library.retain(|species| species.id != id))
    }

    /// A library that cannot be read is never written over.
    fn change_library(&self, change: impl FnOnce(&mut Vec<Species>)) -> Result<(), Error> {
        // Two windows may change it at once.
        let path = self.make("")?.join("species.lock");
        let lock = File::create(&path).and_then(|lock| lock.lock().map(|()| lock));
        let _lock = lock.map_err(|error| FormatError::writing(&path, &error))?;
        let mut library = self.library()?;
        change(&mut library);
        in_range("the number of species in the library", library.len(), 0..=limits::MAX_SPECIES)?;
        Ok(write_species(&self.0.join(FILE), &library)?)
    }
}
