//! The thread that keeps the viewport's picture current.
//!
//! While anything changes it draws the newest state, as coarsely as the adapter needs to keep up. When all is still it
//! refines the picture, and then it sleeps.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use ecotone_gpu::GpuError;
use ecotone_render::{Camera, Frame, Quality, Renderer, Scene, View};
use glam::{UVec2, Vec2};
use serde::Deserialize;
use ts_rs::TS;

/// How long the picture must be unchanged before it is refined.
const SETTLE: Duration = Duration::from_millis(250);
/// The steps by which a moving picture is coarsened: its quality, and the divisor of its size.
const COARSENESS: [(Quality, u32); 4] =
    [(Quality::NORMAL, 1), (Quality::DRAFT, 1), (Quality::DRAFT, 2), (Quality::DRAFT, 3)];
/// The quality at which a slow adapter shows the years pass.
const UNHURRIED: Quality = Quality { detail: 0.8, ..Quality::DRAFT };
/// The frame times above which a moving picture gets coarser, and below which it gets finer.
const SLOW_S: f32 = 0.07;
const FAST_S: f32 = 0.015;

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
type Shown = (Scene, Option<f32>);

impl Newest {
    /// Returns the message that tells the viewport.
    pub fn put(&self, scene: Scene, years_per_s: Option<f32>) -> Message {
        self.replace(Some((scene, years_per_s)));
        Message::Show(self.clone())
    }

    fn replace(&self, shown: Option<Shown>) -> Option<Shown> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), shown)
    }
}

pub enum Message {
    Show(Newest),
    Gesture(Gesture),
    Layout(Layout),
    /// The window system has lost what was shown.
    Exposed,
}

/// Brings the renderer's picture onto the display.
pub trait Presenter {
    fn place(&mut self, layout: &Layout) -> Result<(), GpuError>;
    fn present(&mut self, renderer: &mut Renderer) -> Result<(), GpuError>;
}

/// Draws until the senders are gone or the device fails.
pub fn run(
    mut renderer: Renderer,
    presenter: &mut dyn Presenter,
    messages: &Receiver<Message>,
) -> Result<(), GpuError> {
    let is_hardware = renderer.gpu().is_hardware();
    let (still_quality, still_samples) = if is_hardware { (Quality::FINE, 24) } else { (Quality::NORMAL, 8) };
    let mut state = State::new(if is_hardware { 0 } else { 2 });
    // The samples in the still picture, or `None` while a moving one is shown.
    let mut samples: Option<u32> = Some(still_samples);
    let mut has_drawn = false;
    loop {
        let wait = match samples {
            _ if state.is_animated() => Duration::from_millis(8),
            None => SETTLE.max(state.year_s.map_or(Duration::ZERO, |year_s| Duration::from_secs_f32(1.2 * year_s))),
            Some(samples) if samples < still_samples => Duration::ZERO,
            Some(_) => Duration::MAX,
        };
        let first = match messages.recv_timeout(wait) {
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
            received => received.ok(),
        };
        let (mut changed, mut exposed) = (state.is_animated(), false);
        for message in first.into_iter().chain(messages.try_iter()) {
            if let Message::Layout(layout) = &message {
                presenter.place(layout)?;
            }
            exposed |= matches!(message, Message::Layout(_) | Message::Exposed);
            changed |= state.take(message);
        }
        let Some((scene, moving)) = state.frame() else { continue };
        if changed {
            let start = Instant::now();
            renderer.draw(&scene, &moving)?;
            renderer.gpu().wait()?;
            state.adapt(start.elapsed().as_secs_f32());
            (samples, has_drawn) = (None, true);
        } else if !exposed && samples.is_none_or(|samples| samples < still_samples) {
            samples = Some(renderer.draw(&scene, &Frame::still(moving.camera, state.size_px, still_quality))?);
            renderer.gpu().wait()?;
        }
        if has_drawn {
            presenter.present(&mut renderer)?;
        }
    }
}

struct State {
    scene: Option<Scene>,
    camera: Option<Camera>,
    /// The view that the camera keeps fitted to the viewport, until the artist moves it.
    fitted: Option<View>,
    size_px: UVec2,
    coarseness: usize,
    frame_s: f32,
    /// How long a year lasts while the world plays, and when the one being shown began.
    year_s: Option<f32>,
    growing_since: Option<Instant>,
    swaying_since: Option<Instant>,
    /// Whether the artist has moved the camera since the last frame.
    steered: bool,
}

