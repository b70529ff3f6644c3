//! Species libraries as JSON.

use std::collections::HashSet;
use std::io::Write;
use std::path::Path;

use ecotone_world::{Invalid, Prototype, Species, in_range, limits, refuse};

use crate::read::parse_file;
use crate::{FormatError, text, write_file};

/// Reads a list of species, or a single one. Ids that are not plain are made so.
pub fn read_species(path: &Path) -> Result<Vec<Species>, FormatError> {
    parse_file(path, parse_species)
}

pub fn write_species(path: &Path, species: &[Species]) -> Result<(), FormatError> {
    write_file(path, |out| {
        serde_json::to_writer_pretty(&mut *out, species)?;
        out.write_all(b"\n")
    })
}

pub fn parse_species(bytes: &[u8]) -> Result<Vec<Species>, Invalid> {
    let _span = tracing::debug_span!("parse species").entered();
    let text = text::decode(bytes);
    let read = match text.trim_start().chars().next() {
        Some('[') => serde_json::from_str(&text),
        Some('{') => serde_json::from_str(&text).map(|one| vec![one]),
        _ => refuse!("it is not JSON: give a species library that Ecotone has exported"),
    };
    let mut species: Vec<Species> =
        read.map_err(|error| Invalid(format!("{error}: mend it there, or export the library again")))?;
    in_range("the number of species", species.len(), 0..=limits::MAX_SPECIES)?;
    let (prototypes, mut ids) = (Prototype::built_in(), HashSet::new());
    for one in &mut species {
        one.id = Species::id_from(&text::tidy(&one.id));
        (one.name, one.scientific_name) = (text::tidy(&one.name), text::tidy(&one.scientific_name));
        one.check(&prototypes)?;
        if !ids.insert(one.id.clone()) {
            refuse!("the id {:?} is used twice: give each species its own", one.id);
        }
    }
    Ok(species)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_library_comes_back_as_it_was_written() {
        let folder = tempfile::tempdir().unwrap();
        write_species(&folder.path().join("all.json"), &Species::built_in()).unwrap();
        assert_eq!(read_species(&folder.path().join("all.json")).unwrap(), Species::built_in());
    }

    #[test]
    fn one_species_reads_with_a_plain_id_and_its_name_untouched() {
        let odd = Species { id: "=Föhre, 2".into(), name: "<b>Föhre".into(), ..Species::built_in().remove(0) };
        let text = serde_json::to_string(&odd).unwrap();
        let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(parse_species(&utf16).unwrap(), [Species { id: "föhre-2".into(), ..odd }]);
        assert!(parse_species(format!("[{text},{text}]").as_bytes()).unwrap_err().0.contains("twice"));
        assert!(
            parse_species(text.replace("\"height_m\"", "\"heigth_m\"").as_bytes()).unwrap_err().0.contains("heigth_m")
        );
    }
}
