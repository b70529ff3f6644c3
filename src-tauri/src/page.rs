//! What the session has told: it is kept for the page to hear once it listens, and to ask about.

use std::collections::BTreeMap;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ecotone_document::{Comparison, setting_values};
use ecotone_render::Scene;
use ecotone_viewport::session::{Observer, Status};
use ecotone_viewport::viewport::{Message, Newest};
use ecotone_world::{Invalid, World};
use serde::Serialize;
use tauri::ipc::Channel;

/// A status, with the value of every setting by its key.
#[derive(Clone, Serialize)]
pub struct PageStatus {
    #[serde(flatten)]
    status: Status,
    settings: BTreeMap<&'static str, serde_json::Value>,
}

pub struct Listeners {
    pub status: Channel<PageStatus>,
    pub display: Channel<String>,
    pub warning: Channel<String>,
}

#[derive(Default)]
pub struct Page(Mutex<News>);

#[derive(Default)]
struct News {
    listeners: Option<Listeners>,
    status: Option<PageStatus>,
    display: String,
    warnings: Vec<String>,
    world: Option<Arc<World>>,
    comparison: Option<Arc<Comparison>>,
}

impl Page {
    pub fn connect(&self, listeners: Listeners) {
        self.tell(|news| news.listeners = Some(listeners));
    }

    /// Names the presenter and the adapter.
    pub fn set_display(&self, description: String) {
        tracing::info!("the viewport is {description}");
        self.tell(|news| news.display = description);
    }

    pub fn display(&self) -> String {
        self.news().display.clone()
    }

    pub fn warn(&self, warning: String) {
        tracing::warn!("{warning}");
        self.tell(|news| news.warnings.push(warning));
    }

    pub fn world(&self) -> Result<Arc<World>, Invalid> {
        self.news().world.clone().ok_or_else(|| Invalid("the landscape is still being opened: try again".into()))
    }

    pub fn comparison(&self) -> Option<Arc<Comparison>> {
        self.news().comparison.clone()
    }

    fn news(&self) -> MutexGuard<'_, News> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn tell(&self, update: impl FnOnce(&mut News)) {
        let mut news = self.news();
        update(&mut news);
        let News { listeners: Some(listeners), status, display, warnings, .. } = &mut *news else { return };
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
        let wanted = if status.goal.is_some() { f32::MAX } else { status.years_per_s };
        let years_per_s = status.playing.then(|| wanted.min(status.step_s.recip()));
        self.viewport.send(self.newest.put(scene.clone(), years_per_s)).ok();
        let status = PageStatus { status: status.clone(), settings: setting_values(&scene.world) };
        self.page.tell(|news| (news.status, news.world) = (Some(status), Some(Arc::clone(&scene.world))));
    }

    fn warned(&mut self, warning: String) {
        self.page.warn(warning);
    }

    fn compared(&mut self, comparison: Option<&Arc<Comparison>>) {
        self.page.news().comparison = comparison.cloned();
        self.viewport.send(Message::Compare(comparison.cloned())).ok();
    }
}
