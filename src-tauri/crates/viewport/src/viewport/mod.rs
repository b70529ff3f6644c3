//! The thread that keeps the viewport's picture current.
//!
//! While anything changes it draws the newest state, as coarsely as the adapter needs to keep up. When all is still it
//! refines the picture, and then it sleeps.

mod display;
mod guides;
mod on_demand;
mod protocol;
mod refreshing;
mod sight;
mod state;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use ecotone_gpu::{Gpu, GpuError};
use ecotone_render::{Frame, Quality, Renderer};

pub use self::display::{Colouring, Comparing, Display, DrapeChoice, Source};
pub use self::guides::{Guide, Shape};
pub use self::on_demand::run_on_demand;
pub use self::protocol::{Gesture, Layout, Message, NamedView, Newest, Rectangle};
pub use self::sight::{Sight, Spot};
use self::state::{Shot, State};

/// How long the picture and the guides must be unchanged before it is refined.
const SETTLE: Duration = Duration::from_millis(250);
/// A device that lasts this long has not failed for the same reason as the last.
const FAILURE_MEMORY: Duration = Duration::from_secs(60);

/// Brings the renderer's picture onto the display.
pub trait Presenter {
    fn place(&mut self, layout: &Layout) -> Result<(), GpuError>;
    fn present(&mut self, renderer: &mut Renderer) -> Result<(), GpuError>;

    /// Goes on with a new device, since the last has failed. By default it does not.
    fn adopt(&mut self, _gpu: &Gpu, failure: GpuError) -> Result<(), GpuError> {
        Err(failure)
    }

    /// How many samples a picture at rest is refined to. By default that depends on the adapter.
    fn still_samples(&self) -> Option<u32> {
        None
    }
}

/// Draws until the senders are gone, or a third device in a row has failed. The last try is a software one, if any.
pub fn run(renderer: Renderer, presenter: &mut dyn Presenter, messages: &Receiver<Message>) -> Result<(), GpuError> {
    let mut gpu = renderer.gpu().clone();
    let (mut state, mut renderer, mut failures) = (State::new(if gpu.is_hardware() { 0 } else { 2 }), Ok(renderer), 0);
    loop {
        let start = Instant::now();
        // wgpu meets some of a driver's failures with a panic.
        let drawn = catch_unwind(AssertUnwindSafe(|| draw(renderer?, &mut state, failures > 0, presenter, messages)));
        let Err(failure) = drawn.unwrap_or_else(|_| Err(GpuError::Failed("a fault while drawing".into()))) else {
            return Ok(());
        };
        failures = if start.elapsed() < FAILURE_MEMORY { failures + 1 } else { 1 };
        if failures > 2 {
            return Err(failure);
        }
        gpu = gpu.reopen(failures == 2).or_else(|_| gpu.reopen(failures != 2)).map_err(|_| failure.clone())?;
        presenter.adopt(&gpu, failure)?;
        renderer = Renderer::new(gpu.clone());
    }
}

/// With one device. `is_resumed` says that the state has a picture to show already.
fn draw(
    renderer: Renderer,
    state: &mut State,
    mut is_resumed: bool,
    presenter: &mut dyn Presenter,
    messages: &Receiver<Message>,
) -> Result<(), GpuError> {
    let is_hardware = renderer.gpu().is_hardware();
    let (still_quality, still_samples) = if is_hardware { (Quality::FINE, 24) } else { (Quality::NORMAL, 8) };
    let still_samples = presenter.still_samples().unwrap_or(still_samples);
    let mut painters = Painters { main: renderer, companion: None };
    // The samples in the still picture, or `None` while a moving one is shown.
    let mut samples: Option<u32> = Some(still_samples);
    let (mut has_drawn, mut was_told) = (false, false);
    loop {
        let wait = match samples {
            _ if is_resumed || state.is_animated() => Duration::from_millis(8),
            None => SETTLE.max(state.patience()),
            Some(samples) if samples < still_samples && was_told => SETTLE,
            Some(samples) if samples < still_samples => Duration::ZERO,
            Some(_) => Duration::MAX,
        };
        let first = match messages.recv_timeout(wait) {
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
            received => received.ok(),
        };
        was_told = first.is_some();
        let mut changed = std::mem::take(&mut is_resumed) || state.is_animated();
        for message in first.into_iter().chain(messages.try_iter()) {
            if let Message::Layout(layout) = &message {
                presenter.place(layout)?;
            }
            changed |= state.take(message);
        }

        if !changed && !was_told {
            state.settle();
        }
        let Some(shot) = state.shot() else { continue };
        if changed {
            let start = Instant::now();
            painters.draw(&shot, &shot.frame)?;
            state.adapt(start.elapsed().as_secs_f32());
            (samples, has_drawn) = (None, true);
        } else if !was_told && samples.is_none_or(|samples| samples < still_samples) {
            let still = Frame::still(shot.frame.camera, shot.full_size_px, state.still_quality(still_quality));
            samples = Some(painters.draw(&shot, &still)?);
        }
        if has_drawn {
            painters.present(shot, state, presenter)?;
        }
    }
}

/// Each version of a comparison has a renderer, so that neither has to build its scene again for every frame.
struct Painters {
    main: Renderer,
    companion: Option<Renderer>,
}

impl Painters {
    /// Returns the samples in the picture.
    fn draw(&mut self, shot: &Shot, frame: &Frame) -> Result<u32, GpuError> {
        let earlier = self.companion.take();
        if let Some(((scene, overlay), _)) = &shot.companion {
            let companion = self.companion.insert(earlier.map_or_else(|| Renderer::new(self.main.gpu().clone()), Ok)?);
            companion.set_overlay(overlay.clone());
            companion.set_horizon(shot.has_horizon);
            companion.draw(scene, frame)?;
        }
        let (scene, overlay) = &shot.main;
        self.main.set_overlay(overlay.clone());
        self.main.set_horizon(shot.has_horizon);
        let samples = self.main.draw(scene, frame)?;
        self.main.gpu().wait().map(|()| samples)
    }

    /// Shows what was last drawn, with the guides over it.
    fn present(&mut self, shot: Shot, state: &State, presenter: &mut dyn Presenter) -> Result<(), GpuError> {
        let split = shot.companion.map(|(_, split)| split);
        self.main.set_companion(self.companion.as_ref().zip(split));
        self.main.set_lines(guides::lines(state.guides(), &shot.lens, split, state.size_px.y as f32));
        state.sight.set(shot.lens);
        presenter.present(&mut self.main)
    }
}
