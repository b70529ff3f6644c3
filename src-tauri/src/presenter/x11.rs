//! A wgpu surface on an X11 child window that lies over the page's viewport element.
//!
//! Its input shape is empty, so clicks and the wheel go through to the page. The page's dialogs are cut out of its
//! bounding shape, so they show over the scene.

use std::error::Error;
use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use ecotone_gpu::{Gpu, GpuError};
use ecotone_render::Renderer;
use ecotone_viewport::viewport::{Layout, Message, Presenter, Rectangle};
use raw_window_handle::{XcbDisplayHandle, XcbWindowHandle};
use wgpu::CurrentSurfaceTexture;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::shape::{ConnectionExt as _, SK, SO};
use x11rb::protocol::xproto::{
    self, ClipOrdering, ConfigureWindowAux, ConnectionExt as _, CreateWindowAux, EventMask, StackMode, WindowClass,
};
use x11rb::xcb_ffi::XCBConnection;

pub struct ChildWindow {
    // Declared first, and so dropped before the connection that it draws through.
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    gpu: Gpu,
    frame: Frame,
    is_configured: bool,
}

/// The window's place and shape. Any thread can set them, so that a menu never waits for a slow picture.
#[derive(Clone)]
pub struct Frame {
    connection: Arc<XCBConnection>,
    screen_index: usize,
    window: u32,
}

impl ChildWindow {
    pub fn new(gpu: &Gpu, parent: u32, viewport: Sender<Message>) -> Result<Self, Box<dyn Error>> {
        let (connection, screen_index) = XCBConnection::connect(None)?;
        let connection = Arc::new(connection);
        let screen = &connection.setup().roots[screen_index];
        let window = connection.generate_id()?;
        // The parent may have a visual with alpha. With another visual, the colormap and the border must be given.
        let attributes =
            CreateWindowAux::new().colormap(screen.default_colormap).border_pixel(0).event_mask(EventMask::EXPOSURE);
        connection
            .create_window(
                screen.root_depth,
                window,
                parent,
                0,
                0,
                1,
                1,
                0,
                WindowClass::INPUT_OUTPUT,
                screen.root_visual,
                &attributes,
            )?
            .check()?;
        connection.shape_rectangles(SO::SET, SK::INPUT, ClipOrdering::UNSORTED, window, 0, 0, &[])?.check()?;

        let frame = Frame { connection: Arc::clone(&connection), screen_index, window };
        let (surface, configuration) = frame.surface(gpu)?;

        let events = Arc::clone(&connection);
        std::thread::spawn(move || {
            while let Ok(event) = events.wait_for_event() {
                if matches!(event, Event::Expose(expose) if expose.count == 0)
                    && viewport.send(Message::Exposed).is_err()
                {
                    return;
                }
            }
        });
        Ok(Self { surface, configuration, gpu: gpu.clone(), frame, is_configured: false })
    }

    pub fn frame(&self) -> Frame {
        self.frame.clone()
    }
}

impl Frame {
    /// The caller keeps `self` for as long as the surface.
    fn surface(&self, gpu: &Gpu) -> Result<(wgpu::Surface<'static>, wgpu::SurfaceConfiguration), Box<dyn Error>> {
        let Self { ref connection, screen_index, window } = *self;
        let display = XcbDisplayHandle::new(NonNull::new(connection.get_raw_xcb_connection()), screen_index as i32);
        let target = wgpu::SurfaceTargetUnsafe::RawHandle {
            raw_display_handle: Some(display.into()),
            raw_window_handle: XcbWindowHandle::new(NonZeroU32::new(window).ok_or("the window has no id")?).into(),
        };
        #[expect(unsafe_code)]
        // SAFETY: `ChildWindow` keeps the connection, and with it the window, for as long as the surface.
        let surface = unsafe { gpu.instance.create_surface_unsafe(target) }?;
        let mut configuration =
            surface.get_default_config(&gpu.adapter, 1, 1).ok_or("the adapter cannot draw to this display")?;
        let formats = surface.get_capabilities(&gpu.adapter).formats;
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm]
            .into_iter()
            .find(|format| formats.contains(format));
        configuration.format = plain.ok_or("the display has no 8-bit format")?;
        configuration.present_mode = wgpu::PresentMode::AutoVsync;
        Ok((surface, configuration))
    }

    pub fn reshape(&self, Layout { viewport, overlays }: &Layout) -> Result<(), Box<dyn Error>> {
        let (width, height) = (u32::from(viewport.width.max(1)), u32::from(viewport.height.max(1)));
        let place =
            ConfigureWindowAux::new().x(i32::from(viewport.x)).y(i32::from(viewport.y)).width(width).height(height);
        self.connection.configure_window(self.window, &place.stack_mode(StackMode::ABOVE))?;
        let local = |area: &Rectangle| xproto::Rectangle {
            x: area.x.saturating_sub(viewport.x),
            y: area.y.saturating_sub(viewport.y),
            width: area.width,
            height: area.height,
        };
        for (operation, areas) in
            [(SO::SET, vec![local(viewport)]), (SO::SUBTRACT, overlays.iter().map(local).collect())]
        {
            self.connection.shape_rectangles(
                operation,
                SK::BOUNDING,
                ClipOrdering::UNSORTED,
                self.window,
                0,
                0,
                &areas,
            )?;
        }
        Ok(self.connection.map_window(self.window)?.check()?)
    }
}

impl Presenter for ChildWindow {
    fn place(&mut self, layout: &Layout) -> Result<(), GpuError> {
        let size = (u32::from(layout.viewport.width.max(1)), u32::from(layout.viewport.height.max(1)));
        self.is_configured &= size == (self.configuration.width, self.configuration.height);
        (self.configuration.width, self.configuration.height) = size;
        Ok(())
    }

    fn present(&mut self, renderer: &mut Renderer) -> Result<(), GpuError> {
        // A second try follows a surface that a resize has outdated.
        for _ in 0..2 {
            if !std::mem::replace(&mut self.is_configured, true) {
                self.surface.configure(&self.gpu.device, &self.configuration);
            }
            match self.surface.get_current_texture() {
                CurrentSurfaceTexture::Success(target) | CurrentSurfaceTexture::Suboptimal(target) => {
                    renderer.present(&target.texture);
                    self.gpu.queue.present(target);
                    break;
                }
                CurrentSurfaceTexture::Outdated | CurrentSurfaceTexture::Lost => self.is_configured = false,
                // A hidden window is drawn when it is exposed again.
                CurrentSurfaceTexture::Timeout
                | CurrentSurfaceTexture::Occluded
                | CurrentSurfaceTexture::Validation => break,
            }
        }
        self.gpu.check()
    }

    fn adopt(&mut self, gpu: &Gpu, failure: GpuError) -> Result<(), GpuError> {
        let (surface, configuration) = self.frame.surface(gpu).map_err(|_| failure)?;
        let wgpu::SurfaceConfiguration { width, height, .. } = self.configuration;
        (self.surface, self.configuration) = (surface, wgpu::SurfaceConfiguration { width, height, ..configuration });
        (self.gpu, self.is_configured) = (gpu.clone(), false);
        Ok(())
    }
}
