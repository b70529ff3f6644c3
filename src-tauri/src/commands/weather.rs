//! The weather panel.

use ecotone_document::weather::{Cut, Profile, SkyPreset, Slice};
use tauri::AppHandle;

use super::{Answer, on_worker};

#[tauri::command]
pub fn skies() -> Vec<SkyPreset> {
    SkyPreset::all()
}

#[tauri::command]
pub async fn air_profile(app: AppHandle) -> Answer<Profile> {
    on_worker(app, |studio| Ok(Profile::of(&*studio.page.world()?))).await
}

#[tauri::command]
pub async fn air_slice(app: AppHandle, cut: Cut, across: f32) -> Answer<Option<Slice>> {
    on_worker(app, move |studio| Ok(studio.page.world()?.weather.sky.as_ref().map(|sky| Slice::of(sky, cut, across))))
        .await
}
