//! The camera, the overlays, and what lies under the pointer.

use ecotone_viewport::viewport::{Display, Gesture, Guide, Layout, Message, Spot};
use tauri::ipc::Response;
use tauri::{AppHandle, State};

use super::{Answer, Studio, on_worker};

#[tauri::command]
pub fn gesture(studio: State<Studio>, gesture: Gesture) {
    studio.tell_viewport(Message::Gesture(gesture));
}

#[tauri::command]
pub fn layout(studio: State<Studio>, layout: Layout) {
    studio.placer.place(&layout);
    studio.tell_viewport(Message::Layout(layout));
}

#[tauri::command]
pub fn display(studio: State<Studio>, display: Display) {
    studio.tell_viewport(Message::Display(display));
}

#[tauri::command]
pub fn horizon(studio: State<Studio>, is_shown: bool) {
    studio.tell_viewport(studio.sight.set_horizon(is_shown));
}

#[tauri::command]
pub fn guides(studio: State<Studio>, guides: Vec<Guide>) {
    studio.tell_viewport(Message::Guides(guides));
}

#[tauri::command]
pub fn locate(studio: State<Studio>, places: Vec<[f32; 2]>) -> Vec<Option<Spot>> {
    places.into_iter().map(|place| studio.sight.locate(place)).collect()
}

#[tauri::command]
pub async fn pick(app: AppHandle, place: [f32; 2]) -> Answer<Option<u64>> {
    on_worker(app, move |studio| Ok(studio.sight.pick_in(&*studio.page.world()?, place))).await
}

/// Waits for a frame that the page has not had. With the native presenter there are none, and it fails.
#[tauri::command]
pub async fn next_frame(studio: State<'_, Studio>) -> Result<Response, ()> {
    let mut frames = studio.frames.lock().await;
    frames.changed().await.map_err(drop)?;
    Ok(Response::new(frames.borrow_and_update().clone()))
}
