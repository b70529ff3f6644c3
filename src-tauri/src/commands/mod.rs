//! What the page can call. `ui/src/backend.ts` is the other side.

pub mod document;
pub mod exports;
pub mod fields;
pub mod files;
pub mod help;
pub mod species;
pub mod viewport;
pub mod weather;

use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};

use ecotone_document::portrait::{CloseUp, Preview};
use ecotone_document::species::ImageHandles;
use ecotone_document::{Error, Failure, Fault, Home};
use ecotone_render::Renderer;
use ecotone_viewport::session::{Job, Session};
use ecotone_viewport::viewport::{Message, Sight};
use serde::Serialize;
use tauri::{AppHandle, Manager};
use tokio::sync::watch;

use crate::page::Page;
use crate::presenter::Placer;

pub struct Studio {
    pub session: Session,
    pub export_job: Job,
    pub home: Home,
    pub viewport: Sender<Message>,
    pub sight: Sight,
    pub placer: Arc<Placer>,
    pub page: Arc<Page>,
    pub frames: tokio::sync::Mutex<watch::Receiver<Vec<u8>>>,
    pub fields: ecotone_document::fields::Viewer,
    /// With the close-up that it last showed.
    pub preview: Mutex<(Preview, Option<CloseUp>)>,
    /// Every species passes through these on its way to the page and back.
    pub images: ImageHandles,
    /// For thumbnails. It is made when the first is asked for.
    pub portraitist: Mutex<Option<Renderer>>,
}

impl Studio {
    fn tell_viewport(&self, message: Message) {
        // A viewport that has stopped has said so already.
        self.viewport.send(message).ok();
    }
}

/// An error as the page gets it.
#[derive(Serialize)]
pub struct Refusal {
    message: String,
    cancelled: bool,
}

impl<Cause: Into<Failure>> From<Cause> for Refusal {
    fn from(cause: Cause) -> Self {
        let failure = cause.into();
        tracing::warn!("{failure}");
        Self { message: failure.to_string(), cancelled: failure.is_cancellation() }
    }
}

/// For a reply that never comes.
fn stopped_thread<Cause>(_: Cause) -> Fault {
    Fault::new("a thread has stopped")
}

type Answer<T> = Result<T, Refusal>;

/// Does work on a thread where it holds up neither the window nor the document.
async fn on_worker<T: Send + 'static>(
    app: AppHandle,
    work: impl FnOnce(&Studio) -> Result<T, Error> + Send + 'static,
) -> Answer<T> {
    let outcome = tauri::async_runtime::spawn_blocking(move || Fault::catch(|| work(&app.state())));
    Ok(outcome.await.map_err(stopped_thread)??)
}
