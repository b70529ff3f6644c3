//! What there is to start from, and files on their way in.

use std::path::PathBuf;

use ecotone_document::inspect::TerrainPreview;
use ecotone_document::{ClimateSource, PresetInfo, Recoverable, StationInfo, TerrainEdits};
use tauri::AppHandle;

use super::{Answer, on_worker};

#[tauri::command]
pub fn presets() -> Vec<PresetInfo> {
    PresetInfo::all()
}

#[tauri::command]
pub async fn recent(app: AppHandle) -> Answer<Vec<PathBuf>> {
    on_worker(app, |studio| Ok(studio.home.recent())).await
}

#[tauri::command]
pub async fn recoverable(app: AppHandle) -> Answer<Vec<Recoverable>> {
    on_worker(app, |studio| Ok(studio.home.recoverable())).await
}

#[tauri::command]
pub async fn discard_recoverable(app: AppHandle, id: String) -> Answer<()> {
    on_worker(app, move |studio| studio.home.discard_recoverable(&id)).await
}

#[tauri::command]
pub async fn preview_terrain(
    app: AppHandle,
    path: PathBuf,
    cell_m: Option<f32>,
    height_m: Option<[f32; 2]>,
    edits: TerrainEdits,
) -> Answer<TerrainPreview> {
    on_worker(app, move |_| TerrainPreview::of(&path, cell_m, height_m, &edits)).await
}

#[tauri::command]
pub async fn stations(app: AppHandle, source: ClimateSource) -> Answer<Vec<StationInfo>> {
    on_worker(app, move |_| source.stations()).await
}

#[tauri::command]
pub async fn is_plant_list(app: AppHandle, path: PathBuf) -> Answer<bool> {
    on_worker(app, move |_| Ok(ecotone_document::is_plant_list(&path)?)).await
}
