//! Snapshots, their cost, and their comparison.

use std::sync::Arc;

use ecotone_studio::{Comparison, Document, Edit, Setting, Tool, check_project};
use ecotone_world::{Mask, Unwatched};
use glam::Vec2;

use crate::{dab, forest, grow, hard, paint, valley, within};

#[test]
fn ten_snapshots_that_differ_by_a_small_stroke_add_under_a_tenth() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut document) = (folder.path().join("p"), Document::new(valley(250.0, 1)));
    let size = || path.metadata().unwrap().len();
    grow(&mut document, 60);
    document.save_as(&path).unwrap();
    let (first_bytes, first_plants) = (size(), document.world().plants.row_count());
    let mut hashes = Vec::new();
    for index in 0..10_u8 {
        let (x, y) = (15.0 + 22.0 * f32::from(index), [30.0, 222.0][usize::from(index % 2)]);
        let tool = Tool::Paint { mask: Mask::Blocked, value: 1.0 };
        document
            .edit(&Edit::Stroke { tool, brush: hard(4.0), points: vec![[x, y, 1.0], [x + 15.0, y + 8.0, 1.0]] })
            .unwrap();
        document.add_snapshot(&index.to_string(), "").unwrap();
        hashes.push(document.world().state_hash());
    }
    println!("{first_bytes} bytes became {}", size());
    assert!(document.world().plants.row_count() < first_plants - 30);
    assert!(size() < first_bytes + first_bytes / 10);

    // The first ones hold the bases of the rest.
    document.save().unwrap();
    (0..5).for_each(|index| document.delete_snapshot(&index.to_string()).unwrap());
    assert!((5..10).all(|index| document.snapshot_world(&index.to_string()).unwrap().state_hash() == hashes[index]));
    assert!(check_project(&path, &Unwatched).unwrap().iter().all(|verdict| verdict.fault.is_none()));
}

#[test]
fn snapshots_branch_and_leave_the_saved_state_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut document) = (folder.path().join("p"), forest());
    document.edit(&Edit::Set { settings: vec![Setting::SnapshotEveryYears(10)] }).unwrap();
    document.save_as(&path).unwrap();
    let saved = document.world().state_hash();
    document.add_snapshot("root", "a <b>note</b>").unwrap();
    assert!(Document::open(&path).unwrap().is_at_base());
    for _ in 0..2 {
        document.restore_snapshot("root").unwrap();
        grow(&mut document, 7);
        document.edit(&paint(Mask::Blocked, 1.0, [9.0, 9.0], 9.0)).unwrap();
    }
    document.relabel_snapshot("Year 30 (2)", "second", "kept").unwrap();
    let infos = document.snapshot_infos().unwrap();
    let tree: Vec<_> = infos.iter().map(|one| (&*one.name, one.parent.as_deref(), &*one.note, one.automatic)).collect();
    assert_eq!(
        tree,
        [
            ("root", None, "a <b>note</b>", false),
            ("Year 30", Some("root"), "", true),
            ("second", Some("root"), "kept", false)
        ]
    );
    assert!(infos[0].own_bytes > 20 * infos[1].own_bytes, "the twins share their data: {infos:?}");
    assert_eq!(image::load_from_memory(&document.snapshot_thumbnail("root").unwrap()).unwrap().width(), 112);
    assert_eq!((Document::open(&path).unwrap().world().state_hash(), document.base()), (saved, Some("second")));

    document.delete_snapshot("second").unwrap();
    document.save().unwrap();
    let reopened = Document::open(&path).unwrap();
    assert_eq!((reopened.base(), &reopened.world().timeline), (Some("root"), &document.world().timeline));
}

#[test]
fn a_comparison_shows_what_was_cut_and_what_was_set() {
    let mut document = forest();
    let (before, cut) = (Arc::clone(document.world()), within(&document, [24.0, 48.0], 20.0).len());
    document.edit(&dab(Tool::Erase { species: None }, hard(20.0), [24.0, 48.0])).unwrap();
    document.edit(&paint(Mask::Share { species: "scots-pine".into() }, 1.0, [9.0, 9.0], 5.0)).unwrap();
    document.edit(&Edit::Set { settings: vec![Setting::WindMPerS(9.0)] }).unwrap();
    let comparison = Comparison::new([None, None], [Arc::clone(&before), Arc::clone(document.world())]);
    let diff = &comparison.info.diff;
    assert_eq!((diff.dead, diff.new, diff.grown, &diff.shares[..]), (cut, 0, 0, &["scots-pine".to_owned()][..]));
    assert!(diff.settings.keys().eq(["wind_m_per_s"]) && diff.edited_species.is_empty());

    let changes = &comparison.changes.world;
    changes.check().unwrap();
    assert_eq!(changes.plants.iter().filter(|plant| plant.vigour == 0.0).count(), cut);
    assert!(comparison.height_change_m.range().is_some_and(|(low_m, high_m)| low_m < -5.0 && high_m == 0.0));
    let [earlier, later] = comparison.transect(Vec2::new(0.0, 48.0), Vec2::new(96.0, 48.0)).canopy_m;
    assert!(earlier[60..140].iter().sum::<f32>() > 80.0 && later[60..140].iter().all(|&height_m| height_m == 0.0));
    assert_eq!(earlier[250..], later[250..]);
}
