//! Tests on the real terrains and measurements in `../shared/data`, where that folder exists.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use ecotone_formats::{TerrainScale, read_terrain};
use ecotone_lab::validate::{BAAD_BANDS, YIELD_TOP_HEIGHTS};

use crate::{Desk, number};

pub fn shared(name: &str) -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../../shared/data");
    if !folder.exists() {
        // Past the test runner's capture, so that it shows though the test passes.
        std::io::stderr()
            .write_all(format!("skipped: ../shared/data is absent, and with it {name}\n").as_bytes())
            .unwrap();
        return None;
    }
    Some(folder.join(name))
}

#[test]
fn a_century_on_real_terrain_gives_a_forest_that_stands_on_the_ground() {
    for (name, region) in [("stubai_10m.asc", "1540,1720,160,160"), ("davos_laret_1m.tif", "345,770,160,160")] {
        let Some(path) = shared(&format!("dem/{name}")) else { return };
        let desk = Desk::new();
        std::fs::copy(&path, desk.path(name)).unwrap();
        desk.run(&format!("new p --terrain {name} --region {region}"));
        // The stand model is only asked to put its plants on the ground, which takes it no century.
        for line in ["set p stand_model=false", "grow p --years 95", "set p stand_model=true", "grow p --years 5"] {
            desk.run(line);
        }
        let (terrain, plants) = (read_terrain(&path, &TerrainScale::default()).unwrap().terrain, desk.plants("p"));
        assert!(
            plants.iter().filter(|plant| number(plant, "height_m") > 15.0 && plant["alive"] == "1").count() > 200,
            "{name}"
        );
        for plant in &plants {
            // The list rounds to millimetres, and beside a hole the ground steps from cell to cell.
            let [x_m, y_m, z_m] = ["x_m", "y_m", "z_m"].map(|column| number(plant, column));
            let about_m = [[0.0, 0.0], [-5e-4, 0.0], [5e-4, 0.0], [0.0, -5e-4], [0.0, 5e-4]];
            let mut grounds_m =
                about_m.iter().filter_map(|[east, north]| terrain.ground_m([x_m + east, y_m + north].into()));
            assert!(grounds_m.any(|ground_m| (z_m - ground_m).abs() < 0.01), "{name}: {plant:?}");
        }
        desk.run("render p ground.png --view ground --width 160 --height 90 --samples 1");
        let picture = image::open(desk.path("ground.png")).unwrap().into_rgb8();
        assert!(
            picture.pixels().filter(|pixel| pixel[1] > pixel[2] && pixel[1] > pixel[0]).count() > 160 * 90 / 3,
            "{name} is green"
        );

        desk.run("export p ground.tif --field elevation_m");
        let exported = read_terrain(&desk.path("ground.tif"), &TerrainScale::default()).unwrap().terrain;
        assert_eq!(exported.georeference().unwrap().south_west, terrain.georeference().unwrap().south_west);
        assert!(
            exported
                .elevation_m()
                .values
                .iter()
                .zip(&terrain.elevation_m().values)
                .all(|(a, b)| a.to_bits() == b.to_bits())
        );
    }
}

/// The figures are those of the folder's README.
#[test]
fn terrains_come_in_with_their_size_cells_and_range() {
    let files = [
        ("stubai_10m.asc", [324, 360], [10.0, 10.0], [1349.11, 2716.06]),
        ("davos_laret_1m.tif", [850, 1700], [1.0, 1.0], [1444.04, 1784.67]),
        ("yosemite_valley_30m.tif", [1078, 665], [30.0, 30.0], [595.0, 3521.0]),
        ("tyrol_mal_5m.tif", [567, 787], [5.0, 5.0], [1328.65, 2896.07]),
        ("tyrol_alr_5m.tif", [417, 915], [5.0, 5.0], [566.127, 2452.32]),
        ("tyrol_wog_5m.asc", [490, 555], [4.9977, 4.9977], [1248.57, 2543.79]),
        ("colorado_srtm_degrees.asc", [240, 144], [71.0, 93.0], [1943.0, 3286.0]),
        ("bigtujunga_int16.tif", [1197, 643], [30.0, 30.0], [315.0, 2295.0]),
        ("rocky_mountain_degrees.tif", [152, 187], [233.0, 234.0], [2281.0, 4261.0]),
        ("kentucky_feet.tif", [70, 100], [9.144, 9.144], [1008.6, 1264.9]),
        ("bilbao_predictor2.tif", [680, 680], [5.0012, 4.9992], [-2.0, 103.0]),
        ("slovenia_1m.tif", [1000, 1000], [1.0, 1.0], [254.97, 325.05]),
        ("mackay_30m.tif", [738, 919], [30.0, 30.0], [1732.61, 3645.33]),
        ("montblanc_16bit.png", [647, 647], [92.7, 92.7], [454.0, 4810.0]),
        ("N00E010.hgt", [1201, 1201], [92.8, 92.1], [1.0, 1005.0]),
        ("jotunheimen512.bin", [512, 512], [1.0, 1.0], [5.8, 6531.5]),
        ("moon_shackleton_40m.exr", [256, 256], [40.0, 40.0], [-349.08, 1789.72]),
    ];
    for (name, cells, cell_m, range_m) in files {
        let Some(path) = shared(&format!("dem/{name}")) else { return };
        let scale = match name.rsplit('.').next() {
            Some("png") => TerrainScale { cell_m: None, width_m: Some(60_000.0), height_m: Some(range_m) },
            Some("bin") => TerrainScale { height_m: Some([0.0, 6553.5]), ..TerrainScale::default() },
            Some("exr") => TerrainScale { cell_m: Some(40.0), width_m: None, height_m: Some([-1e4, 1e4]) },
            _ => TerrainScale::default(),
        };
        let terrain = read_terrain(&path, &scale).unwrap().terrain;
        let grid = terrain.elevation_m().grid;
        assert_eq!([grid.columns, grid.rows], cells, "{name}");
        assert!((0..2).all(|axis| (grid.cell_m[axis] / cell_m[axis] - 1.0).abs() < 0.006), "{name}: {}", grid.cell_m);
        assert!((terrain.min_m() - range_m[0]).abs() < 0.06 && (terrain.max_m() - range_m[1]).abs() < 0.06, "{name}");
    }
}

