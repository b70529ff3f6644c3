//! The checks that the model is known to fail. They keep their ranges, and every report shows them.

use super::reading::Range;

pub struct KnownMiss {
    /// The check's full name.
    pub check: &'static str,
    /// The check's range, stretched to all that any seed has given in a full or a quick run. A value beyond it is a new
    /// failure.
    pub seen: Range,
    pub reason: &'static str,
}

const SEEDLINGS: &str = "The two models keep different numbers of seedlings, which set the mean height of all plants";

pub const KNOWN_MISSES: &[KnownMiss] = &[
    KnownMiss {
        check: "cohort/mixed-ages-over-first",
        seen: [0.0, 0.95],
        reason: "A pure birch wood goes on dying in waves, and its ages never mix",
    },
    KnownMiss { check: "join/valley-plant-height-outside-over-inside", seen: [0.75, 1.4], reason: SEEDLINGS },
    KnownMiss { check: "join/boreal-forest-plant-height-outside-over-inside", seen: [0.8, 1.15], reason: SEEDLINGS },
    KnownMiss {
        check: "join/tropical-rainforest-plant-height-outside-over-inside",
        seen: [0.48, 1.15],
        reason: SEEDLINGS,
    },
    KnownMiss {
        check: "join/tropical-rainforest-tree-height-outside-over-inside",
        seen: [0.85, 1.32],
        reason: "The cacao's waves come ten years later in the stand model, so one has passed 5 m only inside",
    },
    KnownMiss {
        check: "foehn/fir-share-windward-less-lee-without-weather",
        seen: [-0.54, 0.15],
        reason: "Wind alone dries the windward side, so without the air's rain the fir keeps to the lee",
    },
];
