//! The choices of an export, and the format that they and a file's ending ask for.

use ecotone_world::{Invalid, refuse};
use serde::Serialize;
use ts_rs::TS;

use super::{Export, FORMATS, Format, Request};
use crate::fields::FieldInfo;

/// Something that an export may be asked for, and that only some formats can follow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ExportChoice {
    Field,
    Engine,
    Skeletons,
    OnePlant,
    /// By region, layer or species.
    Filter,
    Dead,
    Tiles,
    Size,
    Heroes,
    LevelOfDetail,
    NoTerrain,
}

impl ExportChoice {
    pub fn words(self) -> &'static str {
        match self {
            Self::Field => "a field",
            Self::Engine => "an engine",
            Self::Skeletons => "skeletons",
            Self::OnePlant => "one plant's id",
            Self::Filter => "a region, a layer or species",
            Self::Dead => "the standing dead",
            Self::Tiles => "tiles",
            Self::Size => "a size",
            Self::Heroes => "heroes",
            Self::LevelOfDetail => "a level of detail",
            Self::NoTerrain => "leaving the terrain out",
        }
    }

    fn made_in(request: &Request) -> Vec<Self> {
        // Naming every part makes the compiler ask about a new one.
        let Export {
            region_m,
            layer,
            species,
            dead,
            tile_m,
            tile,
            engine,
            size,
            skeletons,
            heroes,
            locked_heroes,
            plant,
            lod,
            without_terrain,
        } = request.export;
        let choices = [
            (Self::Field, request.field.is_some()),
            (Self::Engine, engine.is_some()),
            (Self::Skeletons, *skeletons),
            (Self::OnePlant, plant.is_some()),
            (Self::Filter, region_m.is_some() || layer.is_some() || !species.is_empty()),
            (Self::Dead, *dead),
            (Self::Tiles, tile_m.is_some() || tile.is_some()),
            (Self::Size, size.is_some()),
            (Self::Heroes, !heroes.is_empty() || *locked_heroes),
            (Self::LevelOfDetail, *lod > 0),
            (Self::NoTerrain, *without_terrain),
        ];
        choices.into_iter().filter_map(|(choice, is_made)| is_made.then_some(choice)).collect()
    }
}

/// Refuses a choice that the format would pass over.
pub(super) fn format_for(request: &Request) -> Result<&'static Format, Invalid> {
    let (ending, choices) = (request.ending(), ExportChoice::made_in(request));
    let candidates = || FORMATS.iter().filter(|format| format.endings.contains(&ending.as_str()));
    let asked_for = candidates().find(|format| format.needs.is_some_and(|choice| choices.contains(&choice)));
    let Some(format) = asked_for.or_else(|| candidates().find(|format| format.needs.is_none())) else {
        match candidates().next().and_then(|format| format.needs) {
            Some(ExportChoice::Field) => refuse!("a .{ending} holds one field: name one of {}", FieldInfo::names()),
            Some(choice) => refuse!("a .{ending} needs {}: give that, or change the file's ending", choice.words()),
            None => refuse!(
                "the ending of {} names no format: export {}",
                request.path.display(),
                mentions(|format| choices.iter().all(|&choice| format.accepts(choice)))
                    .unwrap_or_else(|| mentions(|_| true).unwrap_or_default())
            ),
        }
    };
    if let Some(&choice) = choices.iter().find(|&&choice| !format.accepts(choice)) {
        refuse!(
            "{} does not go with {}: leave that choice out, or export {}",
            format.mention(),
            choice.words(),
            mentions(|other| other.accepts(choice)).unwrap_or_default()
        );
    }
    Ok(format)
}

fn mentions(is_wanted: impl Fn(&Format) -> bool) -> Option<String> {
    let wanted: Vec<String> = FORMATS.iter().filter(|format| is_wanted(format)).map(Format::mention).collect();
    Some(match wanted.split_last()? {
        (only, []) => only.clone(),
        (last, others) => format!("{} or {last}", others.join(", ")),
    })
}
