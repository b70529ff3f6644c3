//! A species' foliage at every scale: its twig, the cards that are baked from that, and its colours.

mod model;
mod palette;
#[cfg(test)]
mod tests;

pub use self::model::FoliageModel;
pub(crate) use self::model::FoliageModels;
pub use self::palette::Palette;
