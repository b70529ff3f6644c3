//! A landscape for other programs. It needs no graphics device.
//!
//! A [`Selection`] says which plants go out, and [`Variants`] which few of them stand for the rest. Writers stream them a
//! batch of patches at a time, and each file replaces an old one only once it is whole.

mod deprecated;
mod engine;
pub mod gltf;
mod ground;
pub mod lists;
pub mod maps;
mod names;
pub mod obj;
mod scene;
mod selection;
pub mod usd;
mod variants;

#[allow(deprecated)]
pub use deprecated::{Kinds, Meter};
pub use engine::Engine;
pub use ground::Cover;
pub use names::beside;
pub use scene::Scene;
pub use selection::{ProgressCounter, Selection};
pub use variants::Variants;
