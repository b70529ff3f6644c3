//! The worlds behind an experiment's charts, side by side in one picture.

use std::path::Path;

use ecotone_document::{Error, Scenery, Still};
use ecotone_gpu::Gpu;
use ecotone_render::{Renderer, View};
use ecotone_world::{Unwatched, World};
use image::{RgbImage, imageops};

use super::plot::Chart;

const SIZE_PX: [u32; 2] = [480, 300];
const PER_ROW: u32 = 3;

/// It writes nothing if no chart has a world, or if there is no adapter.
pub fn write(charts: &[Chart], path: &Path) -> Result<(), Error> {
    let worlds: Vec<&World> = charts.iter().flat_map(|chart| &chart.worlds).collect();
    let Some(gpu) = worlds.first().and_then(|_| Gpu::open().ok()) else { return Ok(()) };
    let ([width, height], count) = (SIZE_PX, worlds.len() as u32);
    let (mut renderer, still) = (Renderer::new(gpu)?, Still::new(width, height, 6)?);
    let mut sheet = RgbImage::from_pixel(width * count.min(PER_ROW), height * count.div_ceil(PER_ROW), [255; 3].into());
    for (index, world) in (0..).zip(worlds) {
        let camera = if world.weather.sky.is_some() && world.settings.weather.weather_scale == 1.0 {
            View::Sky
        } else {
            View::Terrain
        }
        .camera(world, still.aspect());
        let picture = still.take(&mut renderer, &Scenery::fresh_scene(world), camera, &Unwatched)?;
        imageops::replace(&mut sheet, &picture, (index % PER_ROW * width).into(), (index / PER_ROW * height).into());
    }
    Still::save(&sheet, path)
}
