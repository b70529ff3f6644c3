//! What goes wrong with a project file.

use std::path::{Path, PathBuf};

use ecotone_world::Invalid;

#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
pub struct StoreError {
    pub path: PathBuf,
    fault: Fault,
}

impl StoreError {
    /// Whether a save was refused because another program has saved the file meanwhile.
    pub fn is_conflict(&self) -> bool {
        matches!(self.fault, Fault::Changed)
    }

    pub fn is_damage(&self) -> bool {
        matches!(self.fault, Fault::Damaged(_))
    }

    pub fn is_cancellation(&self) -> bool {
        matches!(self.fault, Fault::Cancelled)
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("there is no such project: check the name and the folder, or make a new one")]
    Missing,
    #[error("this is not an Ecotone project: give a .ecotone file, or import a terrain into a new project")]
    Foreign,
    #[error("the file is cut short ({found} of {expected} bytes): copy it again, or use a backup")]
    Truncated { found: u64, expected: u64 },
    #[error("it was saved by a newer Ecotone (format {0}): update Ecotone to open it")]
    Newer(u32),
    #[error("the file is damaged ({0}): restore a snapshot that passes the check, or use a backup")]
    Damaged(String),
    #[error("another program is writing to it: try again when that has finished")]
    Busy,
    #[error(
        "another program has saved it since it was opened, and nothing was overwritten: open it again, or save under another name"
    )]
    Changed,
    #[error("it cannot be written to: change the permissions of the file and its folder, or save elsewhere")]
    ReadOnly,
    #[error("the disk is full, and the last save is intact: free some space, or save elsewhere")]
    DiskFull,
    #[error("{0}: check the path and the disk")]
    System(String),
    #[error("it was cancelled, and nothing has changed")]
    Cancelled,
    #[error(transparent)]
    Refused(#[from] Invalid),
}

impl Fault {
    pub fn at(self, path: &Path) -> StoreError {
        StoreError { path: path.to_owned(), fault: self }
    }

    pub fn writing(error: std::io::Error) -> Self {
        use std::io::ErrorKind::{PermissionDenied, ReadOnlyFilesystem};
        if matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem) { Self::ReadOnly } else { error.into() }
    }

    pub fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::NotFound => Self::Missing,
            std::io::ErrorKind::IsADirectory => Self::Foreign,
            std::io::ErrorKind::StorageFull | std::io::ErrorKind::QuotaExceeded => Self::DiskFull,
            _ => Self::System(error.to_string()),
        }
    }
}

impl From<sqlx::Error> for Fault {
    fn from(error: sqlx::Error) -> Self {
        let Some(cause) = error.as_database_error() else {
            return Self::damaged(error);
        };
        // SQLite's primary result codes.
        match cause.code().and_then(|code| code.parse::<u32>().ok()).map(|code| code & 0xff) {
            Some(5 | 6) => Self::Busy,
            Some(3 | 8 | 14) => Self::ReadOnly,
            Some(9) => Self::Cancelled,
            Some(13) => Self::DiskFull,
            Some(10) => Self::System(cause.message().to_owned()),
            _ => Self::damaged(cause.message()),
        }
    }
}
