//! A place gets the same plants however the work is cut up, and work on one place leaves the others alone.

use std::sync::Arc;

use ecotone_populate::{Canopy, MARGIN_M, Populator};
use ecotone_world::{FieldName, Plant, Region, Segment, World};
use glam::Vec2;

use crate::{Tools, conifer, filled, foot_m, paint, plain, populated};

fn plants_where(world: &World, is_chosen: impl Fn(Vec2) -> bool) -> Vec<Plant> {
    world.plants.iter().filter(|plant| is_chosen(foot_m(plant))).copied().collect()
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads_and_another_seed_gives_another() {
    let (mut world, style) = (plain(288.0), conifer());
    // The forest stands where four of the canopy's tiles meet.
    paint(&mut world, FieldName::Density, |point_m| f32::from(point_m.min_element() > 224.0));
    let plants_on = |world: &World, threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let tools = Tools::new(world);
            filled(world, &Populator { refines: true, ..tools.populator(Canopy::Learned(&style)) }).plants
        })
    };
    let first = plants_on(&world, 1);
    assert!(first.row_count() > 300 && first == plants_on(&world, 3));
    world.settings.seed += 1;
    assert!(first != plants_on(&world, 3));
}

#[test]
fn an_area_that_is_filled_alone_gets_the_plants_that_the_whole_gives_it() {
    let (bare, style) = (plain(480.0), conifer());
    let (tools, area) = (Tools::new(&bare), Region { origin_m: Vec2::new(30.0, 230.0), size_m: Vec2::splat(60.0) });
    let populator = tools.populator(Canopy::Learned(&style));
    let (whole, mut part) = (filled(&bare, &populator), bare.clone());
    populator.fill(&mut part, area).unwrap();
    let [of_whole, of_part] = [&whole, &part].map(|world| plants_where(world, |point_m| area.contains(point_m)));
    assert!(of_whole.len() > 50 && of_whole == of_part);
    assert!(part.plants.row_count() < whole.plants.row_count() / 3);
}

#[test]
fn a_stroke_replaces_the_plants_near_it_and_leaves_every_other_as_it_was() {
    const RADIUS_M: f32 = 10.0;
    let style = conifer();
    let before = populated(&plain(192.0), Canopy::Learned(&style));
    let line = Segment::new(Vec2::new(40.0, 50.0), Vec2::new(70.0, 65.0));
    let distance_m = |point_m| line.nearest(point_m).0;
    let mut after = before.clone();
    paint(&mut after, FieldName::Density, |point_m| f32::from(distance_m(point_m) > RADIUS_M + 1.0));
    Tools::new(&before).populator(Canopy::Learned(&style)).along(&mut after, &[line], RADIUS_M).unwrap();
    after.check().unwrap();

    let count =
        |world, range_m: std::ops::Range<f32>| plants_where(world, |at_m| range_m.contains(&distance_m(at_m))).len();
    assert!(count(&before, 0.0..RADIUS_M) > 10 && count(&after, 0.0..RADIUS_M) == 0);
    assert!(count(&after, RADIUS_M..RADIUS_M + MARGIN_M) > 10);
    let [old, new] = [&before, &after].map(|world| plants_where(world, |at_m| distance_m(at_m) > RADIUS_M + MARGIN_M));
    assert!(old.len() > 500 && old == new);
    // Far patches are not even copied, so they are neither saved nor drawn again.
    let mut far = before.plants.patches.iter().filter(|(key, _)| key.origin_m().max_element() >= 128.0);
    assert!(far.all(|(key, patch)| Arc::ptr_eq(patch, &after.plants.patches[key])));
}
