//! The species libraries and the editor's preview.

use std::path::PathBuf;
use std::sync::PoisonError;

use ecotone_document::portrait::{self, CloseUp, Measures};
use ecotone_document::species::{ImagePart, Morphology};
use ecotone_document::{LibraryEntry, Warnings};
use ecotone_gpu::Gpu;
use ecotone_render::Renderer;
use ecotone_viewport::viewport::Message;
use ecotone_world::{Prototype, Species};
use tauri::AppHandle;
use tauri::ipc::Response;

use super::{Answer, Studio, on_worker};

impl Studio {
    /// With handles in place of their pictures.
    fn entries(&self, species: &[Species]) -> Vec<LibraryEntry> {
        let mut entries = LibraryEntry::list(species);
        entries.iter_mut().for_each(|entry| self.images.shorten(&mut entry.species));
        entries
    }

    fn whole_records(&self, mut species: Vec<Species>) -> Vec<Species> {
        species.iter_mut().for_each(|species| self.images.expand(species));
        species
    }
}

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
    on_worker(app, |studio| Ok(studio.entries(&studio.page.world()?.species))).await
}

#[tauri::command]
pub async fn personal_species(app: AppHandle) -> Answer<Vec<LibraryEntry>> {
    on_worker(app, |studio| Ok(studio.entries(&studio.home.library()?))).await
}

#[tauri::command]
pub async fn put_personal_species(app: AppHandle, species: Vec<Species>) -> Answer<()> {
    on_worker(app, move |studio| studio.home.put_in_library(&studio.whole_records(species))).await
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
    on_worker(app, move |studio| Ok(ecotone_formats::write_species(&path, &studio.whole_records(species))?)).await
}

#[tauri::command]
pub fn free_id(name: &str, taken: Vec<String>) -> String {
    ecotone_document::free_id(name, &taken)
}

#[tauri::command]
pub async fn species_thumbnail(app: AppHandle, mut species: Species) -> Answer<Response> {
    let jpeg = on_worker(app, move |studio| {
        studio.images.expand(&mut species);
        studio.home.cached_thumbnail(&species, || {
            let mut portraitist = studio.portraitist.lock().unwrap_or_else(PoisonError::into_inner);
            let mut renderer = portraitist.take().map_or_else(|| Renderer::new(Gpu::open()?), Ok)?;
            // One that has failed is not kept.
            portrait::thumbnail(&mut renderer, &species).inspect(|_| *portraitist = Some(renderer))
        })
    });
    jpeg.await.map(Response::new)
}

/// Returns the picture's handle, for a draft to hold.
#[tauri::command]
pub async fn import_image(app: AppHandle, part: ImagePart, path: PathBuf) -> Answer<(String, Warnings)> {
    on_worker(app, move |studio| part.import(&path).map(|(url, warnings)| (studio.images.handle_for(url), warnings)))
        .await
}

#[tauri::command]
pub async fn species_image(app: AppHandle, handle: String) -> Answer<Response> {
    on_worker(app, move |studio| Ok(studio.images.file_for(&handle)?)).await.map(Response::new)
}

/// The species' own, or else the built-in one.
#[tauri::command]
pub fn morphology(species: Species) -> Morphology {
    Morphology::of(&species)
}

/// Shows a species in the viewport, or with none the document again.
#[tauri::command]
pub async fn preview_species(
    app: AppHandle,
    mut species: Option<Species>,
    in_stand: bool,
    age_years: u32,
    close_up: Option<CloseUp>,
) -> Answer<Measures> {
    on_worker(app, move |studio| {
        let (preview, last_close_up) = &mut *studio.preview.lock().unwrap_or_else(PoisonError::into_inner);
        species.iter_mut().for_each(|species| studio.images.expand(species));
        let shown = species.map(|species| preview.show(&species, in_stand, age_years)).transpose()?;
        let (view, measures) = shown.map(|(scene, camera, measures)| ((scene, camera), measures)).unzip();
        let view = view.map(|(scene, whole)| {
            let camera = close_up.and_then(|close_up| close_up.camera(&scene.world));
            (scene, camera.unwrap_or(whole))
        });
        // Otherwise a camera that the artist has moved would stay.
        if std::mem::replace(last_close_up, close_up) != close_up {
            studio.tell_viewport(Message::Preview(None));
        }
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
