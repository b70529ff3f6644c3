//! The weather panel.

use ecotone_document::weather::{Cut, Profile, SkyPreset, Slice};
use tauri::AppHandle;

use super::{Answer, aside};

#[tauri::command]
pub fn skies() -> Vec<SkyPreset> {
    SkyPreset::all()
}

#[tauri::command]
pub async fn air_profile(app: AppHandle) -> Answer<Profile> {
    aside(app, |studio| Ok(Profile::of(&*studio.page.world()?))).await
}

#[tauri::command]
pub async fn air_slice(app: AppHandle, cut: Cut, across: f32) -> Answer<Option<Slice>> {
    aside(app, move |studio| Ok(studio.page.world()?.weather.sky.as_ref().map(|sky| Slice::of(sky, cut, across)))).await
}
