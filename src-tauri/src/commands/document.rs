//! Commands to the open document, and questions about it.

use ecotone_document::inspect::{Charts, PlantInfo};
use ecotone_document::{Edit, Transect};
use ecotone_viewport::session::{Command, Done};
use tauri::ipc::{Channel, Response};
use tauri::{AppHandle, State};
use tokio::sync::oneshot;

use super::{Answer, Studio, on_worker, stopped_thread};
use crate::page::{Listeners, PageStatus};

#[tauri::command]
pub fn connect(studio: State<Studio>, status: Channel<PageStatus>, display: Channel<String>, warning: Channel<String>) {
    studio.page.connect(Listeners { status, display, warning });
}

#[tauri::command]
pub async fn command(studio: State<'_, Studio>, mut command: Command) -> Answer<Done> {
    if let Command::Edit { edit } | Command::Drag { edit, .. } = &mut command
        && let Edit::PutSpecies { species } = edit
    {
        species.iter_mut().for_each(|species| studio.images.expand(species));
    }
    let (reply, result) = oneshot::channel();
    studio.session.submit(command, |outcome| drop(reply.send(outcome)));
    Ok(result.await.map_err(stopped_thread)??)
}

#[tauri::command]
pub fn share_done(studio: State<Studio>) -> Option<f32> {
    studio.session.share_done()
}

#[tauri::command]
pub fn cancel(studio: State<Studio>) {
    studio.session.cancel();
}

#[tauri::command]
pub async fn snapshot_thumbnail(studio: State<'_, Studio>, name: String) -> Answer<Response> {
    let (reply, result) = oneshot::channel();
    studio.session.thumbnail(name, |outcome| drop(reply.send(outcome)));
    Ok(Response::new(result.await.map_err(stopped_thread)??))
}

#[tauri::command]
pub async fn charts(app: AppHandle) -> Answer<Charts> {
    on_worker(app, |studio| Ok(Charts::of(&*studio.page.world()?))).await
}

#[tauri::command]
pub async fn plant(app: AppHandle, id: u64) -> Answer<Option<PlantInfo>> {
    on_worker(app, move |studio| Ok(PlantInfo::of(&*studio.page.world()?, id))).await
}

#[tauri::command]
pub fn transect(studio: State<Studio>, ends_m: [[f32; 2]; 2]) -> Option<Transect> {
    Some(studio.page.comparison()?.transect(ends_m[0].into(), ends_m[1].into()))
}
