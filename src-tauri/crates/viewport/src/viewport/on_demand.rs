//! A viewport that nobody watches, and that draws only when it is asked for a picture.

use std::sync::mpsc::Receiver;

use ecotone_gpu::{Gpu, GpuError};
use ecotone_render::{Frame, Quality, Renderer};

use super::state::State;
use super::{Message, Painters, Presenter};

/// Follows the messages until their senders are gone, and presents a still picture for each [`Message::Exposed`].
///
/// The camera is always current, so that the pointer finds the ground. The plants that it sees are those of the last
/// picture, as on a very slow adapter.
pub fn run_on_demand(gpu: &Gpu, presenter: &mut dyn Presenter, messages: &Receiver<Message>) -> Result<(), GpuError> {
    let mut state = State::new(0);
    let mut painters = None;
    let (mut is_wanted, mut has_changed) = (false, true);
    while let Ok(first) = messages.recv() {
        for message in std::iter::once(first).chain(messages.try_iter()) {
            if let Message::Layout(layout) = &message {
                presenter.place(layout)?;
            }
            is_wanted |= matches!(message, Message::Exposed);
            has_changed |= state.take(message);
        }
        if is_wanted && has_changed {
            state.settle();
        }
        let Some(shot) = state.shot() else { continue };
        if std::mem::take(&mut is_wanted) {
            let painters = match &mut painters {
                Some(painters) => painters,
                None => painters.insert(Painters { main: Renderer::new(gpu.clone())?, companion: None }),
            };
            if std::mem::take(&mut has_changed) {
                let quality = state.still_quality(Quality::NORMAL);
                painters.draw(&shot, &Frame::still(shot.frame.camera, shot.full_size_px, quality))?;
            }
            painters.present(shot, &state, presenter)?;
        } else if !state.sight.has_view_of(&shot.lens) {
            state.sight.set(shot.lens);
        }
    }
    Ok(())
}
