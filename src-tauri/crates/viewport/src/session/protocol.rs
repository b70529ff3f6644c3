//! What a session is asked, and what it tells.

use std::path::PathBuf;
use std::sync::Arc;

use ecotone_document::{Comparison, ComparisonInfo, Edit, Info, Placement, SnapshotInfo, Warnings};
use ecotone_render::Scene;
use ecotone_world::Mask;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Deserialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Command {
    New {
        preset: String,
    },
    Open {
        path: PathBuf,
    },
    /// Opens the work that a crash has left.
    Recover {
        id: String,
    },
    Save,
    SaveAs {
        path: PathBuf,
    },
    /// Gives up the autosave, since the work is saved or unwanted.
    Close,
    Edit {
        edit: Edit,
    },
    /// An edit that is one step of Undo with the others of its gesture.
    Drag {
        edit: Edit,
        gesture: u32,
    },
    Undo,
    Redo,
    Play,
    Pause,
    /// Pauses, and grows one year.
    Step,
    /// Plays at full speed for some years.
    Grow {
        years: u32,
    },
    SetSpeed {
        years_per_s: f32,
    },
    Snapshot {
        name: String,
        note: String,
    },
    Relabel {
        name: String,
        new_name: String,
        note: String,
    },
    Restore {
        name: String,
    },
    DeleteSnapshot {
        name: String,
    },
    /// Each side is a snapshot, or else the present. The next change of the world ends the comparison.
    Compare {
        before: Option<String>,
        after: Option<String>,
    },
    EndComparison,
}

/// All that the panels show.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Status {
    pub path: Option<String>,
    pub unsaved: bool,
    pub playing: bool,
    pub years_per_s: f32,
    /// The first and last year of a `Grow`.
    pub goal: Option<[u32; 2]>,
    pub backend: String,
    /// How long the last year took.
    pub step_s: f32,
    pub info: Info,
    /// These change whenever another document is opened, the world changes, and its species' records do.
    pub document_serial: u32,
    pub world_serial: u32,
    pub species_serial: u32,
    pub undo: Option<String>,
    pub redo: Option<String>,
    /// Those that have been painted.
    pub masks: Vec<Mask>,
    pub obstacles: Vec<Placement>,
    /// Oldest first.
    pub snapshots: Arc<[SnapshotInfo]>,
    /// The snapshot that the world has come from, and whether it is unchanged since.
    pub base: Option<String>,
    pub is_at_base: bool,
    #[ts(type = "number")]
    pub file_bytes: u64,
    pub comparison: Option<ComparisonInfo>,
}

/// Hears of every change, on the session's thread.
pub trait Observer: Send + 'static {
    fn changed(&mut self, status: &Status, scene: &Scene);
    /// Something went wrong that no command asked for.
    fn warned(&mut self, warning: String);
    /// A comparison has begun or ended.
    fn compared(&mut self, _comparison: Option<&Arc<Comparison>>) {}
}

/// The answer to a command that was carried out.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Done {
    pub warnings: Warnings,
    /// As of this command, with all earlier ones done. A status may still be on its way.
    pub unsaved: bool,
    pub is_at_base: bool,
}
