//! What the viewport is to show, from the messages so far.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ecotone_document::Comparison;
use ecotone_render::{Camera, Frame, Overlay, Quality, Scene, Split, View};
use ecotone_world::{FieldName, PlantTable, Raster, World};
use glam::{UVec2, Vec2};

use super::refreshing::Refreshing;
use super::sight::Lens;
use super::{Comparing, Display, Gesture, Guide, Layout, Message, Sight};

/// The steps by which a moving picture is coarsened: its quality, and the divisor of its size.
const COARSENESS: [(Quality, u32); 4] =
    [(Quality::NORMAL, 1), (Quality::DRAFT, 1), (Quality::DRAFT, 2), (Quality::DRAFT, 3)];
/// The quality at which a slow adapter shows the years pass.
const UNHURRIED: Quality = Quality { detail: 0.8, ..Quality::DRAFT };
/// The frame times above which a moving picture gets coarser, and below which it gets finer.
const SLOW_S: f32 = 0.07;
const FAST_S: f32 = 0.015;

pub struct State {
    document: Subject,
    /// The document's scene as it was sent.
    sent: Option<Scene>,
    refreshing: Refreshing,
    preview: Option<Subject>,
    comparison: Option<Arc<Comparison>>,
    /// A scene, and the same without its plants.
    bare: Option<[Scene; 2]>,
    display: Display,
    guides: Vec<Guide>,
    fields: Vec<Arc<Raster>>,
    pub sight: Sight,
    has_horizon: bool,
    pub size_px: UVec2,
    coarseness: usize,
    frame_s: f32,
    /// How long a year lasts while the world plays, and when the one being shown began.
    year_s: Option<f32>,
    growing_since: Option<Instant>,
    swaying_since: Option<Instant>,
    /// Whether the artist has moved the camera or painted since the last frame.
    is_urgent: bool,
}

/// A scene with a camera of its own.
struct Subject {
    scene: Option<Scene>,
    camera: Option<Camera>,
    /// The view that the camera keeps fitted to the viewport, until the artist moves it.
    fitted: Option<View>,
}

/// One picture to draw.
pub type Pane = (Scene, Overlay);

/// What to draw while things move.
pub struct Shot {
    pub frame: Frame,
    /// The size of a pane at rest.
    pub full_size_px: UVec2,
    pub main: Pane,
    pub companion: Option<(Pane, Split)>,
    pub lens: Lens,
    pub has_horizon: bool,
}

impl State {
    pub fn new(coarseness: usize) -> Self {
        Self {
            document: Subject { scene: None, camera: None, fitted: Some(View::Overview) },
            sent: None,
            refreshing: Refreshing::default(),
            preview: None,
            comparison: None,
            bare: None,
            display: Display::default(),
            guides: Vec::new(),
            fields: Vec::new(),
            sight: Sight::default(),
            has_horizon: true,
            size_px: UVec2::ZERO,
            coarseness,
            frame_s: SLOW_S,
            year_s: None,
            growing_since: None,
            swaying_since: None,
            is_urgent: false,
        }
    }

    pub fn is_animated(&self) -> bool {
        self.growing_since.is_some() || self.swaying_since.is_some()
    }

    /// How long it is until the next year should have come.
    pub fn patience(&self) -> Duration {
        self.year_s.map_or(Duration::ZERO, |year_s| Duration::from_secs_f32(1.2 * year_s))
    }

    pub fn guides(&self) -> &[Guide] {
        if self.preview.is_some() { &[] } else { &self.guides }
    }

