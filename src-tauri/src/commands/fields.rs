//! The field viewer.

use ecotone_document::fields::{FieldInfo, FieldView, When};
use ecotone_viewport::viewport::Message;
use tauri::{AppHandle, State};

use super::{Answer, Studio, on_worker};

#[tauri::command]
pub async fn fields(app: AppHandle) -> Answer<Vec<FieldInfo>> {
    on_worker(app, |studio| Ok(FieldInfo::all(&*studio.page.world()?))).await
}

#[tauri::command]
pub async fn show_fields(app: AppHandle, names: Vec<String>, when: When) -> Answer<Vec<FieldView>> {
    on_worker(app, move |studio| {
        let views = studio.fields.show(&studio.page.world()?, names, when)?;
        studio.tell_viewport(Message::Fields(studio.fields.shown()));
        Ok(views)
    })
    .await
}

#[tauri::command]
pub fn probe(studio: State<Studio>, point_m: [f32; 2]) -> Vec<Option<f32>> {
    studio.fields.probe(point_m.into())
}
