//! What Rust tells the page. It is kept until the page has loaded and listens.

use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ecotone_render::Scene;
use ecotone_studio::session::{Observer, Status};
use ecotone_studio::viewport::{Message, Newest};
use tauri::ipc::Channel;

pub struct Listeners {
    pub status: Channel<Status>,
    pub display: Channel<String>,
    pub warning: Channel<String>,
}

#[derive(Default)]
pub struct Page(Mutex<News>);

#[derive(Default)]
struct News {
    listeners: Option<Listeners>,
    status: Option<Status>,
    display: String,
    warnings: Vec<String>,
}

impl Page {
    pub fn connect(&self, listeners: Listeners) {
        self.tell(|news| news.listeners = Some(listeners));
    }

    /// Names the presenter and the adapter.
    pub fn set_display(&self, display: String) {
        self.tell(|news| news.display = display);
    }

    pub fn warn(&self, warning: String) {
        self.tell(|news| news.warnings.push(warning));
    }

    fn tell(&self, update: impl FnOnce(&mut News)) {
        let mut news: MutexGuard<News> = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        update(&mut news);
        let News { listeners: Some(listeners), status, display, warnings } = &mut *news else { return };
        // Sending fails only once the page has gone.
        if let Some(status) = status {
            listeners.status.send(status.clone()).ok();
        }
        listeners.display.send(display.clone()).ok();
        for warning in warnings.drain(..) {
            listeners.warning.send(warning).ok();
        }
    }
}

/// Passes the document's changes on to the page and the viewport.
pub struct Relay {
    pub page: Arc<Page>,
    pub viewport: Sender<Message>,
    pub newest: Newest,
}

impl Observer for Relay {
    fn changed(&mut self, status: &Status, scene: &Scene) {
        let years_per_s = status.playing.then(|| status.years_per_s.min(status.step_s.recip()));
        self.viewport.send(self.newest.put(scene.clone(), years_per_s)).ok();
        self.page.tell(|news| news.status = Some(status.clone()));
    }

    fn warned(&mut self, warning: String) {
        self.page.warn(warning);
    }
}