    /// Returns whether the picture has to be drawn again.
    pub fn take(&mut self, message: Message) -> bool {
        let panes = self.panes();
        let changed = match message {
            Message::Exposed => false,
            Message::Share(sight) => {
                self.sight = sight;
                std::mem::replace(&mut self.has_horizon, self.sight.has_horizon()) != self.has_horizon
            }
            Message::Guides(guides) => {
                self.guides = guides;
                false
            }
            Message::Fields(fields) => {
                self.fields = fields;
                true
            }
            Message::Display(display) => !std::mem::replace(&mut self.display, display).draws_like(&self.display),
            Message::Layout(Layout { viewport, .. }) => {
                let size_px = UVec2::new(viewport.width.into(), viewport.height.into());
                let resized = std::mem::replace(&mut self.size_px, size_px) != size_px;
                self.document.camera.take_if(|_| resized && self.document.fitted.is_some());
                resized
            }
            Message::Show(newest) => {
                newest.replace(None).is_some_and(|(scene, years_per_s)| self.show(scene, years_per_s))
            }
            Message::Compare(comparison) => {
                self.comparison = comparison;
                true
            }
            Message::Preview(preview) => {
                let steered = self.preview.take().filter(|subject| subject.fitted.is_none());
                self.preview = preview.map(|(scene, camera)| {
                    let fitted = Subject { scene: None, camera: Some(camera), fitted: Some(View::Overview) };
                    Subject { scene: Some(scene), ..steered.unwrap_or(fitted) }
                });
                true
            }
            Message::Gesture(gesture) => {
                self.steer(gesture);
                true
            }
        };
        let is_resplit = self.panes() != panes;
        self.document.camera.take_if(|_| is_resplit && self.document.fitted.is_some());
        changed
    }

    fn show(&mut self, scene: Scene, years_per_s: Option<f32>) -> bool {
        self.year_s = years_per_s.map(f32::recip);
        let earlier = self.sent.replace(scene.clone());
        if earlier.as_ref() == Some(&scene) {
            return false;
        }
        self.document.scene = Some(self.refreshing.take(&scene, years_per_s.is_some()));
        let Some(earlier) = earlier else { return true };
        if !Arc::ptr_eq(&earlier.world.terrain, &scene.world.terrain) {
            (self.document.camera, self.document.fitted) = (None, Some(View::Overview));
        }
        // Growth is shown between the years only if there is time for several frames of it.
        if scene.world.year == earlier.world.year + 1 && self.year_s.is_some_and(|year_s| 4.0 * self.frame_s < year_s) {
            self.growing_since = Some(Instant::now());
        }
        let changed = self.preview.is_none();
        self.is_urgent |= changed && scene.world.year == earlier.world.year;
        changed
    }

    /// Does what was left for when all is at rest.
    pub fn settle(&mut self) {
        self.document.scene = self.refreshing.refresh().or(self.document.scene.take());
    }

    /// How a picture at rest is drawn. A preview is looked at closely, and grass would hide a small plant.
    pub fn still_quality(&self, usual: Quality) -> Quality {
        if self.preview.is_some() { Quality { detail: 1.6 * usual.detail, grass: false, ..usual } } else { usual }
    }

    fn steer(&mut self, gesture: Gesture) {
        self.fit();
        let is_preview = self.preview.is_some();
        let subject = self.preview.as_mut().unwrap_or(&mut self.document);
        let (Some(camera), Some(scene)) = (&mut subject.camera, &subject.scene) else { return };
        let terrain = &scene.world.terrain;
        let bounded = |pair: [f32; 2]| Vec2::from(pair).clamp_length_max(100.0);
        self.is_urgent = true;
        match gesture {
            Gesture::Orbit { drag } => camera.orbit(bounded(drag), terrain),
            Gesture::Pan { drag } => camera.pan(bounded(drag), terrain),
            Gesture::Zoom { factor } => camera.zoom(factor.clamp(0.01, 100.0), terrain),
            Gesture::Look { drag } => camera.look(bounded(drag)),
            Gesture::Walk { step_m } => camera.walk(bounded(step_m), terrain),
            Gesture::Sway { on } => return self.swaying_since = on.then(Instant::now),
            Gesture::Frame { .. } if is_preview => return,
            Gesture::Frame { view } => return (subject.camera, subject.fitted) = (None, Some(view.into())),
        }
        subject.fitted = None;
    }

    fn split(&self) -> Option<Split> {
        self.display.comparing.split().filter(|_| self.comparison.is_some() && self.preview.is_none())
    }