impl State {
    fn new(coarseness: usize) -> Self {
        Self {
            scene: None,
            camera: None,
            fitted: Some(View::Overview),
            size_px: UVec2::ZERO,
            coarseness,
            frame_s: SLOW_S,
            year_s: None,
            growing_since: None,
            swaying_since: None,
            steered: false,
        }
    }

    fn is_animated(&self) -> bool {
        self.growing_since.is_some() || self.swaying_since.is_some()
    }

    /// Returns whether the picture has to change.
    fn take(&mut self, message: Message) -> bool {
        match message {
            Message::Exposed => false,
            Message::Layout(Layout { viewport, .. }) => {
                let size_px = UVec2::new(viewport.width.into(), viewport.height.into());
                let resized = std::mem::replace(&mut self.size_px, size_px) != size_px;
                self.camera.take_if(|_| resized && self.fitted.is_some());
                resized
            }
            Message::Show(newest) => {
                let Some((scene, years_per_s)) = newest.replace(None) else { return false };
                self.year_s = years_per_s.map(f32::recip);
                let Some(earlier) = self.scene.replace(scene.clone()) else { return true };
                if !Arc::ptr_eq(&earlier.world.terrain, &scene.world.terrain) {
                    (self.camera, self.fitted) = (None, Some(View::Overview));
                }
                // Growth is shown between the years only if there is time for several frames of it.
                if scene.world.year == earlier.world.year + 1
                    && self.year_s.is_some_and(|year_s| 4.0 * self.frame_s < year_s)
                {
                    self.growing_since = Some(Instant::now());
                }
                earlier != scene
            }
            Message::Gesture(gesture) => {
                self.steer(gesture);
                true
            }
        }
    }

    fn steer(&mut self, gesture: Gesture) {
        self.fit();
        let (Some(camera), Some(scene)) = (&mut self.camera, &self.scene) else { return };
        let terrain = &scene.world.terrain;
        let bounded = |pair: [f32; 2]| Vec2::from(pair).clamp_length_max(100.0);
        self.steered = true;
        match gesture {
            Gesture::Orbit { drag } => camera.orbit(bounded(drag), terrain),
            Gesture::Pan { drag } => camera.pan(bounded(drag), terrain),
            Gesture::Zoom { factor } => camera.zoom(factor.clamp(0.01, 100.0), terrain),
            Gesture::Look { drag } => camera.look(bounded(drag)),
            Gesture::Walk { step_m } => camera.walk(bounded(step_m), terrain),
            Gesture::Sway { on } => return self.swaying_since = on.then(Instant::now),
            Gesture::Frame { view } => return (self.camera, self.fitted) = (None, Some(view.into())),
        }
        self.fitted = None;
    }

    fn fit(&mut self) {
        if let (None, Some(scene), Some(view), true) =
            (self.camera, &self.scene, self.fitted, self.size_px.min_element() > 0)
        {
            self.camera = Some(view.camera(&scene.world, self.size_px.x as f32 / self.size_px.y as f32));
        }
    }

    /// The frame to draw while things move.
    fn frame(&mut self) -> Option<(Scene, Frame)> {
        self.fit();
        let grown = self
            .growing_since
            .zip(self.year_s)
            .map_or(1.0, |(since, year_s)| (since.elapsed().as_secs_f32() / year_s).min(1.0));
        self.growing_since.take_if(|_| grown == 1.0);
        // Only a moving camera needs frames so badly that they may lose detail.
        let is_urgent = std::mem::take(&mut self.steered) || self.swaying_since.is_some();
        let (quality, divisor) =
            if is_urgent || self.coarseness == 0 { COARSENESS[self.coarseness] } else { (UNHURRIED, 1) };
        let frame = Frame {
            camera: self.camera?,
            size_px: (self.size_px / divisor).max(UVec2::ONE),
            quality,
            growth: grown,
            wind_time_s: self.swaying_since.map_or(0.0, |since| since.elapsed().as_secs_f32()),
        };
        Some((self.scene.clone()?, frame))
    }

    fn adapt(&mut self, frame_s: f32) {
        // Two in a row, since one slow frame may only have been building tiles.
        if frame_s.min(self.frame_s) > SLOW_S {
            self.coarseness = (self.coarseness + 1).min(COARSENESS.len() - 1);
        } else if frame_s.max(self.frame_s) < FAST_S {
            self.coarseness = self.coarseness.saturating_sub(1);
        }
        self.frame_s = frame_s;
    }
}

impl From<NamedView> for View {
    fn from(view: NamedView) -> Self {
        match view {
            NamedView::Overview => Self::Overview,
            NamedView::Top => Self::Top,
            NamedView::Terrain => Self::Terrain,
            NamedView::Ground => Self::Ground,
        }
    }
}
