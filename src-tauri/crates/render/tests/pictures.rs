//! Properties of rendered pictures, on whatever adapter the machine has.

use std::sync::{Arc, LazyLock};

use ecotone_gpu::Gpu;
use ecotone_growth::{Growth, fit_graphs_to_region, grow_specimens, plant_seedlings, transplant, trial_plot};
use ecotone_render::{Camera, Frame, Quality, Renderer, Scene, View};
use ecotone_world::{Colour, Region, Species, World};
use glam::{UVec2, Vec2, Vec3};
use image::RgbaImage;

const SIZE_PX: UVec2 = UVec2::new(240, 160);

/// Magenta beeches in the south-west quarter of level ground, so that their pixels can be counted.
fn grove() -> World {
    static GROWN_ONCE: LazyLock<World> = LazyLock::new(grow_grove);
    GROWN_ONCE.clone()
}

fn grow_grove() -> World {
    let mut beech = Species::built_in().into_iter().find(|species| species.id == "european-beech").unwrap();
    beech.appearance.foliage.colour = Colour([200, 0, 200]);
    let mut world = trial_plot(&beech, 160.0, 1);
    world.climate = ecotone_world::Climate::default();
    plant_seedlings(&mut world, (0..25).map(|i| (0, 12.0 + 14.0 * Vec2::new((i % 5) as f32, (i / 5) as f32))));
    let mut growth = Growth::on_cpu();
    for _ in 0..45 {
        growth.step(&mut world).unwrap();
        world.year += 1;
    }
    world
}

fn picture(renderer: &mut Renderer, world: &World, frame: &Frame) -> RgbaImage {
    let specimens = grow_specimens(world, |_| world.plants.iter().any(|plant| plant.module_count == 0));
    renderer.draw(&Scene { world: Arc::new(world.clone()), specimens: Arc::new(specimens) }, frame).unwrap();
    renderer.read().unwrap()
}

fn leaf_pixels(picture: &RgbaImage) -> Vec<(u32, u32)> {
    let is_leaf = |[red, green, blue, _]: [u8; 4]| 2 * u32::from(red.min(blue)) > 3 * u32::from(green);
    picture.enumerate_pixels().filter(|(.., pixel)| is_leaf(pixel.0)).map(|(x, y, _)| (x, y)).collect()
}

fn from_the_south() -> Frame {
    Frame::still(
        Camera::looking(Vec3::new(40.0, -120.0, 70.0), Vec3::new(40.0, 40.0, 10.0), 0.5),
        SIZE_PX,
        Quality::NORMAL,
    )
}

#[test]
fn the_top_view_has_north_up_and_east_to_the_right() {
    let (mut renderer, world) = (Renderer::new(Gpu::open().unwrap()).unwrap(), grove());
    let leaves = leaf_pixels(&picture(
        &mut renderer,
        &world,
        &Frame::still(View::Top.camera(&world, 1.5), SIZE_PX, Quality::NORMAL),
    ));
    assert!(leaves.len() > 1_000 && leaves.iter().all(|&(x, y)| x < SIZE_PX.x / 2 + 5 && y > SIZE_PX.y / 2 - 5));
}

#[test]
fn a_stand_covers_as_much_at_every_level_of_detail_and_changes_smoothly_between_them() {
    let (mut renderer, world) = (Renderer::new(Gpu::open().unwrap()).unwrap(), grove());
    // From sprays, through boughs, to the second level of clumps.
    let details = (0..24).map(|step| 16.0 * 0.85_f32.powi(step));
    let mut cover = |detail| {
        leaf_pixels(&picture(
            &mut renderer,
            &world,
            &Frame { quality: Quality { detail, ..Quality::DRAFT }, ..from_the_south() },
        ))
        .len() as f32
    };
    let covers: Vec<f32> = details.map(&mut cover).collect();
    assert!(covers[0] > 3_000.0 && covers.iter().all(|cover| (cover / covers[0] - 1.0).abs() < 0.25), "{covers:?}");
    assert!(covers.windows(2).all(|pair| (pair[1] / pair[0] - 1.0).abs() < 0.1), "{covers:?}");
}

#[test]
fn winter_growth_wind_and_stand_ins_show() {
    let (mut renderer, summer) = (Renderer::new(Gpu::open().unwrap()).unwrap(), grove());
    let frame = Frame { quality: Quality { detail: 16.0, ..Quality::DRAFT }, ..from_the_south() };
    let mut leaves = |world: &World, frame: Frame| leaf_pixels(&picture(&mut renderer, world, &frame));
    let full = leaves(&summer, frame);

    let mut winter = summer.clone();
    winter.settings.moment.day_of_year = 20.0;
    assert!(leaves(&winter, frame).len() < full.len() / 50);
    let [start, half] = [0.0, 0.5].map(|growth| leaves(&summer, Frame { growth, ..frame }).len());
    assert!(start < half && half < full.len() && start > full.len() * 8 / 10);
    assert_eq!(leaves(&summer, frame), full);
    assert_ne!(leaves(&summer, Frame { wind_time_s: 1.0, ..frame }), full);

    let mut rows_only = summer.clone();
    rows_only.settings.region = Region { origin_m: Vec2::splat(150.0), size_m: Vec2::splat(10.0) };
    fit_graphs_to_region(&mut rows_only);
    assert_eq!(rows_only.plants.module_count(), 0);
    assert!(leaves(&rows_only, frame).len() > full.len() * 6 / 10);
}

