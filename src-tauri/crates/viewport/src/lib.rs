//! The two threads behind the window: the session, which owns the document, and the viewport, which draws it.
//!
//! Neither knows Tauri. A [`session::Session`] takes commands and tells an observer of each change. The studio's
//! observer hands the scene on to [`viewport::run`].
//!
//! ```
//! use std::sync::mpsc::{Sender, channel};
//!
//! use ecotone_document::Simulation;
//! use ecotone_render::Scene;
//! use ecotone_viewport::session::{Command, Observer, Session, Status};
//!
//! struct UndoMenu(Sender<Option<String>>);
//!
//! impl Observer for UndoMenu {
//!     fn changed(&mut self, status: &Status, _scene: &Scene) {
//!         self.0.send(status.undo.clone()).ok();
//!     }
//!
//!     fn warned(&mut self, warning: String) {
//!         eprintln!("{warning}");
//!     }
//! }
//!
//! let (sender, labels) = channel();
//! let session = Session::start(None, || Simulation::on(None), UndoMenu(sender));
//! session.ask(Command::Pause)?;
//! session.ask(Command::Edit { edit: ecotone_document::Edit::Set { settings: vec!["hour=9".parse()?] } })?;
//! assert_eq!(labels.try_iter().last(), Some(Some("Light".into())));
//! # Ok::<(), ecotone_document::Error>(())
//! ```

pub mod session;
pub mod viewport;