    fn panes(&self) -> u32 {
        if self.split() == Some(Split::SideBySide) { 2 } else { 1 }
    }

    fn aspect(&self) -> f32 {
        self.size_px.x as f32 / self.panes() as f32 / self.size_px.y as f32
    }

    fn fit(&mut self) {
        if let (Subject { scene: Some(scene), camera: None, fitted: Some(view) }, 1..) =
            (&self.document, self.size_px.min_element())
        {
            self.document.camera = Some(view.camera(&scene.world, self.aspect()));
        }
    }

    pub fn shot(&mut self) -> Option<Shot> {
        self.fit();
        let grown = self
            .growing_since
            .zip(self.year_s)
            .map_or(1.0, |(since, year_s)| (since.elapsed().as_secs_f32() / year_s).min(1.0));
        self.growing_since.take_if(|_| grown == 1.0);
        // Only the artist's own moves need frames so badly that they may lose detail.
        let is_urgent = std::mem::take(&mut self.is_urgent) || self.swaying_since.is_some();
        let (quality, divisor) =
            if is_urgent || self.coarseness == 0 { COARSENESS[self.coarseness] } else { (UNHURRIED, 1) };
        let subject = self.preview.as_ref().unwrap_or(&self.document);
        let (camera, subject_scene) = (subject.camera?, subject.scene.as_ref()?);
        let comparison = self.comparison.as_ref().filter(|_| self.preview.is_none());
        let pane = |scene: &Scene| {
            let overlay = || self.display.overlay(&scene.world, comparison.map(|shared| &**shared), &self.fields);
            (scene.clone(), if self.preview.is_some() { Overlay::default() } else { overlay() })
        };
        let (whole, is_bare) = match (comparison, self.display.comparing) {
            (None, _) => (subject_scene, self.display.hides_plants && self.preview.is_none()),
            (Some(comparison), Comparing::Changes) => (&comparison.changes, false),
            (Some(comparison), view) => (&comparison.scenes[1], view == Comparing::Map),
        };
        let known = self.bare.take().filter(|[of, _]| of == whole);
        self.bare = is_bare.then(|| known.unwrap_or_else(|| [whole.clone(), without_plants(whole)]));
        let main = pane(self.bare.as_ref().map_or(whole, |[_, bare]| bare));
        let full_size_px = (self.size_px / UVec2::new(self.panes(), 1)).max(UVec2::ONE);
        Some(Shot {
            frame: Frame {
                camera,
                size_px: (full_size_px / divisor).max(UVec2::ONE),
                quality,
                growth: grown,
                wind_time_s: self.swaying_since.map_or(0.0, |since| since.elapsed().as_secs_f32()),
            },
            full_size_px,
            companion: comparison.zip(self.split()).map(|(comparison, split)| (pane(&comparison.scenes[0]), split)),
            lens: Lens {
                world: Arc::clone(&main.0.world),
                camera,
                aspect: self.aspect(),
                panes: self.panes(),
                shows_plants: !is_bare,
            },
            main,
            // A map of a field shows the terrain alone.
            has_horizon: self.has_horizon && !is_bare,
        })
    }

    pub fn adapt(&mut self, frame_s: f32) {
        // Two in a row, since one slow frame may only have been building tiles.
        if frame_s.min(self.frame_s) > SLOW_S {
            self.coarseness = (self.coarseness + 1).min(COARSENESS.len() - 1);
        } else if frame_s.max(self.frame_s) < FAST_S {
            self.coarseness = self.coarseness.saturating_sub(1);
        }
        self.frame_s = frame_s;
    }
}

fn without_plants(Scene { world, specimens }: &Scene) -> Scene {
    let mut bare = World { plants: PlantTable::default(), ..World::clone(world) };
    bare.fields.retain(|name, _| !matches!(name, FieldName::GroundLight | FieldName::CanopyLight));
    Scene { world: Arc::new(bare), specimens: Arc::clone(specimens) }
}
