//! A sample from inside each of five woods, against the same ground with no plants.

use std::time::Instant;

use ecotone_document::picture::camera_between;
use ecotone_document::{Backend, Error, Preset, Scenery, Simulation};
use ecotone_render::{Camera, Frame, Quality, Renderer};
use ecotone_world::{Progress, World};
use glam::{UVec2, Vec2};
use serde::Serialize;

use super::landscapes::{GROWN_YEAR, bare};
use super::measure::{checked_scale, median_s};

/// A preset, its age in years, and an eye and a target as `ecotone render` takes them. Each eye is among tall trees.
const VIEWS: [(&str, u32, [f32; 3], [f32; 3]); 5] = [
    ("valley", 100, [420.0, 130.0, 1.7], [380.0, 160.0, 4.0]),
    ("temperate-seasonal-forest", 120, [200.0, 200.0, 1.7], [230.0, 215.0, 4.0]),
    ("boreal-forest", 110, [50.0, 50.0, 1.7], [35.0, 80.0, 4.0]),
    ("temperate-rainforest", 100, [320.0, 250.0, 1.7], [350.0, 265.0, 4.0]),
    ("tropical-rainforest", 100, [242.0, 106.0, 1.7], [272.0, 121.0, 4.0]),
];
/// As `ecotone render` has it.
const SIZE_PX: Vec2 = Vec2::new(1_280.0, 720.0);
const TIMED_SAMPLES: u32 = 3;

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct WoodView {
    pub preset: &'static str,
    pub year: u32,
    /// East, north and above the ground.
    pub eye_m: [f32; 3],
    pub target_m: [f32; 3],
    pub plants: usize,
    /// It also builds the scene, its textures and its shadows.
    pub first_sample_s: f64,
    /// The median of the later samples, in the wood and on its ground in year 0.
    pub sample_s: f64,
    pub bare_sample_s: f64,
    pub sample_over_bare: f64,
}

/// Times the samples of a still. A scale under 1 takes fewer and younger woods, and shrinks them and the picture.
pub fn woods(renderer: &mut Renderer, scale: f32, progress: &dyn Progress) -> Result<Vec<WoodView>, Error> {
    let share = checked_scale(scale, 9.0)?.min(1.0).sqrt();
    let size_px = (share * SIZE_PX).as_uvec2();
    let measure = |&(preset, full_years, eye_m, target_m): &(&'static str, u32, [f32; 3], [f32; 3])| {
        let year = GROWN_YEAR.max((share * full_years as f32) as u32);
        let mut world = bare(preset, share * Preset::named(preset)?.size_m)?;
        let [eye_m, target_m] = [eye_m, target_m].map(|[x, y, height]| [share * x, share * y, height]);
        let camera = camera_between(&world, eye_m, target_m);
        let [_, bare_sample_s] = first_and_later_s(renderer, &world, camera, size_px)?;
        Simulation::new(Backend::Cpu)?.grow(&mut world, year, progress)?;
        let [first_sample_s, sample_s] = first_and_later_s(renderer, &world, camera, size_px)?;
        Ok(WoodView {
            preset,
            year,
            eye_m,
            target_m,
            plants: world.plants.living().count(),
            first_sample_s,
            sample_s,
            bare_sample_s,
            sample_over_bare: sample_s / bare_sample_s,
        })
    };
    VIEWS.iter().take((share * VIEWS.len() as f32).ceil() as usize).map(measure).collect()
}

fn first_and_later_s(
    renderer: &mut Renderer,
    world: &World,
    camera: Camera,
    size_px: UVec2,
) -> Result<[f64; 2], Error> {
    let (scene, frame) = (Scenery::fresh_scene(world), Frame::still(camera, size_px, Quality::FINE));
    let mut draw = |_| -> Result<(), Error> {
        renderer.draw(&scene, &frame)?;
        Ok(renderer.gpu().wait()?)
    };
    let start = Instant::now();
    draw(0)?;
    Ok([start.elapsed().as_secs_f64(), median_s(TIMED_SAMPLES, draw)?])
}
