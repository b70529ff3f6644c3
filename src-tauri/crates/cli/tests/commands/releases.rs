//! A project of each released format opens whole.

use std::path::Path;

use serde_json::json;

use crate::Desk;

pub fn with_kept_project(name: &str) -> Desk {
    let (desk, kept) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../tests/projects"));
    std::fs::copy(kept.join(format!("{name}.ecotone")), desk.path("p")).unwrap();
    desk
}

#[test]
fn a_project_of_format_1_opens_whole_and_grows() {
    let desk = with_kept_project("format-1");
    assert_eq!(desk.run("check p").matches(": ok").count(), 4);
    let info = desk.json("info p");
    assert_eq!(
        (&info["year"], &info["snapshots"], &info["obstacles"]),
        (&json!(40), &json!(["young", "stormed"]), &json!(1))
    );
    assert_eq!((&info["plants"], &info["modules"]), (&json!(81), &json!(1422)));
    desk.run("export p plants.csv");
    assert_eq!(
        std::fs::read_to_string(desk.path("plants.csv")).unwrap(),
        include_str!("../../../../../tests/projects/format-1.csv")
    );
    desk.run("grow p --years 2");
}

#[test]
fn a_project_of_format_2_opens_whole() {
    let desk = with_kept_project("format-2");
    assert_eq!(desk.run("check p").matches(": ok").count(), 4);
    let info = desk.json("info p");
    assert_eq!((&info["year"], &info["snapshots"]), (&json!(3), &json!(["populated", "thinned"])));
    assert_eq!(
        (&info["soil"], &info["style"], &info["stand_model"], &info["target_share"]),
        (&json!("clay"), &json!("broadleaf"), &json!(true), &json!({ "scots-pine": 0.5 }))
    );
    assert!(desk.run("snapshot p list").contains("\"first try\""));
    desk.run("export p plants.csv");
    assert_eq!(
        std::fs::read_to_string(desk.path("plants.csv")).unwrap(),
        include_str!("../../../../../tests/projects/format-2.csv")
    );
    desk.run("grow p --years 2");
}

#[test]
fn a_project_of_format_2_keeps_its_weather_and_assets() {
    let desk = with_kept_project("format-2-weather");
    assert_eq!(desk.hash("p"), "eaab3dd4f4c24163a32286a0ea0fe57a");
    let info = desk.json("info p");
    assert_eq!((&info["environment"], &info["clouds"]["cloud_m"]), (&json!("ecoclimate"), &json!([456.25, 730.0])));
    desk.run("export p points.csv --engine unreal");
    assert_eq!(std::fs::read_to_string(desk.path("points.csv")).unwrap().matches(",/Game/Pine\n").count(), 20);
    desk.run("weather p --minutes 2 --backend cpu");
    desk.run("grow p --years 2");
}

#[test]
fn a_project_of_format_3_keeps_a_species_pictures_and_morphology() {
    let desk = with_kept_project("format-3");
    assert_eq!(desk.run("check p").matches(": ok").count(), 4);
    assert_eq!(desk.hash("p"), "6cad1e29234db1f873e74036e224e53d");
    assert_eq!(desk.json("snapshot p diff plain own")["edited_species"], json!(["english-oak"]));
    desk.run("export p library.json");
    let oak = &ecotone_document::species::read(&desk.path("library.json")).unwrap()[0];
    let own = ecotone_meshing::morphology::Morphology::own(oak).unwrap().unwrap();
    assert_eq!((own.twig.leaf.tooth_count, own.trunk.root_reach_radii), (12.0, 3.0));
    assert!(ecotone_meshing::images::leaf(oak).is_some() && ecotone_meshing::images::bark(oak).is_some());
    desk.run("grow p --years 2");
}
