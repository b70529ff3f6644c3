//! The species libraries and the editor's preview.

use std::path::PathBuf;
use std::sync::PoisonError;

use ecotone_document::LibraryEntry;
use ecotone_document::portrait::{self, Measures};
use ecotone_gpu::Gpu;
use ecotone_render::Renderer;
use ecotone_viewport::viewport::Message;
use ecotone_world::{Prototype, Species};
use tauri::AppHandle;
use tauri::ipc::Response;

use super::{Answer, on_worker};

#[tauri::command]
pub fn built_in_species() -> Vec<LibraryEntry> {
    LibraryEntry::list(&Species::built_in())
}

#[tauri::command]
pub fn prototypes() -> Vec<Prototype> {
    Prototype::built_in()
}

#[tauri::command]
pub async fn project_species(app: AppHandle) -> Answer<Vec<LibraryEntry>> {
    on_worker(app, |studio| Ok(LibraryEntry::list(&studio.page.world()?.species))).await
}

#[tauri::command]
pub async fn personal_species(app: AppHandle) -> Answer<Vec<LibraryEntry>> {
    on_worker(app, |studio| Ok(LibraryEntry::list(&studio.home.library()?))).await
}

#[tauri::command]
pub async fn put_personal_species(app: AppHandle, species: Vec<Species>) -> Answer<()> {
    on_worker(app, move |studio| studio.home.put_in_library(&species)).await
}

#[tauri::command]
pub async fn remove_personal_species(app: AppHandle, id: String) -> Answer<()> {
    on_worker(app, move |studio| studio.home.remove_from_library(&id)).await
}

/// Returns how many were new to the personal library.
#[tauri::command]
pub async fn import_species(app: AppHandle, path: PathBuf) -> Answer<usize> {
    on_worker(app, move |studio| studio.home.import_into_library(&path)).await
}

#[tauri::command]
pub async fn export_species(app: AppHandle, path: PathBuf, species: Vec<Species>) -> Answer<()> {
    on_worker(app, move |_| Ok(ecotone_formats::write_species(&path, &species)?)).await
}

#[tauri::command]
pub fn free_id(name: &str, taken: Vec<String>) -> String {
    ecotone_document::free_id(name, &taken)
}

#[tauri::command]
pub async fn species_thumbnail(app: AppHandle, species: Species) -> Answer<Response> {
    let jpeg = on_worker(app, move |studio| {
        studio.home.cached_thumbnail(&species, || {
            let mut portraitist = studio.portraitist.lock().unwrap_or_else(PoisonError::into_inner);
            let mut renderer = portraitist.take().map_or_else(|| Renderer::new(Gpu::open()?), Ok)?;
            // One that has failed is not kept.
            portrait::thumbnail(&mut renderer, &species).inspect(|_| *portraitist = Some(renderer))
        })
    });
    jpeg.await.map(Response::new)
}

/// Shows a species in the viewport, or with none the document again.
#[tauri::command]
pub async fn preview_species(
    app: AppHandle,
    species: Option<Species>,
    in_stand: bool,
    age_years: u32,
) -> Answer<Measures> {
    on_worker(app, move |studio| {
        let mut preview = studio.preview.lock().unwrap_or_else(PoisonError::into_inner);
        let shown = species.map(|species| preview.show(&species, in_stand, age_years)).transpose()?;
        let (view, measures) = shown.map(|(scene, camera, measures)| ((scene, camera), measures)).unzip();
        studio.tell_viewport(Message::Preview(view));
        Ok(measures.unwrap_or_default())
    })
    .await
}

/// Grows the specimens that the plant brush sets out, so that its first stroke need not wait for them.
#[tauri::command]
pub async fn prepare_planting(app: AppHandle, id: String) -> Answer<()> {
    on_worker(app, move |studio| ecotone_document::prepare_planting(&*studio.page.world()?, &id)).await
}
