//! The artist's own folder, which outlives any project: the personal library, recent projects and autosaves.

mod autosave;
mod library;
mod thumbnails;

use std::path::{Path, PathBuf};

use ecotone_formats::{FormatError, write_file};

pub use self::autosave::Autosave;
pub use self::autosave::Recoverable;
pub use self::library::{LibraryEntry, free_id};
use crate::Error;

const MAX_RECENT: usize = 8;

#[derive(Debug, Clone)]
pub struct Home(PathBuf);

impl Home {
    /// The folder is made when something is first written to it.
    pub fn new(folder: PathBuf) -> Self {
        Self(folder)
    }

    /// The projects that still exist, newest first. A list that cannot be read is an empty one.
    pub fn recent(&self) -> Vec<PathBuf> {
        let bytes = std::fs::read(self.0.join("recent.json")).unwrap_or_default();
        serde_json::from_slice::<Vec<PathBuf>>(&bytes).into_iter().flatten().filter(|path| path.is_file()).collect()
    }

    pub fn remember(&self, project: &Path) -> Result<(), Error> {
        let newest = std::path::absolute(project).unwrap_or_else(|_| project.to_owned());
        let others = self.recent().into_iter().filter(|path| *path != newest).take(MAX_RECENT - 1);
        let paths: Vec<PathBuf> = std::iter::once(newest.clone()).chain(others).collect();
        Ok(write_file(&self.make("")?.join("recent.json"), |out| Ok(serde_json::to_writer(out, &paths)?))?)
    }

    /// A folder within, made if it is absent.
    fn make(&self, name: &str) -> Result<PathBuf, FormatError> {
        let folder = self.0.join(name);
        std::fs::create_dir_all(&folder).map_err(|error| FormatError::writing(&folder, &error))?;
        Ok(folder)
    }
}
