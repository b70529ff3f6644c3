//! The ways in which a document could lose work.

use ecotone_studio::{Document, Edit, Layer, check_project, export};
use ecotone_world::{Mask, Unwatched};

use crate::{forest, small_valley};

#[test]
fn a_journal_left_by_the_file_before_is_removed_with_it() {
    let folder = tempfile::tempdir().unwrap();
    let (path, journal) = (folder.path().join("p"), folder.path().join("p-journal"));
    std::fs::write(&journal, [0; 4096]).unwrap();
    small_valley().save_as(&path).unwrap();
    assert!(
        !journal.exists() && check_project(&path, &Unwatched).unwrap().iter().all(|verdict| verdict.fault.is_none())
    );
}

#[test]
fn save_as_takes_the_snapshots_along_or_else_saves_the_world_without_them() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second, third] = ["first", "second", "third"].map(|name| folder.path().join(name));
    let mut document = small_valley();
    document.save_as(&first).unwrap();
    document.save_snapshot("kept").unwrap();
    assert!(document.save_as(&second).unwrap().is_empty() && document.snapshots().unwrap().len() == 1);

    std::fs::write(&second, "overwritten by something else").unwrap();
    assert!(document.save().is_err());
    assert!(document.save_as(&third).unwrap()[0].contains("snapshots were not copied"));
    assert_eq!(Document::open(&third).unwrap().world().state_hash(), document.world().state_hash());
}

#[test]
fn an_imported_terrain_is_not_saved_over_the_old_project() {
    let folder = tempfile::tempdir().unwrap();
    let mut document = small_valley();
    document.save_as(&folder.path().join("p")).unwrap();
    let path = folder.path().join("lake.asc");
    std::fs::write(&path, "ncols 3\nnrows 1\ncellsize 600\nnodata_value 0\n5 0 5").unwrap();
    let warnings = document.edit(&Edit::ImportTerrain { path, cell_m: None, height_m: None }).unwrap();
    assert!(warnings[0].starts_with("100% of the detail region has no data"));
    assert!(document.path().is_none() && document.is_unsaved() && document.save().is_err());
}

#[test]
fn an_exported_mask_paints_back_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let (mut document, image) = (small_valley(), folder.path().join("density.tif"));
    let before = document.world().state_hash();
    export(document.world(), &image, Some("density"), None).unwrap();
    document.edit(&Edit::Paint { layer: Layer::Density, image }).unwrap();
    assert_eq!(document.world().state_hash(), before);
}

#[test]
fn a_painted_mask_goes_out_as_a_png_and_comes_back() {
    let folder = tempfile::tempdir().unwrap();
    let (mut document, image) = (forest(), folder.path().join("oak.png"));
    let mask = Mask::Share { species: "english-oak".into() };
    document.edit(&crate::paint(mask.clone(), 0.6, [20.0, 70.0], 10.0)).unwrap();
    export(document.world(), &image, Some(&mask.name()), None).unwrap();
    document.edit(&Edit::ReplaceMask { mask: mask.clone(), image: None }).unwrap();
    assert!(document.world().mask(&mask).is_none());
    document.edit(&Edit::ReplaceMask { mask: mask.clone(), image: Some(image) }).unwrap();
    let share = document.world().mask(&mask).unwrap();
    assert!((share.nearest([20.0, 70.0].into()) - 0.6).abs() < 1e-4 && share.nearest([20.0, 26.0].into()) == 0.0);
}

#[test]
fn a_saved_project_keeps_the_seal_on_its_site() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut document) = (folder.path().join("p"), forest());
    document.save_as(&path).unwrap();
    let fingerprint = document.world().site_seal.clone();
    drop(document);
    assert!(fingerprint.is_some() && Document::open(&path).unwrap().world().site_seal == fingerprint);
}
