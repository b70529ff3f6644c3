//! The two ways in which the picture reaches the window.

mod canvas;
#[cfg(target_os = "linux")]
mod x11;

use std::sync::mpsc::Sender;
use std::sync::{Mutex, PoisonError};

use ecotone_gpu::{Gpu, GpuError};
use ecotone_render::Renderer;
use ecotone_viewport::viewport::{Layout, Message, Presenter};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

pub use self::canvas::Canvas;
use crate::page::Page;

/// The studio's window, where it is one that can have a native child.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_os = "linux"), expect(dead_code))]
pub struct Parent {
    x11_window: Option<u32>,
}

impl Parent {
    pub fn of(window: &tauri::WebviewWindow) -> Self {
        let x11_window = match window.window_handle().map(|handle| handle.as_raw()) {
            Ok(RawWindowHandle::Xlib(handle)) => u32::try_from(handle.window).ok(),
            Ok(RawWindowHandle::Xcb(handle)) => Some(handle.window.get()),
            _ => None,
        };
        Self { x11_window }
    }
}

type Reshape = Box<dyn Fn(&Layout) + Send>;

/// Keeps a native viewport over its place in the page, whichever of the two is ready first.
#[derive(Default)]
pub struct Placer(Mutex<(Option<Layout>, Option<Reshape>)>);

impl Placer {
    pub fn place(&self, layout: &Layout) {
        self.update(|(known, _)| *known = Some(layout.clone()));
    }

    fn update(&self, change: impl FnOnce(&mut (Option<Layout>, Option<Reshape>))) {
        let mut parts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        change(&mut parts);
        if let (Some(layout), Some(reshape)) = &*parts {
            reshape(layout);
        }
    }
}

/// The native presenter where there is one and `ECOTONE_PRESENTER` is not `canvas`, and else the canvas.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub fn choose<'a>(
    gpu: &Gpu,
    parent: Parent,
    canvas: Canvas,
    viewport: Sender<Message>,
    page: &'a Page,
    placer: &Placer,
) -> Announced<'a> {
    #[cfg(target_os = "linux")]
    if let Some(window) = parent.x11_window.filter(|_| std::env::var("ECOTONE_PRESENTER").as_deref() != Ok("canvas")) {
        match x11::ChildWindow::new(gpu, window, viewport) {
            Ok(native) => {
                let frame = native.frame();
                // If the display has gone, presenting says so.
                placer.update(|(_, reshape)| *reshape = Some(Box::new(move |layout| drop(frame.reshape(layout)))));
                return Announced { name: "Native", inner: Box::new(native), page }.on(gpu);
            }
            Err(error) => {
                page.warn(format!("The native viewport is not available ({error}), so the slower canvas is used"))
            }
        }
    }
    Announced { name: "Canvas", inner: Box::new(canvas), page }.on(gpu)
}

/// A presenter that keeps the page told of its device.
pub struct Announced<'a> {
    name: &'static str,
    inner: Box<dyn Presenter>,
    page: &'a Page,
}

impl Announced<'_> {
    fn announce(&self, gpu: &Gpu) {
        self.page.set_display(format!("{} viewport, {}", self.name, gpu.name()));
    }

    fn on(self, gpu: &Gpu) -> Self {
        self.announce(gpu);
        self
    }
}

impl Presenter for Announced<'_> {
    fn place(&mut self, layout: &Layout) -> Result<(), GpuError> {
        self.inner.place(layout)
    }

    fn present(&mut self, renderer: &mut Renderer) -> Result<(), GpuError> {
        self.inner.present(renderer)
    }

    fn adopt(&mut self, gpu: &Gpu, failure: GpuError) -> Result<(), GpuError> {
        self.inner.adopt(gpu, failure.clone())?;
        self.page.warn(format!("The viewport has started again on {}, since {failure}", gpu.name()));
        self.announce(gpu);
        Ok(())
    }

    fn still_samples(&self) -> Option<u32> {
        std::env::var("ECOTONE_STILL_SAMPLES").ok()?.parse().ok().filter(|samples| *samples > 0)
    }
}
