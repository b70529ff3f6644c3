//! The sun and the water on the real terrains of `../shared/data`, where that folder exists.

use ecotone_formats::{TerrainScale, read_terrain};
use ecotone_site::Site;
use ecotone_site::cycle::{Cycle, Land, WaterVariable};
use ecotone_world::{Grid, Purpose, Random, Raster, Terrain, World};
use glam::{Vec2, Vec3};

use crate::Desk;
use crate::shared_data::shared;

/// Walks a ray toward the sun for every two minutes of a day, in steps of half a cell.
fn cast_hours(ground: &Raster, top_m: f32, from_m: Vec2, latitude_deg: f32, day: f32) -> f32 {
    let declination = (-23.44 * (std::f32::consts::TAU * (day + 10.0) / 365.0).cos()).to_radians();
    let ((sin_d, cos_d), (sin_l, cos_l)) = (declination.sin_cos(), latitude_deg.to_radians().sin_cos());
    let is_lit = |step: &u16| {
        let (sin_h, cos_h) = ((f32::from(*step) + 0.5) / 2.0 - 180.0).to_radians().sin_cos();
        let sun =
            Vec3::new(-cos_d * sin_h, cos_l * sin_d - sin_l * cos_d * cos_h, sin_l * sin_d + cos_l * cos_d * cos_h);
        let (start_m, stride_m) =
            (from_m.extend(ground.sample(from_m)), sun / sun.truncate().length() * ground.grid.cell_m.x / 2.0);
        let ray = (2..).map(|index| start_m + stride_m * index as f32);
        let mut over_the_ground = ray.take_while(|at_m| at_m.z <= top_m && ground.grid.contains(at_m.truncate()));
        sun.z > 0.0 && over_the_ground.all(|at_m| at_m.z >= ground.sample(at_m.truncate()))
    };
    (0..720).filter(is_lit).count() as f32 / 30.0
}

#[test]
fn exported_sun_hours_are_within_a_quarter_hour_of_a_ray_cast() {
    const CELLS: u64 = 3_000;
    let Some(path) = shared("canopy/soap_dem.tif") else { return };
    let desk = Desk::new();
    std::fs::copy(&path, desk.path("soap.tif")).unwrap();
    desk.run("new p --terrain soap.tif --latitude 37.03");
    let read = |name: &str| read_terrain(&desk.path(name), &TerrainScale::default()).unwrap().terrain;
    let terrain = read("soap.tif");
    let ground = terrain.elevation_m();
    for (month, day) in [(12, 349.0), (6, 166.0)] {
        desk.run(&format!("export p sun.tif --field sun_hours --month {month}"));
        let hours = read("sun.tif");
        let error = |index| {
            let mut random = Random::new(1, index, 0, Purpose::Planting);
            let (column, row) = ground.grid.cell_at(Vec2::new(random.unit(), random.unit()) * terrain.size_m());
            let cast = cast_hours(ground, terrain.max_m(), ground.grid.centre_m(column, row), 37.03, day);
            (hours.elevation_m().at(column, row) - cast).abs()
        };
        let mean_hours = (0..CELLS).map(error).sum::<f32>() / CELLS as f32;
        println!("month {month}: {mean_hours} h");
        assert!(mean_hours < 0.25);
    }
}

#[test]
fn ten_years_of_days_conserve_the_water_of_a_real_terrain() {
    let Some(path) = shared("dem/stubai_10m.asc") else { return };
    let terrain = read_terrain(&path, &TerrainScale::default()).unwrap().terrain;
    // At 20 m a cell it still has its valleys and lakes, in a quarter of the time.
    let halved = Raster::from_fn(Grid::stretched(162, 180, terrain.size_m()), |point_m| terrain.surface_m(point_m));
    let mut world = World::new(Terrain::new(halved, None).unwrap(), Vec::new(), 1);
    world.climate.reference_elevation_m = world.terrain.min_m();
    let mut cycle =
        Cycle::new(Land::new(&world, &Site::on_cpu().terrain_analysis(&world).unwrap(), world.climate_now(), true));
    let before_mm = cycle.stored_mm();
    (0..10).for_each(|year| cycle.run_year(&cycle.weather(year, true), |_, _| {}));
    let balance = cycle.balance;
    let lost_mm =
        balance.precipitation_mm - balance.evaporation_mm - balance.outflow_mm - (cycle.stored_mm() - before_mm);
    println!("{:e} of the precipitation is lost", lost_mm / balance.precipitation_mm);
    assert!(lost_mm.abs() < 1e-4 * balance.precipitation_mm, "{lost_mm} of {balance:?}");
    assert!(cycle.read(WaterVariable::LakeDepthM).range().unwrap().1 > 0.0 && balance.outflow_mm > 0.0);
}
