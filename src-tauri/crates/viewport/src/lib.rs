//! The two threads behind the window: the session, which owns the document, and the viewport, which draws it.

pub mod session;
pub mod viewport;
