//! Point lists, maps, skeletons and pictures. `tests/exports` reads the scenes.

use std::collections::HashMap;

use crate::{Desk, number};

type Rows = Vec<HashMap<String, String>>;

/// A young wood of 64 x 48 m on ground that rises to the east, and more gently to the north.
fn wood() -> (Desk, Rows) {
    let desk = Desk::new();
    let row =
        |y: usize| (0..64).map(|x| format!("{} ", 100.0 + 0.4 * x as f32 + 0.1 * y as f32)).collect::<String>() + "\n";
    desk.write("hill.asc", format!("ncols 64\nnrows 48\ncellsize 1\n{}", (0..48).rev().map(row).collect::<String>()));
    desk.run("new p --terrain hill.asc --species scots-pine,silver-birch");
    desk.run("set p seed_rain_per_ha=20");
    desk.run("grow p --years 18");
    let living = desk.plants("p").into_iter().filter(|plant| plant["alive"] == "1").collect();
    (desk, living)
}

fn rows(desk: &Desk, name: &str) -> Rows {
    csv::Reader::from_path(desk.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
fn each_engine_gets_the_plants_in_its_own_axes() {
    let (desk, plants) = wood();
    let range_m = 0.4 * 63.0 + 0.1 * 47.0;
    let engines = [
        ("unreal", [("X", 0.01, 0.0), ("Y", -0.01, 0.0), ("Z", 0.01, 0.0)], "Mesh"),
        ("unity", [("x", 64.0, 0.0), ("z", 48.0, 0.0), ("y", range_m, 100.0)], "mesh"),
        ("godot", [("ox", 1.0, 0.0), ("oz", -1.0, 0.0), ("oy", 1.0, 0.0)], "mesh"),
        ("houdini", [("Px", 1.0, 0.0), ("Pz", -1.0, 0.0), ("Py", 1.0, 0.0)], "instance"),
    ];
    for (engine, axes, mesh) in engines {
        desk.run(&format!("export p {engine}.csv --engine {engine}"));
        let points = rows(&desk, &format!("{engine}.csv"));
        assert_eq!(points.len(), plants.len());
        for (point, plant) in points.iter().zip(&plants) {
            for ((column, scale, offset), plant_column) in axes.into_iter().zip(["x_m", "y_m", "z_m"]) {
                assert!(
                    (number(point, column) * scale + offset - number(plant, plant_column)).abs() < 0.005,
                    "{engine} {column}"
                );
            }
            assert!(desk.path(&point[mesh]).exists());
        }
    }
    assert!(desk.path("EcotoneTrees.cs").exists() && desk.path("ecotone_forest.gd").exists());
}

#[test]
fn the_artist_s_assets_go_by_height_are_sunk_on_a_slope_and_stay_text() {
    let (desk, plants) = wood();
    desk.run("set p asset=silver-birch,12,=cmd() asset=silver-birch,1,a\"b,c");
    desk.run("export p own.csv --engine unreal --species silver-birch");
    let birches: Vec<_> = plants.iter().filter(|plant| plant["species"] == "silver-birch").collect();
    assert!(
        birches.iter().any(|plant| number(plant, "height_m") > 8.0)
            && birches.iter().any(|plant| number(plant, "height_m") < 2.0)
    );
    for (point, plant) in rows(&desk, "own.csv").iter().zip(birches) {
        let height_m = number(plant, "height_m");
        let (path, own_m) = if height_m > 12_f32.sqrt() { ("'=cmd()", 12.0) } else { ("a\"b,c", 1.0) };
        assert!(point["Mesh"] == path && (number(point, "ScaleZ") * own_m - height_m).abs() < 0.02);
        let sunk_m = number(plant, "z_m") - number(point, "Z") / 100.0;
        let is_inland = (2.0..62.0).contains(&number(plant, "x_m")) && (2.0..46.0).contains(&number(plant, "y_m"));
        assert!(!is_inland || (sunk_m - 0.412 * number(plant, "trunk_diameter_m") / 2.0).abs() < 0.002);
    }
}

#[test]
fn filters_and_tiles_share_the_plants_out() {
    let (desk, all) = wood();
    let ids = |rows: &mut dyn Iterator<Item = HashMap<String, String>>| {
        Vec::from_iter(std::collections::BTreeSet::from_iter(
            rows.filter(|row| row["alive"] == "1").map(|row| row["id"].clone()),
        ))
    };
    desk.run("export p tile.csv --tile-m 40");
    let tiles = ["x0_y0", "x1_y0", "x0_y1", "x1_y1"].map(|tile| rows(&desk, &format!("tile_{tile}.csv")));
    assert!(tiles[1].iter().all(|row| number(row, "x_m") >= 40.0 && number(row, "y_m") <= 40.0));
    assert_eq!(
        (tiles.concat().len(), ids(&mut tiles.concat().into_iter())),
        (desk.plants("p").len(), ids(&mut all.iter().cloned()))
    );
    desk.run("export p some.csv --layer canopy --species silver-birch --region 0,0,30,48");
    let is_wanted = |row: &&HashMap<_, String>| {
        row["layer"] == "canopy" && row["species"] == "silver-birch" && number(row, "x_m") <= 30.0
    };
    let wanted = ids(&mut all.iter().filter(is_wanted).cloned());
    assert!(!wanted.is_empty() && wanted == ids(&mut rows(&desk, "some.csv").into_iter()));
    for line in [
        "a.usda --engine unity",
        "a.obj",
        "a.glb --plant 1 --heroes 2",
        "a.csv --region 99,0,5,5",
        "a.csv --species oak",
        "none/a.usda",
    ] {
        assert_eq!(desk.output(&format!("export p {line}")).status.code(), Some(2), "{line}");
    }
}

#[test]
fn heights_and_weights_lie_the_same_way_up_at_the_engine_s_size() {
    let (desk, _) = wood();
    desk.run("disturb p clear-cut --area 0,0,64,30");
    assert!(desk.run("export p ue.png --engine unreal").contains(&format!(
        "Scale X {:.4}, Y {:.4}, Z {:.4}",
        6400.0 / 126.0,
        4800.0 / 126.0,
        2990.0 / 512.0
    )));
    let heights = image::open(desk.path("ue.png")).unwrap().into_luma16();
    assert_eq!((heights.dimensions(), heights[(0, 126)][0], heights[(126, 0)][0]), ((127, 127), 0, 65_535));
    let half = |name: &str, top: u32| {
        let weights = image::open(desk.path(&format!("ue_{name}.png"))).unwrap().into_luma8();
        weights.rows().skip(top as usize).take(40).flatten().map(|pixel| u32::from(pixel[0])).sum::<u32>()
    };
    assert!(half("species_silver_birch", 0) > 0 && half("species_silver_birch", 87) == 0);
    assert!(half("litter", 0) > half("litter", 87) && half("grass", 0) < half("grass", 87));

    desk.run("export p unity.raw --engine unity");
    let raw = std::fs::read(desk.path("unity.raw")).unwrap();
    assert_eq!((raw.len(), &raw[..2], &raw[raw.len() - 2..]), (2 * 129 * 129, &[0, 0][..], &[255, 255][..]));
}

#[test]
fn a_skeleton_is_one_tree_that_tapers_to_the_plant_s_top() {
    let (desk, plants) = wood();
    let tallest = plants.iter().max_by(|a, b| number(a, "height_m").total_cmp(&number(b, "height_m"))).unwrap();
    desk.run(&format!("export p bones.csv --skeletons --plant {}", tallest["id"]));
    let joints = rows(&desk, "bones.csv");
    assert!(joints.len() > 100 && joints[0]["parent"] == "-1" && joints[0]["x_m"] == tallest["x_m"]);
    for joint in &joints[1..] {
        let parent = &joints[..number(joint, "node") as usize][number(joint, "parent") as usize];
        let way_m = ["x_m", "y_m", "z_m"]
            .map(|axis| (number(joint, axis) - number(parent, axis)).powi(2))
            .iter()
            .sum::<f32>()
            .sqrt();
        assert!(way_m < 3.0 && number(joint, "diameter_m") <= number(&joints[0], "diameter_m"));
    }
    let top_m = joints.iter().map(|joint| number(joint, "z_m")).fold(0.0, f32::max) - number(tallest, "z_m");
    assert!((top_m / number(tallest, "height_m") - 1.0).abs() < 0.1);

    desk.run(&format!("export p tree.obj --plant {}", tallest["id"]));
    let text = std::fs::read_to_string(desk.path("tree.obj")).unwrap();
    let heights_m = text.lines().filter_map(|line| line.strip_prefix("v ")?.split(' ').nth(1)?.parse::<f32>().ok());
    assert!((heights_m.fold(0.0, f32::max) / top_m - 1.0).abs() < 0.15 && desk.path("tree_leaves.png").exists());
}

#[test]
fn a_picture_in_parts_has_no_seam() {
    let (desk, _) = wood();
    let [whole, parts] = [2_048, 2_050].map(|width| {
        desk.run(&format!(
            "render p {width}.png --width {width} --height 64 --samples 1 --eye 32,-400,30 --target 32,24,0"
        ));
        image::imageops::thumbnail(&image::open(desk.path(&format!("{width}.png"))).unwrap().into_luma8(), 128, 4)
    });
    assert!(whole.iter().max() > whole.iter().min() && whole.iter().zip(&*parts).all(|(a, b)| a.abs_diff(*b) < 12));
}
