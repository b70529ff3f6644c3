//! What each tool does, and what growth makes of it.

use ecotone_studio::inspect::{Charts, Limit, PlantInfo, pick};
use ecotone_studio::{Brush, Disturbance, Document, Edit, PlantChange, Tool};
use ecotone_world::{FieldName, Mask, Plant};
use glam::{Vec2, Vec3};

use crate::{SIDE_M, bare_valley, dab, forest, grow, hard, paint, tallest, within};

const MIDDLE_M: [f32; 2] = [48.0, 48.0];

fn shade(document: &Document) -> f32 {
    let light = document.world().field(FieldName::GroundLight);
    let points_m = (0..1600_u16).map(|i| Vec2::new((i % 40).into(), (i / 40).into()) * SIDE_M / 40.0);
    points_m.filter(|&point_m| light.at(point_m) < 0.5).count() as f32 / 1600.0
}

#[test]
fn nothing_stands_or_grows_on_blocked_soil() {
    let mut document = forest();
    let road = Edit::Road { points_m: vec![[0.0, 10.0], [48.0, 20.0], [96.0, 10.0]], width_m: 6.0 };
    let steep = Edit::Fill { mask: Mask::Blocked, value: 1.0, slope_deg: [28.0, 90.0], elevation_m: [0.0, 9e3] };
    assert!(within(&document, MIDDLE_M, 15.0).len() > 10 && !within(&document, [48.0, 20.0], 3.0).is_empty());
    let sow = Tool::Plant { species: "silver-birch".into(), size: 0.0, spacing_m: 1.0 };
    for edit in [paint(Mask::Blocked, 1.0, MIDDLE_M, 16.0), road, steep, dab(sow, hard(30.0), MIDDLE_M)] {
        document.edit(&edit).unwrap();
    }
    for _ in 0..30 {
        let world = document.world();
        assert!(world.plants.iter().all(|plant| !world.is_blocked(plant.position_m.truncate())));
        assert!(within(&document, MIDDLE_M, 15.0).is_empty() && within(&document, [48.0, 20.0], 2.5).is_empty());
        grow(&mut document, 1);
    }
    assert!(document.world().plants.living().count() > 100);
}

#[test]
fn unblocking_takes_the_road_away() {
    let mut document = forest();
    document.edit(&Edit::Road { points_m: vec![[0.0, 48.0], [96.0, 48.0]], width_m: 4.0 }).unwrap();
    document.edit(&paint(Mask::Blocked, 0.0, MIDDLE_M, 8.0)).unwrap();
    let road = document.world().field(FieldName::Road);
    assert_eq!([10.0, 48.0].map(|x| road.at(Vec2::new(x, 48.0))), [1.0, 0.0]);
}

#[test]
fn strength_falloff_and_pressure_shape_a_stroke_at_any_rate_of_events() {
    let painted = |brush: Brush, pressure: f32, pieces: u16, at_m: [f32; 2]| {
        let x_m = |i: u16| if pieces == 0 { 48.0 } else { SIDE_M * f32::from(i) / f32::from(pieces) };
        let points = (0..=pieces).map(|i| [x_m(i), 48.0, pressure]).collect();
        let stroke = Edit::Stroke { tool: Tool::Paint { mask: Mask::Blocked, value: 1.0 }, brush, points };
        stroke.apply(forest().world()).unwrap().0.field(FieldName::Blocked).at(at_m.into())
    };
    let soft = Brush { falloff: 1.0, ..hard(10.0) };
    assert_eq!([48.0, 57.0, 59.0].map(|y| painted(hard(10.0), 1.0, 1, [48.0, y])), [1.0, 1.0, 0.0]);
    assert!((painted(soft, 1.0, 0, [48.0, 53.0]) - 0.5).abs() < 0.05);
    assert_eq!(painted(hard(10.0), 0.25, 0, MIDDLE_M), 0.25);
    let [coarse, fine] = [30, 300].map(|pieces| painted(Brush { strength: 0.4, ..hard(10.0) }, 1.0, pieces, MIDDLE_M));
    assert!((0.35..0.55).contains(&fine) && (coarse - fine).abs() < 0.06, "{coarse} {fine}");
}

#[test]
fn a_fill_keeps_to_its_altitudes() {
    let mut document = forest();
    let terrain = document.world().terrain.clone();
    let elevation_m = [terrain.median_m(), terrain.max_m()];
    document.edit(&Edit::Fill { mask: Mask::Density, value: 0.0, slope_deg: [0.0, 90.0], elevation_m }).unwrap();
    let heights_m = || document.world().plants.iter().map(|plant| plant.position_m.z);
    assert!(heights_m().count() > 50 && heights_m().all(|z| z < elevation_m[0] + 0.3));
}

#[test]
fn sparse_land_stays_sparse_and_empty_land_empty() {
    for seed in 1..=3 {
        let [empty, sparse, dense] = [0.0, 0.15, 1.0].map(|density| {
            let mut document = bare_valley(seed);
            document.edit(&paint(Mask::Density, density, MIDDLE_M, 200.0)).unwrap();
            grow(&mut document, 120);
            shade(&document)
        });
        assert!(empty == 0.0 && (0.1..0.65).contains(&sparse) && dense > 0.85, "{empty} {sparse} {dense}");
    }
}

