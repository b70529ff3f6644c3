//! Numbered pictures of a copy of a world as it grows.

use std::path::Path;

use ecotone_render::{Camera, Renderer};
use ecotone_world::{Progress, World, in_range};
use serde::Deserialize;
use ts_rs::TS;

use crate::job::Part;
use crate::still::Files;
use crate::{Backend, Error, Scenery, Simulation, Still, Warnings, picture};

#[derive(Debug, Clone, Copy, PartialEq, Deserialize, TS)]
pub struct TimeLapse {
    pub years: u32,
    /// The first is the present, and the last is the last year. With more than one a year, plants grow smoothly
    /// between.
    pub frames: u32,
}

impl TimeLapse {
    /// `forest.png` gives `forest_0001.png` and on. If it is cancelled, the frames so far stay.
    pub fn write(
        &self,
        path: &Path,
        world: &World,
        still: Still,
        renderer: &mut Renderer,
        camera: Camera,
        progress: &dyn Progress,
    ) -> Result<Warnings, Error> {
        let years = Simulation::check_years(world, in_range("the number of years", self.years, 1..=10_000)?)?;
        let frames = in_range("the number of frames", self.frames, 2..=9_999)?;
        still.check(path)?;
        let first_year = world.year;
        let (mut world, mut simulation) = (world.clone(), Simulation::new(Backend::Auto)?);
        let (mut scenery, mut site, mut scene) = (Scenery::default(), ecotone_site::Site::on_cpu(), None);
        for frame in 0..frames {
            let (year, short) =
                ((years * frame).div_ceil(frames - 1), (years * frame).next_multiple_of(frames - 1) - years * frame);
            while world.year < first_year + year && !progress.cancelled() {
                simulation.step(&mut world)?;
                scene = None;
            }
            if progress.cancelled() {
                return Err(Error::Cancelled);
            }
            let scene = scene.get_or_insert_with(|| scenery.scene(&picture::refreshed(&world, &mut site)));
            let still = still.partly_grown(1.0 - short as f32 / (frames - 1) as f32);
            still.write_frame(Files { path, frame: Some(frame + 1) }, renderer, scene, camera, &Part(progress))?;
            progress.report(u64::from(frame) + 1, frames.into());
        }
        Ok(simulation.take_warnings())
    }
}
