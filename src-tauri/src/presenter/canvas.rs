//! Reads each frame back for the page to paint into a canvas. It works on any platform.

use ecotone_gpu::{Gpu, GpuError};
use ecotone_render::Renderer;
use ecotone_viewport::viewport::{Layout, Presenter};
use tokio::sync::watch;

/// Holds the newest frame only: its width and height as little-endian `u32`, then its RGBA pixels.
pub struct Canvas(watch::Sender<Vec<u8>>);

impl Canvas {
    pub fn new() -> (Self, watch::Receiver<Vec<u8>>) {
        let (sender, frames) = watch::channel(Vec::new());
        (Self(sender), frames)
    }
}

impl Presenter for Canvas {
    /// The page places its own canvas.
    fn place(&mut self, _layout: &Layout) -> Result<(), GpuError> {
        Ok(())
    }

    fn present(&mut self, renderer: &mut Renderer) -> Result<(), GpuError> {
        let picture = renderer.read()?;
        self.0.send_replace(
            [&picture.width().to_le_bytes()[..], &picture.height().to_le_bytes(), picture.as_raw()].concat(),
        );
        Ok(())
    }

    fn adopt(&mut self, _gpu: &Gpu, _failure: GpuError) -> Result<(), GpuError> {
        Ok(())
    }
}