#[test]
fn a_species_takes_the_ground_that_is_kept_for_it() {
    for seed in 1..=3 {
        let mut document = bare_valley(seed);
        for (species, radius_m) in [("scots-pine", 30.0), ("english-oak", 22.0)] {
            document.edit(&paint(Mask::Share { species: species.into() }, 1.0, [24.0, 24.0], radius_m)).unwrap();
        }
        grow(&mut document, 20);
        let oak = document.world().species_index("english-oak").unwrap();
        let oaks = |plants: Vec<Plant>| {
            plants.iter().filter(|plant| plant.species == oak).count() as f32 / plants.len() as f32
        };
        assert_eq!(oaks(within(&document, [24.0, 24.0], 21.0)), 1.0);
        assert!(oaks(within(&document, [72.0, 72.0], 22.0)) < 0.4);
    }
}

#[test]
fn poor_soil_stunts_and_is_named_as_the_limit() {
    let [good, poor] = [1.0, 0.0].map(|quality| {
        let mut document = bare_valley(1);
        document.edit(&paint(Mask::SoilQuality, quality, MIDDLE_M, 200.0)).unwrap();
        grow(&mut document, 40);
        PlantInfo::of(document.world(), tallest(&document).id).unwrap()
    });
    assert!(poor.height_m < 0.8 * good.height_m, "{poor:?} {good:?}");
    assert!(poor.limit == Some(Limit::Soil) && good.limit != Some(Limit::Soil));
}

#[test]
fn planting_keeps_its_spacing_and_its_size() {
    let mut document = bare_valley(1);
    let tool = Tool::Plant { species: "norway-spruce".into(), size: 0.6, spacing_m: 6.0 };
    for at_m in [MIDDLE_M, [50.0, 48.0]] {
        document.edit(&dab(tool.clone(), hard(25.0), at_m)).unwrap();
    }
    let plants = within(&document, MIDDLE_M, 28.0);
    assert!(
        plants.len() > 15
            && plants.iter().all(|plant| (14.0..26.0).contains(&plant.height_m) && plant.module_count > 5)
    );
    assert!(plants.iter().all(|plant| within(&document, plant.position_m.truncate().into(), 5.99).len() == 1));
    grow(&mut document, 5);
    assert!(tallest(&document).age_years > 30);
    document.world().check().unwrap();
}

#[test]
fn thinning_takes_its_share_once_a_stroke_and_erasing_can_keep_to_a_species() {
    let mut document = forest();
    let before = within(&document, MIDDLE_M, 40.0).len() as f32;
    for _ in 0..3 {
        document.edit(&dab(Tool::Thin { species: None }, Brush { strength: 0.3, ..hard(40.0) }, MIDDLE_M)).unwrap();
    }
    assert!((within(&document, MIDDLE_M, 40.0).len() as f32 / before - 0.7).abs() < 0.06);
    document.edit(&dab(Tool::Erase { species: Some("norway-spruce".into()) }, hard(40.0), MIDDLE_M)).unwrap();
    let is_spruce = |plant: &Plant| plant.species == 0;
    let left = within(&document, MIDDLE_M, 40.0);
    assert!(!left.is_empty() && !left.iter().any(is_spruce) && document.world().plants.living().any(is_spruce));
}

#[test]
fn a_locked_plant_is_kept_as_it_is_and_a_moved_one_keeps_its_id() {
    let mut document = forest();
    let tree = tallest(&document);
    assert_eq!(pick(document.world(), tree.position_m + Vec3::Z * 100.0, -Vec3::Z), Some(tree.id));
    for change in [PlantChange::Lock { locked: true }, PlantChange::Move { to_m: [90.0, 5.0] }] {
        document.edit(&Edit::ChangePlant { id: tree.id, change }).unwrap();
    }
    document.edit(&dab(Tool::Erase { species: None }, hard(200.0), MIDDLE_M)).unwrap();
    document.edit(&Edit::Disturb { kind: Disturbance::Kill, area_m: None, share: 1.0 }).unwrap();
    grow(&mut document, 10);
    let kept = PlantInfo::of(document.world(), tree.id).unwrap();
    assert_eq!(
        (kept.alive, kept.height_m, kept.age_years, kept.position_m[0]),
        (true, tree.height_m, tree.age_years, 90.0)
    );
    document.edit(&Edit::ChangePlant { id: tree.id, change: PlantChange::Remove }).unwrap();
    assert!(PlantInfo::of(document.world(), tree.id).is_none());
    document.world().check().unwrap();
}

#[test]
fn the_charts_hold_every_year_and_end_with_the_edited_present() {
    let mut document = forest();
    document.edit(&dab(Tool::Erase { species: None }, hard(200.0), MIDDLE_M)).unwrap();
    let Charts { years, series } = Charts::of(document.world());
    assert!(years.into_iter().eq(1..=25) && series.len() == 6);
    let pine = &series[1];
    assert!(pine.biomass_t[23] > pine.biomass_t[10] && pine.mean_height_m[23] > Some(1.0));
    assert_eq!((pine.plants[24], pine.mean_age_years[24]), (Some(0.0), None));
}
