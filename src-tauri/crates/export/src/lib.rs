//! A landscape for other programs. It needs no graphics device.
//!
//! A [`Selection`] says which plants go out, and [`Kinds`] which few of them stand for the rest. Writers stream them a
//! batch of patches at a time, and each file replaces an old one only once it is whole.

mod engine;
pub mod gltf;
mod ground;
mod kinds;
pub mod lists;
pub mod maps;
mod names;
pub mod obj;
mod selection;
pub mod usd;

pub use engine::Engine;
pub use ground::Cover;
pub use kinds::Kinds;
pub use names::beside;
pub use selection::{Meter, Selection};

/// What a scene is made of.
pub struct Scene<'a> {
    pub selection: &'a Selection<'a>,
    pub kinds: &'a Kinds,
    /// The terrain's. Without it the terrain is left out.
    pub cover: Option<&'a Cover>,
    /// The level of detail, from 0 for the finest, where a format has only one.
    pub level: u8,
}
