//! Tiles that are populated and exported as jobs of their own equal the single run.

use std::fs::create_dir;

use crate::Desk;

/// It is no multiple of a patch or of the canopy's own tiles, and leaves a narrow last column and row.
const TILES: &str = "--tile-m 300";
const EXPORTS: [&str; 5] = [
    "plants.csv",
    "points.csv --engine unity",
    "scene.usda --lod 2 --dead",
    "scene.glb --layer canopy",
    "ground.r16 --engine unreal --size 65",
];

fn with_landscape() -> Desk {
    let desk = Desk::new();
    desk.run("new p --size-m 680 --species scots-pine,common-hazel --region 280,280,40,40");
    desk.run("set p target_share=scots-pine,0.7");
    desk
}

#[test]
fn the_jobs_write_the_very_files_of_the_single_run() {
    let desk = with_landscape();
    ["single", "jobs", "parts"].iter().for_each(|folder| create_dir(desk.path(folder)).unwrap());
    let (source, tiles) = (desk.files(""), desk.json(&format!("tiles p {TILES}")));
    assert_eq!(
        (tiles.as_array().unwrap().len(), &tiles[5]["region"]),
        (9, &serde_json::json!([600.0, 300.0, 80.0, 300.0]))
    );
    desk.run("populate p --refine --into whole");
    for export in EXPORTS {
        desk.run(&format!("export whole single/{export} {TILES}"));
    }
    for number in [4, 8, 0, 1, 2, 3, 5, 6, 7] {
        desk.run(&format!(
            "populate p --refine {TILES} --tile {number} --into tile --force --threads {}",
            1 + number % 2
        ));
        // The scenes take longest, and two tiles show that they agree.
        for export in &EXPORTS[..if number % 4 == 0 && number > 0 { 5 } else { 1 }] {
            desk.run(&format!("export tile jobs/{export}"));
        }
    }
    desk.run(&format!("export whole parts/scene.usda --lod 2 --dead {TILES} --tile 5"));

    let [single, jobs, parts] = ["single", "jobs", "parts"].map(|folder| desk.files(folder));
    for (name, bytes) in jobs.iter().chain(&parts) {
        assert!(single.get(name) == Some(bytes), "{name:?} differs");
    }
    let is_missing = |name: &&std::path::PathBuf| !jobs.contains_key(*name) && !name.to_str().unwrap().contains("_x");
    assert_eq!(single.keys().find(is_missing), None);
    assert!(parts.contains_key(std::path::Path::new("scene_x2_y1.usda")) && parts.len() < 12);

    let lists = jobs.iter().filter(|(name, _)| name.to_str().unwrap().starts_with("plants_"));
    let mut rows: Vec<&str> = lists.flat_map(|(_, bytes)| str::from_utf8(bytes).unwrap().lines().skip(1)).collect();
    desk.run("export whole all.csv");
    let all = std::fs::read_to_string(desk.path("all.csv")).unwrap();
    let mut expected: Vec<&str> = all.lines().skip(1).collect();
    [&mut rows, &mut expected].into_iter().for_each(|list| list.sort_unstable());
    assert!(rows.len() > 10_000 && rows == expected);
    assert!(source.iter().all(|(name, bytes)| std::fs::read(desk.path("").join(name)).unwrap() == *bytes));
}

#[test]
fn a_tile_that_is_not_there_is_refused() {
    let desk = with_landscape();
    desk.run("populate p --tile-m 100 --tile 8 --into tile");
    assert_eq!(desk.json("info tile")["tile"]["number"], 8);
    desk.assert_refused(&[
        ("populate p --tile-m 300 --tile 9 --into q", "give one from 0 to 8"),
        ("populate p --tile-m 300 --tile 1", "--into"),
        ("populate p --into tile", "exists already"),
        ("populate p --into p --force", "the project itself"),
        ("export p a.csv --tile-m 300 --tile 9", "give one from 0 to 8"),
        ("export p a.csv --tile-m 300 --tile 8 --region 0,0,50,50", "outside the region"),
        ("export tile a.csv --tile-m 100 --tile 9", "holds only tile 8"),
        ("tiles p --tile-m 3", "out of range"),
    ]);
}
