//! Finding what is built in, by its id.

use ecotone_world::{Invalid, Species};

/// Species of the built-in library.
pub fn library_species(ids: &[String]) -> Result<Vec<Species>, Invalid> {
    let library = Species::built_in();
    ids.iter().map(|id| find("species", &library, id.trim(), |species| &species.id)).collect()
}

pub fn find<T: Clone>(kind: &str, all: &[T], id: &str, id_of: fn(&T) -> &String) -> Result<T, Invalid> {
    all.iter().find(|one| id_of(one) == id).cloned().ok_or_else(|| {
        let ids: Vec<&str> = all.iter().map(|one| id_of(one).as_str()).collect();
        Invalid(format!("there is no {kind} {id:?}: use one of {}", ids.join(", ")))
    })
}
