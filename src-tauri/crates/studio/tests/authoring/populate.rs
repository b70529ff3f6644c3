//! Populate on the default valley's hills.

use std::collections::HashMap;
use std::sync::Arc;

use ecotone_studio::{Backend, Brush, Edit, NewProject, Populate, Preset, Setting, Simulation, Tool};
use ecotone_world::habitat::Habitat;
use ecotone_world::{Density, FieldName, Mask, Plant, Raster, Region, Segment, Unwatched, World};
use glam::Vec2;

fn land(preset: &str, side_m: f32) -> World {
    let mut project = NewProject::from_preset(preset);
    project.scale.width_m = Some(side_m);
    let (mut world, _) = project.build().unwrap();
    world.fields.retain(|name, _| !matches!(name, FieldName::Density | FieldName::Blocked));
    world
}

fn populated(world: &World, choices: Populate) -> World {
    let (world, _) = Edit::Populate(Populate { backend: Backend::Cpu, ..choices }).apply(world).unwrap();
    world.check().unwrap();
    world
}

fn set(world: &World, settings: &[&str]) -> World {
    Edit::Set { settings: settings.iter().map(|setting| setting.parse().unwrap()).collect() }.apply(world).unwrap().0
}

fn paint(world: &mut World, mask: Mask, value: impl Fn(Vec2) -> f32 + Sync) {
    world.replace_mask(&mask, Some(Arc::new(Raster::from_fn(world.terrain.elevation_m().grid, value))));
}

fn trees(world: &World) -> impl Iterator<Item = &Plant> {
    world
        .plants
        .living()
        .filter(|plant| plant.height_m > 4.0 && world.species[usize::from(plant.species)].height_m > 8.0)
}

/// By number, of the trees that pass a test.
fn share(world: &World, id: &str, is_counted: impl Fn(&&Plant) -> bool) -> f32 {
    let species = world.species_index(id).unwrap();
    trees(world).filter(&is_counted).filter(|tree| tree.species == species).count() as f32
        / trees(world).filter(&is_counted).count() as f32
}

#[test]
fn empty_stays_empty_and_nothing_stands_where_it_cannot_live() {
    let mut world = set(&land("valley", 420.0), &["lapse_c_per_km=60", "temperature_c=3"]);
    paint(&mut world, Mask::Density, |point_m| [0.0, 0.15, 1.0][(point_m.x / 140.0) as usize]);
    paint(&mut world, Mask::Blocked, |point_m| f32::from(point_m.y < 30.0));
    let world = populated(&world, Populate::default());
    let habitat = Habitat::new(&world);
    for plant in world.plants.iter() {
        let point_m = plant.position_m.truncate();
        assert!(
            point_m.x >= 140.0 && !world.is_blocked(point_m) && plant.position_m.z == world.terrain.surface_m(point_m)
        );
        assert!(habitat.fit(plant.species, plant.position_m, plant.height_m).suitability() > 0.1);
    }
    let crowns_m2 = |is_dense: bool| {
        trees(&world)
            .filter(|tree| (tree.position_m.x > 280.0) == is_dense)
            .map(|tree| tree.crown_radius_m.powi(2))
            .sum::<f32>()
    };
    assert!(crowns_m2(true) > 1.5 * crowns_m2(false) && crowns_m2(false) > 0.0);
    assert!(
        trees(&populated(&world, Populate { density: Some(Density::Sparse), ..Populate::default() })).count()
            < trees(&world).count()
    );
}

#[test]
fn target_shares_are_met_within_two_points_over_the_terrain_and_under_a_brush() {
    for seed in 1..=3 {
        let targets = [
            format!("seed={seed}"),
            "target_share=scots-pine,0.45".into(),
            "target_share=silver-birch,0.1".into(),
            "target_share=european-beech,0".into(),
        ];
        let plain = land("temperate-seasonal-forest", 900.0);
        let plain = set(
            &plain,
            &[
                "species=norway-spruce,scots-pine,english-oak,european-beech,silver-birch",
                "temperature_c=7",
                "precipitation_mm=900",
                "style=conifer",
            ],
        );
        let world = populated(&set(&plain, &targets.each_ref().map(String::as_str)), Populate::default());
        let shares =
            ["scots-pine", "silver-birch", "european-beech"].map(|id| share(&world, id, |tree| tree.height_m > 0.0));
        let mut brushed = set(&plain, &[&targets[0]]);
        paint(&mut brushed, Mask::Share { species: "english-oak".into() }, |point_m| {
            0.6 * f32::from(point_m.x < 600.0)
        });
        let under_brush =
            share(&populated(&brushed, Populate::default()), "english-oak", |tree| tree.position_m.x < 595.0);
        println!("{shares:?} {under_brush}");
        assert!(
            (shares[0] - 0.45).abs() < 0.02
                && (shares[1] - 0.1).abs() < 0.02
                && shares[2] == 0.0
                && (under_brush - 0.6).abs() < 0.02
        );
    }
    let too_much =
        [("scots-pine", 0.7), ("silver-birch", 0.4)].map(|(id, share)| Setting::TargetShare(id.into(), Some(share)));
    assert!(
        Edit::Set { settings: too_much.into() }.apply(&land("valley", 50.0)).unwrap_err().to_string().contains("110%")
    );
}

