//! Canopy trees placed on the real canopies of `../shared/data`, where that folder exists. All settings are the
//! default.

use std::path::Path;

use ecotone_canopy::{MIN_HEIGHT_M, Scan};
use ecotone_world::Raster;
use glam::Vec2;
use image::{GrayImage, Luma};

use crate::Desk;
use crate::shared_canopy::{covers, read};
use crate::shared_data::shared;

fn desk_with(folder: &Path, site: &str) -> Desk {
    let desk = Desk::new();
    for kind in ["dem", "chm"] {
        std::fs::copy(folder.join(format!("{site}_{kind}.tif")), desk.path(&format!("{kind}.tif"))).unwrap();
    }
    desk.run("new p --terrain dem.tif");
    desk
}

fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    text.lines().skip(1).map(|line| line.split(',').collect())
}

fn pair(row: &[&str], first: usize) -> Vec2 {
    Vec2::new(row[first].parse().unwrap(), row[first + 1].parse().unwrap())
}

/// Gives a box a trunk of its own, if need be by moving other boxes to other trunks of theirs.
fn assign(tree: usize, within: &[Vec<usize>], owners: &mut [Option<usize>], tried: &mut [bool]) -> bool {
    within[tree].iter().any(|&trunk| {
        let is_free = !std::mem::replace(&mut tried[trunk], true)
            && owners[trunk].is_none_or(|other| assign(other, within, owners, tried));
        owners[trunk] = if is_free { Some(tree) } else { owners[trunk] };
        is_free
    })
}

#[test]
fn the_trees_match_the_labelled_crowns_of_teakettle() {
    let Some(folder) = shared("crowns") else { return };
    let (mut matched, mut all) = (0, 0);
    for plot in [43, 44, 46, 49, 52, 53, 55, 58, 59, 61].map(|number| format!("teak0{number}")) {
        let desk = desk_with(&folder, &plot);
        desk.run("populate p --canopy chm.tif --backend cpu");
        desk.run("export p plants.csv");
        let [plants, labels] = [desk.path("plants.csv"), folder.join(format!("{plot}_trees.csv"))]
            .map(|path| std::fs::read_to_string(path).unwrap());
        // The labels' y runs south.
        let trunks_m: Vec<Vec2> = rows(&plants)
            .filter(|row| row[9] == "canopy")
            .map(|row| pair(&row, 2) * Vec2::new(1.0, -1.0) + Vec2::Y * 40.0)
            .collect();
        let inside = |row: Vec<&str>| {
            (0..trunks_m.len())
                .filter(|&trunk| (trunks_m[trunk] - pair(&row, 2)).abs().cmple(pair(&row, 4) / 2.0).all())
                .collect()
        };
        let (within, mut owners): (Vec<Vec<usize>>, _) =
            (rows(&labels).map(inside).collect(), vec![None; trunks_m.len()]);
        matched += (0..within.len())
            .filter(|&tree| assign(tree, &within, &mut owners, &mut vec![false; trunks_m.len()]))
            .count();
        all += within.len() + trunks_m.len();
    }
    let f1 = 2.0 * matched as f32 / all as f32;
    println!("F1 {f1:.3}");
    assert!(f1 >= 0.52);
}

fn exported_canopy(desk: &Desk) -> Raster {
    desk.run("export p made.tif --field canopy_height_m");
    read(&desk.path(""), "made.tif").elevation_m().clone()
}

#[test]
fn the_crowns_cover_a_real_footprint_at_its_height() {
    let Some(folder) = shared("canopy") else { return };
    let desk = desk_with(&folder, "soap");
    desk.run("populate p --canopy chm.tif --backend cpu");
    let (made, real) = (exported_canopy(&desk), read(&folder, "soap_chm.tif"));
    let footprint: Vec<(f32, f32)> = real
        .elevation_m()
        .values
        .iter()
        .copied()
        .zip(made.values)
        .filter(|(real_m, _)| *real_m > MIN_HEIGHT_M)
        .collect();
    let cover = footprint.iter().filter(|(_, made_m)| *made_m > 2.0).count() as f32 / footprint.len() as f32;
    let error_m = footprint.iter().map(|(real_m, made_m)| f64::from((real_m - made_m).abs())).sum::<f64>()
        / footprint.len() as f64;
    println!("cover {cover:.3}, error {error_m:.2} m");
    assert!(cover >= 0.9 && error_m < 3.5);
}

#[test]
fn a_forest_populated_from_a_real_sketch_has_the_real_cover_in_each_class() {
    let Some(folder) = shared("canopy") else { return };
    let (desk, truth) =
        (desk_with(&folder, "soap"), Scan::new(read(&folder, "soap_chm.tif").elevation_m(), None, false));
    let grey = |column: u32, row: u32| {
        Luma([[0, 38, 255][(2.0 * truth.sketch.at(column as usize, 249 - row as usize)) as usize]])
    };
    GrayImage::from_fn(250, 250, grey).save(desk.path("sketch.png")).unwrap();
    desk.run("paint p --layer density --from sketch.png");
    desk.run("populate p --backend cpu");
    let [real, made] =
        [&truth, &Scan::new(&exported_canopy(&desk), None, false)].map(|scan| covers(&scan.heights_m, &truth.sketch));
    println!("covers {made:.3?} for {real:.3?}");
    assert!((0..3).all(|class| (made[class] - real[class]).abs() < 0.1));
}
