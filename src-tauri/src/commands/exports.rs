//! Work that leaves the document as it is, and that the artist can watch and cancel.

use std::path::PathBuf;

use ecotone_document::fields::When;
use ecotone_document::job::run_cancellable;
use ecotone_document::{Error, Export, Scenery, Still, TimeLapse, export_at};
use ecotone_gpu::Gpu;
use ecotone_render::Renderer;
use ecotone_world::{Invalid, Progress, World};
use tauri::{AppHandle, State};

use super::{Answer, Studio, on_worker};

impl Studio {
    /// Cancelling does not wait for the work, which has to look for that before it replaces a file.
    fn export<T: Send + 'static>(
        &self,
        work: impl FnOnce(&World, &dyn Progress) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let world = self.page.world()?;
        self.export_job.begin();
        run_cancellable(&self.export_job, move |job| work(&world, job))
    }
}

#[tauri::command]
pub async fn export(app: AppHandle, path: PathBuf, field: Option<String>, when: When) -> Answer<()> {
    on_worker(app, move |studio| studio.export(move |world, job| export_at(world, &path, field.as_deref(), when, job)))
        .await
}

#[tauri::command]
pub async fn export_landscape(app: AppHandle, path: PathBuf, choices: Export) -> Answer<Option<String>> {
    on_worker(app, move |studio| studio.export(move |world, job| choices.write(world, &path, job))).await
}

/// From where the viewport's camera stands, and with its horizon.
#[tauri::command]
pub async fn export_picture(
    app: AppHandle,
    path: PathBuf,
    size_px: [u32; 2],
    samples: u32,
    bits: Option<u32>,
    has_passes: bool,
    lapse: Option<TimeLapse>,
) -> Answer<()> {
    on_worker(app, move |studio| {
        let still = Still::new(size_px[0], size_px[1], samples)?.with_bits(bits).with_passes(has_passes);
        still.check(&path)?;
        let has_horizon = studio.sight.has_horizon();
        let camera =
            studio.sight.camera().ok_or_else(|| Invalid("the viewport has no picture yet: wait for it".into()))?;
        studio.export(move |world, job| {
            let renderer = &mut Renderer::new(Gpu::open()?)?;
            renderer.set_horizon(has_horizon);
            match lapse {
                Some(lapse) => lapse.write(&path, world, still, renderer, camera, job).map(drop),
                None => still.write(&path, renderer, &Scenery::fresh_scene(world), camera, job),
            }
        })
    })
    .await
}

#[tauri::command]
pub fn export_share_done(studio: State<Studio>) -> Option<f32> {
    studio.export_job.share_done()
}

#[tauri::command]
pub fn cancel_export(studio: State<Studio>) {
    studio.export_job.cancel();
}