/// The figures are those of the folder's README.
#[test]
fn stations_come_in_with_their_yearly_figures() {
    let files = [
        ("noaa_normals_1991-2020_USW00094765.csv", 7.8, 967.0),
        ("noaa_normals_1981-2010_USW00013740.csv", 14.9, 1107.0),
        ("noaa_gsom_el_paso.csv", 18.1, 220.0),
        ("dwd_monthly_potsdam.zip", 8.8, 587.0),
        ("open-meteo_berlin_daily.csv", 10.9, 600.0),
        ("open-meteo_berlin_hourly.csv", 10.9, 636.0),
        ("meteostat_daily.csv", 29.3, 1650.0),
        ("long_beach_tmyx.epw", 17.2, 181.0),
        ("station_monthly_means.csv --station 01026", 3.7, 1089.0),
    ];
    let (Some(folder), desk) = (shared("climate"), Desk::new()) else { return };
    std::fs::read_dir(folder)
        .unwrap()
        .flatten()
        .for_each(|file| desk.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap()));
    desk.run("new p --preset bare");
    for (name, mean_c, total_mm) in files {
        desk.run(&format!("climate p --from {name}"));
        let climate = &desk.json("info p")["climate"];
        let [own_c, own_mm] =
            ["mean_temperature_c", "yearly_precipitation_mm"].map(|key| climate[key].as_f64().unwrap());
        assert!((own_c - mean_c).abs() < 0.15 && (own_mm / total_mm - 1.0).abs() < 0.005, "{name}: {own_c}, {own_mm}");
    }
    for (name, cause) in [
        ("chicago_tmy3.epw", "lacks the precipitation in 8041"),
        ("station_monthly_means.csv", "1933 stations"),
        ("whittaker_biomes.csv", "lacks"),
    ] {
        let said = String::from_utf8(desk.output(&format!("climate p --from {name}")).stderr).unwrap();
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn the_validation_s_bands_are_those_of_the_measurements() {
    let rows = |name: &str| {
        let mut reader = csv::Reader::from_path(shared(&format!("allometry/{name}.csv"))?).unwrap();
        Some(reader.deserialize().map(Result::unwrap).collect::<Vec<HashMap<String, String>>>())
    };
    let sorted = |rows: &[HashMap<String, String>], column: &str, by: &str, keep: &dyn Fn(f64) -> bool| {
        let mut values: Vec<f64> = rows
            .iter()
            .filter(|row| row[by].parse().is_ok_and(keep))
            .filter_map(|row| row[column].parse().ok())
            .collect();
        values.sort_by(f64::total_cmp);
        values
    };
    let Some(trees) = rows("baad_trees") else { return };
    for [[from_cm, to_cm], heights_m, radii_m] in BAAD_BANDS {
        for (column, band_m) in [("height_m", heights_m), ("crown_radius_m", radii_m)] {
            let values =
                sorted(&trees, column, "dbh_m", &|diameter_m| (from_cm..to_cm).contains(&(diameter_m * 100.0)));
            for (share, edge_m) in [0.05, 0.95].into_iter().zip(band_m) {
                let rank = share * (values.len() - 1) as f64;
                let quantile_m =
                    values[rank as usize] + rank.fract() * (values[rank as usize + 1] - values[rank as usize]);
                assert!((quantile_m - edge_m).abs() < 0.006, "{column} from {from_cm} cm");
            }
        }
    }
    for ((_, ranges_m), table) in YIELD_TOP_HEIGHTS.iter().zip(["spruce", "beech", "oak", "douglas_fir"]) {
        let table = rows(&format!("yield_{table}")).unwrap();
        for (range_m, year) in ranges_m.iter().zip([40.0, 60.0, 80.0, 100.0]) {
            let tops_m = sorted(&table, "H100", "Alter", &|age| age == year);
            assert_eq!([tops_m[0], tops_m[tops_m.len() - 1]], *range_m);
        }
    }
}
