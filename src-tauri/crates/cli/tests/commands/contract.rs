//! What programs written against the command line rely on.

use ecotone_formats::{TerrainScale, read_terrain};
use serde_json::json;

use crate::{Desk, number};

#[test]
fn the_state_is_the_same_on_any_threads_and_across_a_reopen() {
    let desk = Desk::new();
    for (project, steps) in
        [("one", &["100 --threads 1"][..]), ("two", &["100 --threads 2"]), ("halves", &["50 --threads 3", "50"])]
    {
        desk.run(&format!("new {project} --size-m 130 --seed 7"));
        for step in steps {
            desk.run(&format!("grow {project} --backend cpu --years {step}"));
        }
    }
    assert!(desk.json("info one")["modules"].as_u64().unwrap() > 10_000);
    assert_eq!([desk.hash("two"), desk.hash("halves")], [desk.hash("one"), desk.hash("one")]);
    desk.run("set halves seed=8");
    assert_ne!(desk.hash("halves"), desk.hash("one"));
}

#[test]
fn planted_trees_grow_on_bare_ground_and_export_with_the_fixed_columns() {
    let desk = Desk::new();
    desk.run("new p --preset bare --size-m 60");
    desk.write("list.csv", "species,x_m,y_m\nscots-pine,10,50\nenglish-oak,45,12.5\n");
    desk.run("plant p --from list.csv");
    desk.run("grow p --years 30 --backend gpu");
    let plants = desk.plants("p");
    let header = "id,species,x_m,y_m,z_m,height_m,crown_radius_m,trunk_diameter_m,age_years,layer,alive\n";
    assert!(std::fs::read_to_string(desk.path("exported.csv")).unwrap().starts_with(header));
    let oak = plants.iter().find(|plant| plant["species"] == "english-oak").unwrap();
    assert_eq!(
        (plants.len(), ["x_m", "y_m", "z_m", "age_years", "alive"].map(|column| number(oak, column))),
        (2, [45.0, 12.5, 0.0, 30.0, 1.0])
    );
    assert!(
        (6.0..20.0).contains(&number(oak, "height_m"))
            && (0.1..0.6).contains(&number(oak, "trunk_diameter_m"))
            && oak["layer"] == "canopy"
    );

    let info = desk.json("info p");
    assert_eq!((&info["year"], &info["plants"], &info["snapshots"]), (&json!(30), &json!(2), &json!([])));
    assert_eq!(
        info["terrain"],
        json!({ "columns": 60, "rows": 60, "width_m": 60.0, "depth_m": 60.0, "min_m": 0.0, "max_m": 0.0 })
    );
    assert!(
        ["temperature_c", "precipitation_mm"].iter().all(|key| info["climate"][key].as_array().unwrap().len() == 12)
    );

    desk.run("export p canopy.tif --field canopy_height_m");
    let canopy = read_terrain(&desk.path("canopy.tif"), &TerrainScale::default()).unwrap().terrain;
    assert!((canopy.elevation_m().nearest([45.2, 12.5].into()) - number(oak, "height_m")).abs() < 0.01);
    assert_eq!(canopy.elevation_m().nearest([45.2, 47.5].into()), 0.0);
    desk.run("export p july.tif --field precipitation_mm --month 7");
    assert_eq!(read_terrain(&desk.path("july.tif"), &TerrainScale::default()).unwrap().terrain.max_m(), 105.0);

    desk.run("render p top.png --view top --width 96 --height 64 --samples 1");
    assert_eq!(image::image_dimensions(desk.path("top.png")).unwrap(), (96, 64));
}

#[test]
fn a_mask_is_north_up_and_clears_what_it_blocks() {
    let desk = Desk::new();
    desk.run("new p --preset bare");
    desk.run("set p seed_rain_per_ha=20");
    desk.run("grow p --years 5");
    image::GrayImage::from_fn(2, 2, |x, y| [if (x, y) == (0, 0) { 255 } else { 0 }].into())
        .save(desk.path("mask.png"))
        .unwrap();
    desk.run("paint p --layer blocked --from mask.png");
    desk.run("grow p --years 5");
    let mut quarters = [0; 4];
    for plant in desk.plants("p") {
        quarters[usize::from(number(&plant, "x_m") >= 50.0) + 2 * usize::from(number(&plant, "y_m") < 50.0)] += 1;
    }
    assert!(quarters[0] == 0 && quarters[1..].iter().all(|count| *count > 20), "{quarters:?}");
}

