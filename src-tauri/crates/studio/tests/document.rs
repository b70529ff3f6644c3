//! The ways in which a document could lose work.

use std::sync::mpsc;

use ecotone_render::Scene;
use ecotone_studio::session::{Command, Observer, Session, Status};
use ecotone_studio::{Backend, Document, Edit, Layer, NewProject, Simulation, check_project, export};
use ecotone_world::Unwatched;

fn small_valley() -> Document {
    let mut project = NewProject::default();
    project.scale.width_m = Some(40.0);
    Document::new(project.build().unwrap().0)
}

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

struct Deaf;

impl Observer for Deaf {
    fn changed(&mut self, _status: &Status, _scene: &Scene) {}

    fn warned(&mut self, warning: String) {
        panic!("{warning}");
    }
}

#[test]
fn a_reply_knows_of_the_commands_queued_before_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("p");
    small_valley().save_as(&path).unwrap();
    let session = Session::start(Some(path), || Simulation::new(Backend::Cpu).unwrap(), Deaf);
    let (sender, replies) = mpsc::channel();
    for command in [Command::Pause, Command::Step, Command::Pause, Command::SaveAs { path: folder.path().join("bare") }]
    {
        let sender = sender.clone();
        session.send(command, move |done| sender.send(done.unwrap().unsaved).unwrap());
    }
    assert!(replies.iter().take(4).eq([false, true, true, false]));
    assert_eq!(Document::open(&folder.path().join("bare.ecotone")).unwrap().world().year, 1);
}