#[test]
fn a_live_stroke_changes_nothing_past_its_margin_and_spares_a_locked_plant() {
    let mut before = populated(&set(&land("valley", 400.0), &["live_update=true"]), Populate::default());
    let line = Segment::new(Vec2::new(100.0, 240.0), Vec2::new(140.0, 270.0));
    let distance_m = |plant: &Plant| line.nearest(plant.position_m.truncate()).0;
    let id = trees(&before).find(|tree| distance_m(tree) < 8.0).unwrap().id;
    before =
        Edit::ChangePlant { id, change: ecotone_studio::PlantChange::Lock { locked: true } }.apply(&before).unwrap().0;
    let tool = Tool::Paint { mask: Mask::Share { species: "silver-birch".into() }, value: 1.0 };
    let brush = Brush { radius_m: 20.0, strength: 1.0, falloff: 0.0, seed: 0 };
    let (after, _) =
        Edit::Stroke { tool, brush, points: vec![[100.0, 240.0, 1.0], [140.0, 270.0, 1.0]] }.apply(&before).unwrap();
    after.check().unwrap();
    let far = |world: &World| -> HashMap<u64, Plant> {
        world
            .plants
            .iter()
            .filter(|plant| distance_m(plant) > 20.0 + ecotone_populate::MARGIN_M)
            .map(|plant| (plant.id, *plant))
            .collect()
    };
    assert!(far(&before) == far(&after) && far(&after).len() > 1_000 && after.plants.find(id).is_some());
    assert!(
        share(&after, "silver-birch", |tree| distance_m(tree) < 17.0) > 0.9
            && share(&before, "silver-birch", |tree| distance_m(tree) < 17.0) < 0.7
    );
}

#[test]
fn every_preset_can_be_populated() {
    for preset in Preset::all().into_iter().filter(|preset| !["bare", "mountain"].contains(&preset.id.as_str())) {
        let world = populated(&land(&preset.id, 128.0), Populate::default());
        println!("{}: {} plants, {} trees", preset.id, world.plants.row_count(), trees(&world).count());
        assert!(world.plants.row_count() > 100, "{}", preset.id);
    }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads_and_nearly_so_on_the_gpu() {
    let mut bare = land("valley", 300.0);
    bare.settings.region = Region::centred(bare.terrain.size_m(), 60.0);
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mut world = populated(&bare, Populate { refine: true, ..Populate::default() });
            Simulation::new(Backend::Cpu).unwrap().grow(&mut world, 3, &Unwatched).unwrap();
            world.check().unwrap();
            world
        })
    });
    assert_eq!(one.state_hash(), three.state_hash());
    assert!(
        one.plants
            .living()
            .all(|plant| (plant.module_count > 0) == one.settings.region.contains(plant.position_m.truncate()))
    );
    let (on_gpu, _) = Edit::Populate(Populate { backend: Backend::Gpu, ..Populate::default() }).apply(&bare).unwrap();
    assert!(
        (trees(&on_gpu).count() as f32 / trees(&populated(&bare, Populate::default())).count() as f32 - 1.0).abs()
            < 0.01
    );
}

#[test]
fn without_the_stand_model_the_plants_outside_the_region_stay_as_they_are() {
    let before =
        populated(&set(&land("valley", 200.0), &["region=0,0,40,40", "stand_model=false"]), Populate::default());
    let mut after = before.clone();
    Simulation::new(Backend::Cpu).unwrap().grow(&mut after, 2, &Unwatched).unwrap();
    let outside = |world: &World| -> Vec<Plant> {
        world.plants.iter().filter(|plant| plant.position_m.x > 64.0).copied().collect()
    };
    assert!(outside(&before) == outside(&after));
}
