//! What the page can call. `ui/src/backend.ts` is the other side.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use ecotone_studio::PresetInfo;
use ecotone_studio::session::{Command, Done, Session, Status};
use ecotone_studio::viewport::{Gesture, Layout, Message};
use tauri::State;
use tauri::ipc::{Channel, Response};
use tokio::sync::{Mutex, oneshot, watch};

use crate::page::{Listeners, Page};

pub struct Studio {
    pub session: Session,
    pub viewport: Sender<Message>,
    pub page: Arc<Page>,
    pub frames: Mutex<watch::Receiver<Vec<u8>>>,
}

impl Studio {
    fn tell_viewport(&self, message: Message) {
        // A viewport that has stopped has said so already.
        self.viewport.send(message).ok();
    }
}

#[tauri::command]
pub fn connect(studio: State<Studio>, status: Channel<Status>, display: Channel<String>, warning: Channel<String>) {
    studio.page.connect(Listeners { status, display, warning });
}

#[tauri::command]
pub fn presets() -> Vec<PresetInfo> {
    PresetInfo::all()
}

#[tauri::command]
pub async fn command(studio: State<'_, Studio>, command: Command) -> Result<Done, String> {
    let (reply, result) = oneshot::channel();
    studio.session.send(command, |outcome| drop(reply.send(outcome.map_err(|error| error.to_string()))));
    result.await.map_err(|_| "the document's thread has stopped: restart Ecotone, and open the last save")?
}

#[tauri::command]
pub fn gesture(studio: State<Studio>, gesture: Gesture) {
    studio.tell_viewport(Message::Gesture(gesture));
}

#[tauri::command]
pub fn layout(studio: State<Studio>, layout: Layout) {
    studio.tell_viewport(Message::Layout(layout));
}

/// Waits for a frame that the page has not had. With the native presenter there are none, and it fails.
#[tauri::command]
pub async fn next_frame(studio: State<'_, Studio>) -> Result<Response, ()> {
    let mut frames = studio.frames.lock().await;
    frames.changed().await.map_err(drop)?;
    Ok(Response::new(frames.borrow_and_update().clone()))
}
