//! The shapes of the floor's items.
//!
//! Each function is a drawing in code, at life size. Its numbers are counts, metres and radians, set from field guides
//! and by eye. Arrays of four give a value for each level of detail.

mod builder;
pub(super) mod bushes;
pub(super) mod debris;
pub(super) mod grasses;
pub(super) mod herbs;
pub(super) mod stones;

pub(super) use self::builder::Builder;
pub use self::builder::{Model, Vertex};
