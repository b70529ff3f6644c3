//! An artist's own pictures and morphology on a species.

use image::{Rgb, RgbImage};
use serde_json::{Value, json};

use crate::Desk;

/// A project, a red leaf on white paper, and bark of noise, which compresses badly.
fn desk_with_pictures() -> Desk {
    let desk = Desk::new();
    desk.run("new p --size-m 32 --species english-oak,scots-pine");
    let is_leaf = |x: u32, y: u32| (x as f32 - 400.0).hypot(0.5 * (y as f32 - 450.0)) < 200.0;
    let leaf = RgbImage::from_fn(800, 900, |x, y| Rgb(if is_leaf(x, y) { [170, 20, 30] } else { [240; 3] }));
    leaf.save(desk.path("leaf.jpg")).unwrap();
    let noise = |x: u32, y: u32| ((x * 7_919 + y * 104_729).wrapping_mul(x ^ y).wrapping_mul(0x9e37_79b9) >> 24) as u8;
    RgbImage::from_fn(1_100, 600, |x, y| Rgb([noise(x, y), 70, 40])).save(desk.path("bark.bmp")).unwrap();
    desk
}

fn oak(desk: &Desk, project: &str) -> Value {
    desk.run(&format!("export {project} library.json"));
    serde_json::from_slice::<Value>(&std::fs::read(desk.path("library.json")).unwrap()).unwrap()[0].take()
}

#[test]
fn pictures_stay_in_the_project_its_snapshots_and_its_exported_library() {
    let desk = desk_with_pictures();
    let plain = desk.hash("p");
    let said = desk.output("image p english-oak leaf --from leaf.jpg").stderr;
    assert!(String::from_utf8_lossy(&said).contains("cut from its background"));
    desk.run("image p english-oak bark --from bark.bmp");
    let own = oak(&desk, "p");
    let species = serde_json::from_value(own.clone()).unwrap();
    let (leaf, bark) = (ecotone_meshing::images::leaf(&species).unwrap(), ecotone_meshing::images::bark(&species));
    assert!(leaf.height() == 512 && leaf.width().abs_diff(256) < 4 && bark.unwrap().width() <= 1_024);
    assert!(leaf[(0, 0)][3] == 0 && leaf[(0, 0)][1] < 80 && leaf[(128, 256)][3] == 255);

    // Further snapshots share the pictures.
    desk.run("snapshot p save own");
    let file_bytes = || std::fs::metadata(desk.path("p")).unwrap().len();
    let first_bytes = file_bytes();
    for hour in 9..12 {
        desk.run(&format!("set p hour={hour} asset=english-oak,0,"));
        desk.run(&format!("snapshot p save at-{hour}"));
    }
    assert!(file_bytes() - first_bytes < own["images"].to_string().len() as u64 / 2);
    assert!(oak(&desk, "p") == own && desk.run("info p --json").len() < 10_000);

    desk.run("new other --size-m 32 --species english-oak");
    desk.run("species other --from library.json");
    assert!(oak(&desk, "other") == own);

    desk.run("snapshot p restore own");
    desk.run("image p english-oak leaf --clear");
    desk.run("image p english-oak bark --clear");
    assert_eq!(desk.hash("p"), plain);
    desk.run("snapshot p restore own");
    assert!(oak(&desk, "p") == own);
}

#[test]
fn bad_pictures_and_bad_keys_are_refused() {
    let desk = desk_with_pictures();
    desk.write("short.bmp", &std::fs::read(desk.path("bark.bmp")).unwrap()[..2_000]);
    desk.write("notes.png", "no picture");
    RgbImage::new(4, 4).save(desk.path("tiny.png")).unwrap();
    let plain = oak(&desk, "p");
    for (name, key, value) in [
        ("path.json", "images", json!({ "leaf": "leaf.jpg" })),
        ("misspelt.json", "images", json!({ "leaves": "" })),
        ("morphology.json", "morphology", json!({ "twigs": {} })),
    ] {
        let mut record = plain.clone();
        record[key] = value;
        desk.write(name, record.to_string());
    }
    desk.assert_refused(&[
        ("image p english-oak bark --from short.bmp", "damaged"),
        ("image p english-oak bark --from notes.png", "not a PNG"),
        ("image p english-oak bark --from tiny.png", "at least 16"),
        ("image p english-oak leaf --from bark.bmp", "plain background"),
        ("image p english-oak leaf --from absent.png", "no such file"),
        ("image p teak leaf --from leaf.jpg", "no species \"teak\""),
        ("species p --from path.json", "no data URL"),
        ("species p --from misspelt.json", "leaves"),
        ("species p --from morphology.json", "twigs"),
    ]);
}
