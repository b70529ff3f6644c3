//! A frame with no plants, with few and with many.

use std::sync::Arc;

use ecotone_document::{Backend, Error, Scenery, Simulation};
use ecotone_render::{Camera, Frame, Quality, Renderer, View};
use ecotone_world::{Progress, Purpose, Random, World};
use glam::UVec2;
use serde::Serialize;

use super::landscapes::grown_landscape;
use super::measure::median_s;

const RENDER_PLANTS: usize = 500_000;
const FEW_SHARE: f32 = 0.1;
const TIMED_FRAMES: u32 = 15;
/// A run at a small scale times fewer, down to the least that have a median.
const MIN_TIMED_FRAMES: u32 = 3;
const TURN_PER_FRAME_RAD: f32 = 0.01;

#[derive(Debug, Serialize)]
pub struct RenderBench {
    pub width_px: u32,
    pub height_px: u32,
    pub few_plants: usize,
    pub many_plants: usize,
    /// The median time of a frame with no plants, a tenth of them, and all.
    pub terrain_s: f64,
    pub few_s: f64,
    pub many_s: f64,
    pub many_over_few: f64,
    pub many_over_terrain: f64,
    pub adapter: String,
}

/// Times the frames of an orbiting camera, as the viewport draws them once it has the scene.
pub fn render(renderer: &mut Renderer, scale: f32, progress: &dyn Progress) -> Result<RenderBench, Error> {
    const SIZE_PX: UVec2 = UVec2::new(1280, 720);
    let many = grown_landscape(&mut Simulation::new(Backend::Cpu)?, [RENDER_PLANTS, 0], scale, progress)?;
    let thinned = |share: f32| {
        let mut world = many.clone();
        world.plants.retain(|plant| Random::new(0, plant.id, 0, Purpose::Planting).chance(share));
        // A year lets the light in between the plants that are left.
        (world.settings.seed_rain_per_ha, world.settings.reproduction) = (0.0, false);
        Simulation::new(Backend::Cpu)?.step(&mut world).map(|()| world)
    };
    let camera = View::Overview.camera(&many, SIZE_PX.x as f32 / SIZE_PX.y as f32);
    let frames = ((TIMED_FRAMES as f32 * scale) as u32).clamp(MIN_TIMED_FRAMES, TIMED_FRAMES);
    let mut measure = |world: World| {
        let scene = Scenery::default().scene(&Arc::new(world));
        let mut draw = |index: u32| {
            let camera = Camera { heading_rad: camera.heading_rad + TURN_PER_FRAME_RAD * index as f32, ..camera };
            renderer.draw(&scene, &Frame::still(camera, SIZE_PX, Quality::NORMAL))?;
            Ok(renderer.gpu().wait()?)
        };
        draw(0)?;
        Ok::<_, Error>((scene.world.plants.living().count(), median_s(frames, |index| draw(index + 1))?))
    };
    let (_, terrain_s) = measure(thinned(0.0)?)?;
    let (few_plants, few_s) = measure(thinned(FEW_SHARE)?)?;
    let (many_plants, many_s) = measure(many)?;
    Ok(RenderBench {
        width_px: SIZE_PX.x,
        height_px: SIZE_PX.y,
        few_plants,
        many_plants,
        terrain_s,
        few_s,
        many_s,
        many_over_few: many_s / few_s,
        many_over_terrain: many_s / terrain_s,
        adapter: renderer.gpu().name(),
    })
}
