//! Plants as leaf cards and branch segments, at each level of detail.
//!
//! | Level | Wood | Leaves |
//! |---|---|---|
//! | [`NEAR`] | Every limb, as ribbons, and the stout ones as meshes | A card for each spray: a twig with its leaves |
//! | [`MID`] | A ribbon for each stout module | A card for each leafy module: boughs |
//! | [`FAR`] and above | Only the stoutest | A card for each cell of a lattice: clumps |
//!
//! The constants here are set by eye. No model reads them, and each says what it does to the look.

mod billows;
mod boughs;
mod cards;
mod clothing;
mod clumps;
mod graph;
mod leaf_area;
mod levels;
mod masses;
mod records;
mod rosettes;
mod skeleton;
mod sprays;
mod tree;
mod wood;

pub(crate) use self::boughs::UsualBough;
pub use self::cards::{Card, CardKind, Condition, PackedCard};
pub(crate) use self::clumps::usual_clump;
pub use self::graph::{Joint, branch_graph};
pub use self::levels::{FAR, MID, NEAR, of_patches, of_plant};
pub use self::masses::{LeafMass, LeafOptics, leaf_masses};
pub use self::records::{Batch, Placed, grid_triangles, octahedral_encode};
pub use self::rosettes::{BLADE_GRIDS, Blade, PackedBlade, blade_outlines};
pub use self::wood::{BarkStage, PackedSegment, Panel, PanelVertex, Ring, bark_stages};
