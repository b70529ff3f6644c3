//! Any sequence of edits, undone, gives back the same state.

use ecotone_studio::{Brush, Disturbance, Edit, Placement, PlantChange, Setting, Tool};
use ecotone_world::{Mask, Species};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{SIDE_M, forest};

fn species() -> impl Strategy<Value = String> {
    prop::sample::select(vec!["scots-pine", "english-oak", "olive"]).prop_map(str::to_owned)
}

fn mask() -> impl Strategy<Value = Mask> {
    prop_oneof![prop::sample::select(Mask::FIELDS.to_vec()), species().prop_map(|species| Mask::Share { species })]
}

/// Some lie off the terrain.
fn point() -> impl Strategy<Value = [f32; 2]> {
    [-5.0..SIDE_M + 5.0, -5.0..SIDE_M + 5.0]
}

fn stroke() -> impl Strategy<Value = Edit> {
    let tool = prop_oneof![
        4 => (mask(), 0.0..=1.0_f32).prop_map(|(mask, value)| Tool::Paint { mask, value }),
        1 => (species(), prop::sample::select(vec![0.0, 0.5])).prop_map(|(species, size)| Tool::Plant { species, size, spacing_m: 5.0 }),
        1 => prop::option::of(species()).prop_map(|species| Tool::Erase { species }),
        1 => prop::option::of(species()).prop_map(|species| Tool::Thin { species }),
    ];
    let points = prop::collection::vec(point().prop_map(|[x, y]| [x, y, 0.9]), 1..4);
    (tool, 0.5..25.0_f32, 0.0..=1.0_f32, points).prop_map(|(tool, radius_m, falloff, points)| Edit::Stroke {
        tool,
        brush: Brush { radius_m, strength: 1.0, falloff, seed: 7 },
        points,
    })
}

fn edit() -> impl Strategy<Value = Edit> {
    let change = prop_oneof![
        Just(PlantChange::Remove),
        Just(PlantChange::Lock { locked: true }),
        point().prop_map(|to_m| PlantChange::Move { to_m })
    ];
    let setting = prop_oneof![
        (-100.0..100.0_f32).prop_map(Setting::LatitudeDeg),
        prop::collection::vec(species(), 1..3).prop_map(Setting::Species),
        point().prop_map(|[x, y]| Setting::Region([x / 2.0, y / 2.0, 40.0, 40.0])),
    ];
    let placement = || point().prop_map(|centre_m| Placement { centre_m, size_m: [9.0; 3], heading_deg: 30.0 });
    let taller = |(index, height_m): (usize, f32)| vec![Species { height_m, ..Species::built_in().swap_remove(index) }];
    prop_oneof![
        8 => stroke(),
        1 => prop::collection::vec(point(), 2..5).prop_map(|points_m| Edit::Road { points_m, width_m: 4.0 }),
        1 => (mask(), 0.0..30.0_f32).prop_map(|(mask, low)| Edit::Fill { mask, value: 0.7, slope_deg: [low, 90.0], elevation_m: [0.0, 9e3] }),
        1 => mask().prop_map(|mask| Edit::ReplaceMask { mask, image: None }),
        2 => (1..400_u64, change).prop_map(|(id, change)| Edit::ChangePlant { id, change }),
        2 => setting.prop_map(|setting| Edit::Set { settings: vec![setting] }),
        1 => placement().prop_map(|Placement { centre_m, size_m, heading_deg }| Edit::AddObstacle { centre_m, size_m, heading_deg }),
        1 => prop::option::of(placement()).prop_map(|to| Edit::ChangeObstacle { index: 0, to }),
        1 => (0..4_usize, 10.0..30.0_f32).prop_map(taller).prop_map(|species| Edit::PutSpecies { species }),
        1 => Just(Edit::Disturb { kind: Disturbance::Windthrow, area_m: None, share: 0.5 }),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    /// Some edits are followed by two undos and a redo, so that new steps also start from the middle of history.
    #[test]
    fn every_state_comes_back(steps in prop::collection::vec((edit(), prop::bool::weighted(0.2)), 1..14)) {
        let mut document = forest();
        let mut hashes = vec![document.world().state_hash()];
        for (edit, backs_up) in steps {
            if document.edit(&edit).is_ok() {
                hashes.push(document.world().state_hash());
            }
            if backs_up && hashes.len() > 2 {
                document.undo();
                document.undo();
                document.redo();
                hashes.pop();
            }
            prop_assert_eq!(&document.world().state_hash(), hashes.last().unwrap());
            document.world().check().unwrap();
        }
        for hash in hashes.iter().rev().skip(1) {
            document.undo();
            prop_assert_eq!(&document.world().state_hash(), hash);
        }
        prop_assert!(document.step_labels()[0].is_none() && !document.is_unsaved());
        for hash in &hashes[1..] {
            document.redo();
            prop_assert_eq!(&document.world().state_hash(), hash);
        }
    }
}
