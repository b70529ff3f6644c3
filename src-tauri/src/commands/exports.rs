//! Work that leaves the document as it is, and that the artist can watch and cancel.

use std::path::PathBuf;

use ecotone_gpu::Gpu;
use ecotone_render::Renderer;
use ecotone_studio::{Export, Scenery, Still, TimeLapse};
use ecotone_world::Invalid;
use tauri::{AppHandle, State};

use super::{Answer, Studio, aside};

#[tauri::command]
pub async fn export_landscape(app: AppHandle, path: PathBuf, choices: Export) -> Answer<Option<String>> {
    aside(app, move |studio| {
        studio.export_job.begin();
        choices.write(&*studio.page.world()?, &path, &studio.export_job)
    })
    .await
}

/// From where the viewport's camera stands.
#[tauri::command]
pub async fn export_picture(
    app: AppHandle,
    path: PathBuf,
    size_px: [u32; 2],
    samples: u32,
    lapse: Option<TimeLapse>,
) -> Answer<()> {
    aside(app, move |studio| {
        studio.export_job.begin();
        let (world, still) = (studio.page.world()?, Still::new(size_px[0], size_px[1], samples)?);
        let camera =
            studio.sight.camera().ok_or_else(|| Invalid("the viewport has no picture yet: wait for it".into()))?;
        let renderer = &mut Still::format(&path).and_then(|_| Ok(Renderer::new(Gpu::open()?)?))?;
        match lapse {
            Some(lapse) => lapse.write(&path, &world, still, renderer, camera, &studio.export_job),
            None => {
                Still::save(&still.take(renderer, &Scenery::fresh_scene(&world), camera, &studio.export_job)?, &path)
            }
        }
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
