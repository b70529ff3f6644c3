//! The worlds behind an experiment's charts, side by side in one picture.

use std::path::Path;

use ecotone_document::{Error, Scenery, Still};
use ecotone_gpu::Gpu;
use ecotone_render::{Renderer, View};
use ecotone_world::{Unwatched, World};
use image::{RgbImage, imageops};

use super::chart::Chart;

const SIZE_PX: [u32; 2] = [480, 300];
const PER_ROW: u32 = 3;
/// For each pixel. A quick run takes one.
const SAMPLES: u32 = 6;

pub struct Pictures {
    samples: u32,
    /// Made for the first picture and then kept, since its shaders take seconds to compile.
    renderer: Option<Renderer>,
}

impl Pictures {
    pub fn new(is_quick: bool) -> Self {
        Self { samples: if is_quick { 1 } else { SAMPLES }, renderer: None }
    }

    /// It writes nothing if no chart has a world, or if there is no adapter.
    pub fn write(&mut self, charts: &[Chart], path: &Path) -> Result<(), Error> {
        let worlds: Vec<&World> = charts.iter().flat_map(|chart| &chart.worlds).collect();
        if worlds.is_empty() {
            return Ok(());
        }
        if self.renderer.is_none() {
            self.renderer = Gpu::open().ok().map(Renderer::new).transpose()?;
        }
        let Some(renderer) = &mut self.renderer else {
            tracing::warn!("there is no graphics adapter, so {} is not drawn", path.display());
            return Ok(());
        };
        let ([width, height], count) = (SIZE_PX, worlds.len() as u32);
        let still = Still::new(width, height, self.samples)?;
        let mut sheet =
            RgbImage::from_pixel(width * count.min(PER_ROW), height * count.div_ceil(PER_ROW), [255; 3].into());
        for (index, world) in (0..).zip(worlds) {
            let has_true_sky = world.weather.sky.is_some() && world.settings.weather.weather_scale == 1.0;
            let camera = if has_true_sky { View::Sky } else { View::Terrain }.camera(world, still.aspect());
            let picture = still.take(renderer, &Scenery::fresh_scene(world), camera, &Unwatched)?;
            let [left, top] = [index % PER_ROW * width, index / PER_ROW * height];
            imageops::replace(&mut sheet, &picture, left.into(), top.into());
        }
        Still::save(&sheet, path)
    }
}
