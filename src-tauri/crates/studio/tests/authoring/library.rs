//! The personal library, and the editor's preview.

use ecotone_formats::write_species;
use ecotone_studio::portrait::Preview;
use ecotone_studio::{Home, LibraryEntry};
use ecotone_world::Species;

fn spruce() -> Species {
    Species::built_in().swap_remove(0)
}

#[test]
fn an_import_replaces_nothing_and_adds_nothing_twice() {
    let folder = tempfile::tempdir().unwrap();
    let (home, file) = (Home::new(folder.path().join("home")), folder.path().join("theirs.json"));
    home.put_in_library(&[spruce()]).unwrap();
    write_species(&file, &[Species { height_m: 12.0, ..spruce() }]).unwrap();
    assert_eq!([(); 2].map(|()| home.import_into_library(&file).unwrap()), [1, 0]);
    let entries = LibraryEntry::list(&home.library().unwrap());
    let listed: Vec<_> = entries.iter().map(|entry| (&*entry.species.id, entry.looks_like.as_deref())).collect();
    assert_eq!(listed, [("norway-spruce", Some("norway-spruce")), ("norway-spruce-2", None)]);
    home.remove_from_library("norway-spruce").unwrap();
    assert_eq!(home.library().unwrap().len(), 1);
}

#[test]
fn a_library_that_cannot_be_read_is_not_written_over() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("species.json"), "[{ half an edit").unwrap();
    assert!(Home::new(folder.path().to_owned()).put_in_library(&[spruce()]).is_err());
    assert_eq!(std::fs::read_to_string(folder.path().join("species.json")).unwrap(), "[{ half an edit");
}

#[test]
fn a_preview_answers_to_age_company_and_edits() {
    let mut preview = Preview::default();
    let mut measure = |species: &Species, in_stand, age_years| preview.show(species, in_stand, age_years).unwrap().2;
    let [old, young] = [100, 20].map(|age_years| measure(&spruce(), false, age_years));
    assert!(old.plants == 1 && old.height_m > 25.0 && young.height_m < 12.0);
    assert_eq!(measure(&spruce(), false, 100), old);
    assert!(measure(&spruce(), true, 100).plants > 10);
    assert!(measure(&Species { height_m: 15.0, ..spruce() }, false, 100).height_m < 18.0);
}
