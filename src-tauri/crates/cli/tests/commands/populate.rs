//! `populate` with a raster, and `train`.

use crate::{Desk, number};

/// A square of 128 m.
fn grid(cells: usize, value: impl Fn(usize, usize) -> f32) -> String {
    let row = |row| (0..cells).map(|column| value(column, row).to_string()).collect::<Vec<_>>().join(" ");
    format!(
        "ncols {cells}\nnrows {cells}\ncellsize {}\n{}\n",
        128 / cells,
        (0..cells).map(row).collect::<Vec<_>>().join("\n")
    )
}

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("dem.asc", grid(32, |column, _| 400.0 + 0.2 * column as f32));
    desk.run("new p --terrain dem.asc --species scots-pine");
    desk
}

#[test]
fn a_smooth_canopy_is_filled_at_its_height_and_only_where_it_stands() {
    let desk = desk();
    desk.write("chm.asc", grid(32, |_, row| if row < 16 { 20.0 } else { 0.0 }));
    desk.run("populate p --canopy chm.asc");
    let trees: Vec<_> = desk.plants("p").into_iter().filter(|plant| plant["layer"] == "canopy").collect();
    assert!(trees.iter().all(|tree| number(tree, "y_m") > 61.0 && number(tree, "height_m") <= 20.0));
    let crowns_m2: f32 = trees.iter().map(|tree| std::f32::consts::PI * number(tree, "crown_radius_m").powi(2)).sum();
    assert!(crowns_m2 > 64.0 * 128.0);

    let refusal = desk.output("populate p --canopy dem.asc");
    assert!(
        refusal.status.code() == Some(2)
            && String::from_utf8_lossy(&refusal.stderr).contains("height above the ground")
    );
}

#[test]
fn a_resumed_training_equals_an_unbroken_one_and_gives_a_style_to_populate_with() {
    let desk = desk();
    desk.write("chm.asc", grid(32, |column, row| if (column / 3 + row / 4) % 3 > 0 { 9.0 } else { 0.0 }));
    desk.run("train whole.style --pair dem.asc chm.asc --steps 30");
    desk.run("train parts.style --pair dem.asc chm.asc --steps 11");
    assert_eq!(desk.output("train parts.style --pair dem.asc chm.asc --steps 30").status.code(), Some(2));
    desk.run("train parts.style --pair dem.asc chm.asc --steps 30 --resume");
    assert!(std::fs::read(desk.path("whole.style")).unwrap() == std::fs::read(desk.path("parts.style")).unwrap());

    desk.run("train whole.style --pair dem.asc chm.asc --steps 200 --resume");
    desk.run("set p style=whole.style");
    desk.run("populate p");
    let heights_m: Vec<f32> =
        desk.plants("p").iter().map(|plant| number(plant, "height_m")).filter(|&height_m| height_m > 4.0).collect();
    assert!(heights_m.len() > 50 && (heights_m.iter().sum::<f32>() / heights_m.len() as f32 - 9.0).abs() < 2.5);
    assert!(String::from_utf8_lossy(&desk.output("set p style=chm.asc").stderr).contains("no canopy style"));
}
