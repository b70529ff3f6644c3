//! The desktop studio: a window, a viewport, and thin commands that reach the document.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod bridge;
mod commands;
mod options;
mod page;
mod presenter;

use std::fmt::Display;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, mpsc};

use clap::Parser;
use ecotone_document::{Home, Simulation, logging};
use ecotone_gpu::Gpu;
use ecotone_render::Renderer;
use ecotone_viewport::session::Session;
use ecotone_viewport::viewport;
use tauri::Manager;

use crate::commands::Studio;
use crate::options::Options;
use crate::page::{Page, Relay};

/// The system's allocator gives large buffers back at once, which slows the networks and the years.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let options = Options::parse();
    if cfg!(target_os = "linux") {
        if ["DISPLAY", "WAYLAND_DISPLAY"].iter().all(|name| std::env::var_os(name).is_none()) {
            return refuse(&"there is no display: start the studio on a desktop, or use the ecotone command");
        }
        // The native viewport is an X11 window, so XWayland is preferred where it runs.
        if std::env::var_os("GDK_BACKEND").is_none() {
            #[expect(unsafe_code)]
            // SAFETY: no other thread has started yet.
            unsafe {
                std::env::set_var("GDK_BACKEND", "x11,wayland");
            }
        }
    }
    let trace = match logging::start(options.verbose, options.trace.as_deref()) {
        Ok(trace) => trace,
        Err(error) => return refuse(&error),
    };
    let mut context = tauri::generate_context!();
    let app = bridge::configure(tauri::Builder::default(), context.config_mut())
        .plugin(tauri_plugin_dialog::init())
        .setup(|app| {
            let window = app.get_webview_window("main").ok_or("the window was not created")?;
            app.manage(start(&window, Home::new(app.path().app_data_dir()?), options.project));
            bridge::serve(window);
            Ok(())
        })
        .invoke_handler(tauri::generate_handler![
            commands::document::connect,
            commands::document::command,
            commands::document::share_done,
            commands::document::cancel,
            commands::document::snapshot_thumbnail,
            commands::document::charts,
            commands::document::plant,
            commands::document::transect,
            commands::files::presets,
            commands::files::recent,
            commands::files::recoverable,
            commands::files::discard_recoverable,
            commands::files::preview_terrain,
            commands::files::stations,
            commands::files::is_plant_list,
            commands::exports::export,
            commands::exports::export_landscape,
            commands::exports::export_picture,
            commands::exports::export_share_done,
            commands::exports::cancel_export,
            commands::fields::fields,
            commands::fields::show_fields,
            commands::fields::probe,
            commands::help::about,
            commands::help::read_log,
            commands::weather::skies,
            commands::weather::air_profile,
            commands::weather::air_slice,
            commands::species::built_in_species,
            commands::species::prototypes,
            commands::species::project_species,
            commands::species::personal_species,
            commands::species::put_personal_species,
            commands::species::remove_personal_species,
            commands::species::import_species,
            commands::species::export_species,
            commands::species::free_id,
            commands::species::species_thumbnail,
            commands::species::import_image,
            commands::species::species_image,
            commands::species::morphology,
            commands::species::preview_species,
            commands::species::prepare_planting,
            commands::viewport::gesture,
            commands::viewport::layout,
            commands::viewport::display,
            commands::viewport::horizon,
            commands::viewport::guides,
            commands::viewport::locate,
            commands::viewport::pick,
            commands::viewport::next_frame,
        ]);
    match app.build(context) {
        Ok(app) => {
            let code = app.run_return(|_, _| {});
            trace.map_or(Ok(()), logging::Trace::finish).map_or_else(|error| refuse(&error), |()| (code as u8).into())
        }
        Err(error) => {
            refuse(&format!("the window cannot be opened ({error}): check that the system's webview is installed"))
        }
    }
}

fn refuse(message: &dyn Display) -> ExitCode {
    tracing::error!("{message}");
    eprintln!("error: {message}");
    ExitCode::from(2)
}

/// Starts the document's thread and the viewport's.
fn start(window: &tauri::WebviewWindow, home: Home, project: Option<PathBuf>) -> Studio {
    let page = Arc::new(Page::default());
    let (viewport, messages) = mpsc::channel();
    let sight = viewport::Sight::default();
    viewport.send(viewport::Message::Share(sight.clone())).ok();
    let (canvas, frames) = presenter::Canvas::new();
    let parent = presenter::Parent::of(window);
    let (found_gpu, gpu) = mpsc::channel();

    let placer = Arc::new(presenter::Placer::default());
    let (to_page, to_viewport, to_placer) = (Arc::clone(&page), viewport.clone(), Arc::clone(&placer));
    std::thread::spawn(move || {
        let drawn = Gpu::open().and_then(|gpu| {
            // The models get a device of their own, so that its failure leaves the picture alone.
            found_gpu.send(gpu.is_hardware()).ok();
            let mut presenter = presenter::choose(&gpu, parent, canvas, to_viewport, &to_page, &to_placer);
            if bridge::is_on() {
                return viewport::run_on_demand(&gpu, &mut presenter, &messages);
            }
            viewport::run(Renderer::new(gpu)?, &mut presenter, &messages)
        });
        if let Err(error) = drawn {
            to_page.warn(format!("The viewport has stopped, but the project can still be saved: {error}"));
        }
    });
    let simulation = move || Simulation::on_hardware(gpu.recv().unwrap_or(false).then(Gpu::open).and_then(Result::ok));
    let session = Session::start_in(
        Some(home.clone()),
        project,
        simulation,
        Relay { page: Arc::clone(&page), viewport: viewport.clone(), newest: Default::default() },
    );
    Studio {
        session,
        export_job: Default::default(),
        home,
        viewport,
        sight,
        placer,
        page,
        frames: frames.into(),
        preview: Default::default(),
        images: Default::default(),
        fields: Default::default(),
        portraitist: Default::default(),
    }
}
