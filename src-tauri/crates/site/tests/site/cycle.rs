use std::sync::Arc;

use ecotone_site::Site;
use ecotone_site::cycle::{Cycle, Land, WaterVariable};
use ecotone_world::{Environment, FieldName, Raster, SoilType, Terrain, WaterCycle, World};
use glam::Vec2;

use crate::{greatest_difference, ground, rough};

fn world_on(elevation_m: Raster) -> World {
    World::new(Terrain::new(elevation_m, None).unwrap(), Vec::new(), 1)
}

/// It falls to the south, with a hollow in its floor.
fn valley() -> World {
    let hollow_m = |point_m: Vec2| 9.0 * (-point_m.distance_squared(Vec2::new(500.0, 600.0)) / 6_000.0).exp();
    world_on(ground(100, 10.0, |point_m| 0.15 * (point_m.x - 505.0).abs() + 0.02 * point_m.y - hollow_m(point_m)))
}

#[test]
fn water_is_conserved_on_every_soil_with_snow_lakes_and_holes() {
    let mut terrain = rough(40, 10.0, 5);
    terrain.values[800..1_000].chunks_mut(40).for_each(|row| row[10..15].fill(f32::NAN));
    let mut world = world_on(terrain);
    world.fields.insert(FieldName::SoilType, Arc::new(ground(40, 10.0, |point_m| point_m.x / 400.0)));
    world.fields.insert(FieldName::Crop, Arc::new(ground(40, 10.0, |point_m| f32::from(point_m.y < 100.0))));
    let mut cycle =
        Cycle::new(Land::new(&world, &Site::on_cpu().terrain_analysis(&world).unwrap(), world.climate_now(), true));
    let before_mm = cycle.stored_mm();
    for year in 0..4 {
        cycle.run_year(&cycle.weather(year, year % 2 == 0), |_, _| {});
    }
    let balance = cycle.balance;
    let lost_mm =
        balance.precipitation_mm - balance.evaporation_mm - balance.outflow_mm - (cycle.stored_mm() - before_mm);
    assert!(lost_mm.abs() < 1e-5 * balance.precipitation_mm, "{lost_mm} of {balance:?}");
    assert!(balance.evaporation_mm.min(balance.outflow_mm) > 0.2 * balance.precipitation_mm);
}

#[test]
fn a_wet_valley_has_a_lake_a_stream_and_wet_banks_and_a_desert_has_none() {
    let (mut world, mut site) = (valley(), Site::on_cpu());
    site.estimate(&mut world).unwrap();
    let [lake_m, stream_m, side_m] = [Vec2::new(520.0, 600.0), Vec2::new(505.0, 150.0), Vec2::new(200.0, 300.0)];
    assert_eq!([lake_m, stream_m, side_m].map(|point_m| world.is_water(point_m)), [true, true, false]);
    assert!(world.is_blocked(lake_m) && world.field(FieldName::LakeLevel).at(lake_m) > world.terrain.surface_m(lake_m));
    let bank = world.field(FieldName::BankWetness);
    assert!(bank.at(stream_m + Vec2::X * 8.0) > 0.05 && bank.at(side_m) == 0.0);

    world.climate.set_yearly_precipitation_mm(20.0).unwrap();
    world.climate.set_mean_temperature_c(25.0).unwrap();
    site.estimate(&mut world).unwrap();
    assert!(!world.is_water(stream_m) && !world.is_water(lake_m) && world.field(FieldName::Sward).at(side_m) < 0.2);

    world.settings.environment = Environment::Climate;
    site.estimate(&mut world).unwrap();
    assert!(world.fields.is_empty());
}

#[test]
fn a_void_in_the_scan_does_not_drain_a_lake() {
    let mut bowl = ground(50, 2.0, |point_m| 0.2 * point_m.distance(Vec2::splat(51.0)));
    bowl.values[25 * 50 + 25] = f32::NAN;
    let mut world = world_on(bowl);
    world.settings.site.soil = SoilType::Clay;
    Site::on_cpu().estimate(&mut world).unwrap();
    assert!(world.is_water(Vec2::new(60.0, 51.0)));
}

#[test]
fn the_quick_estimate_is_near_the_daily_cycle_and_sand_holds_less_than_clay() {
    let soil_mm = |soil, water_cycle| {
        let mut world = valley();
        (world.settings.site.soil, world.settings.site.water_cycle) = (soil, water_cycle);
        let record = Site::on_cpu().record(&world).unwrap();
        (0..12).map(|month| record.month(WaterVariable::SoilWaterMm, month).mean()).sum::<f32>() / 12.0
    };
    let [sand, clay] = [SoilType::Sand, SoilType::Clay]
        .map(|soil| [WaterCycle::Quick, WaterCycle::Daily].map(|cycle| soil_mm(soil, cycle)));
    assert!([sand, clay].iter().all(|[quick, daily]| (quick / daily - 1.0).abs() < 0.15), "{sand:?} {clay:?}");
    assert!(sand[1] < 0.6 * clay[1]);
}

#[test]
fn a_day_that_is_run_again_is_the_day_that_was_recorded() {
    let mut world = valley();
    world.settings.site.water_cycle = WaterCycle::Daily;
    let record = Site::on_cpu().record(&world).unwrap();
    let days = [0, 91, 92, 364];
    let again = days.map(|day| record.day(WaterVariable::SoilWaterMm, day).mean());
    assert_eq!(greatest_difference(&again, &days.map(|day| record.curve(WaterVariable::SoilWaterMm)[day])), 0.0);
}

#[test]
fn a_lee_is_sheltered_and_a_crest_is_not() {
    let mut world = world_on(ground(60, 5.0, |point_m| (40.0 - 0.5 * (point_m.x - 150.0).abs()).max(0.0)));
    Site::on_cpu().estimate(&mut world).unwrap();
    let shelter = [20.0, 146.0, 200.0].map(|x_m| world.field(FieldName::WindShelter).at(Vec2::new(x_m, 150.0)));
    assert!(shelter[0] == 0.5 && shelter[1] < 0.3 && shelter[2] > 0.9, "{shelter:?}");
}
