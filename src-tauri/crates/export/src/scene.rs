//! The input of the writers that hold a whole landscape.

use crate::ground::Cover;
use crate::selection::Selection;
use crate::variants::Variants;

/// What a scene is made of.
pub struct Scene<'a> {
    pub selection: &'a Selection<'a>,
    /// The plant variants that are instanced.
    pub kinds: &'a Variants,
    /// The terrain's. Without it the terrain is left out.
    pub cover: Option<&'a Cover>,
    /// The level of detail, from 0 for the finest, where a format has only one.
    pub level: u8,
}
