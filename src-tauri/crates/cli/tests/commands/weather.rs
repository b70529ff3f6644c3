//! The sky and the ecoclimate, as a project keeps them.

use ecotone_formats::{TerrainScale, read_terrain};
use ecotone_world::Raster;

use crate::Desk;

fn rain_mm(desk: &Desk) -> Raster {
    desk.run("export p rain.tif --field precipitation_mm");
    read_terrain(&desk.path("rain.tif"), &TerrainScale::default()).unwrap().terrain.elevation_m().clone()
}

#[test]
fn a_sky_runs_on_after_a_reopening_as_it_would_have_and_on_any_threads() {
    let desk = Desk::new();
    for project in ["a", "b"] {
        desk.run(&format!("new {project} --size-m 200"));
        desk.run(&format!("set {project} weather_cells=24"));
    }
    assert!(desk.run("weather a fog --minutes 8").contains("cloud from 0 to"));
    desk.run("weather b fog --minutes 4 --threads 1");
    desk.run("weather b --minutes 4");
    assert_eq!(desk.hash("a"), desk.hash("b"));
    desk.run("snapshot a save foggy");
    desk.run("weather a --clear");
    assert!(desk.json("info a")["clouds"].is_null() && !desk.output("export a a.vdb").status.success());
    desk.run("snapshot a restore foggy");
    assert_eq!(desk.hash("a"), desk.hash("b"));
}

#[test]
fn a_continent_has_weather_too() {
    let desk = Desk::new();
    desk.run("new p --preset dryland --size-m 320000 --cell-m 5000");
    desk.run("set p weather_cells=96 weather_scale=20 environment=ecoclimate");
    assert!(desk.run("weather p fog --minutes 2").contains("After 2 minutes"));
    desk.run("export p warmth.tif --field temperature_c");
    assert!(
        read_terrain(&desk.path("warmth.tif"), &TerrainScale::default())
            .unwrap()
            .terrain
            .elevation_m()
            .values
            .iter()
            .all(|value| value.is_finite())
    );
}

#[test]
fn the_rain_is_the_graph_s_follows_the_wind_and_falls_off_when_the_forest_goes() {
    let desk = Desk::new();
    desk.run("new p --preset foehn-ridge --size-m 300 --cell-m 3");
    desk.run("set p environment=site seed_rain_per_ha=5 weather_scale=20");
    desk.run("grow p --years 40");
    desk.run("set p environment=ecoclimate");
    let (graph_mm, westerly) = (1_000.0, rain_mm(&desk));
    desk.run("set p wind_from_deg=90");
    let easterly = rain_mm(&desk);
    assert!(westerly.values.iter().zip(&easterly.values).any(|(a, b)| (a - b).abs() > 100.0));
    desk.run("set p seed=99");
    assert!(rain_mm(&desk).values != easterly.values, "another seed draws other days");
    desk.run("grow p --years 2");
    let wooded_mm = rain_mm(&desk).mean();
    assert!([westerly.mean(), easterly.mean(), wooded_mm].iter().all(|own_mm| (own_mm / graph_mm - 1.0).abs() < 0.02));
    desk.run("disturb p clear-cut");
    assert!(rain_mm(&desk).mean() < wooded_mm - 1.0);
}
