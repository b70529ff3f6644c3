//! The programs that have presets.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Engine {
    Unreal,
    Unity,
    Godot,
    Houdini,
}

impl Engine {
    /// The sides of the heightmaps that it takes.
    pub fn sides(self) -> &'static [u32] {
        match self {
            Self::Unreal => &[127, 253, 505, 1_009, 2_017, 4_033, 8_129],
            Self::Unity | Self::Godot | Self::Houdini => &[129, 257, 513, 1_025, 2_049, 4_097],
        }
    }

    /// The name and the text of the script that reads its point list, if it needs one.
    pub fn script(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Unity => Some(("EcotoneTrees.cs", include_str!("../../../../presets/engines/EcotoneTrees.cs"))),
            Self::Godot => Some(("ecotone_forest.gd", include_str!("../../../../presets/engines/ecotone_forest.gd"))),
            Self::Unreal | Self::Houdini => None,
        }
    }
}