#[test]
fn snapshots_restore_branch_and_compare() {
    let desk = Desk::new();
    for line in
        ["new p --size-m 100", "grow p --years 20", "snapshot p save young", "grow p --years 20", "snapshot p save wet"]
    {
        desk.run(line);
    }
    let wet = desk.hash("p");
    for line in ["snapshot p restore young", "set p precipitation_mm=200", "grow p --years 20", "snapshot p save dry"] {
        desk.run(line);
    }
    let diff = desk.json("snapshot p diff wet dry");
    let count = |value: &serde_json::Value| value.as_i64().unwrap();
    assert!(count(&diff["plants"][1]) < count(&diff["plants"][0]) / 4, "drought kills");
    assert_eq!(count(&diff["plants"][1]) - count(&diff["plants"][0]), count(&diff["new"]) - count(&diff["dead"]));
    assert_eq!(diff["settings"].as_object().unwrap().keys().collect::<Vec<_>>(), ["precipitation_mm"]);
    assert!(desk.run("snapshot p list").ends_with("plants, from young\n"));

    desk.run("snapshot p delete young");
    desk.run("snapshot p restore wet");
    assert_eq!((desk.hash("p"), &desk.json("info p")["snapshots"]), (wet, &json!(["wet", "dry"])));
    assert_eq!(desk.run("check p").matches(": ok").count(), 4);
}

#[test]
fn obstacles_and_disturbances_remove_plants() {
    let desk = Desk::new();
    desk.run("new p --preset grassland --size-m 40");
    desk.run("grow p --years 25");
    desk.run("obstacle p add --at 10,10 --size 20,20,5");
    desk.run("disturb p clear-cut --area 20,0,20,20");
    let plants = desk.plants("p");
    assert!(plants.len() > 100 && plants.iter().all(|plant| number(plant, "y_m") > 20.0));
    desk.run("disturb p kill --share 0.5");
    assert!((desk.plants("p").len() as f32 / plants.len() as f32 - 0.5).abs() < 0.15);
    desk.run("obstacle p clear");
    assert_eq!(desk.json("info p")["obstacles"], 0);
}

#[test]
fn the_benchmarks_report_their_keys() {
    let report = Desk::new().json("bench --scale 0.01");
    assert!(
        report["growth"]["plants"].as_u64().unwrap() >= 4_500
            && report["growth"]["modules"].as_u64().unwrap() >= 22_000
    );
    assert!(report["growth"]["step_s"].is_f64() && report["render"]["many_over_terrain"].is_f64());
    assert!(report["render"]["woods"][0]["sample_over_bare"].is_f64());
    let works = report["scaling"]["works"].as_array().unwrap();
    assert!(works.len() == 6 && works.iter().all(|work| work["time_ratio"].is_f64()));
    let endurance = Desk::new().json("bench endurance --scale 0.002");
    assert_eq!((&endurance["years"], &endurance["strokes"]), (&json!(10), &json!(20)));
    assert!(endurance["undos"].as_u64().unwrap() > 0 && endurance["painting_mb"].is_array());
}

#[test]
fn the_quick_validation_has_no_miss_but_the_known_ones_and_plots() {
    let desk = Desk::new();
    let output = desk.output("validate --quick --json --plots plots");
    let checks: Vec<serde_json::Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert!(checks.len() > 80);
    for check in checks {
        let [low, measured, high] = ["low", "measured", "high"].map(|key| check[key].as_f64().unwrap_or(f64::NAN));
        let is_in_range = (low..=high).contains(&measured);
        assert!(check["passed"] == is_in_range && check["basis"].is_string(), "{check}");
        assert_eq!(check["verdict"], if is_in_range { "pass" } else { "known-miss" }, "{check}");
        let experiment = check["name"].as_str().unwrap().split('/').next().unwrap();
        assert!(desk.path(&format!("plots/{experiment}.svg")).exists());
    }
    assert!(output.status.success());
}
