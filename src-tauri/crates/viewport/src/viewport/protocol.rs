//! What the viewport is told.

use std::sync::{Arc, Mutex, PoisonError};

use ecotone_document::Comparison;
use ecotone_render::{Camera, Scene, View};
use ecotone_world::Raster;
use serde::Deserialize;
use ts_rs::TS;

use super::{Display, Guide, Sight};

/// Drags are in viewport heights, x to the right and y down.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Gesture {
    Orbit {
        drag: [f32; 2],
    },
    Pan {
        drag: [f32; 2],
    },
    Zoom {
        factor: f32,
    },
    /// Turns the head.
    Look {
        drag: [f32; 2],
    },
    /// To the right and ahead, at a walker's height.
    Walk {
        step_m: [f32; 2],
    },
    Frame {
        view: NamedView,
    },
    Sway {
        on: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum NamedView {
    Overview,
    Top,
    Terrain,
    Ground,
    Sky,
}

/// In device pixels from the top left of the page.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, TS)]
pub struct Rectangle {
    pub x: i16,
    pub y: i16,
    pub width: u16,
    pub height: u16,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize, TS)]
pub struct Layout {
    pub viewport: Rectangle,
    /// The dialogs and notices that lie over it.
    pub overlays: Vec<Rectangle>,
}

/// Holds the one scene that is waiting to be drawn, so that the years which pass during a slow frame do not pile up.
#[derive(Clone, Default)]
pub struct Newest(Arc<Mutex<Option<Shown>>>);

/// A scene, and the years that pass in a second if the world is playing.
pub(super) type Shown = (Scene, Option<f32>);

impl Newest {
    /// Returns the message that tells the viewport.
    pub fn put(&self, scene: Scene, years_per_s: Option<f32>) -> Message {
        self.replace(Some((scene, years_per_s)));
        Message::Show(self.clone())
    }

    pub(super) fn replace(&self, shown: Option<Shown>) -> Option<Shown> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), shown)
    }
}

pub enum Message {
    Show(Newest),
    Gesture(Gesture),
    Layout(Layout),
    /// The window system has lost what was shown.
    Exposed,
    Display(Display),
    Guides(Vec<Guide>),
    /// For the display to drape.
    Fields(Vec<Arc<Raster>>),
    /// Shown in place of the document, under its camera.
    Compare(Option<Arc<Comparison>>),
    /// Shown in place of the document, under this camera until the artist moves it.
    Preview(Option<(Scene, Camera)>),
    /// Kept up to date with what is shown. Its choice of horizon holds from now on.
    Share(Sight),
}

impl From<NamedView> for View {
    fn from(view: NamedView) -> Self {
        match view {
            NamedView::Overview => Self::Overview,
            NamedView::Top => Self::Top,
            NamedView::Terrain => Self::Terrain,
            NamedView::Ground => Self::Ground,
            NamedView::Sky => Self::Sky,
        }
    }
}
