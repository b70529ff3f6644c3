//! A terrain before it is imported.

use std::path::Path;

use ecotone_formats::{TerrainEdits, TerrainScale, read_edited_terrain};
use serde::Serialize;
use ts_rs::TS;

use crate::info::TerrainInfo;
use crate::{Error, Warnings, map};

/// A terrain's file as it would be imported.
#[derive(Debug, Clone, Serialize, TS)]
pub struct TerrainPreview {
    pub terrain: TerrainInfo,
    pub warnings: Warnings,
    /// Where its lowest and highest cell lie in a height range that is given for it, from 0 to 1.
    pub span: (f32, f32),
    pub jpeg: Vec<u8>,
}

impl TerrainPreview {
    pub fn of(
        path: &Path,
        cell_m: Option<f32>,
        height_m: Option<[f32; 2]>,
        edits: &TerrainEdits,
    ) -> Result<Self, Error> {
        const SIDE_PX: f32 = 480.0;
        let imported = read_edited_terrain(path, &TerrainScale { cell_m, width_m: None, height_m }, edits)?;
        let jpeg = map::relief(&imported.terrain, SIDE_PX);
        let span = imported.image_span.filter(|(darkest, brightest)| darkest < brightest).unwrap_or((0.0, 1.0));
        Ok(Self { terrain: TerrainInfo::of(&imported.terrain), warnings: imported.warnings, span, jpeg })
    }
}