#[test]
fn trees_cast_their_shadows_away_from_the_sun() {
    let (mut renderer, mut world) = (Renderer::new(Gpu::open().unwrap()).unwrap(), grove());
    // Straight down on open ground just east of the grove.
    let camera = Camera {
        target_m: Vec3::new(84.0, 40.0, 0.0),
        distance_m: 100.0,
        heading_rad: 0.0,
        pitch_rad: 1.57,
        field_of_view_rad: 0.06,
    };
    let [morning, evening] = [7.5, 16.5].map(|hour| {
        world.settings.moment.hour = hour;
        picture(&mut renderer, &world, &Frame::still(camera, SIZE_PX, Quality::NORMAL))
            .pixels()
            .map(|pixel| u32::from(pixel[1]))
            .sum::<u32>()
    });
    assert!(evening < morning * 3 / 4, "{evening} against {morning}");
}

/// The pixels that a lone tree covers, and their mean light, as the camera's detail falls as on a walk from 1 m to 500.
fn walk_away(renderer: &mut Renderer, id: &str) -> Vec<(f32, Vec3)> {
    let species = Species::built_in().into_iter().find(|species| species.id == id).unwrap();
    let mut world = trial_plot(&species, 64.0, 1);
    world.climate = ecotone_world::Climate::default();
    transplant(&mut world, 0, [(Vec2::splat(32.0), 16.0)]);
    let scene = Scene { world: Arc::new(world), specimens: Arc::default() };
    let camera = Camera::looking(Vec3::new(32.0, -48.0, 8.0), Vec3::new(32.0, 32.0, 8.0), 0.25);
    // The level of detail follows a pixel's size. A still of 720 rows has this one at 1 m, and this picture at the tree.
    let (at_1_m, here_m) = (0.001_17 / Quality::FINE.detail, 80.0 * 0.25 / SIZE_PX.y as f32);
    let measure = |step: i32| {
        let detail = here_m / (at_1_m * 500.0 / 1.5_f32.powi(step));
        let frame = Frame::still(camera, SIZE_PX, Quality { detail, grass: false, ..Quality::NORMAL });
        renderer.draw(&scene, &frame).unwrap();
        let passes = renderer.read_passes().unwrap();
        let tree: Vec<Vec3> = passes
            .species
            .iter()
            .zip(&passes.radiance)
            .filter_map(|(species, light)| species.map(|_| *light))
            .collect();
        (tree.len() as f32, tree.iter().sum::<Vec3>() / tree.len() as f32)
    };
    // Nearer than 4 m, all is twigs.
    (0..13).rev().map(measure).collect()
}

/// The steps that miss a tenth, each with the change past which it has grown worse. Step 10 is from boughs to clumps,
/// which hide too little, and step 11 to the next clumps, which hide more and are darker.
const KNOWN_MISSES: [(&str, usize, f32); 4] =
    [("english-oak", 10, 0.11), ("english-oak", 11, 0.13), ("silver-birch", 11, 0.2), ("norway-spruce", 11, 0.11)];

#[test]
fn a_crowns_cover_and_colour_change_by_under_a_tenth_at_each_step_of_a_walk_but_the_known_misses() {
    let mut renderer = Renderer::new(Gpu::open().unwrap()).unwrap();
    renderer.set_horizon(false);
    let mut jumps = Vec::new();
    for id in ["english-oak", "silver-birch", "norway-spruce", "scots-pine"] {
        let steps = walk_away(&mut renderer, id);
        assert!(steps[0].0 > 500.0, "{id}");
        for (step, pair) in steps.windows(2).enumerate() {
            let change = (pair[1].0 / pair[0].0 - 1.0).abs().max(pair[1].1.distance(pair[0].1) / pair[0].1.length());
            let miss = KNOWN_MISSES.iter().find(|miss| (miss.0, miss.1) == (id, step));
            println!("{id}, step {step}: {change:.3}{}", miss.map_or("", |_| ", a known miss"));
            jumps.extend((change >= miss.map_or(0.1, |miss| miss.2)).then_some((id, step, change)));
        }
    }
    assert_eq!(jumps, []);
}

#[test]
fn the_exposure_opens_up_under_crowns_and_the_wood_stays_darker_than_the_meadow() {
    let (mut renderer, world) = (Renderer::new(Gpu::open().unwrap()).unwrap(), grove());
    let scene = Scene { world: Arc::new(world), specimens: Arc::default() };
    let [wood, meadow] = [Vec3::new(19.0, 19.0, 1.7), Vec3::new(120.0, 120.0, 1.7)].map(|eye_m| {
        let camera = Camera::looking(eye_m, eye_m + Vec3::new(10.0, 10.0, -2.0), 0.3);
        renderer.draw(&scene, &Frame::still(camera, SIZE_PX, Quality::DRAFT)).unwrap();
        let passes = renderer.read_passes().unwrap();
        let mut greens: Vec<f32> = passes.radiance.iter().map(|light| light.y).collect();
        greens.sort_by(f32::total_cmp);
        (passes.exposure, greens[greens.len() / 2])
    });
    assert!(wood.0 > 1.5 * meadow.0 && wood.0 * wood.1 < meadow.0 * meadow.1, "{wood:?} against {meadow:?}");
}
